/* A set of open sites among points, with each client's two nearest. Opening or closing a site, or
   weighing that, touches only the clients nearby. Clients and sites are named by their places in
   their trees. */
#ifndef DC_LOCATION_HEURISTICS_CELLS_H
#define DC_LOCATION_HEURISTICS_CELLS_H

#include "core/heap.h"
#include "costs/costs.h"
#include "costs/space/geometry.h"
#include "engine/part.h"

/* Where there is no such site, it is -1, infinitely far, and has the client's cost `unserved`. */
typedef struct cell_client {
    int32_t site[2];
    double square[2];
    double cost[2];
    double weight;
} cell_client;

/* What a node of the sites' tree holds. */
typedef struct cell_summary {
    int32_t open_count;
    int32_t cheapest; /* the free open site that it costs least to close, or -1 */
    double loss;      /* that cost */
} cell_summary;

/* One site or none (-1) opens, and one or none closes. */
typedef struct cell_move {
    int32_t opens;
    int32_t closes;
    double gain;
} cell_move;

typedef struct cells {
    arena memory;
    const location *problem;
    const geometry *space;
    const dc_interval *interval;
    int32_t open_count;
    double cost;
    int64_t work; /* since its owner last took it */

    cell_client *clients;
    double *node_reaches; /* by node of the clients' tree: the largest square[1] */
    double moved_reach;   /* the largest square[1] of the clients that the latest change touched */

    /* By site. */
    bool *is_open;
    double *losses; /* what its clients lose without it */
    int32_t *leaf_of;
    cell_summary *summaries;

    /* Scratch. */
    point_tree open_tree;
    double *regained; /* by site; 0 between calls */
    bool *is_touched;
    int32_t *touched;
    int32_t touched_count;
    int32_t *visited_leaves;
    heap_entry *neighbours;
    int32_t *items;
} cells;

extern const workspace_type cells_type;

static inline int32_t site_membership(const geometry *space, const dc_interval *interval,
                                      int32_t site)
{
    return interval_membership(interval, space->site_tree.points[site].index);
}

static inline double site_fixed_cost(const location *problem, int32_t site)
{
    return problem->fixed[problem->space->site_tree.points[site].index];
}

/* As tree_build, but it may pause. */
dc_status node_build_tree(search_node *node, point_tree *tree, int32_t count);

/* Serves the clients from the sites that the caller has marked in `is_open`. It may pause. */
dc_status cells_serve(cells *plan, search_node *node);

/* The best move within the range of sizes that opens a closed free site. Its gain may be negative.
 */
cell_move cells_weigh(cells *plan, int32_t site);

/* The best move that only closes a site; its gain is -INFINITY if there is none. */
cell_move cells_weigh_closing(const cells *plan);

void cells_open(cells *plan, int32_t site);
void cells_close(cells *plan, int32_t site);

/* Offers the marked sites, whose cost is at least `cost`. It may pause. */
dc_status cells_offer(cells *plan, search_node *node, double cost);

static inline int64_t cells_take_work(cells *plan)
{
    int64_t work = plan->work;
    plan->work = 0;
    return work;
}

#endif
