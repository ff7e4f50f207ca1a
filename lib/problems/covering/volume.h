/* The Lagrangean bound of a residual problem, with its rows and the linear constraints relaxed. */
#ifndef DC_COVERING_VOLUME_H
#define DC_COVERING_VOLUME_H

#include "dual/constraint_prices.h"
#include "dual/step.h"
#include "problems/covering/residual.h"

typedef struct volume {
    /* At the best multipliers so far. */
    double bound;        /* no cover costs less; rounding is allowed for */
    double *multipliers; /* by row */
    double *gains;       /* by column: minus its reduced cost, less the price of a size limit */

    /* At the latest ones. */
    double *trial_multipliers;
    double *trial_gains;
    double *subgradient; /* by row */
    int32_t *chosen;     /* the columns of the subproblem's solution */
    int32_t chosen_count;

    /* Moving averages. */
    double *direction; /* by row: of the subgradients */
    double *primal;    /* by column: of the solutions, which estimates the linear program's */

    /* The caller loads them. Between steps they are those of the best bound. */
    constraint_prices prices;
    double *priced_costs; /* by column, at the latest prices */

    step_control step;
    double *scratch;
} volume;

/* The caller checks the arena. */
void volume_open(volume *dual, arena *memory, const location *problem);

/* Starts from the prices as they are, and the residual problem's multipliers if those are `warm`.
 */
void volume_begin(volume *dual, const residual_problem *residual, bool warm);

/* Tries once to move the bound toward a target above it. Returns false if no step can help. */
bool volume_step(volume *dual, const residual_problem *residual, double target);

/* A bound on the covers that lack a column of positive gain, or have one of another gain. */
double volume_bound_against(const volume *dual, const residual_problem *residual, int32_t column);

#endif
