/* A design's cursor that keeps the Cholesky factor of M = I + X'X. With the leverage h = x'M^-1 x,
   adding a row gains ln(1 + h) and removing one ln(1 - h). Its memory does not grow with n. */
#include "numeric/reals.h"
#include "problems/logdet/logdet.h"

enum {
    BLOCK = 32,          /* candidates that are solved for together */
    BATCH_WORK = 4000000 /* multiplications between polls */
};

/* Above this leverage 1 - h has lost too many digits, and the smaller set is scored afresh. */
static const double HIGH_LEVERAGE = 0.9999;

typedef struct information_cursor {
    cursor base;
    const dense_kernels *kernels;
    dense factor;
    int32_t factored; /* the factor holds this many of the first items; -1 after a removal */
    dense block;
    double *vector;
    int32_t *others;
} information_cursor;

static dc_status open_cursor(cursor *at)
{
    information_cursor *own = (information_cursor *)at;
    int32_t dimension = logdet_of(at->oracle)->dimension;
    own->kernels = dense_kernels_for(at->unit);
    own->factor = dense_create(&at->memory, dimension, dimension);
    own->factored = -1;
    own->block = dense_create(&at->memory, dimension, BLOCK);
    own->vector = ARENA_NEW(&at->memory, double, dimension);
    own->others = ARENA_NEW(&at->memory, int32_t, at->oracle->n);
    double affordable = BATCH_WORK / (1 + (double)dimension * dimension);
    at->add_batch = (int32_t)lesser(at->add_batch, greater(affordable, DENSE_PADDING));
    at->remove_batch = at->add_batch;
    return DC_OK;
}

static void include(information_cursor *own, int32_t element)
{
    const logdet *data = logdet_of(own->base.oracle);
    memcpy(own->vector, dense_row(data->features, element),
           (size_t)data->dimension * sizeof *own->vector);
    cholesky_update(own->kernels, own->factor, data->dimension, own->vector);
    own->factored++;
}

/* Taking a row out of a factor is unstable, so a removal starts it again. */
static void flip(cursor *at, int32_t element)
{
    information_cursor *own = (information_cursor *)at;
    if (own->factored >= 0 && cursor_holds(at, element)) {
        include(own, element);
    } else {
        own->factored = -1;
    }
}

static void catch_up(information_cursor *own)
{
    if (own->factored < 0) {
        dense_set_identity(own->factor, logdet_of(own->base.oracle)->dimension);
        own->factored = 0;
    }
    while (own->factored < own->base.count) {
        include(own, own->base.items[own->factored]);
    }
}

static dc_status score_set(cursor *at, double *score)
{
    information_cursor *own = (information_cursor *)at;
    const logdet *data = logdet_of(at->oracle);
    catch_up(own);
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
    cursor *at = &own->base;
    double score = 0;
    TRY(score_set(at, &score));
    memcpy(own->others, at->items, (size_t)at->count * sizeof *own->others);
    own->others[at->place[element]] = own->others[at->count - 1];
    TRY(design_score(at->oracle, own->others, at->count - 1, gain));
    *gain -= score;
    return DC_OK;
}

static dc_status find_gains(cursor *at, const int32_t *candidates, int32_t count, double *gains)
{
    information_cursor *own = (information_cursor *)at;
    catch_up(own);
    for (int32_t first = 0; first < count; first += BLOCK) {
        find_leverages(own, candidates + first, count - first < BLOCK ? count - first : BLOCK,
                       gains + first);
    }
    bool removing = cursor_holds(at, candidates[0]);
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
};
