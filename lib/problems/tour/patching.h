/* Joins the cycles of an assignment into a tour (Karp, 1979). */
#ifndef DC_PROBLEMS_TOUR_PATCHING_H
#define DC_PROBLEMS_TOUR_PATCHING_H

#include "problems/tour/tour.h"

/* Two cities exchange their successors, which joins their cycles. */
typedef struct exchange {
    int32_t left;
    int32_t right;
    double cost;
} exchange;

typedef struct patcher {
    int32_t n;
    int32_t *cycle_of; /* by city: the lowest city of its cycle in the assignment */
    int32_t *size;     /* by that lowest city */
    int32_t *next;     /* the patched tour, by city */
    int32_t *cities;   /* and in order */

    int32_t *cycles; /* the longest first */
    int32_t cycle_count;
    int32_t joined;
    int32_t candidate; /* the cycle that is being tried */
    int32_t left;      /* and the city of the longest that it is tried with */
    int32_t rows;      /* how many such trials there have been */
    exchange best;
    int32_t chosen;
} patcher;

/* The caller checks the arena. */
void patcher_allocate(patcher *state, arena *memory, int32_t cities);

/* Finds the cycles. */
void patcher_start(patcher *state, const int32_t *successors);

/* Joins them. If it is paused, the next call goes on. */
dc_status patcher_finish(patcher *state, search_node *node);

#endif
