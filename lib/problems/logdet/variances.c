/* A cursor that keeps the Cholesky factor of its set, with a column for every element. Adding an
   element gains the log of its variance given the set; removing a member gains the log of its
   precision, its diagonal entry in the inverse.

   The factor catches up only when it is asked something. An addition is one more row, the removal
   of the latest member is free, and that of another takes a rotation for each later row. */
#include "numeric/reals.h"
#include "problems/logdet/logdet.h"

enum {
    LEVEL_PASSES = 8 /* over a row, to write or rotate one level */
};

typedef struct variance_cursor {
    set_cursor base;
    const logdet *data;
    const dense_kernels *kernels;
    bool stale;
    bool singular;
    int32_t rotated;
    int64_t allowance; /* of work, while it catches up */

    /* A level for each factored member: its row of the factor, then the variances that remain. */
    int32_t depth;
    int32_t *members;
    int32_t *level_of; /* by element; -1 if it has none */
    int32_t width;
    double **bands; /* of BAND_ROWS levels each, so that growing copies nothing */
    double *scores; /* by number of levels */
    double *first_variances;

    /* The inverse of the members' triangle, packed by rows, and what follows from it. */
    int32_t inverted;
    double *inverse;
    size_t inverse_capacity;
    double *precisions; /* by level */
    double total_precision;
    double *scratch;
} variance_cursor;

static dense band_of(const variance_cursor *cursor, int32_t level)
{
    return (dense){cursor->bands[level / BAND_ROWS], 2 * (size_t)cursor->width};
}

static double *factor_row(const variance_cursor *cursor, int32_t level)
{
    return dense_row(band_of(cursor, level), level % BAND_ROWS);
}

static double *variances_after(const variance_cursor *cursor, int32_t depth)
{
    return depth == 0 ? cursor->first_variances : factor_row(cursor, depth - 1) + cursor->width;
}

static size_t triangle(int32_t rows)
{
    return (size_t)rows * ((size_t)rows + 1) / 2;
}

static dc_status open_cursor(set_cursor *base)
{
    variance_cursor *cursor = (variance_cursor *)base;
    int32_t n = base->oracle->n;
    cursor->data = logdet_of(base->oracle);
    cursor->kernels = dense_kernels_for(base->unit);
    cursor->width = dense_padded(n);
    cursor->bands = ARENA_NEW(&base->memory, double *, n / BAND_ROWS + 1);
    cursor->members = ARENA_NEW(&base->memory, int32_t, n);
    cursor->level_of = ARENA_NEW(&base->memory, int32_t, n);
    cursor->scores = ARENA_NEW(&base->memory, double, n + 1);
    cursor->first_variances = ARENA_NEW(&base->memory, double, cursor->width);
    cursor->precisions = ARENA_NEW(&base->memory, double, n);
    cursor->scratch = ARENA_NEW(&base->memory, double, n);
    TRY(arena_check(&base->memory));
    cursor->scores[0] = cursor->data->offset;
    for (int32_t element = 0; element < n; element++) {
        cursor->level_of[element] = -1;
        cursor->first_variances[element] = logdet_correlation(cursor->data, element, element);
    }
    return DC_OK;
}

static void flip(set_cursor *base, int32_t element)
{
    (void)element;
    ((variance_cursor *)base)->stale = true;
}

/* Derives the rest of a level from its row. */
static void finish_level(variance_cursor *cursor, int32_t level)
{
    const double *row = factor_row(cursor, level);
    int32_t member = cursor->members[level];
    double *variances = variances_after(cursor, level + 1);
    memcpy(variances, variances_after(cursor, level), (size_t)cursor->width * sizeof *variances);
    cursor->kernels->add_squares(variances, row, -1, cursor->width);
    cursor->scores[level + 1] =
        cursor->scores[level] + cursor->data->weights[member] + 2 * log(row[member]);
    cursor->level_of[member] = level;
}

