/* Improves the multipliers by primal-dual steps (after Chambolle and Pock, 2011). A fractional
   opening of each site moves against its reduced cost, and each multiplier moves with its client's
   lack of service. A child starts from both its parent's vectors, so it has little to do. */
#ifndef DC_LOCATION_LAGRANGEAN_ASCENT_H
#define DC_LOCATION_LAGRANGEAN_ASCENT_H

#include "problems/location/lagrangean/relaxation.h"

typedef struct ascent {
    relaxation *relaxed;
    double bound;         /* the best on this node */
    double pace;          /* the first step of a multiplier, relative to what is at stake */
    double step;          /* of a multiplier; 0 until the first bound is known */
    double daring;        /* the product of the two steps and the coupling; above 1 they diverge */
    double coupling;      /* how strongly openings and multipliers act on each other, squared */
    double size_price;    /* keeps the sum of the openings within the range of sizes */
    double total;         /* the sum of the multipliers */
    int32_t measured_on;  /* so many active sites */
    int32_t active_count; /* in the latest step */
    int32_t iterations;   /* on this node */
    int32_t failures;     /* in a row */
    int32_t patience;     /* failures before the step shrinks */
    bool fixing;          /* whether to bound the node and fix its sites */
} ascent;

void ascent_start(ascent *climb, double pace, int32_t patience);

/* Brings the multipliers within their limits. Call it when either has been changed from outside. */
void ascent_resume(ascent *climb);

/* Makes the next step as long as a first one again, as short ones may have stalled. Steps that
   `oscillate` are damped from now on. */
static inline void ascent_restart(ascent *climb, bool oscillate)
{
    climb->step = 0;
    climb->daring /= oscillate ? 2 : 1;
}

/* Guesses the linear program's value: the Lagrangean at the fractional openings. It settles long
   before the bound gets there. */
double ascent_estimate(const ascent *climb, const dc_interval *interval);

/* One step. Returns false if the node is closed, or has no choice left. The sites must have been
 * priced. */
bool ascent_iterate(ascent *climb, search_node *node);

#endif
