/* The reducer "degrees" removes only sets that are no tours, so it holds under any constraints. A
   full port takes no other element, a port with none to spare takes all, and no element may close a
   path of chosen ones early. */
#include "problems/tour/tour.h"

typedef struct degrees {
    arena memory;
    int32_t *taken; /* by port */
    int32_t *available;
    int32_t *far_end; /* by city: the other end of the chosen path that ends here */
    int32_t *pending; /* the free elements, as fixing reorders the interval's own list */
} degrees;

static dc_status open_degrees(void *workspace, node *at)
{
    degrees *state = workspace;
    const tour_oracle *tour = tour_of(at);
    state->taken = ARENA_NEW(&state->memory, int32_t, tour_port_count(tour));
    state->available = ARENA_NEW(&state->memory, int32_t, tour_port_count(tour));
    state->far_end = ARENA_NEW(&state->memory, int32_t, tour->cities);
    state->pending = ARENA_NEW(&state->memory, int32_t, at->oracle->n);
    return DC_OK;
}

static const workspace_type degrees_type = {sizeof(degrees), open_degrees, NULL};

static bool fits(const degrees *state, const tour_oracle *tour, int32_t element, int32_t chosen)
{
    link_ends ends = tour->ends[element];
    return state->taken[ends.from] < tour_port_degree(tour) &&
           state->taken[tour_arrival(tour, ends.to)] < tour_port_degree(tour) &&
           (state->far_end[ends.from] != ends.to || chosen == tour->cities - 1) &&
           tour_cost(tour, element) < INFINITY;
}

static void count_at_ports(int32_t *counts, const tour_oracle *tour, int32_t element, int32_t step)
{
    counts[tour->ends[element].from] += step;
    counts[tour_arrival(tour, tour->ends[element].to)] += step;
}

static void take(degrees *state, const tour_oracle *tour, int32_t element)
{
    int32_t first = state->far_end[tour->ends[element].from];
    int32_t last = state->far_end[tour->ends[element].to];
    state->far_end[first] = last;
    state->far_end[last] = first;
    count_at_ports(state->taken, tour, element, 1);
}

/* Returns false if the chosen elements are part of no tour. */
static bool load(degrees *state, const tour_oracle *tour, const dc_interval *interval)
{
    size_t bytes = (size_t)tour_port_count(tour) * sizeof(int32_t);
    memset(state->taken, 0, bytes);
    memset(state->available, 0, bytes);
    for (int32_t city = 0; city < tour->cities; city++) {
        state->far_end[city] = city;
    }
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        int32_t element = interval->order[place];
        if (place < interval->now.in_count) {
            if (!fits(state, tour, element, place)) {
                return false;
            }
            take(state, tour, element);
        }
        count_at_ports(state->available, tour, element, 1);
    }
    return interval->now.at_least <= tour->cities && tour->cities <= interval->now.at_most;
}

/* Returns whether it fixed anything. */
static bool sweep(degrees *state, node *at)
{
    const tour_oracle *tour = tour_of(at);
    int32_t count = interval_free_count(at->interval);
    memcpy(state->pending, interval_free_items(at->interval), (size_t)count * sizeof(int32_t));
    for (int32_t i = 0; i < count; i++) {
        int32_t element = state->pending[i];
        link_ends ends = tour->ends[element];
        if (!fits(state, tour, element, at->interval->now.in_count)) {
            node_fix_by_bound(at, element, DC_OUT, -INFINITY);
            count_at_ports(state->available, tour, element, -1);
        } else if (state->available[ends.from] <= tour_port_degree(tour) ||
                   state->available[tour_arrival(tour, ends.to)] <= tour_port_degree(tour)) {
            node_fix_by_bound(at, element, DC_IN, -INFINITY);
            take(state, tour, element);
        }
    }
    return interval_free_count(at->interval) < count;
}

/* Whether city 0 reaches every city, or with `backward`, every city reaches it. The bounds can need
   a whole search to see that one does not. */
static bool reaches_all(degrees *state, const node *at, bool backward)
{
    const tour_oracle *tour = tour_of(at);
    int32_t *cities = state->far_end; /* those that are reached come first */
    for (int32_t city = 0; city < tour->cities; city++) {
        cities[city] = city;
    }
    int32_t reached = 1;
    for (int32_t scanned = 0; scanned < reached; scanned++) {
        for (int32_t i = reached; i < tour->cities; i++) {
            int32_t city = cities[i];
            int32_t element = backward ? tour_element(tour, city, cities[scanned])
                                       : tour_element(tour, cities[scanned], city);
            if (interval_membership(at->interval, element) != DC_OUT) {
                cities[i] = cities[reached];
                cities[reached++] = city;
            }
        }
    }
    return reached == tour->cities;
}

dc_status tour_propagate(node *at)
{
    const tour_oracle *tour = tour_of(at);
    degrees *state = NULL;
    TRY(node_workspace(at, &degrees_type, &state));
    bool possible = load(state, tour, at->interval);
    for (bool changed = possible; changed;) {
        changed = sweep(state, at);
    }
    for (int32_t port = 0; possible && port < tour_port_count(tour); port++) {
        possible = state->available[port] >= tour_port_degree(tour);
    }
    if (possible && at->is_root) {
        possible = reaches_all(state, at, false) && reaches_all(state, at, true);
    }
    if (!possible) {
        node_bound(at, -INFINITY);
    }
    return DC_OK;
}
