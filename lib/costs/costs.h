/* The costs of serving clients from sites, for every family that has clients, and the few ways in
   which algorithms read them. They are a matrix with a row for each client and a column for each
   site. A store (costs/stores.h) keeps it dense or sparse, or computes it.

   Costs include the clients' weights. A client may have a fallback: a cost that it can always have
   instead of any site's. A set's score is minus its total cost, in either sense. */
#ifndef DC_COSTS_COSTS_H
#define DC_COSTS_COSTS_H

#include "costs/kernels.h"
#include "numeric/reals.h"
#include "oracle/cursor.h"

/* A site's costs. An absent client, or an infinite cost, is an unusable pair. */
typedef struct site_column {
    int32_t count;
    const int32_t *clients; /* null if the column has every client in order, padded with INFINITY */
    const double *costs;
} site_column;

/* A client's two cheapest options; -1 stands for no site. */
typedef struct nearest_pair {
    int32_t site[2];
    double cost[2];
} nearest_pair;

typedef struct location location;

/* What the host's values were. */
typedef enum location_kind {
    KIND_LOCATION, /* costs */
    KIND_FACILITY, /* similarities: negative costs */
    KIND_COVERAGE, /* each entry but 0 is a similarity of 1 */
    KIND_COVER     /* each entry but 0 is a cost of 0; null fixed costs are 1 */
} location_kind;

/* One way of storing the costs. */
typedef struct cost_store {
    /* `scratch` has room for a padded column, and is needed only by stores that compute their
       columns. */
    site_column (*column)(const location *problem, int32_t site, double *scratch);

    /* Improves `nearest` with each open site. `open` lists them, and `place` is its inverse. */
    void (*nearest)(const location *problem, int32_t client, const int32_t *open,
                    int32_t open_count, const int32_t *place, nearest_pair *nearest);
} cost_store;

struct location {
    dc_oracle base; /* its elements are the sites */
    int32_t client_count;
    int32_t padded_count; /* arrays by client have this length */
    const cost_store *store;
    const struct geometry *space; /* null unless the costs are distances; see costs/space/ */
    bool is_indexed;              /* then there are too many pairs to keep, or to read them all */
    const struct radius_model *radius; /* null unless it covers such points; see costs/radius.h */
    double *fixed;
    double *fallback; /* INFINITY for a client that must be served */
    bool optional;    /* every fallback is 0 */
    bool weighted;    /* the costs include a weight other than 1 */

    /* Derived by location_finish. */
    double *least; /* each client's cheapest option; 0 if it has none */
    double *most;  /* its dearest usable site's cost, or more if indexed; -INFINITY without any */
    unit_finder pair_units;
    double *unserved;        /* a finite cost that heuristics charge for a client without a site */
    double least_total;      /* the sum of `least`, rounded down */
    double most_total;       /* more than any solution costs */
    int64_t pair_count;      /* usable pairs */
    int32_t columns_a_slice; /* so many columns can be read between two polls; at least 1 */
    bool is_sparse;          /* columns list their clients */
    double *lone_savings;    /* by site: what it saves alone; null unless dense and optional */
    bool has_gaps;           /* some set of sites leaves a client without any option */
};

/* The `digest` of a family whose oracles start with a location. Checkpoints depend on it. */
dc_status location_digest(const dc_oracle *oracle, uint64_t *digest);

/* Its `quick_digest`, by the points of a large problem. */
dc_status location_quick_digest(const dc_oracle *oracle, uint64_t *digest);

/* A site's costs for every client, padded; written to `scratch` unless they are stored so. */
const double *location_full_column(const location *problem, int32_t site, double *scratch);

/* Lists the places in a column whose cost is below their client's level, and counts them. */
int32_t column_places_below(const cost_kernels *kernels, site_column column, const double *levels,
                            int32_t *places);

static inline site_column location_column(const location *problem, int32_t site, double *scratch)
{
    return problem->store->column(problem, site, scratch);
}

/* Computes no column to find out. */
static inline int32_t location_column_length(const location *problem, int32_t site)
{
    return problem->is_sparse ? location_column(problem, site, NULL).count : problem->client_count;
}

static inline int32_t column_client(site_column column, int32_t index)
{
    return column.clients != NULL ? column.clients[index] : index;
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

/* ---- For a store's constructor, in this order ---- */

/* Allocates `size` bytes that start with a location, with no fixed costs and no fallbacks. */
dc_status location_create(const oracle_family *family, size_t size, const cost_store *store,
                          int32_t client_count, int32_t site_count, void *out);

/* Checks and copies a host's fixed costs, which may be null. */
dc_status location_set_fixed_costs(location *problem, const double *fixed_costs);

/* Checks a host's weights, which may be null, and sets `weighted`. The store applies them. */
dc_status location_accept_weights(location *problem, const double *weights);

/* cost = sign * weight * value. */
static inline double kind_sign(location_kind kind)
{
    return kind == KIND_LOCATION || kind == KIND_COVER ? 1 : -1;
}

/* Fails, naming a host's value that gives no cost once it is weighted. */
dc_status location_refuse_pair(location_kind kind, int32_t client, int32_t site, double value);

/* Sets the oracle's sense. With `optional`, each client may go without a site for free. */
void location_set_kind(location *problem, location_kind kind, bool optional);

/* Derives the rest, once the costs are stored. */
dc_status location_finish(location *problem);

/* The same for a store that has set `least`, `most`, `pair_units` and `pair_count` itself. */
dc_status location_finish_surveyed(location *problem, int32_t longest_column);

/* The same without a pass over the costs, which are another's, as are the fallbacks. */
dc_status location_finish_like(location *problem, const location *origin);

#endif
