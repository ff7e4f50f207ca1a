/* A design's cursor that keeps the Cholesky factor of M = I + X'X. With the leverage h = x'M^-1 x,
   adding a row gains ln(1 + h) and removing one ln(1 - h). It stores nothing of size n x d. */
#include "numeric/reals.h"
#include "problems/logdet/logdet.h"

enum {
    BLOCK = 32,          /* candidates that are solved for together */
    BATCH_WORK = 4000000 /* multiplications between yield points */
};

/* Above this leverage 1 - h has lost too many digits, and the smaller set is scored afresh. */
static const double HIGH_LEVERAGE = 0.9999;

typedef struct information_cursor {
    set_cursor base;
    const dense_kernels *kernels;
    dense factor;
    int32_t factored; /* the factor holds this many of the first items; -1 if it must start again */
    int64_t starts;
    int64_t *included; /* by element: the start after which the factor last took it in */
    dense block;
    double *vector;
    int32_t *others;
} information_cursor;

static dc_status open_cursor(set_cursor *base)
{
    information_cursor *cursor = (information_cursor *)base;
    int32_t dimension = logdet_of(base->oracle)->dimension;
    cursor->kernels = dense_kernels_for(base->unit);
    cursor->factor = dense_create(&base->memory, dimension, dimension);
    cursor->factored = -1;
    cursor->block = dense_create(&base->memory, dimension, BLOCK);
    cursor->vector = ARENA_NEW(&base->memory, double, dimension);
    cursor->included = ARENA_NEW(&base->memory, int64_t, base->oracle->n);
    cursor->others = ARENA_NEW(&base->memory, int32_t, base->oracle->n);
    double affordable = BATCH_WORK / (1 + (double)dimension * dimension);
    base->add_batch = (int32_t)lesser(base->add_batch, greater(affordable, DENSE_PADDING));
    base->remove_batch = base->add_batch;
    return DC_OK;
}

static void include(information_cursor *cursor, int32_t element)
{
    const logdet *data = logdet_of(cursor->base.oracle);
    memcpy(cursor->vector, dense_row(data->features, element),
           (size_t)data->dimension * sizeof *cursor->vector);
    cholesky_update(cursor->kernels, cursor->factor, data->dimension, cursor->vector);
    cursor->included[element] = cursor->starts;
    cursor->factored++;
}

/* Taking a row out of a factor is unstable, so a removal starts it again. */
static void flip(set_cursor *base, int32_t element)
{
    information_cursor *cursor = (information_cursor *)base;
    if (cursor->included[element] == cursor->starts) {
        cursor->factored = -1;
    }
}

/* Returns false if the allowance of work ran out first. */
static bool catch_up(information_cursor *cursor, int64_t allowance)
{
    int32_t dimension = logdet_of(cursor->base.oracle)->dimension;
    if (cursor->factored < 0) {
        dense_set_identity(cursor->factor, dimension);
        cursor->factored = 0;
        cursor->starts++;
    }
    for (; cursor->factored < cursor->base.count && allowance > 0;
         allowance -= rotation_work(dimension)) {
        include(cursor, cursor->base.items[cursor->factored]);
    }
    return cursor->factored == cursor->base.count;
}

static dc_status prepare(set_cursor *base, bool removals, bool *ready)
{
    (void)removals;
    *ready = catch_up((information_cursor *)base, tuning.logdet_slice_work);
    return DC_OK;
}

static dc_status score_set(set_cursor *base, double *score)
{
    information_cursor *cursor = (information_cursor *)base;
    const logdet *data = logdet_of(base->oracle);
    catch_up(cursor, INT64_MAX);
    *score = data->offset + cholesky_log_det(cursor->factor, data->dimension) +
             logdet_linear_total(data, base->items, base->count);
    return DC_OK;
}

static void find_leverages(information_cursor *cursor, const int32_t *candidates, int32_t count,
                           double *leverages)
{
    const logdet *data = logdet_of(cursor->base.oracle);
    dense_clear(cursor->block, data->dimension, count);
    for (int32_t i = 0; i < count; i++) {
        const double *row = dense_row(data->features, candidates[i]);
        for (int32_t feature = 0; feature < data->dimension; feature++) {
            dense_row(cursor->block, feature)[i] = row[feature];
        }
    }
    cholesky_solve(cursor->kernels, cursor->factor, data->dimension, cursor->block, count);
    dense_column_squares(cursor->kernels, cursor->block, data->dimension, count, leverages);
}

static dc_status rescore_without(information_cursor *cursor, int32_t element, double *gain)
{
    set_cursor *base = &cursor->base;
    double score = 0;
    TRY(score_set(base, &score));
    memcpy(cursor->others, base->items, (size_t)base->count * sizeof *cursor->others);
    cursor->others[base->place[element]] = cursor->others[base->count - 1];
    TRY(oracle_score_by_slices(base->oracle, cursor->others, base->count - 1, gain));
    *gain -= score;
    return DC_OK;
}

static dc_status find_gains(set_cursor *base, const int32_t *candidates, int32_t count,
                            double *gains)
{
    information_cursor *cursor = (information_cursor *)base;
    catch_up(cursor, INT64_MAX);
    for (int32_t first = 0; first < count; first += BLOCK) {
        find_leverages(cursor, candidates + first, count - first < BLOCK ? count - first : BLOCK,
                       gains + first);
    }
    bool removing = cursor_holds(base, candidates[0]);
    for (int32_t i = 0; i < count; i++) {
        if (removing && gains[i] > HIGH_LEVERAGE) {
            TRY(rescore_without(cursor, candidates[i], &gains[i]));
        } else {
            double linear = logdet_linear(logdet_of(base->oracle), candidates[i]);
            gains[i] = removing ? log1p(-gains[i]) - linear : log1p(gains[i]) + linear;
        }
    }
    return DC_OK;
}

const cursor_ops information_cursor_ops = {
    .size = sizeof(information_cursor),
    .open = open_cursor,
    .flip = flip,
    .score = score_set,
    .gains = find_gains,
    .prepare = prepare,
};
