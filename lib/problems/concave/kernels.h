/* The loops over whole rows and dense columns. Lengths are multiples of SUM_LANES. */
#ifndef DC_PROBLEMS_CONCAVE_KERNELS_H
#define DC_PROBLEMS_CONCAVE_KERNELS_H

#include "numeric/cpu.h"
#include "problems/concave/shape.h"

/* For each row, a line that touches its curve of further gains at `point`; see tangent.c. */
typedef struct tangent_lines {
    int32_t length;
    double *point;
    double *slope;
    double *intercept;
} tangent_lines;

typedef struct tangent_sums {
    double intercepts;
    double cancelled; /* the size of the figures of which intercepts are differences */
} tangent_sums;

/* By row. Its intercept is about its multiplier times its scale. */
typedef struct tangent_multipliers {
    int32_t length;
    double *scale;     /* the most that one column can gain in it */
    double *limit;     /* on the multiplier */
    double *best;      /* the multipliers that gave the lowest bound */
    double *trial;     /* and those to try */
    double *activity;  /* the chosen columns' amounts, each cut off at the row's point */
    double *direction; /* the average of activity / point - 1 */
} tangent_multipliers;

/* Keeps each point above 0, where a slope may be infinite. */
#define LEAST_MULTIPLIER 1e-20

typedef struct concave_kernels {
    /* Sums row_gain over a column. Unless `by_row` is null, writes each term too. */
    double (*gain)(const row_levels *rows, const double *entries, double *by_row);

    /* Draws exact tangents whose intercepts are near trial * scale. */
    tangent_sums (*draw)(const row_levels *rows, const tangent_multipliers *multipliers,
                         const tangent_lines *lines);

    /* Sums max(slope * min(amount, point), gain - intercept) over a column. */
    double (*price)(const tangent_lines *lines, const double *amounts, const double *gains);

    /* Adds min(amount, point) to the activity. */
    void (*add_activity)(const tangent_lines *lines, const double *amounts, double *activity);

    /* Blends the activity into the direction with this weight, and clears it. Returns the sum of
       scale * direction^2 over the rows whose best multiplier has room to move that way. */
    double (*steer)(const tangent_multipliers *multipliers, const double *points, double weight);

    /* Sets the trial a step away from the best, within the limits. */
    void (*move)(const tangent_multipliers *multipliers, double step);
} concave_kernels;

DECLARE_KERNELS(concave_kernels, concave_kernels);

#endif
