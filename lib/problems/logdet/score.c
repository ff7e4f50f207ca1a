/* Scores a set from scratch, a slice at a time. The items are sorted first, and slices keep the
   order of the operations, so that a set has one score, to the last bit. */
#include "numeric/reals.h"
#include "problems/logdet/logdet.h"

typedef struct partial_factor {
    int32_t *sorted;
    dense factor;
    int32_t gathered;
    int32_t factored;
    int32_t tested;
    dense inverse; /* a few of its columns */
    double *vector;
} partial_factor;

static dc_status begin(score_job *job, int32_t size)
{
    partial_factor *partial = ARENA_NEW(&job->memory, partial_factor, 1);
    TRY(arena_check(&job->memory));
    partial->sorted = ARENA_NEW(&job->memory, int32_t, job->count);
    partial->vector = ARENA_NEW(&job->memory, double, size);
    partial->factor = dense_create(&job->memory, size, size);
    TRY(arena_check(&job->memory));
    for (int32_t i = 0; i < job->count; i++) {
        partial->sorted[i] = job->items[i];
    }
    sort_items(partial->sorted, job->count);
    job->partial = partial;
    return DC_OK;
}

static void finish(score_job *job, double score)
{
    job->score = score;
    job->done = true;
}

/* How many pivots, or columns of the inverse, make a slice when so many rows are left. */
static int32_t slice_width(int32_t rows)
{
    double affordable = lesser(2 * (double)tuning.logdet_slice_work / rows / rows, rows);
    return (int32_t)lesser(dense_padded((int32_t)affordable + 1), rows);
}

static void gather_slice(const logdet *data, partial_factor *partial, int32_t count)
{
    /* Entries come from all over the matrix, and each costs as much as many multiplications. */
    for (int64_t work = 0; partial->gathered < count && work < tuning.logdet_slice_work / 16;
         partial->gathered++) {
        int32_t row = partial->gathered;
        const double *source = dense_row(data->correlations, partial->sorted[row]);
        for (int32_t column = row; column < count; column++) {
            dense_row(partial->factor, row)[column] = source[partial->sorted[column]];
        }
        work += count - row;
    }
}

static bool factor_slice(const logdet *data, partial_factor *partial, int32_t count)
{
    int32_t first = partial->factored;
    partial->factored += slice_width(count - first);
    return cholesky_eliminate(data->kernels, dense_from(partial->factor, first, first),
                              count - first, partial->factored - first);
}

/* A member's precision is the squared length of its column in the inverse of the factor. Returns
   false if one of them makes the set singular. */
static bool test_slice(const logdet *data, partial_factor *partial, int32_t count)
{
    int32_t rows = count - partial->tested;
    int32_t columns = slice_width(count) < rows ? slice_width(count) : rows;
    dense rest = dense_from(partial->factor, partial->tested, partial->tested);
    dense_clear(partial->inverse, rows, columns);
    dense_set_identity(partial->inverse, columns);
    if (columns == rows) {
        cholesky_invert(data->kernels, rest, rows, partial->inverse);
    } else {
        cholesky_solve(data->kernels, rest, rows, partial->inverse, columns);
    }
    dense_column_squares(data->kernels, partial->inverse, rows, columns, partial->vector);
    partial->tested += columns;
    bool regular = true;
    for (int32_t i = 0; i < columns; i++) {
        regular &= partial->vector[i] * SINGULAR_VARIANCE < 1;
    }
    return regular;
}

dc_status covariance_score_slice(const dc_oracle *oracle, score_job *job)
{
    const logdet *data = logdet_of(oracle);
    int32_t count = job->count;
    if (count == 0 || count > data->rank) {
        finish(job, count == 0 ? 0 : -INFINITY);
        return DC_OK;
    }
    if (job->partial == NULL) {
        TRY(begin(job, count));
        ((partial_factor *)job->partial)->inverse =
            dense_create(&job->memory, count, slice_width(count));
        TRY(arena_check(&job->memory));
    }
    partial_factor *partial = job->partial;
    gather_slice(data, partial, count);
    if ((partial->gathered == count && partial->factored < count &&
         !factor_slice(data, partial, count)) ||
        (partial->factored == count && !test_slice(data, partial, count))) {
        finish(job, -INFINITY);
    } else if (partial->tested == count) {
        accurate_sum sum = {cholesky_log_det(partial->factor, count), 0};
        for (int32_t i = 0; i < count; i++) {
            accurate_add(&sum, data->weights[partial->sorted[i]]);
        }
        finish(job, accurate_total(sum));
    }
    return DC_OK;
}

/* Takes the smaller of det(I + X'X) and det(I + X X'). Rotations never square the data, so a small
   ridge lives. */
dc_status design_score_slice(const dc_oracle *oracle, score_job *job)
{
    const logdet *data = logdet_of(oracle);
    bool by_rows = job->count >= data->dimension;
    int32_t size = by_rows ? data->dimension : job->count;
    int32_t steps = by_rows ? job->count : data->dimension;
    if (job->partial == NULL) {
        TRY(begin(job, size));
        for (int32_t i = 0; i < size; i++) {
            dense_row(((partial_factor *)job->partial)->factor, i)[i] = 1;
        }
    }
    partial_factor *partial = job->partial;
    for (int64_t work = 0; partial->factored < steps && work < tuning.logdet_slice_work;
         partial->factored++) {
        int32_t step = partial->factored;
        for (int32_t i = 0; i < size; i++) {
            partial->vector[i] =
                dense_row(data->features, partial->sorted[by_rows ? step : i])[by_rows ? i : step];
        }
        cholesky_update(data->kernels, partial->factor, size, partial->vector);
        work += rotation_work(size);
    }
    if (partial->factored == steps) {
        finish(job, data->offset + cholesky_log_det(partial->factor, size) +
                        logdet_linear_total(data, partial->sorted, job->count));
    }
    return DC_OK;
}
