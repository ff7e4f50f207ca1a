/* A design's cursor that keeps the Cholesky factor of M = I + X'X. With the leverage h = x'M^-1 x,
   adding a row gains ln(1 + h) and removing one ln(1 - h). It stores nothing of size n x d. */
#include "numeric/reals.h"
#include "problems/logdet/logdet.h"

enum {
    BLOCK = 32,          /* candidates that are solved for together */
    BATCH_WORK = 4000000 /* multiplications between polls */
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

static dc_status open_cursor(set_cursor *cursor)
{
    information_cursor *own = (information_cursor *)cursor;
    int32_t dimension = logdet_of(cursor->oracle)->dimension;
    own->kernels = dense_kernels_for(cursor->unit);
    own->factor = dense_create(&cursor->memory, dimension, dimension);
    own->factored = -1;
    own->block = dense_create(&cursor->memory, dimension, BLOCK);
    own->vector = ARENA_NEW(&cursor->memory, double, dimension);
    own->included = ARENA_NEW(&cursor->memory, int64_t, cursor->oracle->n);
    own->others = ARENA_NEW(&cursor->memory, int32_t, cursor->oracle->n);
    double affordable = BATCH_WORK / (1 + (double)dimension * dimension);
    cursor->add_batch = (int32_t)lesser(cursor->add_batch, greater(affordable, DENSE_PADDING));
    cursor->remove_batch = cursor->add_batch;
    return DC_OK;
}

static void include(information_cursor *own, int32_t element)
{
    const logdet *data = logdet_of(own->base.oracle);
    memcpy(own->vector, dense_row(data->features, element),
           (size_t)data->dimension * sizeof *own->vector);
    cholesky_update(own->kernels, own->factor, data->dimension, own->vector);
    own->included[element] = own->starts;
    own->factored++;
}

/* Taking a row out of a factor is unstable, so a removal starts it again. */
static void flip(set_cursor *cursor, int32_t element)
{
    information_cursor *own = (information_cursor *)cursor;
    if (own->included[element] == own->starts) {
        own->factored = -1;
    }
}

/* Returns false if the allowance of work ran out first. */
static bool catch_up(information_cursor *own, int64_t allowance)
{
    int32_t dimension = logdet_of(own->base.oracle)->dimension;
    if (own->factored < 0) {
        dense_set_identity(own->factor, dimension);
        own->factored = 0;
        own->starts++;
    }
    for (; own->factored < own->base.count && allowance > 0;
         allowance -= rotation_work(dimension)) {
        include(own, own->base.items[own->factored]);
    }
    return own->factored == own->base.count;
}

static dc_status prepare(set_cursor *cursor, bool removals, bool *ready)
{
    (void)removals;
    *ready = catch_up((information_cursor *)cursor, tuning.logdet_slice_work);
    return DC_OK;
}

static dc_status score_set(set_cursor *cursor, double *score)
{
    information_cursor *own = (information_cursor *)cursor;
    const logdet *data = logdet_of(cursor->oracle);
    catch_up(own, INT64_MAX);
    *score = data->offset + cholesky_log_det(own->factor, data->dimension);
    return DC_OK;
}

static void find_leverages(information_cursor *own, const int32_t *candidates, int32_t count,
                           double *leverages)
{
    const logdet *data = logdet_of(own->base.oracle);
    dense_clear(own->block, data->dimension, count);
    for (int32_t i = 0; i < count; i++) {
        const double *row = dense_row(data->features, candidates[i]);
        for (int32_t feature = 0; feature < data->dimension; feature++) {
            dense_row(own->block, feature)[i] = row[feature];
        }
    }
    cholesky_solve(own->kernels, own->factor, data->dimension, own->block, count);
    dense_column_squares(own->kernels, own->block, data->dimension, count, leverages);
}

static dc_status rescore_without(information_cursor *own, int32_t element, double *gain)
{
    set_cursor *cursor = &own->base;
    double score = 0;
    TRY(score_set(cursor, &score));
    memcpy(own->others, cursor->items, (size_t)cursor->count * sizeof *own->others);
    own->others[cursor->place[element]] = own->others[cursor->count - 1];
    TRY(oracle_score_by_slices(cursor->oracle, own->others, cursor->count - 1, gain));
    *gain -= score;
    return DC_OK;
}

static dc_status find_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                            double *gains)
{
    information_cursor *own = (information_cursor *)cursor;
    catch_up(own, INT64_MAX);
    for (int32_t first = 0; first < count; first += BLOCK) {
        find_leverages(own, candidates + first, count - first < BLOCK ? count - first : BLOCK,
                       gains + first);
    }
    bool removing = cursor_holds(cursor, candidates[0]);
    for (int32_t i = 0; i < count; i++) {
        if (removing && gains[i] > HIGH_LEVERAGE) {
            TRY(rescore_without(own, candidates[i], &gains[i]));
        } else {
            gains[i] = log1p(removing ? -gains[i] : gains[i]);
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
