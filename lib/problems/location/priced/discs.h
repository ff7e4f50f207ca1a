/* The clients as discs: a multiplier over its client's weight is a radius, and only the sites
   within it save that client anything. Clients and sites are named by their places in their trees.
 */
#ifndef DC_LOCATION_PRICED_DISCS_H
#define DC_LOCATION_PRICED_DISCS_H

#include "costs/costs.h"
#include "engine/part.h"
#include "problems/location/priced/kernels.h"

typedef struct discs {
    arena memory;
    const location *problem;
    const priced_kernels *kernels;
    int32_t tile_count;
    disc_arrays arrays;
    double *node_reaches; /* by node of the clients' tree: no disc has a longer squared chord */
    double total;         /* the sum of weight * radius */
    double total_weight;
} discs;

extern const workspace_type discs_type;

/* Sets each radius from a level: the cost `unit` * level. */
void discs_set_levels(discs *clients, const float *levels, double unit);

/* The straight radius of the discs around a point. */
double discs_radius_near(const discs *clients, const double at[3]);

/* Runs of whole tiles, in order, which hold every disc that touches a box. */
typedef struct disc_runs {
    tree_walk walk;
    const tree_node *box;
    int32_t begin; /* of the present run */
    int32_t end;
    int32_t waiting; /* the node that starts the next, or 0 */
} disc_runs;

void runs_begin(disc_runs *runs, const tree_node *box);
bool runs_next(disc_runs *runs, const discs *clients);

#endif
