/* A walk toward any set of sites that can serve the demand, for when not all pairs are usable and
   the constraints leave no room for more sites. Each client may go unserved at a weight, which
   grows while it is so (Morris, 1993). A move opens a site for an unserved client, and if need be
   closes the site that is missed least. Least loads play no part. */
#ifndef DC_CAPACITATED_SPLIT_FEASIBILITY_H
#define DC_CAPACITATED_SPLIT_FEASIBILITY_H

#include "engine/part.h"
#include "problems/capacitated/capacitated.h"

typedef struct feasibility_walk {
    arena memory;
    const capacitated *problem;
    transport_data network; /* usable pairs cost nothing, and each client's last is its weight */
    transport flow;
    int64_t work;

    bool has_set;
    bool is_feasible;
    int32_t *order; /* the set, and then the other sites */
    int32_t *place;
    int32_t count;
    int64_t moves;
    int64_t *flipped_at; /* by site: the move */
    int32_t *closable;
} feasibility_walk;

extern const workspace_type feasibility_walk_type;

/* Starts from a set that meets the constraints. */
void feasibility_walk_start(feasibility_walk *walk, const int32_t *sites, int32_t count);

/* Moves until the set is feasible, or for about so much work. It may pause. */
dc_status feasibility_walk_run(feasibility_walk *walk, search_node *node, int64_t work);

#endif
