/* The transportation problem: a minimum-cost flow from many clients to few sites, each of which
   takes between a least load and a capacity. Amounts are whole numbers, so feasibility is exact.

   Each site has a price, and all demand always lies where unit cost plus price is least. Successive
   shortest paths (Ahuja, Magnanti and Orlin, 1993, section 9.7) then move the excess of overloaded
   sites. The paths run over sites alone: a client that is at one site is an arc to each of its
   others. Any prices are a valid start, so after a change of the open sites most flow stays.

   A site whose many clients are read again and again gets an index: for each other open site, a
   heap of its clients by what the move would cost. A search then reads one entry for each. */
#ifndef DC_NUMERIC_TRANSPORT_H
#define DC_NUMERIC_TRANSPORT_H

#include "core/memory.h"
#include "numeric/pairing_heap.h"

#include <stdbool.h>

typedef struct transport_data {
    int32_t client_count;
    int32_t site_count;
    int64_t *demands;     /* they add up to less than 2^61 */
    int64_t *capacities;  /* none is above that */
    int64_t *least_loads; /* nor above its capacity */

    /* A client's pairs are first_pair[client] up to first_pair[client + 1], the cheapest first. */
    int64_t *first_pair;
    int32_t *pair_sites;
    double *pair_costs; /* of the whole demand */
} transport_data;

/* Some of one client's demand at one site. A client without demand has one empty shipment. */
typedef struct shipment {
    int64_t amount;
    double cost; /* of the client's whole demand there */
    int32_t client;
    int32_t site;
    int32_t next_of_client; /* each list ends with -1 */
    int32_t next_at_site;
    int32_t previous_at_site;
} shipment;

typedef enum transport_state {
    TRANSPORT_PLACING,
    TRANSPORT_BALANCING,
    TRANSPORT_OPTIMAL,
    TRANSPORT_STRANDED,   /* `stranded` has no open site */
    TRANSPORT_OVERLOADED, /* the sites in `settled` are too small, and their clients have no others
                           */
    TRANSPORT_UNDERLOADED /* the least loads of the open sites cannot all be met */
} transport_state;

/* A site, or the sink, which follows the sites and takes each one's `passed`. */
typedef struct transport_vertex {
    int64_t load;
    int64_t passed; /* the capacity at a price above 0, the least load below 0, else between them */
    int32_t first_shipment;

    /* Since placing. */
    int32_t rank;       /* among the open sites */
    int32_t first_heap; /* of its index, which has one for each rank; -1 without an index */
    int64_t credit;     /* the work that an index would have saved, less that of making it */

    /* The latest shortest path to it. */
    int32_t queue_place;
    int32_t arc_count;
    int32_t from;
    int32_t by_shipment; /* -1 on an arc of the sink */
    double arrival_cost; /* that client's cost here */
} transport_vertex;

typedef struct transport {
    arena *memory;
    const transport_data *data;
    transport_state state;
    int64_t work; /* simple operations so far */

    double *prices; /* by site, for a unit of demand; INFINITY at a closed site */
    double lowest_price;
    double largest_start; /* the largest size of a price when balancing began */
    transport_vertex *vertices;
    int32_t *first_of_client;
    shipment *shipments;
    size_t shipment_capacity;
    int32_t shipment_count;
    int32_t first_spare;
    double running_cost; /* of the shipments, with the rounding of every move since placing */

    int32_t *open_sites; /* by rank */
    int32_t open_count;
    int32_t site_to_index; /* or -1 */
    int32_t *heaps;
    size_t heap_capacity;
    size_t heaps_used;
    pairing_entry *moves; /* each has a client, and the place of a pair among that client's */
    size_t move_capacity;
    size_t move_count;

    int32_t next_client; /* to place */
    int32_t next_source;
    int32_t stranded;

    int64_t search_count;
    int64_t *scanned_in; /* by client: the latest search that read its pairs */
    double *distances;
    int32_t *queue; /* a binary heap */
    int32_t queue_count;
    int32_t *settled;
    int32_t settled_count;
    int32_t target; /* the nearest vertex so far that lacks flow, or -1 */
    double target_distance;
} transport;

/* All sites start closed. The data is borrowed. The caller checks the arena. */
void transport_allocate(transport *flow, arena *memory, const transport_data *data);

/* Opens a site or changes its price, or closes it with a price of INFINITY. */
void transport_set_price(transport *flow, int32_t site, double price);

static inline bool transport_is_open(const transport *flow, int32_t site)
{
    return flow->prices[site] < __builtin_inf();
}

static inline bool transport_is_done(const transport *flow)
{
    return flow->state >= TRANSPORT_OPTIMAL;
}

/* Goes on for about so many simple operations, or until it is done. After a failure to allocate it
   may be called again. */
dc_status transport_advance(transport *flow, int64_t work);

/* The cost of an optimal flow, summed accurately. */
double transport_cost(const transport *flow);

/* While balancing: what the flow will cost at least, but for rounding. */
double transport_estimate(const transport *flow);

/* The least of cost plus price times demand over a client's open sites; its dual variable. */
double transport_client_price(const transport *flow, int32_t client);

#endif
