/* The natural bound for designs (Welch, 1982). As ln det is concave, for any triangular W

       ln det M <= trace(W M W') - d - 2 ln det W,

   and with M = I + the sum of x x' over a set, the right side is linear in the set. */
#include "numeric/reals.h"
#include "problems/logdet/majorant.h"

void majorant_open_natural(majorant *above, arena *memory, const logdet *data, vector_unit unit)
{
    int32_t n = data->base.n;
    above->data = data;
    above->kernels = dense_kernels_for(unit);
    above->gains = ARENA_NEW(memory, double, n);
    above->leverages = ARENA_NEW(memory, double, n);
    above->features = dense_create(memory, data->dimension, n);
    above->panel = dense_create(memory, 1, n);
    above->mixture = dense_create(memory, data->dimension, data->dimension);
    above->whitener = dense_create(memory, data->dimension, data->dimension);
}

static void gather_features(majorant *above, const dc_interval *interval)
{
    dense_clear(above->features, above->data->dimension, interval->now.top_count);
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        const double *row = dense_row(above->data->features, interval->order[place]);
        for (int32_t feature = 0; feature < above->data->dimension; feature++) {
            dense_row(above->features, feature)[place] = row[feature];
        }
    }
}

static void sum_information(majorant *above, const dc_interval *interval, const double *shares,
                            dense information)
{
    int32_t dimension = above->data->dimension;
    int32_t width = dense_padded(interval->now.top_count);
    double *weighted = above->panel.values;
    dense_set_identity(information, dimension);
    for (int32_t row = 0; row < dimension; row++) {
        memcpy(weighted, dense_row(above->features, row), (size_t)width * sizeof *weighted);
        for (int32_t place = 0; place < above->count; place++) {
            weighted[interval->now.in_count + place] *= shares[place];
        }
        for (int32_t column = row; column < dimension; column++) {
            dense_row(information, row)[column] +=
                above->kernels->dot(weighted, dense_row(above->features, column), width);
        }
    }
}

/* Writes |W x|^2 for each row x of the top, and returns the sum of the squares of W. */
static double find_leverages(majorant *above, int32_t top, dense whitener)
{
    const dense_kernels *kernels = above->kernels;
    double squares = 0;
    memset(above->leverages, 0, (size_t)top * sizeof *above->leverages);
    for (int32_t row = 0; row < above->data->dimension; row++) {
        const double *entries = dense_row(whitener, row);
        dense_clear(above->panel, 1, top);
        kernels->subtract_product(above->panel, (coefficients){entries, 0, 1}, above->features, 1,
                                  row + 1, dense_padded(top));
        kernels->add_squares(above->leverages, above->panel.values, 1, top);
        squares += kernels->dot(entries, entries, (int32_t)whitener.stride);
    }
    return squares;
}

static void apply_tangent(majorant *above, const dc_interval *interval, dense whitener)
{
    const logdet *data = above->data;
    int32_t forced = interval->now.in_count;
    double trace = find_leverages(above, interval->now.top_count, whitener);

    /* This times |x| bounds the error in |W x|, and 1 / scale is above |x|. */
    double length_error = rounding_error(2 * data->dimension + 4, sqrt(trace));
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        double length =
            sqrt(above->leverages[place]) + length_error / data->scales[interval->order[place]];
        if (place < forced) {
            trace += length * length;
        } else {
            above->gains[place - forced] =
                length * length + logdet_linear(data, interval->order[place]);
        }
    }
    double magnitude = fabs(data->offset) + trace + data->dimension + data->base.cancelled;
    for (int32_t row = 0; row < data->dimension; row++) {
        magnitude += 2 * fabs(log(dense_row(whitener, row)[row]));
    }
    above->constant = data->offset + logdet_linear_total(data, interval->order, forced) + trace -
                      data->dimension - cholesky_log_det(whitener, data->dimension) +
                      rounding_error(2 * data->dimension + forced + 4, magnitude);
}

bool majorant_use_information(majorant *above, const dc_interval *interval, const double *shares)
{
    int32_t dimension = above->data->dimension;
    dense information = {above->mixture.values, (size_t)dense_padded(dimension)};
    dense whitener = {above->whitener.values, information.stride};
    gather_features(above, interval);
    sum_information(above, interval, shares, information);
    if (!cholesky_factor(above->kernels, information, dimension)) {
        return false;
    }
    cholesky_invert(above->kernels, information, dimension, whitener);
    apply_tangent(above, interval, whitener);
    return isfinite(above->constant);
}
