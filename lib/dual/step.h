/* Step control and the stall test for the iterative bounds, which move multipliers along a
   subgradient. Both are free of the sense: the caller says what counts as progress. */
#ifndef DC_DUAL_STEP_H
#define DC_DUAL_STEP_H

#include "numeric/reals.h"

/* The rule of Held, Wolfe and Crowder (1974), with the growth of Barahona and Anbil (2000). */
typedef struct step_control {
    double size;    /* the step size, as a multiple of Polyak's */
    double growth;  /* its factor after a better bound; 1 for none */
    double largest; /* it grows no further */
    double decay;   /* its factor after `patience` steps in a row without a better bound */
    int32_t patience;
    int32_t failures;
} step_control;

static inline void step_succeeded(step_control *step, bool may_grow)
{
    step->failures = 0;
    step->size = may_grow ? lesser(step->size * step->growth, step->largest) : step->size;
}

static inline void step_failed(step_control *step)
{
    if (++step->failures >= step->patience) {
        step->failures = 0;
        step->size *= step->decay;
    }
}

/* Polyak's (1969) step would close the gap if the bound were linear along the direction. */
static inline double step_length(const step_control *step, double gap, double squared_norm)
{
    return step->size * gap / squared_norm;
}

/* Whether to stop and branch: `horizon` more rounds at the latest round's progress would not close
   the gap to the cutoff. A longer horizon makes fewer nodes, and dearer ones. */
static inline bool has_stalled(double progress, double horizon, double gap)
{
    return !(progress * horizon > gap);
}

/* For steps that multiply: about exp(change), and from 1/2 to 2. */
static inline double step_growth(double change)
{
    double kept = lesser(greater(change, -1), 0.7);
    return 1 + kept + kept * kept / 2;
}

#endif
