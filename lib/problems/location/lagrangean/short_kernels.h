/* Pricing on 16-bit costs. Each `length` is a multiple of SIMD_PADDING. */
#ifndef DC_LOCATION_LAGRANGEAN_SHORT_KERNELS_H
#define DC_LOCATION_LAGRANGEAN_SHORT_KERNELS_H

#include "problems/location/lagrangean/kernels.h"

/* Up to this length, a sum of a column fits 31 bits. */
enum {
    LONGEST_SHORT_COLUMN = 1 << 16
};

typedef struct short_columns {
    const int16_t *matrix;
    int32_t length;
    const int32_t *sites;
    int32_t site_count;
} short_columns;

/* Each is like its namesake in location_kernels. */
typedef struct short_kernels {
    /* A level that is too high for 15 bits is lowered. */
    int32_t (*quantise_levels)(const double *levels, double scale, int32_t length, int16_t *whole);

    void (*capped_sums)(short_columns columns, const int16_t *levels, int32_t *sums);

    /* Weights are rounded to multiples of `grain`, a power of two. Totals wrap at 2^15 grains. */
    void (*weigh_below)(short_columns columns, const int32_t *weights, int32_t grain,
                        const int16_t *levels, int16_t *scratch, int32_t *totals);
} short_kernels;

DECLARE_KERNELS(short_kernels, short_kernels);

#endif
