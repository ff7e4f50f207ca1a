/* The steps of the volume algorithm. */
#include "problems/location/ascent.h"

#include "numeric/reals.h"
#include "numeric/simd.h"

#include <string.h>

/* The pace grows after a step that could have been longer, and shrinks after a few failures. */
static const double PACE_GROWTH = 1.1;
static const double PACE_SHRINKAGE = 0.66;
static const double MOST_PACE = 2;
enum {
    FAILURES_TO_SHRINK = 3
};

/* A target further off than this share of the multipliers' sum would only throw them about. */
static const double FARTHEST_TARGET = 0.25;

/* The least share of a new subgradient, relative to the most; less lets the average go stale. */
static const double LEAST_SHARE = 0.1;

void ascent_start(ascent *climb, double pace, double most_share)
{
    climb->bound = -INFINITY;
    climb->pace = pace;
    climb->most_share = most_share;
    climb->length = 0;
    climb->iterations = 0;
    climb->failures = 0;
}

/* Polyak's step toward the best solution's cost, which may be far off or missing. */
static double step_size(const ascent *climb, const node *at)
{
    if (climb->iterations == 0 || climb->length <= 0) {
        return 0;
    }
    double target = lesser(-at->best.score, climb->relaxed->problem->most_total);
    double distance = target - climb->bound;
    if (climb->total > 0) {
        distance = lesser(distance, FARTHEST_TARGET * climb->total);
    }
    return climb->pace * greater(distance, 0) / climb->length;
}

/* The share of the new subgradient that makes the average shortest, within limits. */
static double blend_share(const ascent *climb, ascent_products products)
{
    if (climb->iterations == 0) {
        return 1;
    }
    double difference = products.slope_slope - 2 * products.slope_direction + climb->length;
    double most = greater(climb->most_share, 1.0 / (climb->iterations + 1));
    double share = difference > 0 ? (climb->length - products.slope_direction) / difference : most;
    return lesser(greater(share, most * LEAST_SHARE), most);
}

static void average(ascent *climb, ascent_products products)
{
    relaxation *relaxed = climb->relaxed;
    double share = blend_share(climb, products);
    double kept = 1 - share;
    row_prices_blend(&relaxed->rows, share);
    relaxed->table->kernels->blend(&relaxed->by_client, share);
    climb->length = share * share * products.slope_slope +
                    2 * share * kept * products.slope_direction + kept * kept * climb->length;
    relaxed->table->kernels->shrink(relaxed->opening, simd_padded(relaxed->site_count), kept);
    for (int32_t i = 0; i < relaxed->chosen_count; i++) {
        relaxed->opening[relaxed->chosen_places[i]] += share;
    }
}

static void accept_trial(ascent *climb)
{
    relaxation *relaxed = climb->relaxed;
    double *former = relaxed->by_client.centre;
    relaxed->by_client.centre = relaxed->by_client.trial;
    relaxed->by_client.trial = former;
    row_prices_accept(&relaxed->rows);
    climb->bound = relaxed->trial_bound;
    climb->total = relaxed->trial_total;
    climb->failures = 0;
}

static bool try_trial(ascent *climb, node *at, double total, double step)
{
    relaxation *relaxed = climb->relaxed;
    const ascent_arrays *arrays = &relaxed->by_client;
    const location_kernels *kernels = relaxed->table->kernels;
    relaxation_solve(relaxed, at->interval, total, step);
    bool better = relaxed->trial_bound > climb->bound;
    if (better && climb->fixing) {
        relaxation_report(relaxed, at);
        if (at->closed) {
            climb->bound = relaxed->trial_bound;
            return false;
        }
    }
    savings_count(relaxed->table, arrays->trial, relaxed->chosen, relaxed->chosen_count,
                  arrays->served);
    ascent_products products = kernels->measure(arrays);
    row_prices_measure(&relaxed->rows, &at->interval->rows, relaxed->chosen, relaxed->chosen_count,
                       &products);
    average(climb, products);
    if (better) {
        accept_trial(climb);
        if (products.slope_direction >= 0) {
            climb->pace = lesser(climb->pace * PACE_GROWTH, MOST_PACE);
        }
    } else if (++climb->failures >= FAILURES_TO_SHRINK) {
        climb->pace *= PACE_SHRINKAGE;
        climb->failures = 0;
    }
    climb->iterations++;
    if (climb->fixing) {
        relaxation_fix(relaxed, at);
    }
    return products.slope_slope > 0 && interval_most_to_add(at->interval) > 0 &&
           interval_fewest_to_add(at->interval) < relaxed->site_count;
}

bool ascent_iterate(ascent *climb, node *at)
{
    const relaxation *relaxed = climb->relaxed;
    double step = step_size(climb, at);
    return try_trial(climb, at, relaxed->table->kernels->move(&relaxed->by_client, step), step);
}

bool ascent_try(ascent *climb, node *at)
{
    /* A step of 0 from the trial itself brings it within the limits, and sums it. */
    ascent_arrays in_place = climb->relaxed->by_client;
    in_place.centre = in_place.trial;
    return try_trial(climb, at, climb->relaxed->table->kernels->move(&in_place, 0), 0);
}
