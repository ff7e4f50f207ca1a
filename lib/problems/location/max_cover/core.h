/* The linear program of maximal covering, on a core of the sites. With a multiplier u[i] for each
   client of weight w[i], no set covers more than

       (the sum of max(w[i] - u[i], 0)) + (the sum of its sites' loads),

   where a site's load is the sum of u in its disc. Clients and sites are named by their places in
   their trees. */
#ifndef DC_LOCATION_MAX_COVER_CORE_H
#define DC_LOCATION_MAX_COVER_CORE_H

#include "costs/discs/index.h"
#include "costs/radius.h"

typedef struct site_core {
    arena *memory;
    const location *problem;
    disc_index index;

    /* By client. */
    double *weights; /* 0 if a site that is in covers it, or none can */
    double *shares;  /* u over w */
    uint32_t *multipliers;
    uint32_t *covers; /* the scaled openings around it */
    double scale;     /* of the multipliers */
    double covered;   /* by the sites that are in, rounded up */

    /* By site. */
    double *openings; /* 0 outside the core */
    uint32_t *loads;
    double *scratch;

    disc_table columns;
    int32_t *cell_starts; /* of the sites; each may bring one into the core in a round */
    int32_t cell_count;
    int32_t picks; /* the most sites that may be added */
    double price;  /* the mean load of the openings */
    double bound;  /* from the latest pricing; rounding is allowed for */
} site_core;

/* The caller checks the arena. */
void core_open(site_core *core, arena *memory, const location *problem, vector_unit unit);

/* Takes the node's interval in, and a site from each cell. It may pause, as may the next two. */
dc_status core_begin(site_core *core, search_node *node);

/* Takes primal-dual steps for about so much work. */
dc_status core_solve(site_core *core, search_node *node, int64_t work);

/* Loads every free site, which gives the bound, and renews the core. */
dc_status core_price(site_core *core, search_node *node);

static inline bool core_site_is_free(const site_core *core, const dc_interval *interval,
                                     int32_t site)
{
    return interval_is_free(interval, core->index.space->site_tree.points[site].index);
}

#endif
