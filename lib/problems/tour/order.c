/* The passage between sets of elements and orders of cities. */
#include "problems/tour/tour.h"

/* Records a neighbour in the first empty one of a city's places. */
static bool attach(int16_t *places, int32_t place_count, int16_t neighbour)
{
    int32_t place = places[0] >= 0;
    if (place == place_count || places[place] >= 0) {
        return false;
    }
    places[place] = neighbour;
    return true;
}

bool tour_trace(const tour_oracle *tour, const int32_t *items, int32_t count, int32_t *cities)
{
    if (count != tour_size(tour)) {
        return false;
    }
    int16_t next[MOST_CITIES][2];
    memset(next, -1, (size_t)tour->cities * sizeof *next);
    for (int32_t i = 0; i < count; i++) {
        link_ends ends = tour->ends[items[i]];
        if (!attach(next[ends.from], tour_port_degree(tour), ends.to) ||
            (tour->on_edges && !attach(next[ends.to], 2, ends.from))) {
            return false;
        }
    }
    int32_t city = 0;
    int32_t previous = next[0][next[0][1] > next[0][0]];
    for (int32_t step = 0; step < tour->cities; step++) {
        if (step > 0 && city == 0) {
            return false;
        }
        if (cities != NULL) {
            cities[step] = city;
        }
        int32_t following = next[city][tour->on_edges && next[city][0] == previous];
        previous = city;
        city = following;
    }
    return count == 0 || city == 0;
}

void tour_list_items(const tour_oracle *tour, const int32_t *cities, int32_t *items)
{
    for (int32_t i = 0; i < tour_size(tour); i++) {
        items[i] = tour_element(tour, cities[i], cities[(i + 1) % tour->cities]);
    }
}

double tour_typical_cost(const tour_oracle *tour, const int32_t *items)
{
    double total = 0;
    for (int32_t i = 0; i < tour_size(tour); i++) {
        total += tour_cost(tour, items[i]) < INFINITY ? fabs(tour_cost(tour, items[i])) : 0;
    }
    total = total > 0 ? total : tour->longest;
    return total > 0 ? total / tour->cities : 1;
}

dc_status tour_offer(search_node *node, const int32_t *cities, int32_t *items)
{
    tour_list_items(tour_of(node), cities, items);
    return node_offer(node, items, tour_of(node)->cities, INFINITY);
}
