/* The data of a location problem, and the few ways in which the algorithms read it.

   Costs include the clients' weights. A client may have a fallback: a cost that it can always have
   instead of any site's. A set's score is minus its total cost, in either sense. */
#ifndef DC_COSTS_COSTS_H
#define DC_COSTS_COSTS_H

#include "oracle/cursor.h"

/* A site's costs. An absent client, or an infinite cost, is an unusable pair. */
typedef struct site_row {
    int32_t count;
    const int32_t *clients; /* null if the row has every client in order, padded with INFINITY */
    const double *costs;
} site_row;

/* A client's two cheapest options; -1 stands for no site. */
typedef struct nearest_pair {
    int32_t site[2];
    double cost[2];
} nearest_pair;

typedef struct location location;

/* What the host's values were. Similarities and coverage are stored as negative costs. */
typedef enum location_kind {
    KIND_LOCATION,
    KIND_FACILITY,
    KIND_COVERAGE
} location_kind;

/* One way of storing the costs. */
typedef struct cost_store {
    /* `scratch` has room for a padded row, and is needed only by stores that compute their rows. */
    site_row (*row)(const location *problem, int32_t site, double *scratch);

    /* Improves `nearest` with each open site. `open` lists them, and `place` is its inverse. */
    void (*nearest)(const location *problem, int32_t client, const int32_t *open,
                    int32_t open_count, const int32_t *place, nearest_pair *nearest);
} cost_store;

struct location {
    dc_oracle base; /* its elements are the sites */
    int32_t client_count;
    int32_t padded_count; /* arrays by client have this length */
    const cost_store *store;
    double *fixed;
    double *fallback; /* INFINITY for a client that must be served */
    bool optional;    /* every fallback is 0 */
    bool weighted;    /* the costs include a weight other than 1 */

    /* Derived by location_finish. */
    double *least;        /* each client's cheapest option; 0 if it has none */
    double *unserved;     /* a finite cost that heuristics charge for a client without a site */
    double least_total;   /* the sum of `least`, rounded down */
    double most_total;    /* more than any solution costs */
    int64_t pair_count;   /* usable pairs */
    int32_t rows_a_slice; /* so many rows can be read between two polls; at least 1 */
    bool is_sparse;       /* rows list their clients */
    double *lone_savings; /* by site: what it saves alone; null unless dense and optional */
    bool has_gaps;        /* some set of sites leaves a client without any option */
};

/* Allocates `size` bytes that start with a location, with no fixed costs and no fallbacks. */
dc_status location_create(size_t size, const cost_store *store, int32_t client_count,
                          int32_t site_count, void *out);

/* Checks and copies a host's fixed costs, which may be null. */
dc_status location_set_fixed_costs(location *problem, const double *fixed_costs);

/* Checks a host's weights, which may be null, and sets `weighted`. The store applies them. */
dc_status location_accept_weights(location *problem, const double *weights);

/* Sets the oracle's kind and sense. With `optional`, each client may go without a site for free. */
void location_set_kind(location *problem, location_kind kind, bool optional);

/* Fails, naming a host's value that gives no cost once it is weighted. */
dc_status location_refuse_pair(location_kind kind, int32_t client, int32_t site, double value);

/* Derives the rest, once the costs are stored. */
dc_status location_finish(location *problem);

/* Fails unless the oracle is a location oracle. */
dc_status location_cast(const dc_oracle *oracle, const location **out);

static inline site_row location_row(const location *problem, int32_t site, double *scratch)
{
    return problem->store->row(problem, site, scratch);
}

/* Computes no row to find out. */
static inline int32_t location_row_length(const location *problem, int32_t site)
{
    return problem->is_sparse ? location_row(problem, site, NULL).count : problem->client_count;
}

static inline int32_t row_client(site_row row, int32_t index)
{
    return row.clients != NULL ? row.clients[index] : index;
}

static inline void nearest_consider(nearest_pair *nearest, int32_t site, double cost)
{
    if (cost < nearest->cost[0]) {
        *nearest = (nearest_pair){{site, nearest->site[0]}, {cost, nearest->cost[0]}};
    } else if (cost < nearest->cost[1]) {
        nearest->site[1] = site;
        nearest->cost[1] = cost;
    }
}

#endif
