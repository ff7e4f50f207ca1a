/* Bregman's method: each constraint in turn shifts the log-odds along its own coefficients. */
#include "problems/logdet/shares.h"

#include "numeric/reals.h"

/* Shares keep this far from 0 and 1, or an element would take many steps to come back. Where few
   elements are chosen, or few left out, the margin is a part of the mean share instead. */
static const double MARGIN = 0.03;
static const double MARGIN_OF_MEAN = 0.15;
static const double LEAST_MARGIN = 1e-4;

/* A longer Newton step on a sigmoid may overshoot. */
static const double LONGEST_SHIFT = 1.5;

/* A constraint is met once the shift that it asks for is below this. */
static const double SHORT_SHIFT = 0.02;

enum {
    MOST_SWEEPS = 30
};

typedef struct projection {
    double *log_odds;
    double *shares;
    double lowest; /* of the log-odds */
    double highest;
} projection;

static double clamped(projection set, int32_t place)
{
    return greater(set.lowest, lesser(set.log_odds[place], set.highest));
}

static void shift(projection set, int32_t place, double amount)
{
    set.log_odds[place] += amount;
    set.shares[place] = 1 / (1 + exp(-clamped(set, place)));
}

static double log_margin(double mean_share)
{
    return log(greater(LEAST_MARGIN, lesser(MARGIN, MARGIN_OF_MEAN * mean_share)));
}

/* The step that brings a sum into a range, in units of the largest coefficient. */
static double newton_step(double sum, double slope, double lower, double upper)
{
    double shortfall = greater(lower, lesser(sum, upper)) - sum;
    return slope > 0 ? greater(-LONGEST_SHIFT, lesser(shortfall / slope, LONGEST_SHIFT)) : 0;
}

static double meet_sizes(projection set, const dc_interval *interval)
{
    int32_t count = interval_free_count(interval);
    double sum = 0;
    double slope = 0;
    for (int32_t place = 0; place < count; place++) {
        sum += set.shares[place];
        slope += set.shares[place] * (1 - set.shares[place]);
    }
    double step =
        newton_step(sum, slope, interval_fewest_to_add(interval), interval_most_to_add(interval));
    for (int32_t place = 0; place < count && step != 0; place++) {
        shift(set, place, step);
    }
    return fabs(step);
}

static double meet_constraint(projection set, const dc_interval *interval,
                              const linear_constraint *constraint)
{
    const constraint_entry *entries = interval->constraints.entries;
    double sum = 0;
    double slope = 0;
    double largest = DBL_MIN;
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        int32_t place = interval->place[entries[index].element] - interval->now.in_count;
        double coefficient = entries[index].coefficient;
        if (place < 0) {
            sum += coefficient;
        } else if (place < interval_free_count(interval)) {
            sum += coefficient * set.shares[place];
            slope += coefficient * coefficient * set.shares[place] * (1 - set.shares[place]);
            largest = greater(largest, fabs(coefficient));
        }
    }
    double step = newton_step(sum, slope / largest, constraint->lower, constraint->upper);
    for (int32_t index = constraint->start; index < constraint->end && step != 0; index++) {
        if (interval_is_free(interval, entries[index].element)) {
            shift(set, interval->place[entries[index].element] - interval->now.in_count,
                  step * (entries[index].coefficient / largest));
        }
    }
    return fabs(step);
}

void shares_project(fractional_set moved, const dc_interval *interval)
{
    int32_t count = interval_free_count(interval);
    double mean = 0;
    for (int32_t place = 0; place < count; place++) {
        mean += 1 / (1 + exp(-moved.log_odds[place])) / count;
    }
    mean = greater((double)interval_fewest_to_add(interval) / count,
                   lesser(mean, (double)interval_most_to_add(interval) / count));
    projection set = {moved.log_odds, moved.shares, log_margin(mean), -log_margin(1 - mean)};
    for (int32_t place = 0; place < count; place++) {
        shift(set, place, 0);
    }
    double longest = INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && longest > SHORT_SHIFT; sweep++) {
        longest = 0;
        for (int32_t index = 0; index < interval->constraints.count; index++) {
            longest = greater(longest,
                              meet_constraint(set, interval, &interval->constraints.items[index]));
        }
        longest = greater(longest, meet_sizes(set, interval));
    }
    for (int32_t place = 0; place < count; place++) {
        set.log_odds[place] = clamped(set, place);
    }
}
