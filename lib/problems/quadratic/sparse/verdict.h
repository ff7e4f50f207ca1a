/* What a node learns from its program: a set to offer, elements to fix, and where to split. */
#ifndef DC_QUADRATIC_SPARSE_VERDICT_H
#define DC_QUADRATIC_SPARSE_VERDICT_H

#include "problems/quadratic/sparse/program.h"

typedef struct verdict {
    /* The caller sets these. The arrays are by vertex. */
    double bound;
    double *gains; /* the reduced ones, at the step that gave the bound */
    double *tolerances;

    bool *taken;
    bool offered;
    int32_t tried; /* vertices, for fixing */
    int32_t weighed;
    double highest;
} verdict;

/* The caller checks the arena. */
void verdict_allocate(verdict *found, arena *memory, int32_t n);

/* Begins a node, with no bound. */
void verdict_clear(verdict *found);

/* If it is paused, the next call goes on. */
dc_status verdict_deliver(verdict *found, const program *lp, search_node *node);

#endif
