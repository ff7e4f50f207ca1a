/* The oracle of D-optimal design. With the rows X of a set divided by the root of the ridge, its
   value is d ln ridge + ln det(I + X'X), and det(I + X'X) = det(I + X X'). */
#include "core/digest.h"
#include "core/text.h"
#include "numeric/reals.h"
#include "problems/logdet/linx.h"
#include "problems/logdet/logdet.h"

#include <dc/logdet.h>

/* A row's squared length over the ridge stays below this, so that sums of them are finite. */
static const double LARGEST_SQUARE = 1e200;

/* Variances are found by subtraction, which loses about as many digits as that ratio has. */
static const double LARGEST_SQUARE_FOR_VARIANCES = 1e5;

static const oracle_family family_by_information = {.kind = "design",
                                                    .score = oracle_score_by_slices,
                                                    .score_slice = design_score_slice,
                                                    .cursor = &information_cursor_ops,
                                                    .registry = &logdet_registry,
                                                    .fold = logdet_fold,
                                                    .linear_bound = &logdet_linear_bound};

static const oracle_family family_by_variances = {.kind = "design",
                                                  .score = oracle_score_by_slices,
                                                  .score_slice = design_score_slice,
                                                  .cursor = &variance_cursor_ops,
                                                  .registry = &logdet_registry,
                                                  .fold = logdet_fold,
                                                  .linear_bound = &logdet_linear_bound};

static dc_status copy_row(logdet *data, const double *features, double ridge, int32_t row,
                          double *square)
{
    double *copy = dense_row(data->features, row);
    for (int32_t column = 0; column < data->dimension; column++) {
        double feature = features[(size_t)row * (size_t)data->dimension + (size_t)column];
        if (!isfinite(feature)) {
            return FAIL(DC_ERROR_ARGUMENT, "the features have %s in row %d, column %d",
                        isnan(feature) ? "NaN" : "an infinite entry", row, column);
        }
        copy[column] = feature / sqrt(ridge);
    }
    *square = data->kernels->dot(copy, copy, (int32_t)data->features.stride);
    if (*square > LARGEST_SQUARE) {
        return FAIL(DC_ERROR_ARGUMENT, "the features in row %d are too large for the ridge %s", row,
                    number_text(ridge));
    }
    data->weights[row] = log1p(*square);
    data->scales[row] = 1 / sqrt(1 + *square);
    return DC_OK;
}

static dc_status fill(logdet *data, int32_t dimension, const double *features, double ridge)
{
    int32_t n = data->base.n;
    data->base.monotone = true;
    data->base.warm_start_size = linx_warm_start_size(n);
    data->kernels = dense_kernels_for(VECTOR_BEST);
    data->offset = dimension * log(ridge);
    data->rank = n;
    data->dimension = dimension;
    data->weights = ARENA_NEW(&data->base.memory, double, n);
    data->scales = ARENA_NEW(&data->base.memory, double, n);
    data->features = dense_create(&data->base.memory, n, dimension);
    TRY(arena_check(&data->base.memory));
    double largest = 0;
    for (int32_t row = 0; row < n; row++) {
        double square = 0;
        TRY(copy_row(data, features, ridge, row, &square));
        largest = greater(largest, square);
    }
    if (dimension > tuning.logdet_few_features && largest <= LARGEST_SQUARE_FOR_VARIANCES) {
        data->base.family = &family_by_variances;
    }
    return DC_OK;
}

dc_status dc_design_create(int32_t n, int32_t dimension, const double *features, double ridge,
                           dc_oracle **out)
{
    REQUIRE_OUT(out);
    TRY(check_element_count("features", dimension));
    if (n > 0 && dimension > 0) {
        REQUIRE(features);
    }
    if (!(ridge > 0 && isfinite(ridge))) {
        return FAIL(DC_ERROR_ARGUMENT, "the ridge must be positive and finite, not %s",
                    number_text(ridge));
    }
    logdet *data = NULL;
    TRY(oracle_create(&family_by_information, sizeof *data, n, DC_MAXIMIZE, &data));
    data->base.digest =
        digest_row(0, 0, features, (int64_t)n * dimension) + digest_entry(1, 0, 0, ridge);
    return oracle_finish(&data->base, fill(data, dimension, features, ridge), out);
}
