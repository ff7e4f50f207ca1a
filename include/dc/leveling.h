/* The leveling bound of Xu (1984) for a host's own quadratic 0-1 program. */
#ifndef DC_LEVELING_H
#define DC_LEVELING_H

#include <dc/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Solves the linear version: writes the least sum of costs[element] over a solution that has the
   element `forced`, whose own cost counts too, or over any solution if `forced` is -1. Writes
   infinity if there is none. Returns 0, or anything else to fail the call that it runs in. */
typedef int32_t (*dc_linear_fn)(void *user, const double *costs, int32_t n, int32_t forced,
                                double *least);

/* Bounds from below the least sum of matrix[i * n + j] over all i and j of a solution, where every
   solution has exactly `ones` of the n elements. The diagonal holds the linear costs.

   Each iteration calls `solve` n + 1 times and never lowers the bound; the first gives the
   decomposition bound. It stops after `iterations`, or once the elements' levels are within
   `spread` of each other, when no more than ones * spread is left to gain. The bound is infinite if
   there is no solution. */
DC_API dc_status dc_leveling_bound(int32_t n, int32_t ones, const double *matrix,
                                   dc_linear_fn solve, void *user, int32_t iterations,
                                   double spread, double *bound);

#ifdef __cplusplus
}
#endif

#endif
