/* Conditions on S, and finds the linear bounds by the variances and by Hadamard's inequality. */
#include "problems/logdet/majorant.h"

#include "numeric/reals.h"

void majorant_open(majorant *above, arena *memory, const logdet *data, vector_unit unit,
                   int32_t capacity)
{
    above->data = data;
    above->kernels = dense_kernels_for(unit);
    above->elements = ARENA_NEW(memory, int32_t, capacity);
    above->gains = ARENA_NEW(memory, double, capacity);
    above->squares[DC_IN] = ARENA_NEW(memory, double, dense_padded(capacity));
    above->squares[DC_OUT] = ARENA_NEW(memory, double, dense_padded(capacity));
    above->covariance = dense_create(memory, capacity, capacity);
    above->mixture = dense_create(memory, capacity, capacity);
    above->whitener = dense_create(memory, capacity, capacity);
    above->panel = dense_create(memory, DENSE_PANEL, capacity);
    above->features =
        dense_create(memory, data->dimension <= capacity ? data->dimension : 0, capacity);
    above->leverages = ARENA_NEW(memory, double, capacity);
}

/* Packs the working matrices for a size, so that small ones stay in the cache. */
static void set_size(majorant *above, int32_t count)
{
    size_t stride = (size_t)dense_padded(count);
    above->count = count;
    above->covariance.stride = stride;
    above->mixture.stride = stride;
    above->panel.stride = stride;
}

/* Elimination is exact for a matrix whose entries are each off by a few roundings. This much on the
   diagonal outweighs those on any set of the interval, and so only raises its determinant. */
static double diagonal_margin(const logdet *data, const dc_interval *interval)
{
    int32_t largest_set = interval->now.in_count + interval_most_to_add(interval);
    return rounding_error(interval->now.in_count + data->dimension + 4, largest_set);
}

static void score_forced(majorant *above, const dc_interval *interval, dense factor)
{
    above->forced_score = above->data->offset;
    above->forced_magnitude = fabs(above->data->offset);
    for (int32_t place = 0; place < interval->now.in_count; place++) {
        double weight = above->data->weights[interval->order[place]];
        above->forced_score += weight;
        above->forced_magnitude += fabs(weight);
    }
    /* No correlation matrix has a determinant above 1. */
    double log_det = lesser(cholesky_log_det(factor, interval->now.in_count), 0);
    above->forced_score += log_det;
    above->forced_magnitude -= log_det;
}

/* Writes the upper triangle of R[items], and zeros elsewhere. */
static void gather(const logdet *data, const int32_t *items, int32_t count, dense matrix)
{
    dense_clear(matrix, count, count);
    for (int32_t row = 0; row < count; row++) {
        for (int32_t column = row; column < count; column++) {
            dense_row(matrix, row)[column] = logdet_correlation(data, items[row], items[column]);
        }
    }
}

bool majorant_condition(majorant *above, const dc_interval *interval)
{
    int32_t forced = interval->now.in_count;
    int32_t top = interval->now.top_count;
    dense joint = {above->whitener.values, (size_t)dense_padded(top)};
    gather(above->data, interval->order, top, joint);
    double margin = diagonal_margin(above->data, interval);
    for (int32_t place = 0; place < top; place++) {
        dense_row(joint, place)[place] += margin;
    }
    if (!cholesky_eliminate(above->kernels, joint, top, forced)) {
        return false;
    }
    score_forced(above, interval, joint);
    set_size(above, top - forced);
    dense_clear(above->covariance, above->count, above->count);
    above->largest_entry = 0;
    for (int32_t row = 0; row < above->count; row++) {
        above->elements[row] = interval->order[forced + row];
        for (int32_t column = row; column < above->count; column++) {
            double entry = dense_row(joint, forced + row)[forced + column];
            dense_row(above->covariance, row)[column] = entry;
            dense_row(above->covariance, column)[row] = entry;
            above->largest_entry = greater(above->largest_entry, fabs(entry));
        }
    }
    above->whitener.stride = above->covariance.stride;
    above->forced_magnitude *= forced + 4;
    return above->forced_score > -INFINITY;
}

