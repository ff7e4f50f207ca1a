/* Cholesky factorisation that always takes the largest variance left, and so reveals the rank
   (Higham, Accuracy and Stability of Numerical Algorithms, section 10.3). */
#include "problems/logdet/rank.h"

#include "numeric/reals.h"

/* What is left past the rank may be this large, as in a matrix made in single precision. */
static const double NOISE = 1e-4;

/* Multiplications to spend: about a second in the constructor, and far less in a solver's step. */
static const double MOST_WORK = 2e9;
static const double MOST_WORK_IN_A_STEP = 5e7;

typedef struct pivoted_cholesky {
    const logdet *data;
    const int32_t *items;
    int32_t count;
    int32_t rank;
    double noise;
    dense rows;
    double *variances;
} pivoted_cholesky;

static int32_t element_at(const pivoted_cholesky *pivoted, int32_t place)
{
    return pivoted->items == NULL ? place : pivoted->items[place];
}

/* Writes, past the finished rows, the covariances with one element that those leave. */
static double *residual_row(const pivoted_cholesky *pivoted, int32_t pivot)
{
    dense target = dense_from(pivoted->rows, pivoted->rank, 0);
    for (int32_t place = 0; place < pivoted->count; place++) {
        target.values[place] = logdet_correlation(pivoted->data, element_at(pivoted, pivot),
                                                  element_at(pivoted, place));
    }
    for (int32_t first = 0; first < pivoted->rank; first += BAND_ROWS) {
        dense band = dense_from(pivoted->rows, first, 0);
        pivoted->data->kernels->subtract_product(target, dense_columns(band, pivot), band, 1,
                                                 band_rows(first, pivoted->rank),
                                                 dense_padded(pivoted->count));
    }
    return target.values;
}

static dc_status indefinite(const pivoted_cholesky *pivoted, int32_t place)
{
    return FAIL(DC_ERROR_ARGUMENT,
                "the matrix is not positive semidefinite: row %d has larger covariances than the "
                "variances allow",
                element_at(pivoted, place));
}

/* The place of the largest variance, or -1 if that is no more than noise. A negative variance shows
   how much noise there is. */
static dc_status choose_pivot(pivoted_cholesky *pivoted, int32_t *pivot)
{
    int32_t largest = 0;
    int32_t least = 0;
    for (int32_t place = 1; place < pivoted->count; place++) {
        largest = pivoted->variances[place] > pivoted->variances[largest] ? place : largest;
        least = pivoted->variances[place] < pivoted->variances[least] ? place : least;
    }
    if (pivoted->variances[least] < -NOISE) {
        return indefinite(pivoted, least);
    }
    pivoted->noise = greater(SINGULAR_VARIANCE, -4 * pivoted->variances[least]);
    *pivot = pivoted->variances[largest] > pivoted->noise ? largest : -1;
    return DC_OK;
}

/* With no variance left, no covariance may be left either. */
static dc_status check_remainder(const pivoted_cholesky *pivoted)
{
    double row_work = (double)pivoted->count * (pivoted->rank + 1);
    for (int32_t row = 0; row < pivoted->count && row * row_work < MOST_WORK; row++) {
        const double *left = residual_row(pivoted, row);
        for (int32_t place = 0; place < pivoted->count; place++) {
            if (fabs(left[place]) > 8 * NOISE) {
                return indefinite(pivoted, row);
            }
        }
    }
    return DC_OK;
}

static dc_status eliminate(pivoted_cholesky *pivoted, int32_t limit, int32_t *rank)
{
    const dense_kernels *kernels = pivoted->data->kernels;
    for (int32_t place = 0; place < pivoted->count; place++) {
        int32_t element = element_at(pivoted, place);
        pivoted->variances[place] = logdet_correlation(pivoted->data, element, element);
    }
    for (; pivoted->rank <= limit && pivoted->rank < pivoted->count; pivoted->rank++) {
        int32_t pivot = -1;
        TRY(choose_pivot(pivoted, &pivot));
        if (pivot < 0) {
            *rank = pivoted->rank;
            return pivoted->items == NULL ? check_remainder(pivoted) : DC_OK;
        }
        double *row = residual_row(pivoted, pivot);
        kernels->scale(row, 1 / sqrt(pivoted->variances[pivot]), pivoted->count);
        kernels->add_squares(pivoted->variances, row, -1, pivoted->count);
        pivoted->variances[pivot] = 0;
    }
    return DC_OK;
}

static dc_status find_rank(pivoted_cholesky *pivoted, int32_t limit, double most_work,
                           int32_t *rank)
{
    *rank = pivoted->count;
    limit = (int32_t)lesser(limit, sqrt(2 * most_work / (pivoted->count + 1)));
    arena memory = {0};
    pivoted->rows = dense_create(&memory, limit + 1, pivoted->count);
    pivoted->variances = ARENA_NEW(&memory, double, pivoted->count);
    dc_status status = arena_check(&memory);
    if (status == DC_OK) {
        status = eliminate(pivoted, limit, rank);
    }
    arena_free(&memory);
    return status;
}

dc_status logdet_find_rank(logdet *data)
{
    pivoted_cholesky pivoted = {.data = data, .count = data->base.n};
    TRY(find_rank(&pivoted, pivoted.count, MOST_WORK, &data->rank));
    data->noise = pivoted.noise;
    return DC_OK;
}

int32_t logdet_rank_among(const logdet *data, const int32_t *items, int32_t count, int32_t limit)
{
    pivoted_cholesky pivoted = {.data = data, .items = items, .count = count};
    int32_t rank = count;
    return find_rank(&pivoted, limit, MOST_WORK_IN_A_STEP, &rank) == DC_OK ? rank : count;
}
