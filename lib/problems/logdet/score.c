/* Scores a set from scratch, a slice at a time. The items are sorted first, and slices keep the
   order of the operations, so that a set has one score, to the last bit. */
#include "numeric/reals.h"
#include "problems/logdet/logdet.h"

typedef struct factoring {
    int32_t *sorted;
    dense factor;
    int32_t gathered;
    int32_t factored;
    int32_t tested;
    dense inverse; /* a few of its columns */
    double *vector;
} factoring;

static dc_status begin(score_job *job, int32_t size)
{
    factoring *own = ARENA_NEW(&job->memory, factoring, 1);
    TRY(arena_check(&job->memory));
    own->sorted = ARENA_NEW(&job->memory, int32_t, job->count);
    own->vector = ARENA_NEW(&job->memory, double, size);
    own->factor = dense_create(&job->memory, size, size);
    TRY(arena_check(&job->memory));
    for (int32_t i = 0; i < job->count; i++) {
        own->sorted[i] = job->items[i];
    }
    sort_items(own->sorted, job->count);
    job->state = own;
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

static void gather_slice(const logdet *data, factoring *own, int32_t count)
{
    /* Entries come from all over the matrix, and each costs as much as many multiplications. */
    for (int64_t work = 0; own->gathered < count && work < tuning.logdet_slice_work / 16;
         own->gathered++) {
        int32_t row = own->gathered;
        const double *source = dense_row(data->correlations, own->sorted[row]);
        for (int32_t column = row; column < count; column++) {
            dense_row(own->factor, row)[column] = source[own->sorted[column]];
        }
        work += count - row;
    }
}

static bool factor_slice(const logdet *data, factoring *own, int32_t count)
{
    int32_t first = own->factored;
    own->factored += slice_width(count - first);
    return cholesky_eliminate(data->kernels, dense_from(own->factor, first, first), count - first,
                              own->factored - first);
}

/* A member's precision is the squared length of its column in the inverse of the factor. Returns
   false if one of them makes the set singular. */
static bool test_slice(const logdet *data, factoring *own, int32_t count)
{
    int32_t rows = count - own->tested;
    int32_t columns = slice_width(count) < rows ? slice_width(count) : rows;
    dense rest = dense_from(own->factor, own->tested, own->tested);
    dense_clear(own->inverse, rows, columns);
    dense_set_identity(own->inverse, columns);
    if (columns == rows) {
        cholesky_invert(data->kernels, rest, rows, own->inverse);
    } else {
        cholesky_solve(data->kernels, rest, rows, own->inverse, columns);
    }
    dense_column_squares(data->kernels, own->inverse, rows, columns, own->vector);
    own->tested += columns;
    bool regular = true;
    for (int32_t i = 0; i < columns; i++) {
        regular &= own->vector[i] * SINGULAR_VARIANCE < 1;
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
    if (job->state == NULL) {
        TRY(begin(job, count));
        ((factoring *)job->state)->inverse = dense_create(&job->memory, count, slice_width(count));
        TRY(arena_check(&job->memory));
    }
    factoring *own = job->state;
    gather_slice(data, own, count);
    if ((own->gathered == count && own->factored < count && !factor_slice(data, own, count)) ||
        (own->factored == count && !test_slice(data, own, count))) {
        finish(job, -INFINITY);
    } else if (own->tested == count) {
        accurate_sum sum = {cholesky_log_det(own->factor, count), 0};
        for (int32_t i = 0; i < count; i++) {
            accurate_add(&sum, data->weights[own->sorted[i]]);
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
    if (job->state == NULL) {
        TRY(begin(job, size));
        for (int32_t i = 0; i < size; i++) {
            dense_row(((factoring *)job->state)->factor, i)[i] = 1;
        }
    }
    factoring *own = job->state;
    for (int64_t work = 0; own->factored < steps && work < tuning.logdet_slice_work;
         own->factored++) {
        int32_t step = own->factored;
        for (int32_t i = 0; i < size; i++) {
            own->vector[i] =
                dense_row(data->features, own->sorted[by_rows ? step : i])[by_rows ? i : step];
        }
        cholesky_update(data->kernels, own->factor, size, own->vector);
        work += rotation_work(size);
    }
    if (own->factored == steps) {
        finish(job, data->offset + cholesky_log_det(own->factor, size));
    }
    return DC_OK;
}
