/* The reducer "degrees" removes only sets that are no tours, so it holds under any constraints. A
   full port takes no other element, a port with none to spare takes all, and no element may close a
   path of chosen ones early. */
#include "problems/tour/tour.h"

typedef struct port_degrees {
    arena memory;
    int32_t *taken;     /* by port: its chosen elements */
    int32_t *available; /* and those that are not out */
    int32_t *far_end;   /* by city: the other end of the chosen path that ends here */
    int32_t *pending;   /* the free elements, as fixing reorders the interval's own list */
    int32_t *cities;    /* in a breadth-first search, those that are reached come first */
} port_degrees;

static dc_status open_degrees(void *workspace, search_node *node)
{
    port_degrees *degrees = workspace;
    const tour_oracle *tour = tour_of(node);
    degrees->taken = ARENA_NEW(&degrees->memory, int32_t, tour_port_count(tour));
    degrees->available = ARENA_NEW(&degrees->memory, int32_t, tour_port_count(tour));
    degrees->far_end = ARENA_NEW(&degrees->memory, int32_t, tour->cities);
    degrees->cities = ARENA_NEW(&degrees->memory, int32_t, tour->cities);
    degrees->pending = ARENA_NEW(&degrees->memory, int32_t, node->oracle->n);
    return DC_OK;
}

static const workspace_type degrees_type = {sizeof(port_degrees), open_degrees, NULL};

static bool fits(const port_degrees *degrees, const tour_oracle *tour, int32_t element,
                 int32_t chosen)
{
    link_ends ends = tour->ends[element];
    return degrees->taken[ends.from] < tour_port_degree(tour) &&
           degrees->taken[tour_arrival(tour, ends.to)] < tour_port_degree(tour) &&
           (degrees->far_end[ends.from] != ends.to || chosen == tour->cities - 1) &&
           tour_cost(tour, element) < INFINITY;
}

static void count_at_ports(int32_t *counts, const tour_oracle *tour, int32_t element, int32_t step)
{
    counts[tour->ends[element].from] += step;
    counts[tour_arrival(tour, tour->ends[element].to)] += step;
}

static void take(port_degrees *degrees, const tour_oracle *tour, int32_t element)
{
    int32_t first = degrees->far_end[tour->ends[element].from];
    int32_t last = degrees->far_end[tour->ends[element].to];
    degrees->far_end[first] = last;
    degrees->far_end[last] = first;
    count_at_ports(degrees->taken, tour, element, 1);
}

/* Returns false if the chosen elements are part of no tour. */
static bool load(port_degrees *degrees, const tour_oracle *tour, const dc_interval *interval)
{
    size_t bytes = (size_t)tour_port_count(tour) * sizeof(int32_t);
    memset(degrees->taken, 0, bytes);
    memset(degrees->available, 0, bytes);
    for (int32_t city = 0; city < tour->cities; city++) {
        degrees->far_end[city] = city;
    }
    for (int32_t place = 0; place < interval->now.in_count; place++) {
        if (!fits(degrees, tour, interval->order[place], place)) {
            return false;
        }
        take(degrees, tour, interval->order[place]);
    }
    return interval->now.at_least <= tour->cities && tour->cities <= interval->now.at_most;
}

static dc_status count_available(port_degrees *degrees, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    const int32_t *elements = node->interval->order;
    int32_t count = node->interval->now.top_count;
    int32_t place = 0;
    TASK (node, place) {
        while (place < count) {
            for (int32_t end = tour_batch_end(place, count); place < end; place++) {
                count_at_ports(degrees->available, tour, elements[place], 1);
            }
            YIELD_AFTER(node, INT64_C(4) * tuning.tour_batch);
        }
    }
    return DC_OK;
}

static void decide(port_degrees *degrees, search_node *node, const tour_oracle *tour,
                   int32_t element)
{
    link_ends ends = tour->ends[element];
    if (!fits(degrees, tour, element, node->interval->now.in_count)) {
        node_fix_by_bound(node, element, DC_OUT, -INFINITY);
        count_at_ports(degrees->available, tour, element, -1);
    } else if (degrees->available[ends.from] <= tour_port_degree(tour) ||
               degrees->available[tour_arrival(tour, ends.to)] <= tour_port_degree(tour)) {
        node_fix_by_bound(node, element, DC_IN, -INFINITY);
        take(degrees, tour, element);
    }
}

/* Visits each of the `count` free elements once. */
static dc_status sweep(port_degrees *degrees, search_node *node, int32_t count)
{
    const tour_oracle *tour = tour_of(node);
    int32_t place = 0;
    TASK (node, place) {
        for (place = 0; place < count; place = tour_batch_end(place, count)) {
            memcpy(degrees->pending + place, interval_free_items(node->interval) + place,
                   (size_t)(tour_batch_end(place, count) - place) * sizeof(int32_t));
            YIELD_AFTER(node, tuning.tour_batch);
        }
        for (place = 0; place < count;) {
            for (int32_t end = tour_batch_end(place, count); place < end; place++) {
                decide(degrees, node, tour, degrees->pending[place]);
            }
            YIELD_AFTER(node, INT64_C(16) * tuning.tour_batch);
        }
    }
    return DC_OK;
}

static bool has_enough_at_each_port(const port_degrees *degrees, const tour_oracle *tour)
{
    bool enough = true;
    for (int32_t port = 0; port < tour_port_count(tour); port++) {
        enough &= degrees->available[port] >= tour_port_degree(tour);
    }
    return enough;
}

/* Closes the node unless city 0 reaches every city, or with `backward`, every city reaches it. The
   bounds can need a whole search to see that one does not. */
static dc_status check_connected(int32_t *cities, search_node *node, bool backward)
{
    const tour_oracle *tour = tour_of(node);
    int32_t reached = 1;
    int32_t scanned = 0;
    TASK (node, reached, scanned) {
        for (int32_t city = 0; city < tour->cities; city++) {
            cities[city] = city;
        }
        for (scanned = 0; scanned < reached; scanned++) {
            for (int32_t i = reached; i < tour->cities; i++) {
                int32_t city = cities[i];
                int32_t element = backward ? tour_element(tour, city, cities[scanned])
                                           : tour_element(tour, cities[scanned], city);
                if (interval_membership(node->interval, element) != DC_OUT) {
                    cities[i] = cities[reached];
                    cities[reached++] = city;
                }
            }
            YIELD_AFTER(node, INT64_C(4) * (tour->cities - reached + 1));
        }
        if (reached < tour->cities) {
            node_bound(node, -INFINITY);
        }
    }
    return DC_OK;
}

static dc_status propagate_degrees(search_node *node)
{
    port_degrees *degrees = NULL;
    TRY(node_workspace(node, &degrees_type, &degrees));
    int32_t free_count = 0;
    TASK (node, free_count) {
        if (!load(degrees, tour_of(node), node->interval)) {
            node_bound(node, -INFINITY);
            return DC_OK;
        }
        AWAIT(count_available(degrees, node));
        do {
            free_count = interval_free_count(node->interval);
            AWAIT(sweep(degrees, node, free_count));
        } while (interval_free_count(node->interval) < free_count);
        if (!has_enough_at_each_port(degrees, tour_of(node))) {
            node_bound(node, -INFINITY);
        } else if (node->is_root) {
            AWAIT(check_connected(degrees->cities, node, false));
            AWAIT(check_connected(degrees->cities, node, true));
        }
    }
    return DC_OK;
}

const part tour_degrees_part = {.name = "degrees", .role = PART_REDUCER, .run = propagate_degrees};
