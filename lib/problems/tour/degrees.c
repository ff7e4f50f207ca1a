/* The reducer "degrees" removes only sets that are no tours, so it holds under any constraints. A
   full port takes no other element, a port with none to spare takes all, and no element may close a
   path of chosen ones early. */
#include "problems/tour/tour.h"

typedef struct progress {
    bool possible; /* a tour may be left */
    int32_t counted;

    /* The sweep in hand. */
    int32_t pending_count;
    int32_t listed;
    int32_t swept;
    bool settled;

    /* The searches from and toward city 0. */
    int32_t searches;
    int32_t reached;
    int32_t scanned;
} progress;

typedef struct port_degrees {
    arena memory;
    int32_t *taken; /* by port */
    int32_t *available;
    int32_t *far_end; /* by city: the other end of the chosen path that ends here */
    int32_t *pending; /* the free elements, as fixing reorders the interval's own list */
    int64_t working_at;
    progress done;
} port_degrees;

static dc_status open_degrees(void *workspace, search_node *node)
{
    port_degrees *degrees = workspace;
    const tour_oracle *tour = tour_of(node);
    degrees->taken = ARENA_NEW(&degrees->memory, int32_t, tour_port_count(tour));
    degrees->available = ARENA_NEW(&degrees->memory, int32_t, tour_port_count(tour));
    degrees->far_end = ARENA_NEW(&degrees->memory, int32_t, tour->cities);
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
    for (progress *done = &degrees->done; done->counted < count;) {
        TRY(poll_between(node, done->counted));
        int32_t place = done->counted;
        for (int32_t end = done->counted = slice_end(place, count); place < end; place++) {
            count_at_ports(degrees->available, tour, elements[place], 1);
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

static dc_status sweep(port_degrees *degrees, search_node *node)
{
    progress *done = &degrees->done;
    int32_t count = done->pending_count;
    for (; done->listed < count; done->listed = slice_end(done->listed, count)) {
        TRY(poll_between(node, done->listed));
        int32_t length = slice_end(done->listed, count) - done->listed;
        memcpy(degrees->pending + done->listed, interval_free_items(node->interval) + done->listed,
               (size_t)length * sizeof(int32_t));
    }
    const tour_oracle *tour = tour_of(node);
    while (done->swept < count) {
        TRY(poll_between(node, done->swept));
        int32_t place = done->swept;
        for (int32_t end = done->swept = slice_end(place, count); place < end; place++) {
            decide(degrees, node, tour, degrees->pending[place]);
        }
    }
    done->pending_count = interval_free_count(node->interval);
    done->settled = done->pending_count == count;
    done->listed = done->swept = 0;
    return DC_OK;
}

/* Checks that city 0 reaches every city, or with `backward`, that every city reaches it. The bounds
   can need a whole search to see that one does not. */
static dc_status check_reach(port_degrees *degrees, search_node *node, bool backward)
{
    const tour_oracle *tour = tour_of(node);
    progress *done = &degrees->done;
    int32_t *cities = degrees->far_end; /* those that are reached come first */
    if (done->reached == 0) {
        for (int32_t city = 0; city < tour->cities; city++) {
            cities[city] = city;
        }
        done->reached = 1;
    }
    for (; done->scanned < done->reached; done->scanned++) {
        TRY(poll_every(node, done->scanned, ROWS_A_POLL));
        int32_t known = cities[done->scanned];
        for (int32_t i = done->reached; i < tour->cities; i++) {
            int32_t city = cities[i];
            int32_t element =
                backward ? tour_element(tour, city, known) : tour_element(tour, known, city);
            if (interval_membership(node->interval, element) != DC_OUT) {
                cities[i] = cities[done->reached];
                cities[done->reached++] = city;
            }
        }
    }
    done->possible = done->reached == tour->cities;
    done->reached = done->scanned = 0;
    return DC_OK;
}

dc_status tour_propagate(search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    port_degrees *degrees = NULL;
    TRY(node_workspace(node, &degrees_type, &degrees));
    progress *done = &degrees->done;
    if (!job_resumes(node, degrees->working_at)) {
        degrees->working_at = node->number;
        *done = (progress){.possible = load(degrees, tour, node->interval),
                           .pending_count = interval_free_count(node->interval)};
    }
    TRY(done->possible ? count_available(degrees, node) : DC_OK);
    while (done->possible && !done->settled) {
        TRY(sweep(degrees, node));
    }
    for (int32_t port = 0; done->possible && port < tour_port_count(tour); port++) {
        done->possible = degrees->available[port] >= tour_port_degree(tour);
    }
    for (; done->possible && node->is_root && done->searches < 2; done->searches++) {
        TRY(check_reach(degrees, node, done->searches == 1));
    }
    if (!done->possible) {
        node_bound(node, -INFINITY);
    }
    degrees->working_at = 0;
    return DC_OK;
}
