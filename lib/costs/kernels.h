/* The inner loops over a site's column. Each `length` is a multiple of SIMD_PADDING. */
#ifndef DC_COSTS_KERNELS_H
#define DC_COSTS_KERNELS_H

#include "numeric/cpu.h"

#include <stdint.h>

typedef struct cost_kernels {
    /* The sum of max(level - cost, 0). */
    double (*saving)(const double *costs, const double *levels, int32_t length);

    /* Lists the places where cost < level, and counts them. `places` has room for `length`. */
    int32_t (*below)(const double *costs, const double *levels, int32_t length, int32_t *places);

    /* Widens each range from least to most to take in its cost, if finite; counts those costs. */
    int32_t (*widen)(const double *costs, int32_t length, double *least, double *most);

    /* distances[i] is from `from` to (axes[0][i], axes[1][i], axes[2][i]); axes[2] may be null. */
    void (*distances)(const double *const axes[3], int32_t count, const double from[3],
                      const double *weights, double *distances);
} cost_kernels;

DECLARE_KERNELS(cost_kernels, cost_kernels);

#endif
