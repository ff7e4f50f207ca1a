/* Fixing by reduced cost: of sites at the gate, and of options in the residual problem. */
#ifndef DC_CAPACITATED_SINGLE_FIXING_H
#define DC_CAPACITATED_SINGLE_FIXING_H

#include "problems/capacitated/single/relaxation.h"

typedef struct site_bounds {
    double by_side[2]; /* on the cost with the site out, and in */
    double linear;     /* the bound on its knapsack's gain at its price */
    double *table;     /* bounds that gain by room >> shift; may be null */
    unsigned shift;
} site_bounds;

typedef struct fixing {
    relaxation *relaxed;
    site_bounds *sites;
    double *tables;
    int32_t table_count;
} fixing;

/* The caller checks the arena. */
void single_fixing_allocate(fixing *fixer, arena *memory, relaxation *relaxed);

/* Needs the relaxation solved for every site, and leaves the problem to be reduced. It may pause.
 */
dc_status fix_sites_and_options(fixing *fixer);

#endif
