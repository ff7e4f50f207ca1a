/* Renamings of facilities or locations that keep every cost, and the placements that they spare. */
#ifndef DC_PROBLEMS_ASSIGNMENT_SYMMETRY_H
#define DC_PROBLEMS_ASSIGNMENT_SYMMETRY_H

#include "problems/assignment/qap.h"

/* For the form of Koopmans and Beckmann. */
dc_status qap_find_symmetries(qap *problem);

/* The indices of one side that a symmetry of the interval takes to lower ones. Any one line of the
   other side can do without them all: renaming a permutation lowers its index on that line, at the
   same cost and within the interval, until no symmetry lowers it further. */
typedef struct index_mirrors {
    int32_t side;
    const int32_t *lowering[MOST_FACILITIES]; /* by index: such a symmetry, or null */
} index_mirrors;

void find_mirrors(const search_node *node, int32_t side, index_mirrors *found);

/* The mirror_fn for a cell of that line; its context is what find_mirrors found. */
void mirror_permutation(const search_node *node, const void *context, int32_t element,
                        solution *set);

#endif
