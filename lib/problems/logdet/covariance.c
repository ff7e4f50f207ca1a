/* The oracle of maximum-entropy sampling: ln det of a principal submatrix. */
#include "core/digest.h"
#include "core/text.h"
#include "interval/interval.h"
#include "numeric/reals.h"
#include "problems/logdet/linx.h"
#include "problems/logdet/rank.h"

#include <dc/logdet.h>

#include <stdio.h>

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