static dc_status push(variance_cursor *cursor, int32_t element)
{
    int32_t level = cursor->depth;
    double **last_band = &cursor->bands[level / BAND_ROWS];
    if (*last_band == NULL) {
        *last_band = ARENA_NEW(&cursor->base.memory, double, (size_t)cursor->width * 2 * BAND_ROWS);
        TRY(arena_check(&cursor->base.memory));
    }
    double *row = factor_row(cursor, level);
    for (int32_t other = 0; other < cursor->width; other++) {
        row[other] =
            other < cursor->data->base.n ? logdet_correlation(cursor->data, element, other) : 0;
    }
    for (int32_t first = 0; first < level; first += BAND_ROWS) {
        dense band = band_of(cursor, first);
        cursor->kernels->subtract_product((dense){row, 0}, dense_columns(band, element), band, 1,
                                          band_rows(first, level), cursor->width);
    }
    cursor->allowance -= ((int64_t)level + cursor->data->dimension + LEVEL_PASSES) * cursor->width;
    double root = sqrt(variances_after(cursor, level)[element]);
    cursor->kernels->scale(row, 1 / root, cursor->width);
    row[element] = root;
    cursor->members[cursor->depth++] = element;
    finish_level(cursor, level);
    return DC_OK;
}

static void truncate_to(variance_cursor *cursor, int32_t depth)
{
    while (cursor->depth > depth) {
        cursor->level_of[cursor->members[--cursor->depth]] = -1;
    }
    cursor->inverted = cursor->inverted < depth ? cursor->inverted : depth;
    cursor->rotated = depth == 0 ? 0 : cursor->rotated;
}

/* Moves a member's row to the end, and drops it. */
static void rotate_out(variance_cursor *cursor, int32_t level)
{
    int32_t leaving = cursor->members[level];
    cursor->inverted = cursor->inverted < level ? cursor->inverted : level;
    cursor->allowance -= (int64_t)(cursor->depth - level) * LEVEL_PASSES * cursor->width;
    for (; level + 1 < cursor->depth; level++) {
        int32_t member = cursor->members[level + 1];
        double *upper = factor_row(cursor, level);
        double *lower = factor_row(cursor, level + 1);
        double length = sqrt(upper[member] * upper[member] + lower[member] * lower[member]);
        cursor->kernels->rotate(upper, lower, upper[member] / length, lower[member] / length,
                                cursor->width);
        cursor->members[level] = member;
        finish_level(cursor, level);
    }
    cursor->members[level] = leaving;
    cursor->rotated++;
    truncate_to(cursor, level);
}

static void drop_former_members(variance_cursor *cursor)
{
    for (int32_t level = cursor->depth - 1; level >= 0 && cursor->allowance > 0; level--) {
        if (cursor_holds(&cursor->base, cursor->members[level])) {
            continue;
        }
        if (level == cursor->depth - 1) {
            truncate_to(cursor, level);
        } else if (cursor->rotated < tuning.logdet_most_rotated) {
            rotate_out(cursor, level);
        } else {
            truncate_to(cursor, 0);
            return;
        }
    }
}

/* Writes the inverse's row for an element, as if it came after `level` members with this root of
   its variance. */
static void inverse_row(const variance_cursor *cursor, int32_t element, int32_t level, double root,
                        double *row)
{
    memset(row, 0, (size_t)level * sizeof *row);
    for (int32_t earlier = 0; earlier < level; earlier++) {
        cursor->kernels->add_scaled(row, cursor->inverse + triangle(earlier),
                                    -factor_row(cursor, earlier)[element] / root, earlier + 1);
    }
    row[level] = 1 / root;
}

static dc_status extend_inverse(variance_cursor *cursor)
{
    TRY(ARENA_RESERVE(&cursor->base.memory, cursor->inverse, cursor->inverse_capacity,
                      triangle(cursor->depth)));
    for (; cursor->inverted < cursor->depth && cursor->allowance > 0; cursor->inverted++) {
        int32_t level = cursor->inverted;
        int32_t member = cursor->members[level];
        inverse_row(cursor, member, level, factor_row(cursor, level)[member],
                    cursor->inverse + triangle(level));
        cursor->allowance -= (int64_t)triangle(level);
    }
    return DC_OK;
}

