/* Cholesky factorisation that always takes the largest variance left, and so reveals the rank
   (Higham, Accuracy and Stability of Numerical Algorithms, section 10.3). */
#include "problems/logdet/rank.h"

#include "numeric/reals.h"

/* What is left past the rank may be this large, as in a matrix made in single precision. */
static const double NOISE = 1e-4;

/* Multiplications to spend: about a second in the constructor, and far less in a solver's step. */
static const double MOST_WORK = 2e9;
static const double MOST_WORK_IN_A_STEP = 5e7;

typedef struct elimination {
    const logdet *data;
    const int32_t *items;
    int32_t count;
    int32_t rank;
    double noise;
    dense rows;
    double *variances;
} elimination;

static int32_t element_at(const elimination *work, int32_t place)
{
    return work->items == NULL ? place : work->items[place];
}

/* Writes, past the finished rows, the covariances with one element that those leave. */
static double *residual_row(const elimination *work, int32_t pivot)
{
    dense target = dense_from(work->rows, work->rank, 0);
    for (int32_t place = 0; place < work->count; place++) {
        target.values[place] =
            logdet_correlation(work->data, element_at(work, pivot), element_at(work, place));
    }
    for (int32_t first = 0; first < work->rank; first += BAND_ROWS) {
        dense band = dense_from(work->rows, first, 0);
        work->data->kernels->subtract_product(target, dense_columns(band, pivot), band, 1,
                                              band_rows(first, work->rank),
                                              dense_padded(work->count));
    }
    return target.values;
}

static dc_status indefinite(const elimination *work, int32_t place)
{
    return FAIL(DC_ERROR_ARGUMENT,
                "the matrix is not positive semidefinite: row %d has larger covariances than the "
                "variances allow",
                element_at(work, place));
}

/* The place of the largest variance, or -1 if that is no more than noise. A negative variance shows
   how much noise there is. */
static dc_status choose_pivot(elimination *work, int32_t *pivot)
{
    int32_t largest = 0;
    int32_t least = 0;
    for (int32_t place = 1; place < work->count; place++) {
        largest = work->variances[place] > work->variances[largest] ? place : largest;
        least = work->variances[place] < work->variances[least] ? place : least;
    }
    if (work->variances[least] < -NOISE) {
        return indefinite(work, least);
    }
    work->noise = greater(SINGULAR_VARIANCE, -4 * work->variances[least]);
    *pivot = work->variances[largest] > work->noise ? largest : -1;
    return DC_OK;
}

/* With no variance left, no covariance may be left either. */
static dc_status check_remainder(const elimination *work)
{
    double row_work = (double)work->count * (work->rank + 1);
    for (int32_t row = 0; row < work->count && row * row_work < MOST_WORK; row++) {
        const double *left = residual_row(work, row);
        for (int32_t place = 0; place < work->count; place++) {
            if (fabs(left[place]) > 8 * NOISE) {
                return indefinite(work, row);
            }
        }
    }
    return DC_OK;
}

static dc_status eliminate(elimination *work, int32_t limit, int32_t *rank)
{
    const dense_kernels *kernels = work->data->kernels;
    for (int32_t place = 0; place < work->count; place++) {
        int32_t element = element_at(work, place);
        work->variances[place] = logdet_correlation(work->data, element, element);
    }
    for (; work->rank <= limit && work->rank < work->count; work->rank++) {
        int32_t pivot = -1;
        TRY(choose_pivot(work, &pivot));
        if (pivot < 0) {
            *rank = work->rank;
            return work->items == NULL ? check_remainder(work) : DC_OK;
        }
        double *row = residual_row(work, pivot);
        kernels->scale(row, 1 / sqrt(work->variances[pivot]), work->count);
        kernels->add_squares(work->variances, row, -1, work->count);
        work->variances[pivot] = 0;
    }
    return DC_OK;
}

static dc_status find_rank(elimination *work, int32_t limit, double most_work, int32_t *rank)
{
    *rank = work->count;
    limit = (int32_t)lesser(limit, sqrt(2 * most_work / (work->count + 1)));
    arena memory = {0};
    work->rows = dense_create(&memory, limit + 1, work->count);
    work->variances = ARENA_NEW(&memory, double, work->count);
    dc_status status = arena_check(&memory);
    if (status == DC_OK) {
        status = eliminate(work, limit, rank);
    }
    arena_free(&memory);
    return status;
}

dc_status logdet_find_rank(logdet *data)
{
    elimination work = {.data = data, .count = data->base.n};
    TRY(find_rank(&work, work.count, MOST_WORK, &data->rank));
    data->noise = work.noise;
    return DC_OK;
}

int32_t logdet_rank_among(const logdet *data, const int32_t *items, int32_t count, int32_t limit)
{
    elimination work = {.data = data, .items = items, .count = count};
    int32_t rank = count;
    return find_rank(&work, limit, MOST_WORK_IN_A_STEP, &rank) == DC_OK ? rank : count;
}
