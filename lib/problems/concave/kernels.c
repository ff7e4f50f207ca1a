/* Only the four operations and square roots occur here, as those round alike on every unit. */
#include "problems/concave/kernels.h"

#include "numeric/simd.h"

/* Inlined with a constant shape, so that each shape gets a loop of its own. */
#define SPECIALISED static inline __attribute__((always_inline))

/* Influence has no tangent whose intercept is all of the uncovered weight. */
static const double MOST_INFLUENCE = 0.99;

static inline reals reals_sqrt(reals values)
{
#if defined(DC_KERNELS_AVX512)
    return _mm512_sqrt_pd(values);
#elif defined(DC_KERNELS_AVX2)
    return _mm256_sqrt_pd(values);
#else
    return (reals){sqrt(values[0]), sqrt(values[1])};
#endif
}

/* For values of 0 or more. Writes 1 + value as 2^exponent * (1 + rest), with the second factor
   between sqrt(1/2) and sqrt(2), whose logarithm is 2 atanh(rest / (2 + rest)). */
static inline reals reals_log1p(reals values)
{
    const int64_t root_half_bits = 0x3fe6a09e667f3bcd;
    const int64_t two_to_52_bits = 0x4330000000000000;
    real_mask bits = (real_mask)(1 + values);
    real_mask whole = (bits - root_half_bits) >> 52;
    reals exponent = (reals)(whole + two_to_52_bits) - 0x1p52;
    reals rest = reals_select(exponent == 0, values, (reals)(bits - (whole << 52)) - 1);
    reals ratio = rest / (2 + rest);
    reals square = ratio * ratio;
    reals series = reals_all(2.0 / 21);
#pragma GCC unroll 10
    for (int power = 19; power > 0; power -= 2) {
        series = series * square + 2.0 / power;
    }
    return exponent * 0.6931471805599453 + ratio * series;
}

SPECIALISED reals gains_at(concave_shape shape, const row_levels *rows, int32_t row, reals entry)
{
    reals level = reals_load(rows->levels + row);
    if (shape == SHAPE_INFLUENCE) {
        return level * entry;
    }
    reals weight = reals_load(rows->weights + row);
    if (shape == SHAPE_SATURATED) {
        reals room = reals_max(reals_load(rows->caps + row) - level, reals_all(0));
        return weight * reals_min(entry, room);
    }
    if (shape == SHAPE_SQRT) {
        return weight * (entry / (reals_sqrt(level + entry) + reals_sqrt(level) + DBL_MIN));
    }
    return weight * reals_log1p(entry / (1 + level));
}

SPECIALISED double gain_of(concave_shape shape, row_levels rows, const double *entries,
                           double *by_row)
{
    real_sum sum = {0};
    FOR_EACH_VECTOR (i, part, rows.length) {
        reals gains = gains_at(shape, &rows, i, reals_load(entries + i));
        sum.part[part] += gains;
        if (by_row != NULL) {
            reals_store(by_row + i, gains);
        }
    }
    return real_sum_total(&sum);
}

static double gain(const row_levels *rows, const double *entries, double *by_row)
{
    switch (rows->shape) {
    case SHAPE_INFLUENCE:
        return gain_of(SHAPE_INFLUENCE, *rows, entries, by_row);
    case SHAPE_SATURATED:
        return gain_of(SHAPE_SATURATED, *rows, entries, by_row);
    case SHAPE_SQRT:
        return gain_of(SHAPE_SQRT, *rows, entries, by_row);
    default:
        return gain_of(SHAPE_LOG1P, *rows, entries, by_row);
    }
}

typedef struct tangents {
    reals point;
    reals slope;
    reals intercept;
    reals cancelled;
} tangents;

/* The curve is level * (1 - exp(-t)). The odds exp(point) - 1 are fitted to the wanted intercept;
   a poor fit would only slow the descent. */
static inline tangents influence_tangents(reals level, reals wanted)
{
    reals share = reals_min(wanted / (level + DBL_MIN), reals_all(MOST_INFLUENCE));
    reals odds = (reals_sqrt(2 * share) + 2 * share) / (1 - share);
    reals point = reals_log1p(odds);
    reals slope = level / (1 + odds);
    return (tangents){point, slope, slope * (odds - point), slope * odds};
}

/* The curve is weight * min(t, room), and every tangent passes through its corner. */
static inline tangents saturated_tangents(reals weight, reals room, reals wanted)
{
    reals share = reals_min(wanted / (weight * room + DBL_MIN), reals_all(1));
    return (tangents){room, weight * (1 - share), weight * room * share, reals_all(0)};
}

