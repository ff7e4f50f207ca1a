/* What the rounds of a descent have shown about each free element of a node. */
#ifndef DC_PROBLEMS_CONCAVE_PROSPECTS_H
#define DC_PROBLEMS_CONCAVE_PROSPECTS_H

#include "dual/knapsack.h"

/* All are by element. */
typedef struct prospects {
    double *without; /* a bound on the sets that lack it */
    double *with;    /* and on those that hold it */
    double *gain;    /* at S; the caller writes it */
    double *taken;   /* how often the rounds took it, on a fading average */
} prospects;

/* The caller checks the arena. */
void prospects_open(prospects *own, arena *memory, int32_t n);

void prospects_reset(prospects *own, const dc_interval *interval);

/* Notes what forcing each element would leave of a round's bound, and drops the hopeless ones. */
void prospects_weigh(prospects *own, const knapsack_bound *linear, double bound, search_node *node);

/* Blends the elements that a round chose into the average. */
void prospects_average(prospects *own, const knapsack_bound *linear, const int32_t *chosen,
                       int32_t count, double weight);

/* Taking an element moves S, so this is for the end of the descent. */
void prospects_take_needed(const prospects *own, const knapsack_bound *linear, search_node *node);

/* Splits on a large gain that the rounds often took, as losing it lowers the bound most. */
void prospects_suggest(const prospects *own, search_node *node);

#endif
