/* The oracle of maximum-entropy sampling: ln det of a principal submatrix. */
#include "core/digest.h"
#include "core/text.h"
#include "interval/interval.h"
#include "numeric/reals.h"
#include "problems/logdet/linx.h"
#include "problems/logdet/logdet.h"

#include <dc/logdet.h>

#include <stdio.h>

/* ---- The numerical rank, and whether the matrix is positive semidefinite ----

   Cholesky factorisation that always takes the largest variance left, and so reveals the rank
   (Higham, Accuracy and Stability of Numerical Algorithms, section 10.3). */

/* What is left past the rank may be this large, as in a matrix made in single precision. */
static const double NOISE = 1e-4;

/* Multiplications to spend in a solver's step. */
static const double MOST_WORK_IN_A_STEP = 5e7;

typedef struct pivoted_cholesky {
    const logdet *data;
    const int32_t *items;
    int32_t count;
    int32_t rank;
    double noise;
    dense rows;
    double *variances;
    bool *checked; /* by place: it was a pivot, or its remainder was read */
    int32_t checked_count;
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

static void mark_checked(pivoted_cholesky *pivoted, int32_t place)
{
    pivoted->checked[place] = true;
    pivoted->checked_count++;
}

/* The unchecked place that the pivots explain best, where a fault harms a bound most. */
static int32_t least_unchecked(const pivoted_cholesky *pivoted)
{
    int32_t least = -1;
    for (int32_t place = 0; place < pivoted->count; place++) {
        if (!pivoted->checked[place] &&
            (least < 0 || pivoted->variances[place] < pivoted->variances[least])) {
            least = place;
        }
    }
    return least;
}

/* No covariance that is left may pass the geometric mean of the two variances that are left. */
static dc_status check_remainder(pivoted_cholesky *pivoted, double work)
{
    double row_work = (double)pivoted->count * (pivoted->rank + 16);
    for (int32_t done = 0; done * row_work < work && pivoted->checked_count < pivoted->count;
         done++) {
        int32_t row = least_unchecked(pivoted);
        const double *left = residual_row(pivoted, row);
        double variance = greater(pivoted->variances[row], 0);
        for (int32_t place = 0; place < pivoted->count; place++) {
            double excess =
                fabs(left[place]) - sqrt(variance * greater(pivoted->variances[place], 0));
            if (excess > 8 * NOISE) {
                return indefinite(pivoted, row);
            }
            pivoted->noise = greater(pivoted->noise, excess);
        }
        mark_checked(pivoted, row);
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
            break;
        }
        double *row = residual_row(pivoted, pivot);
        kernels->scale(row, 1 / sqrt(pivoted->variances[pivot]), pivoted->count);
        kernels->add_squares(pivoted->variances, row, -1, pivoted->count);
        pivoted->variances[pivot] = 0;
        mark_checked(pivoted, pivot);
    }
    /* Where variance is left, pairs prove nothing of larger sets, so they get less time. */
    double share = pivoted->rank == *rank ? 1 : 0.125;
    return pivoted->items == NULL ? check_remainder(pivoted, share * tuning.logdet_check_work)
                                  : DC_OK;
}

static dc_status find_rank(pivoted_cholesky *pivoted, int32_t limit, double most_work,
                           int32_t *rank)
{
    *rank = pivoted->count;
    limit = (int32_t)lesser(limit, sqrt(2 * most_work / (pivoted->count + 1)));
    arena memory = {0};
    pivoted->rows = dense_create(&memory, limit + 2, pivoted->count);
    pivoted->checked = ARENA_NEW(&memory, bool, pivoted->count);
    pivoted->variances = ARENA_NEW(&memory, double, pivoted->count);
    dc_status status = arena_check(&memory);
    if (status == DC_OK) {
        status = eliminate(pivoted, limit, rank);
    }
    arena_free(&memory);
    return status;
}

/* Sets the rank and the noise; the rank is n if it is too costly to find. Fails, naming an element,
   on seeing that the matrix is indefinite, and leaves a note if it may still be. */
static dc_status logdet_find_rank(logdet *data)
{
    pivoted_cholesky pivoted = {.data = data, .count = data->base.n};
    TRY(find_rank(&pivoted, pivoted.count, tuning.logdet_check_work, &data->rank));
    data->noise = pivoted.noise;
    if (pivoted.rank == data->rank && pivoted.checked_count == pivoted.count) {
        return DC_OK;
    }
    return notes_add(&data->base.notes, &data->base.memory,
                     "The matrix is too large to be checked in full, so a bound is true only if it "
                     "is positive semidefinite. A thresholded kernel, or correlations from "
                     "incomplete data, may not be.");
}

/* The rank of R[items], or `count` if it is above `limit` or not found in some milliseconds. */
static int32_t logdet_rank_among(const logdet *data, const int32_t *items, int32_t count,
                                 int32_t limit)
{
    pivoted_cholesky pivoted = {.data = data, .items = items, .count = count};
    int32_t rank = count;
    return find_rank(&pivoted, limit, MOST_WORK_IN_A_STEP, &rank) == DC_OK ? rank : count;
}

/* ---- The oracle ---- */

/* How far two mirrored correlations may differ: a few roundings in single precision. */
static const double ASYMMETRY = 1e-6;

enum {
    MOST_ELEMENTS = 50000, /* the matrix then takes 20 GB */

