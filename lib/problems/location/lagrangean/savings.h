/* Prices multipliers: a site's saving is the sum over clients of max(multiplier - cost, 0). Costs
   and multipliers both count from the client's least cost.

   There are three tables. The dense one holds every cost as a whole number, rounded down at a
   common scale; lower costs only weaken the bound, and sums of whole numbers are exact and
   vectorise well. The sparse one holds, exactly, the costs below each client's reach, and
   multipliers must stay within that reach. It serves when few pairs matter, or when rounding would
   spoil a proof. The short one is the dense one in 16 bits, for trees whose gap is far wider than
   its rounding. */
#ifndef DC_LOCATION_LAGRANGEAN_SAVINGS_H
#define DC_LOCATION_LAGRANGEAN_SAVINGS_H

#include "costs/costs.h"
#include "engine/part.h"
#include "problems/location/lagrangean/short_kernels.h"

typedef enum savings_table {
    TABLE_SHORT,
    TABLE_DENSE,
    TABLE_SPARSE
} savings_table;

typedef struct savings {
    arena memory;
    const location *problem;
    const location_kernels *kernels;
    const cost_kernels *column_kernels;
    bool prefers_sparse;
    savings_table in_use;
    double *column_scratch;
    int32_t *places;

    /* The dense table. */
    int32_t *whole_costs; /* by site, then client */
    int32_t *whole_levels;
    int32_t *sums;
    double scale; /* a power of two */
    bool has_dense;

    /* The short table. */
    const short_kernels *short_kernels;
    int16_t *short_costs;
    int16_t *short_levels;
    int16_t *short_scratch;
    double short_scale;
    bool has_short;

    /* The sparse table. */
    double *reach;
    double *absolute_reach;
    struct sparse_column *columns; /* by site */
    arena pair_memory;
    int32_t *spare_clients; /* what is left of the latest chunk of pairs */
    double *spare_costs;
    int64_t spare_count;
    int64_t pair_count;
    bool has_sparse;
    int64_t work_since_build;

    int64_t work; /* about one unit for each pair that the dense table would read */
} savings;

extern const workspace_type savings_type;

typedef struct savings_needs {
    double slack;    /* the short table may be used if it lowers a bound by less */
    bool exact;      /* the sparse table, even if the dense one is faster */
    bool full_reach; /* room for every multiplier, even if a rebuild is not yet due */
} savings_needs;

/* Chooses and builds a table that suits these multipliers. It may pause. */
dc_status savings_prepare(savings *table, search_node *node, const double *multipliers,
                          const double *caps, savings_needs needs);

/* The most by which rounding may have lowered a bound. */
double savings_rounding_loss(const savings *table);

/* Writes each site's fixed cost less at least its true saving; both arrays are padded. The
   multipliers may be rounded down first, and *total, their sum, with them. Returns how many sites
   it did, which are not all if that would take long. */
int32_t savings_price(savings *table, const double *multipliers, double *total,
                      const int32_t *sites, int32_t count, const double *fixed, double *reduced);

/* For each client, adds up the weights of the sites that undercut the multiplier last priced.
   They may be rounded to multiples of `grain`, a power of two. */
void savings_serve(savings *table, const double *multipliers, const int32_t *sites,
                   const int32_t *weights, int32_t count, int32_t grain, int32_t *served);

#endif
