/* Raises the relaxation's bound by the volume algorithm (Barahona and Anbil, 2000): each step goes
   from the best multipliers along a moving average of the subgradients. The same average of the
   solutions is nearly feasible, and guides the heuristic and the branching. */
#ifndef DC_CAPACITATED_SINGLE_ASCENT_H
#define DC_CAPACITATED_SINGLE_ASCENT_H

#include "dual/step.h"
#include "problems/capacitated/single/relaxation.h"

typedef struct ascent {
    relaxation *relaxed;
    step_control step;
    double bound;    /* the best at this node */
    double floor;    /* the cost if each client had its cheapest pair, and no site cost anything */
    int32_t steps;   /* at this node */
    bool stationary; /* no step can raise the bound */

    /* Like the multipliers, by client and then by site. Only those in `rows` move. */
    double *best;
    double *scales;
    double *slopes;
    double *direction;
    int32_t *rows;
    int32_t row_count;

    /* The mean solution is this weight times `openings`, and times the options' shares. */
    double weight;
    double *openings;
    int32_t *sites; /* by client: the latest solution */
} ascent;

/* The caller checks the arena. */
void single_ascent_allocate(ascent *climb, arena *memory, relaxation *relaxed);

/* Sets `best` to the dual of the weak linear program. */
void single_ascent_guess(ascent *climb);

/* Starts from `best`, on a reduced problem whose choice of sites is loaded. */
void single_ascent_begin(ascent *climb, double step_size);

/* Takes so many steps, unless the node may be given up before. Offers any feasible solution of the
   relaxation. It may pause. */
dc_status single_ascent_advance(ascent *climb, int32_t steps);

/* Puts the best multipliers and prices back in the relaxation. */
void single_ascent_restore(ascent *climb);

static inline double ascent_opening(const ascent *climb, int32_t site)
{
    return climb->weight * climb->openings[site];
}

static inline double ascent_share(const ascent *climb, const client_option *option)
{
    return climb->weight * option->share;
}

#endif
