/* The root of a cover or a center among indexed points: good solutions and a bound, in time and
   memory that hardly depend on the number of pairs within the radius. Linear constraints are left
   to the parts that follow. */
#ifndef DC_COVERING_DISCS_ROOT_H
#define DC_COVERING_DISCS_ROOT_H

#include "costs/discs/rounds.h"
#include "problems/covering/discs/packing.h"
#include "problems/covering/discs/walk.h"

typedef struct disc_root {
    client_sample sample;
    disc_walk walk;
    packing dual;
    disc_rounds rounds;
    int32_t *items; /* a solution to offer */
    bool *listed;   /* by site: whether it has it */

    /* For a center. */
    double shrink;  /* the share by which the walk's radius is below the best */
    double refuted; /* no set has a smaller radius */
    double packed;  /* the packing's latest radius */
    double guess;   /* at the largest that the packing can refute */
} disc_root;

/* The distances are indexed. The caller checks the arena. */
void disc_root_open(disc_root *root, arena *memory, const location *distances, vector_unit unit);

/* For an oracle that is a location with a radius. It may pause, as may the next. */
dc_status bound_cover_by_discs(disc_root *root, search_node *node);

/* For a center that has a solution. */
dc_status bound_center_by_discs(disc_root *root, search_node *node);

/* Whether the bound leans on the client at this place, or the walk has found it hard. */
bool disc_root_needs(const disc_root *root, int32_t client);

#endif