static void find_precisions(variance_cursor *cursor)
{
    memset(cursor->precisions, 0, (size_t)cursor->depth * sizeof *cursor->precisions);
    for (int32_t level = 0; level < cursor->depth; level++) {
        cursor->kernels->add_squares(cursor->precisions, cursor->inverse + triangle(level), 1,
                                     level + 1);
    }
    cursor->total_precision = 0;
    for (int32_t level = 0; level < cursor->depth; level++) {
        cursor->total_precision += cursor->precisions[level];
        cursor->singular |= cursor->precisions[level] * SINGULAR_VARIANCE >= 1;
    }
}

/* Leaves the cursor stale if the allowance of work runs out first. */
static dc_status catch_up(variance_cursor *cursor, int64_t allowance)
{
    const set_cursor *base = &cursor->base;
    if (!cursor->stale) {
        return DC_OK;
    }
    cursor->allowance = allowance;
    drop_former_members(cursor);
    cursor->singular = base->count > cursor->data->rank;
    for (int32_t i = 0; i < base->count && !cursor->singular && cursor->allowance > 0; i++) {
        int32_t element = base->items[i];
        if (cursor->level_of[element] < 0) {
            cursor->singular = variances_after(cursor, cursor->depth)[element] <= SINGULAR_VARIANCE;
            if (!cursor->singular) {
                TRY(push(cursor, element));
            }
        }
    }
    if (!cursor->singular && cursor->allowance > 0) {
        TRY(extend_inverse(cursor));
    }
    cursor->stale = cursor->allowance <= 0;
    if (!cursor->stale && !cursor->singular) {
        find_precisions(cursor);
    }
    return DC_OK;
}

static dc_status prepare(set_cursor *base, bool removals, bool *ready)
{
    (void)removals;
    variance_cursor *cursor = (variance_cursor *)base;
    TRY(catch_up(cursor, tuning.logdet_slice_work));
    *ready = !cursor->stale;
    return DC_OK;
}

static dc_status score_set(set_cursor *base, double *score)
{
    variance_cursor *cursor = (variance_cursor *)base;
    TRY(catch_up(cursor, INT64_MAX));
    *score = cursor->singular ? -INFINITY : cursor->scores[cursor->depth];
    return DC_OK;
}

static bool makes_singular(const variance_cursor *cursor, int32_t element, double variance)
{
    if (variance <= SINGULAR_VARIANCE || cursor->depth == cursor->data->rank) {
        return true;
    }
    /* No member's precision grows by more than the total over the newcomer's variance. */
    if (2 * cursor->total_precision * SINGULAR_VARIANCE < variance) {
        return false;
    }
    inverse_row(cursor, element, cursor->depth, sqrt(variance), cursor->scratch);
    for (int32_t level = 0; level < cursor->depth; level++) {
        double growth = cursor->scratch[level] * cursor->scratch[level];
        if ((cursor->precisions[level] + growth) * SINGULAR_VARIANCE >= 1) {
            return true;
        }
    }
    return false;
}

static dc_status find_gains(set_cursor *base, const int32_t *candidates, int32_t count,
                            double *gains)
{
    variance_cursor *cursor = (variance_cursor *)base;
    TRY(catch_up(cursor, INT64_MAX));
    const double *variances = variances_after(cursor, cursor->depth);
    for (int32_t i = 0; i < count; i++) {
        int32_t element = candidates[i];
        double weight = cursor->data->weights[element];
        if (cursor->level_of[element] >= 0) {
            gains[i] = log(cursor->precisions[cursor->level_of[element]]) - weight;
        } else if (cursor->singular || makes_singular(cursor, element, variances[element])) {
            gains[i] = -INFINITY;
        } else {
            gains[i] = weight + log(variances[element]);
        }
    }
    return DC_OK;
}

const cursor_ops variance_cursor_ops = {
    .size = sizeof(variance_cursor),
    .open = open_cursor,
    .flip = flip,
    .score = score_set,
    .gains = find_gains,
    .prepare = prepare,
};
