/* Prices multipliers: a site's saving is the sum over clients of max(multiplier - cost, 0). Costs
   and multipliers both count from the client's least cost.

   There are two tables. The dense one holds every cost as a whole number, rounded down at a common
   scale; lower costs only weaken the bound, and sums of whole numbers are exact and vectorise well.
   The sparse one holds, exactly, the costs below each client's reach, and multipliers must stay
   within that reach. It serves when few pairs matter, or when rounding would spoil a proof. */
#ifndef DC_LOCATION_SAVINGS_H
#define DC_LOCATION_SAVINGS_H

#include "node/node.h"
#include "problems/location/costs.h"
#include "problems/location/kernels.h"

typedef struct savings {
    arena memory;
    const location *problem;
    const location_kernels *kernels;
    bool prefers_sparse;
    bool use_sparse;
    double *row_scratch;
    int32_t *places;

    /* The dense table. */
    int32_t *whole_costs; /* by site, then client */
    int32_t *whole_levels;
    int32_t *sums;
    double scale; /* a power of two; 0 until the table is built */

    /* The sparse table. */
    double *reach;
    double *absolute_reach;
    size_t *starts; /* by site */
    int32_t *clients;
    double *costs;
    size_t client_capacity;
    size_t cost_capacity;
    int32_t built_sites; /* how far building has come; -1 if no build is under way */
    bool has_sparse;
    int64_t work_since_build;

    int64_t work; /* about one unit for each pair that the dense table would read */
} savings;

extern const workspace_type savings_type;

/* Chooses and builds a table that suits these multipliers. With `precise`, it is the sparse one.
   A multiplier that stands at its reach gets more room, if that is due. */
dc_status savings_prepare(savings *table, node *at, const double *multipliers, const double *caps,
                          bool precise);

/* The most by which rounding may have lowered a bound. */
double savings_rounding_loss(const savings *table);

/* Writes each site's fixed cost less at least its true saving; both arrays are padded. The
   multipliers may be rounded down first, and *total, their sum, with them. */
void savings_price(savings *table, const double *multipliers, double *total, const int32_t *sites,
                   int32_t count, const double *fixed, double *reduced);

/* For each client, counts the sites that undercut the multiplier that was last priced. */
void savings_count(savings *table, const double *multipliers, const int32_t *sites, int32_t count,
                   int32_t *served);

#endif