void majorant_use_variances(majorant *above)
{
    /* A design's variances may be lost in rounding, but its sets are never singular. */
    double singular = above->data->scales == NULL ? SINGULAR_VARIANCE / 2 : 0;
    above->constant = above->forced_score + rounding_error(1, above->forced_magnitude);
    for (int32_t place = 0; place < above->count; place++) {
        double variance = dense_row(above->covariance, place)[place];
        double weight = above->data->weights[above->elements[place]];
        if (variance <= singular || weight == -INFINITY) {
            above->gains[place] = -INFINITY;
            continue;
        }
        double loss = log(lesser(variance, 1));
        above->gains[place] = weight + loss + rounding_error(4, fabs(weight) - loss);
    }
}

/* The upper triangle of C diag(masses in) C + diag(masses out). */
static void mix(majorant *above, double *const masses[2])
{
    int32_t count = above->count;
    int32_t width = dense_padded(count);
    dense_clear(above->mixture, count, count);
    for (int32_t first = 0; first < count; first += DENSE_PANEL) {
        int32_t rows = dense_panel_rows(first, count);
        for (int32_t row = 0; row < rows; row++) {
            const double *entries = dense_row(above->covariance, first + row);
            double *weighted = dense_row(above->panel, row);
            for (int32_t column = 0; column < count; column++) {
                weighted[column] = -masses[DC_IN][column] * entries[column];
            }
            dense_row(above->mixture, first + row)[first + row] = masses[DC_OUT][first + row];
        }
        int32_t left = first / DENSE_PADDING * DENSE_PADDING;
        above->kernels->subtract_product(
            dense_from(above->mixture, first, left),
            (coefficients){above->panel.values, above->panel.stride, 1},
            dense_from(above->covariance, 0, left), rows, count, width - left);
    }
}

static void measure_columns(majorant *above)
{
    const dense_kernels *kernels = above->kernels;
    int32_t count = above->count;
    int32_t width = dense_padded(count);
    dense_column_squares(kernels, above->whitener, count, width, above->squares[DC_OUT]);
    memset(above->squares[DC_IN], 0, (size_t)width * sizeof(double));
    for (int32_t first = 0; first < count; first += DENSE_PANEL) {
        int32_t rows = dense_panel_rows(first, count);
        coefficients left = {dense_row(above->whitener, first), above->whitener.stride, 1};
        dense_clear(above->panel, rows, count);
        kernels->subtract_product(above->panel, left, above->covariance, rows, first + rows, width);
        for (int32_t row = 0; row < rows; row++) {
            kernels->add_squares(above->squares[DC_IN], dense_row(above->panel, row), 1, width);
        }
    }
}

/* W is exact as it is stored, so only the product W C and the sums below have errors. */
static void apply_hadamard(majorant *above)
{
    int32_t count = above->count;
    double total_length = 0;
    for (int32_t place = 0; place < count; place++) {
        total_length += sqrt(above->squares[DC_OUT][place]);
    }
    double length_error = rounding_error(count + 1, total_length * above->largest_entry);
    double sum = 0;
    double magnitude = 0;
    for (int32_t place = 0; place < count; place++) {
        double weight = above->data->weights[above->elements[place]];
        double pivot = log(dense_row(above->whitener, place)[place]);
        double out = log(above->squares[DC_OUT][place]) / 2;
        double in = log(sqrt(above->squares[DC_IN][place]) + length_error);
        above->gains[place] = weight + in - out;
        sum += out - pivot;
        magnitude += 1 + fabs(weight) + fabs(pivot) + fabs(out) + fabs(in);
    }
    above->constant = above->forced_score + sum + rounding_error(count + 4, magnitude) +
                      rounding_error(1, above->forced_magnitude);
}

bool majorant_use_mixture(majorant *above, double *const masses[2])
{
    mix(above, masses);
    if (!cholesky_factor(above->kernels, above->mixture, above->count)) {
        return false;
    }
    cholesky_invert(above->kernels, above->mixture, above->count, above->whitener);
    measure_columns(above);
    apply_hadamard(above);
    return isfinite(above->constant);
}

double majorant_estimate(majorant *above, const int32_t *places, int32_t count)
{
    double score = above->forced_score;
    dense_clear(above->mixture, count, count);
    for (int32_t row = 0; row < count; row++) {
        const double *entries = dense_row(above->covariance, places[row]);
        score += above->data->weights[above->elements[places[row]]];
        for (int32_t column = row; column < count; column++) {
            dense_row(above->mixture, row)[column] = entries[places[column]];
        }
    }
    return cholesky_factor(above->kernels, above->mixture, count)
               ? score + cholesky_log_det(above->mixture, count)
               : -INFINITY;
}
