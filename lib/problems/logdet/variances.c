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

static dense band_of(const variance_cursor *own, int32_t level)
{
    return (dense){own->bands[level / BAND_ROWS], 2 * (size_t)own->width};
}

static double *factor_row(const variance_cursor *own, int32_t level)
{
    return dense_row(band_of(own, level), level % BAND_ROWS);
}

static double *variances_after(const variance_cursor *own, int32_t depth)
{
    return depth == 0 ? own->first_variances : factor_row(own, depth - 1) + own->width;
}

static size_t triangle(int32_t rows)
{
    return (size_t)rows * ((size_t)rows + 1) / 2;
}

static dc_status open_cursor(set_cursor *cursor)
{
    variance_cursor *own = (variance_cursor *)cursor;
    int32_t n = cursor->oracle->n;
    own->data = logdet_of(cursor->oracle);
    own->kernels = dense_kernels_for(cursor->unit);
    own->width = dense_padded(n);
    own->bands = ARENA_NEW(&cursor->memory, double *, n / BAND_ROWS + 1);
    own->members = ARENA_NEW(&cursor->memory, int32_t, n);
    own->level_of = ARENA_NEW(&cursor->memory, int32_t, n);
    own->scores = ARENA_NEW(&cursor->memory, double, n + 1);
    own->first_variances = ARENA_NEW(&cursor->memory, double, own->width);
    own->precisions = ARENA_NEW(&cursor->memory, double, n);
    own->scratch = ARENA_NEW(&cursor->memory, double, n);
    TRY(arena_check(&cursor->memory));
    own->scores[0] = own->data->offset;
    for (int32_t element = 0; element < n; element++) {
        own->level_of[element] = -1;
        own->first_variances[element] = logdet_correlation(own->data, element, element);
    }
    return DC_OK;
}

static void flip(set_cursor *cursor, int32_t element)
{
    (void)element;
    ((variance_cursor *)cursor)->stale = true;
}

/* Derives the rest of a level from its row. */
static void finish_level(variance_cursor *own, int32_t level)
{
    const double *row = factor_row(own, level);
    int32_t member = own->members[level];
    double *variances = variances_after(own, level + 1);
    memcpy(variances, variances_after(own, level), (size_t)own->width * sizeof *variances);
    own->kernels->add_squares(variances, row, -1, own->width);
    own->scores[level + 1] = own->scores[level] + own->data->weights[member] + 2 * log(row[member]);
    own->level_of[member] = level;
}

static dc_status push(variance_cursor *own, int32_t element)
{
    int32_t level = own->depth;
    double **last_band = &own->bands[level / BAND_ROWS];
    if (*last_band == NULL) {
        *last_band = ARENA_NEW(&own->base.memory, double, (size_t)own->width * 2 * BAND_ROWS);
        TRY(arena_check(&own->base.memory));
    }
    double *row = factor_row(own, level);
    for (int32_t other = 0; other < own->width; other++) {
        row[other] = other < own->data->base.n ? logdet_correlation(own->data, element, other) : 0;
    }
    for (int32_t first = 0; first < level; first += BAND_ROWS) {
        dense band = band_of(own, first);
        own->kernels->subtract_product((dense){row, 0}, dense_columns(band, element), band, 1,
                                       band_rows(first, level), own->width);
    }
    own->allowance -= ((int64_t)level + own->data->dimension + LEVEL_PASSES) * own->width;
    double root = sqrt(variances_after(own, level)[element]);
    own->kernels->scale(row, 1 / root, own->width);
    row[element] = root;
    own->members[own->depth++] = element;
    finish_level(own, level);
    return DC_OK;
}

static void truncate_to(variance_cursor *own, int32_t depth)
{
    while (own->depth > depth) {
        own->level_of[own->members[--own->depth]] = -1;
    }
    own->inverted = own->inverted < depth ? own->inverted : depth;
    own->rotated = depth == 0 ? 0 : own->rotated;
}

/* Moves a member's row to the end, and drops it. */
static void rotate_out(variance_cursor *own, int32_t level)
{
    int32_t leaving = own->members[level];
    own->inverted = own->inverted < level ? own->inverted : level;
    own->allowance -= (int64_t)(own->depth - level) * LEVEL_PASSES * own->width;
    for (; level + 1 < own->depth; level++) {
        int32_t member = own->members[level + 1];
        double *upper = factor_row(own, level);
        double *lower = factor_row(own, level + 1);
        double length = sqrt(upper[member] * upper[member] + lower[member] * lower[member]);
        own->kernels->rotate(upper, lower, upper[member] / length, lower[member] / length,
                             own->width);
        own->members[level] = member;
        finish_level(own, level);
    }
    own->members[level] = leaving;
    own->rotated++;
    truncate_to(own, level);
}