/* The curve is weight * (sqrt(level + t) - sqrt(level)), and `rise` is its bracket at the point. */
static inline tangents sqrt_tangents(reals weight, reals level, reals wanted)
{
    reals share = wanted / (weight + DBL_MIN);
    reals root = reals_sqrt(level);
    reals rise = share + reals_sqrt(share * (share + 2 * root)) + 0x1p-500;
    reals steepness = 0.5 / (root + rise);
    return (tangents){rise * (2 * root + rise), weight * steepness,
                      weight * (rise * (rise * steepness)), reals_all(0)};
}

/* The curve is weight * log1p(t / (1 + level)), and that quotient is fitted as the odds are. */
static inline tangents log1p_tangents(reals weight, reals level, reals wanted)
{
    reals share = wanted / (weight + DBL_MIN);
    reals growth = reals_sqrt(2 * share) + share * (2 + 1.7 * share * share);
    reals point = growth * (1 + level);
    reals slope = weight / (1 + level + point);
    reals height = weight * reals_log1p(growth);
    return (tangents){point, slope, height - slope * point, height};
}

static inline tangents tangents_at(const row_levels *rows, int32_t row, reals wanted)
{
    reals level = reals_load(rows->levels + row);
    reals weight = reals_load(rows->weights + row);
    switch (rows->shape) {
    case SHAPE_INFLUENCE:
        return influence_tangents(level, wanted);
    case SHAPE_SATURATED:
        return saturated_tangents(
            weight, reals_max(reals_load(rows->caps + row) - level, reals_all(0)), wanted);
    case SHAPE_SQRT:
        return sqrt_tangents(weight, level, wanted);
    default:
        return log1p_tangents(weight, level, wanted);
    }
}

static tangent_sums draw(const row_levels *rows, const tangent_multipliers *multipliers,
                         const tangent_lines *lines)
{
    real_sum intercepts = {0};
    real_sum cancelled = {0};
    FOR_EACH_VECTOR (i, part, lines->length) {
        reals wanted = reals_load(multipliers->trial + i) * reals_load(multipliers->scale + i);
        tangents drawn = tangents_at(rows, i, wanted);
        reals_store(lines->point + i, drawn.point);
        reals_store(lines->slope + i, drawn.slope);
        reals_store(lines->intercept + i, drawn.intercept);
        intercepts.part[part] += drawn.intercept;
        cancelled.part[part] += drawn.cancelled;
    }
    return (tangent_sums){real_sum_total(&intercepts), real_sum_total(&cancelled)};
}

static double price(const tangent_lines *lines, const double *amounts, const double *gains)
{
    real_sum sum = {0};
    FOR_EACH_VECTOR (i, part, lines->length) {
        reals along = reals_min(reals_load(amounts + i), reals_load(lines->point + i));
        sum.part[part] += reals_max(reals_load(lines->slope + i) * along,
                                    reals_load(gains + i) - reals_load(lines->intercept + i));
    }
    return real_sum_total(&sum);
}

static void add_activity(const tangent_lines *lines, const double *amounts, double *activity)
{
    const tangent_lines local = *lines;
    for (int32_t i = 0; i < local.length; i += REAL_LANES) {
        reals along = reals_min(reals_load(amounts + i), reals_load(local.point + i));
        reals_store(activity + i, reals_load(activity + i) + along);
    }
}

static double steer(const tangent_multipliers *multipliers, const double *points, double weight)
{
    const tangent_multipliers local = *multipliers;
    real_sum norm = {0};
    FOR_EACH_VECTOR (i, part, local.length) {
        reals excess = reals_load(local.activity + i) / (reals_load(points + i) + DBL_MIN) - 1;
        reals direction = reals_load(local.direction + i);
        direction += weight * (excess - direction);
        reals_store(local.direction + i, direction);
        reals_store(local.activity + i, reals_all(0));
        reals best = reals_load(local.best + i);
        real_mask blocked = ((direction < 0) & (best <= LEAST_MULTIPLIER)) |
                            ((direction > 0) & (best >= reals_load(local.limit + i)));
        norm.part[part] += reals_select(blocked, reals_all(0),
                                        reals_load(local.scale + i) * direction * direction);
    }
    return real_sum_total(&norm);
}

static void move(const tangent_multipliers *multipliers, double step)
{
    const tangent_multipliers local = *multipliers;
    for (int32_t i = 0; i < local.length; i += REAL_LANES) {
        reals moved = reals_load(local.best + i) + step * reals_load(local.direction + i);
        moved = reals_min(moved, reals_load(local.limit + i));
        reals_store(local.trial + i, reals_max(moved, reals_all(LEAST_MULTIPLIER)));
    }
}

const concave_kernels KERNEL_TABLE(concave_kernels) = {
    .gain = gain,
    .draw = draw,
    .price = price,
    .add_activity = add_activity,
    .steer = steer,
    .move = move,
};
