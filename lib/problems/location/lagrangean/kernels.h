/* The inner loops of location. Each `length` is a multiple of SIMD_PADDING. */
#ifndef DC_LOCATION_LAGRANGEAN_KERNELS_H
#define DC_LOCATION_LAGRANGEAN_KERNELS_H

#include "numeric/cpu.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Some sites' columns of a matrix of whole numbers. */
typedef struct whole_columns {
    const int32_t *matrix;
    int32_t length;
    const int32_t *sites;
    int32_t site_count;
} whole_columns;

/* The weight of a site that is fully open. */
enum {
    FULL_WEIGHT = 1 << 20
};

/* The multipliers, and what their step needs; by client. */
typedef struct multiplier_arrays {
    int32_t length;
    double *multipliers;
    double *limit;      /* no multiplier may pass this */
    double *step_scale; /* its step size, as a multiple of the common one */
    int32_t *served;    /* the weight of the sites that undercut each multiplier */
} multiplier_arrays;

/* Each opening goes to opening - step * (reduced - size_price), within 0 and 1. */
typedef struct opening_step {
    int32_t count;
    double *opening;
    const double *reduced; /* padded with INFINITY to a multiple of SUM_LANES */
    double step;
    double size_price;
} opening_step;

typedef struct opening_sum {
    double sum;
    double fractional; /* how many lie strictly between 0 and 1 */
} opening_sum;

/* How reduced costs lie about a threshold. */
typedef struct threshold_rank {
    int32_t below;
    double highest_below; /* -INFINITY if there is none */
    double lowest_rest;   /* INFINITY if there is none */
} threshold_rank;

typedef struct location_kernels {
    /* whole = floor((value - origin) * scale), at most INT32_MAX; no value is below its origin. */
    void (*quantise)(const double *values, const double *origins, double scale, int32_t length,
                     int32_t *whole);

    /* Rounds levels * scale down; their sum must fit 31 bits. Returns that sum. */
    int32_t (*quantise_levels)(const double *levels, double scale, int32_t length, int32_t *whole);

    /* For each column, the sum of min(cost, level). It may read three more sites, which must exist,
       and write their sums. */
    void (*capped_sums)(whole_columns columns, const int32_t *levels, int32_t *sums);

    /* For each client, the total weight of the columns with cost < level. */
    void (*weigh_below)(whole_columns columns, const int32_t *weights, const int32_t *levels,
                        int32_t *totals);

    /* reduced = fixed - grain * (total - sum), from the results of capped_sums. */
    void (*reduce)(const double *fixed, const int32_t *sums, int32_t total, double grain,
                   int32_t length, double *reduced);

    /* The next three read `count` values, padded with INFINITY to a multiple of SUM_LANES. */
    threshold_rank (*rank_threshold)(const double *values, int32_t count, double threshold);
    double (*shortfall)(const double *values, int32_t count,
                        double level); /* sum of max(level - value, 0) */
    bool (*any_outside)(const double *values, int32_t count, double low, double high);

    /* What a step would give. */
    opening_sum (*try_openings)(const opening_step *move);

    /* Takes the step. Lists the sites that were or are open, with the weight of twice the new
       opening less the old, and counts them. Both lists need SUM_LANES places to spare. */
    int32_t (*move_openings)(const opening_step *move, const int32_t *sites, int32_t *active,
                             int32_t *weights);

    /* Adds step * step_scale * (1 - served) to each multiplier, within 0 and its limit. Returns
       their sum. */
    double (*advance)(const multiplier_arrays *arrays, double step);
} location_kernels;

DECLARE_KERNELS(location_kernels, location_kernels);

#endif