    /* More forced elements take too long to test in one go; the search then finds out. */
    MOST_EXPLAINED = 512
};

static void explain_rank(const logdet *data, int32_t rank, bool narrowed, int32_t size,
                         char *reason, size_t room)
{
    if (data->noise > SINGULAR_VARIANCE && !narrowed) {
        (void)snprintf(reason, room,
                       "the matrix has rank %d above its noise, which is under %s of the diagonal; "
                       "add that to choose %d",
                       rank, number_text(1 / pow(10, floor(-log10(data->noise)))), size);
    } else {
        (void)snprintf(reason, room, "the matrix has rank %d%s, so any %d elements are singular",
                       rank, narrowed ? " without the forbidden elements" : "", size);
    }
}

static bool explain_infeasible(const dc_oracle *oracle, const dc_interval *interval, char *reason,
                               size_t size)
{
    const logdet *data = logdet_of(oracle);
    const interval_mark *now = &interval->now;
    int32_t fewest = now->in_count + interval_fewest_to_add(interval);
    int32_t rank = data->rank;
    bool narrowed = fewest <= rank && now->top_count < oracle->n;
    if (narrowed) {
        rank = logdet_rank_among(data, interval->order, now->top_count, fewest);
    }
    if (fewest > rank) {
        explain_rank(data, rank, narrowed, fewest, reason, size);
        return true;
    }
    double score = 0;
    if (now->in_count > MOST_EXPLAINED ||
        oracle_score_by_slices(oracle, interval->order, now->in_count, &score) != DC_OK ||
        score > -INFINITY) {
        return false;
    }
    (void)snprintf(reason, size, "the submatrix of the forced elements is singular");
    return true;
}

static const oracle_family covariance_family = {
    .kind = "logdet",
    .score = oracle_score_by_slices,
    .score_slice = covariance_score_slice,
    .cursor = &variance_cursor_ops,
    .registry = &logdet_registry,
    .explain_infeasible = explain_infeasible,
    .fold = logdet_fold,
    .linear_bound = &logdet_linear_bound,
};

static dc_status check_entries(int32_t n, const double *matrix)
{
    for (int32_t row = 0; row < n; row++) {
        const double *entries = matrix + (size_t)row * (size_t)n;
        for (int32_t column = 0; column < n; column++) {
            if (!isfinite(entries[column])) {
                return FAIL(DC_ERROR_ARGUMENT, "the matrix has %s in row %d, column %d",
                            isnan(entries[column]) ? "NaN" : "an infinite entry", row, column);
            }
        }
        if (entries[row] < 0) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "the matrix is not positive semidefinite: row %d has %s on the diagonal",
                        row, number_text(entries[row]));
        }
    }
    return DC_OK;
}

static dc_status set_correlation(logdet *data, const double *matrix, int32_t row, int32_t column)
{
    size_t n = (size_t)data->base.n;
    double upper = matrix[(size_t)row * n + (size_t)column];
    double lower = matrix[(size_t)column * n + (size_t)row];
    double scale = sqrt(matrix[(size_t)row * (n + 1)]) * sqrt(matrix[(size_t)column * (n + 1)]);
    if (fabs(upper - lower) > ASYMMETRY * scale) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "the matrix is not symmetric: row %d, column %d has %s, and its mirror has %s",
                    row, column, number_text(upper), number_text(lower));
    }
    double correlation = upper == 0 && lower == 0 ? 0 : (upper + (lower - upper) / 2) / scale;
    if (fabs(correlation) > 1 + 4 * ASYMMETRY) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "the matrix is not positive semidefinite: the entry %s in row %d, column %d is "
                    "larger than their diagonal entries allow",
                    number_text(upper), row, column);
    }
    dense_row(data->correlations, row)[column] = correlation;
    dense_row(data->correlations, column)[row] = correlation;
    return DC_OK;
}

static dc_status fill(logdet *data, const double *matrix)
{
    int32_t n = data->base.n;
    data->kernels = dense_kernels_for(VECTOR_BEST);
    data->base.warm_start_size = linx_warm_start_size(n);
    data->weights = ARENA_NEW(&data->base.memory, double, n);
    data->correlations = dense_create(&data->base.memory, n, n);
    TRY(arena_check(&data->base.memory));
    TRY(check_entries(n, matrix));
    for (int32_t row = 0; row < n; row++) {
        double variance = matrix[(size_t)row * ((size_t)n + 1)];
        data->weights[row] = variance > 0 ? log(variance) : -INFINITY;
        dense_row(data->correlations, row)[row] = variance > 0;
        for (int32_t column = row + 1; column < n; column++) {
            TRY(set_correlation(data, matrix, row, column));
        }
    }
    return logdet_find_rank(data);
}

dc_status dc_logdet_create(int32_t n, const double *matrix, dc_oracle **out)
{
    REQUIRE_OUT(out);
    if (n > MOST_ELEMENTS) {
        return FAIL(DC_ERROR_ARGUMENT, "a covariance matrix has at most %d rows, not %d",
                    MOST_ELEMENTS, n);
    }
    if (n > 0) {
        REQUIRE(matrix);
    }
    logdet *data = NULL;
    TRY(oracle_create(&covariance_family, sizeof *data, n, DC_MAXIMIZE, &data));
    data->base.digest = digest_row(0, 0, matrix, (int64_t)n * n);
    return oracle_finish(&data->base, fill(data, matrix), out);
}
