/* The Lagrangean bound of a residual problem, with its rows priced out. */
#ifndef DC_COVERING_VOLUME_H
#define DC_COVERING_VOLUME_H

#include "problems/covering/residual.h"

typedef struct volume {
    double bound; /* no cover costs less; rounding is allowed for */
    double
        *reduced;   /* by column: a cover costs this much more with it, or without it if negative */
    double *primal; /* by column: how often it was chosen lately, from 0 to 1 */
    double *multipliers; /* by row: those that gave the bound */

    int32_t iterations;
    int32_t failures; /* since the bound last rose or the stride was cut */
    double stride;
    double *direction;   /* by row: the averaged subgradient */
    double *subgradient; /* by row: the latest one */
    double *trial_multipliers;
    double *trial_reduced;
    double *ranked;
    int32_t *chosen;
    int32_t chosen_count;
} volume;

/* The caller checks the arena. */
void volume_open(volume *dual, arena *memory, const location *problem);

/* Starts from the residual problem's prices if they are `warm`. */
void volume_begin(volume *dual, const residual_problem *residual, bool warm);

/* Tries once to move the bound toward a target above it. Returns false if no step can help. */
bool volume_step(volume *dual, const residual_problem *residual, double target);

/* A bound on the covers that take a column of positive reduced cost, or lack one of negative. */
double volume_bound_against(const volume *dual, const residual_problem *residual, int32_t column);

#endif