static void drop_former_members(variance_cursor *own)
{
    for (int32_t level = own->depth - 1; level >= 0 && own->allowance > 0; level--) {
        if (cursor_holds(&own->base, own->members[level])) {
            continue;
        }
        if (level == own->depth - 1) {
            truncate_to(own, level);
        } else if (own->rotated < tuning.logdet_most_rotated) {
            rotate_out(own, level);
        } else {
            truncate_to(own, 0);
            return;
        }
    }
}

/* Writes the inverse's row for an element, as if it came after `level` members with this root of
   its variance. */
static void inverse_row(const variance_cursor *own, int32_t element, int32_t level, double root,
                        double *row)
{
    memset(row, 0, (size_t)level * sizeof *row);
    for (int32_t earlier = 0; earlier < level; earlier++) {
        own->kernels->add_scaled(row, own->inverse + triangle(earlier),
                                 -factor_row(own, earlier)[element] / root, earlier + 1);
    }
    row[level] = 1 / root;
}

static dc_status extend_inverse(variance_cursor *own)
{
    TRY(ARENA_RESERVE(&own->base.memory, own->inverse, own->inverse_capacity,
                      triangle(own->depth)));
    for (; own->inverted < own->depth && own->allowance > 0; own->inverted++) {
        int32_t level = own->inverted;
        int32_t member = own->members[level];
        inverse_row(own, member, level, factor_row(own, level)[member],
                    own->inverse + triangle(level));
        own->allowance -= (int64_t)triangle(level);
    }
    return DC_OK;
}

static void find_precisions(variance_cursor *own)
{
    memset(own->precisions, 0, (size_t)own->depth * sizeof *own->precisions);
    for (int32_t level = 0; level < own->depth; level++) {
        own->kernels->add_squares(own->precisions, own->inverse + triangle(level), 1, level + 1);
    }
    own->total_precision = 0;
    for (int32_t level = 0; level < own->depth; level++) {
        own->total_precision += own->precisions[level];
        own->singular |= own->precisions[level] * SINGULAR_VARIANCE >= 1;
    }
}

/* Leaves the cursor stale if the allowance of work runs out first. */
static dc_status catch_up(variance_cursor *own, int64_t allowance)
{
    const set_cursor *cursor = &own->base;
    if (!own->stale) {
        return DC_OK;
    }
    own->allowance = allowance;
    drop_former_members(own);
    own->singular = cursor->count > own->data->rank;
    for (int32_t i = 0; i < cursor->count && !own->singular && own->allowance > 0; i++) {
        int32_t element = cursor->items[i];
        if (own->level_of[element] < 0) {
            own->singular = variances_after(own, own->depth)[element] <= SINGULAR_VARIANCE;
            if (!own->singular) {
                TRY(push(own, element));
            }
        }
    }
    if (!own->singular && own->allowance > 0) {
        TRY(extend_inverse(own));
    }
    own->stale = own->allowance <= 0;
    if (!own->stale && !own->singular) {
        find_precisions(own);
    }
    return DC_OK;
}

static dc_status prepare(set_cursor *cursor, bool removals, bool *ready)
{
    (void)removals;
    variance_cursor *own = (variance_cursor *)cursor;
    TRY(catch_up(own, tuning.logdet_slice_work));
    *ready = !own->stale;
    return DC_OK;
}

static dc_status score_set(set_cursor *cursor, double *score)
{
    variance_cursor *own = (variance_cursor *)cursor;
    TRY(catch_up(own, INT64_MAX));
    *score = own->singular ? -INFINITY : own->scores[own->depth];
    return DC_OK;
}

static bool makes_singular(const variance_cursor *own, int32_t element, double variance)
{
    if (variance <= SINGULAR_VARIANCE || own->depth == own->data->rank) {
        return true;
    }
    /* No member's precision grows by more than the total over the newcomer's variance. */
    if (2 * own->total_precision * SINGULAR_VARIANCE < variance) {
        return false;
    }
    inverse_row(own, element, own->depth, sqrt(variance), own->scratch);
    for (int32_t level = 0; level < own->depth; level++) {
        double growth = own->scratch[level] * own->scratch[level];
        if ((own->precisions[level] + growth) * SINGULAR_VARIANCE >= 1) {
            return true;
        }
    }
    return false;
}

static dc_status find_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                            double *gains)
{
    variance_cursor *own = (variance_cursor *)cursor;
    TRY(catch_up(own, INT64_MAX));
    const double *variances = variances_after(own, own->depth);
    for (int32_t i = 0; i < count; i++) {
        int32_t element = candidates[i];
        double weight = own->data->weights[element];
        if (own->level_of[element] >= 0) {
            gains[i] = log(own->precisions[own->level_of[element]]) - weight;
        } else if (own->singular || makes_singular(own, element, variances[element])) {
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
