/* The leveling bound (Xu, 1984, chapter 4) on the least of sum b_i x_i + sum a_ij x_i x_j, over
   ordered pairs i != j and 0-1 solutions that all have K ones. Figures are costs, not scores.

   The level f_i is the least that row i can cost in a solution that has i, so the cheapest solution
   at the costs f is a bound. Adding a shift p_j to column j, and taking (K - 1) p_j from b_j,
   changes no solution's cost; each iteration adds f_j / K to p_j, which never lowers the bound. The
   first iteration is the decomposition bound, for assignments that of Gilmore and Lawler. */
#ifndef DC_GENERIC_BOUND_LEVELING_H
#define DC_GENERIC_BOUND_LEVELING_H

#include "core/memory.h"

#include <stdbool.h>

enum {
    LEVELING_UNFORCED = -1
};

typedef struct leveling_problem {
    int32_t count; /* of elements */
    int32_t ones;  /* K, at least 1 */
    void *context;

    /* Writes the finite a_ij of one i to costs[j], and b_i to costs[i]. */
    void (*row)(void *context, int32_t element, double *costs);

    /* The least sum of finite costs over a solution that has `forced`, whose own cost counts too,
       or over any if that is LEVELING_UNFORCED. INFINITY if there is none. */
    dc_status (*solve)(void *context, const double *costs, int32_t forced, double *least);
} leveling_problem;

typedef struct leveling {
    leveling_problem problem;
    double *shifts; /* p; a caller may set them after leveling_start, to start warm */
    double *costs;  /* scratch */
    int32_t next;   /* the row to solve next; 0 between iterations */
    double largest; /* the size of the terms in this iteration */

    /* As of the latest whole iteration, whose last call of `solve` was the unforced one. */
    int32_t iterations;
    double *levels; /* f; INFINITY for an element that no solution has */
    double spread;  /* of the finite levels; no further iteration gains more than K times this */
    double error;   /* bounds the rounding in a sum of K levels */
    double bound;   /* the best so far, less its error; INFINITY if there is no solution */
} leveling;

/* Makes room for up to `capacity` elements. The caller checks the arena. */
void leveling_allocate(leveling *leveler, arena *memory, int32_t capacity);

/* Starts on a problem, with no shifts. */
void leveling_start(leveling *leveler, leveling_problem problem);

/* Solves one linear problem, so that a part can yield between two. After count + 1 of them
   `iterations` goes up. A step that failed may be taken again. */
dc_status leveling_step(leveling *leveler);

/* Steps to the end of the next iteration. */
dc_status leveling_iterate(leveling *leveler);

#endif
