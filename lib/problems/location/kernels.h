/* The inner loops of location. Each `length` is a multiple of SIMD_PADDING. */
#ifndef DC_LOCATION_KERNELS_H
#define DC_LOCATION_KERNELS_H

#include "numeric/cpu.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Some sites' rows of a matrix of whole numbers. */
typedef struct whole_rows {
    const int32_t *matrix;
    int32_t length;
    const int32_t *sites;
    int32_t site_count;
} whole_rows;

/* The arrays of the volume algorithm, by client. */
typedef struct ascent_arrays {
    int32_t length;
    double *centre;    /* the best multipliers so far */
    double *trial;     /* the latest */
    double *limit;     /* no multiplier may pass this */
    double *stride;    /* how far each one moves for a unit of direction */
    double *direction; /* the average of the subgradients */
    double *slope;     /* the latest subgradient */
    int32_t *served;   /* how many open sites undercut each trial multiplier */
} ascent_arrays;

/* Inner products, weighted by `stride`. */
typedef struct ascent_products {
    double slope_slope;
    double slope_direction;
} ascent_products;

/* How reduced costs lie about a threshold. */
typedef struct survey {
    int32_t below;
    double highest_below; /* -INFINITY if there is none */
    double lowest_rest;   /* INFINITY if there is none */
} survey;

typedef struct location_kernels {
    /* The sum of max(level - cost, 0). */
    double (*saving)(const double *costs, const double *levels, int32_t length);

    /* Lists the places where cost < level, and counts them. `places` has room for `length`. */
    int32_t (*below)(const double *costs, const double *levels, int32_t length, int32_t *places);

    /* Widens each range from least to most to take in its cost, if finite; counts those costs. */
    int32_t (*widen)(const double *costs, int32_t length, double *least, double *most);

    /* whole = floor((value - origin) * scale), at most INT32_MAX; no value is below its origin. */
    void (*quantise)(const double *values, const double *origins, double scale, int32_t length,
                     int32_t *whole);

    /* Rounds levels * scale down; their sum must fit 31 bits. Returns that sum. */
    int32_t (*quantise_levels)(const double *levels, double scale, int32_t length, int32_t *whole);

    /* For each row, the sum of min(cost, level). */
    void (*capped_sums)(whole_rows rows, const int32_t *levels, int32_t *sums);

    /* For each column, the number of rows with cost < level. */
    void (*count_below)(whole_rows rows, const int32_t *levels, int32_t *counts);

    /* reduced = fixed - grain * (total - sum), from the results of capped_sums. */
    void (*reduce)(const double *fixed, const int32_t *sums, int32_t total, double grain,
                   int32_t length, double *reduced);

    /* The next three read `count` values, padded with INFINITY to a multiple of SUM_LANES. */
    survey (*survey)(const double *values, int32_t count, double threshold);
    int32_t (*below_threshold)(const double *values, int32_t count, double threshold,
                               int32_t *places);
    bool (*any_outside)(const double *values, int32_t count, double low, double high);

    /* Multiplies values by a factor. */
    void (*shrink)(double *values, int32_t length, double factor);

    /* Sets trial to centre + step * stride * direction, within 0 and limit. Returns its sum. */
    double (*move)(const ascent_arrays *arrays, double step);

    /* Sets slope to 1 - served, or to 0 where that points past the limit. */
    ascent_products (*measure)(const ascent_arrays *arrays);

    /* Blends a share of slope into direction. */
    void (*blend)(const ascent_arrays *arrays, double share);
} location_kernels;

DECLARE_KERNELS(location_kernels, location_kernels);

#endif
