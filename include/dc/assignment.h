/* Quadratic assignment: give each of n facilities a location of its own, at least cost.

   Element facility * n + location puts that facility there, so the oracle has n * n elements and a
   solution, sorted, lists the facilities in order. A set that is no permutation has no value. Force
   or forbid a placement by fixing its element. The function lacks diminishing returns, so only the
   family's own methods and parts apply. All matrices are row-major, finite and of any sign. */
#ifndef DC_ASSIGNMENT_H
#define DC_ASSIGNMENT_H

#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The form of Koopmans and Beckmann (1957), for n up to 256. A permutation p costs the sum over all
   i and j of flows[i * n + j] * distances[p(i) * n + p(j)], plus the sum over i of
   linear[i * n + p(i)]. `linear` may be null. */
DC_API dc_status dc_assignment_create(int32_t n, const double *flows, const double *distances,
                                      const double *linear, dc_oracle **out);

/* The general form of Lawler (1963), for n up to 64. A permutation costs the sum of
   costs[e * n * n + f] over all ordered pairs of its elements e and f, e = f included. */
DC_API dc_status dc_assignment_create_general(int32_t n, const double *costs, dc_oracle **out);

#ifdef __cplusplus
}
#endif

#endif
