/* Plain loops, for the compiler to vectorise. */
#include "costs/points_kernels.h"

#include <math.h>
#include <stddef.h>

static void distances(const double *const axes[3], int32_t count, const double from[3],
                      const double *weights, double *restrict result)
{
    const double *xs = axes[0];
    const double *ys = axes[1];
    const double *zs = axes[2];
    const double x = from[0];
    const double y = from[1];
    const double z = from[2];
    for (int32_t i = 0; i < count; i++) {
        double square = (xs[i] - x) * (xs[i] - x) + (ys[i] - y) * (ys[i] - y);
        square = zs != NULL ? square + (zs[i] - z) * (zs[i] - z) : square;
        result[i] = weights != NULL ? weights[i] * sqrt(square) : sqrt(square);
    }
}

const points_kernels KERNEL_TABLE(points_kernels) = {distances};
