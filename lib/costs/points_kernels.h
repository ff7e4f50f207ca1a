/* Distances from one point to many. */
#ifndef DC_COSTS_POINTS_KERNELS_H
#define DC_COSTS_POINTS_KERNELS_H

#include "numeric/cpu.h"

#include <stdint.h>

typedef struct points_kernels {
    /* distances[i] is from `from` to (axes[0][i], axes[1][i], axes[2][i]); axes[2] may be null. */
    void (*distances)(const double *const axes[3], int32_t count, const double from[3],
                      const double *weights, double *distances);
} points_kernels;

DECLARE_KERNELS(points_kernels, points_kernels);

#endif
