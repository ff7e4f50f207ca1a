/* Linear bounds at a cost that is linear in n, for large problems and for terms of a sum.

   The factorisation bound (Nikolov, 2015), of low rank and with Hadamard's inequality in place of
   the trace. Some steps of Cholesky's method, on pivots called landmarks, give R = G'G + E with E
   positive semidefinite. For orthonormal directions q_l and any 0 <= b_l < 1,

       ln det R[S] <= -(the sum of ln(1 - b_l)) + the sum over S of ln v_j,
       v_j = 1 - the sum of b_l (q_l . g_j)^2,

   as shrinking every column of [G; root of E] along q_l by the root of 1 - b_l lowers no Gram
   determinant by more than that factor, and leaves columns of squared length v_j. For a fractional
   set x the best directions are the leading eigenvectors of the sum of x_j g_j g_j' / v_j, and with
   their eigenvalues m_l, b_l = max(1 - 1 / m_l, 0). A round makes one step of orthogonal iteration.

   A design that takes at least as many rows as it has features uses natural.c instead. */
#include "dual/linear_bound.h"
#include "numeric/reals.h"
#include "problems/logdet/majorant.h"

/* Keeps 1 - b_l well above the rounding errors. */
static const double LARGEST_EIGENVALUE = 1e9;

/* The natural bound cannot pause, so it may take only so many slices' work. */
enum {
    NATURAL_SLICES = 8
};

/* Arrays go by place in T. */
typedef struct low_rank {
    const logdet *data;
    const dense_kernels *kernels;
    int32_t count; /* of T */
    double ridge;  /* on the diagonal of R */

    int32_t most_landmarks;
    int32_t landmarks;
    dense factor; /* G */

    int32_t direction_count;
    dense directions;
    dense projections; /* of each column of G on each direction, negated */
    double *shrinks;   /* b */
    double *variances; /* v; while G is made, the diagonal of E */
    double *masses;    /* x / v */
    double *scratch;

    bool may_be_natural;
    bool is_natural;
    majorant natural;
} low_rank;

static dc_status open_low_rank(void *state, arena *memory, const dc_oracle *oracle,
                               vector_unit unit)
{
    low_rank *bound = state;
    const logdet *data = bound->data = logdet_of(oracle);
    int32_t n = oracle->n;
    bound->kernels = dense_kernels_for(unit);
    double affordable = 1 + (double)tuning.logdet_factor_entries / (n + 1);
    bound->most_landmarks = (int32_t)lesser(lesser(tuning.logdet_landmarks, n), affordable);
    int32_t directions = (int32_t)lesser(tuning.logdet_directions, bound->most_landmarks);
    bound->factor = dense_create(memory, bound->most_landmarks, n);
    bound->directions = dense_create(memory, directions, bound->most_landmarks);
    bound->projections = dense_create(memory, directions, n);
    bound->shrinks = ARENA_NEW(memory, double, directions);
    bound->variances = ARENA_NEW(memory, double, n);
    bound->masses = ARENA_NEW(memory, double, n);
    bound->scratch = ARENA_NEW(memory, double, dense_padded(n));
    double natural_work = (double)n * data->dimension * data->dimension;
    bound->may_be_natural = data->scales != NULL && data->dimension <= n &&
                            natural_work <= NATURAL_SLICES * (double)tuning.logdet_slice_work;
    if (bound->may_be_natural) {
        majorant_open_natural(&bound->natural, memory, data, unit);
    }
    return DC_OK;
}

/* ---- The factor ---- */

/* A ridge only raises determinants. This one outweighs, on any set together with the landmarks, the
   rounding of the factor and of the entries. A covariance matrix is accepted with the errors of
   single precision, or the noise that its constructor saw. */
static double ridge_for(const low_rank *bound, const dc_interval *interval)
{
    const logdet *data = bound->data;
    double order = interval->now.in_count + interval_most_to_add(interval) + bound->most_landmarks;
    double entry_error = data->scales == NULL ? greater(FLT_EPSILON, data->noise) : 0;
    return order * (entry_error + rounding_error(bound->most_landmarks + data->dimension + 8, 2));
}

/* Pivots on the largest variance left. Returns false if that is not worth a row. */
static bool add_landmark(low_rank *bound, const int32_t *elements)
{
    int32_t pivot = 0;
    for (int32_t place = 1; place < bound->count; place++) {
        pivot = bound->variances[place] > bound->variances[pivot] ? place : pivot;
    }
    if (bound->variances[pivot] <= 16 * bound->ridge) {
        return false;
    }
    dense row = dense_from(bound->factor, bound->landmarks, 0);
    dense_clear(row, 1, bound->count);
    for (int32_t place = 0; place < bound->count; place++) {
        row.values[place] = logdet_correlation(bound->data, elements[pivot], elements[place]);
    }
    row.values[pivot] += bound->ridge;
    for (int32_t first = 0; first < bound->landmarks; first += BAND_ROWS) {
        dense band = dense_from(bound->factor, first, 0);
        bound->kernels->subtract_product(row, dense_columns(band, pivot), band, 1,
                                         band_rows(first, bound->landmarks),
                                         dense_padded(bound->count));
    }
    bound->kernels->scale(row.values, 1 / sqrt(row.values[pivot]), bound->count);
    bound->kernels->add_squares(bound->variances, row.values, -1, bound->count);
    bound->landmarks++;
    return true;
}

/* A set of k elements has no more than k eigenvalues to shrink. */
static void start_directions(low_rank *bound, double size)
{
    bound->direction_count =
        (int32_t)lesser(lesser(tuning.logdet_directions, bound->landmarks), ceil(size));
    dense_clear(bound->directions, bound->direction_count, bound->most_landmarks);
    for (int32_t i = 0; i < bound->direction_count; i++) {
        dense_row(bound->directions, i)[i] = 1;
    }
    for (int32_t place = 0; place < bound->count; place++) {
        bound->variances[place] = 1;
    }
}

static dc_status make_factor(low_rank *bound, search_node *node)
{
    const int32_t *elements = node->interval->order;
    TASK (node) {
        bound->ridge = ridge_for(bound, node->interval);
        bound->landmarks = 0;
        for (int32_t place = 0; place < bound->count; place++) {
            bound->variances[place] =
                logdet_correlation(bound->data, elements[place], elements[place]);
        }
        while (bound->landmarks < bound->most_landmarks && add_landmark(bound, elements)) {
            YIELD_AFTER(node, (int64_t)bound->count * (bound->landmarks + bound->data->dimension));
        }
    }
    return DC_OK;
}

/* ---- A round ---- */

/* Multiplies a direction by the sum of x g g' / v, and makes it orthonormal to those before it. */
static void turn_direction(low_rank *bound, int32_t index)
{
    const dense_kernels *kernels = bound->kernels;
    double *direction = dense_row(bound->directions, index);
    const double *projections = dense_row(bound->projections, index);
    int32_t width = dense_padded(bound->count);
    int32_t length = dense_padded(bound->landmarks);
    for (int32_t place = 0; place < width; place++) {
        bound->scratch[place] =
            place < bound->count ? bound->masses[place] * projections[place] : 0;
    }
    for (int32_t row = 0; row < bound->landmarks; row++) {
        direction[row] = kernels->dot(bound->scratch, dense_row(bound->factor, row), width);
    }
    for (int32_t step = 0; step < 2 * index; step++) {
        const double *other = dense_row(bound->directions, step % index);
        kernels->add_scaled(direction, other, -kernels->dot(direction, other, length), length);
    }
    double square = kernels->dot(direction, direction, length);
    kernels->scale(direction, square > FLT_MIN ? 1 / sqrt(square) : 0, length);
}

/* Projects on a panel of directions, and sets their shrinks. */
static void project(low_rank *bound, int32_t first)
{
    int32_t rows = dense_panel_rows(first, bound->direction_count);
    dense target = dense_from(bound->projections, first, 0);
    dense_clear(target, rows, bound->count);
    for (int32_t band = 0; band < bound->landmarks; band += BAND_ROWS) {
        coefficients left = {dense_row(bound->directions, first) + band, bound->directions.stride,
                             1};
        bound->kernels->subtract_product(target, left, dense_from(bound->factor, band, 0), rows,
                                         band_rows(band, bound->landmarks),
                                         dense_padded(bound->count));
    }
    for (int32_t row = 0; row < rows; row++) {
        const double *projections = dense_row(target, row);
        double eigenvalue = 0;
        for (int32_t place = 0; place < bound->count; place++) {
            eigenvalue += bound->masses[place] * projections[place] * projections[place];
        }
        bound->shrinks[first + row] = 1 - 1 / lesser(greater(eigenvalue, 1), LARGEST_EIGENVALUE);
    }
}

/* Gershgorin's bound on the eigenvalues of Q Q'. Directions that are divided by its root shrink no
   more than orthonormal ones would. */
static double overlap_of_directions(const low_rank *bound)
{
    double overlap = 1;
    for (int32_t row = 0; row < bound->direction_count; row++) {
        double sum = 0;
        for (int32_t other = 0; other < bound->direction_count; other++) {
            sum += fabs(bound->kernels->dot(dense_row(bound->directions, row),
                                            dense_row(bound->directions, other),
                                            dense_padded(bound->landmarks)));
        }
        overlap = greater(overlap, sum);
    }
    return overlap + rounding_error(bound->direction_count * (bound->landmarks + 4.0), overlap);
}

static void write_line(low_rank *bound, const int32_t *elements, linear_bound *line)
{
    const logdet *data = bound->data;
    double overlap = overlap_of_directions(bound);
    double margin = rounding_error((bound->direction_count + 1.0) * (bound->landmarks + 8), 4);
    for (int32_t place = 0; place < bound->count; place++) {
        bound->variances[place] = 1 + bound->ridge + margin;
    }
    double information = 0;
    for (int32_t i = 0; i < bound->direction_count; i++) {
        bound->kernels->add_squares(bound->variances, dense_row(bound->projections, i),
                                    -bound->shrinks[i] / overlap, bound->count);
        information -= log(1 - bound->shrinks[i]);
    }
    line->constant = data->offset + information +
                     rounding_error(bound->direction_count + 4, fabs(data->offset) + information);
    for (int32_t place = 0; place < bound->count; place++) {
        double weight = data->weights[elements[place]];
        bound->variances[place] = greater(bound->variances[place], margin);
        double loss = log(bound->variances[place]);
        line->gains[elements[place]] =
            weight > -INFINITY ? weight + loss + rounding_error(4, fabs(weight) + fabs(loss))
                               : weight;
    }
}

static dc_status draw_factorisation(low_rank *bound, search_node *node, linear_bound *line)
{
    const int32_t *elements = node->interval->order;
    int32_t i = 0;
    TASK (node, i) {
        for (int32_t place = 0; place < bound->count; place++) {
            bound->masses[place] = line->shares[elements[place]] / bound->variances[place];
        }
        for (i = 0; line->round > 0 && i < bound->direction_count; i++) {
            turn_direction(bound, i);
            YIELD_AFTER(node, (int64_t)bound->count * bound->landmarks);
        }
        for (i = 0; i < bound->direction_count; i += DENSE_PANEL) {
            project(bound, i);
            YIELD_AFTER(node, DENSE_PANEL * (int64_t)bound->count * bound->landmarks);
        }
    }
    write_line(bound, elements, line);
    return DC_OK;
}

static void draw_natural(low_rank *bound, const dc_interval *interval, linear_bound *line)
{
    majorant *above = &bound->natural;
    above->count = interval_free_count(interval);
    for (int32_t i = 0; i < above->count; i++) {
        bound->masses[i] = line->shares[interval_free_items(interval)[i]];
    }
    bool regular = majorant_use_information(above, interval, bound->masses);
    line->constant = regular ? above->constant : INFINITY;
    for (int32_t place = 0; place < bound->count; place++) {
        int32_t i = place - interval->now.in_count;
        line->gains[interval->order[place]] = i >= 0 ? above->gains[i] : 0;
    }
}

static double fractional_size(const dc_interval *interval, const double *shares)
{
    double size = 0;
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        size += shares[interval->order[place]];
    }
    return size;
}

static dc_status draw_low_rank(void *state, search_node *node, linear_bound *line)
{
    low_rank *bound = state;
    const dc_interval *interval = node->interval;
    TASK (node) {
        YIELD(node);
        if (line->round == 0) {
            bound->count = interval->now.top_count;
            bound->is_natural =
                bound->may_be_natural &&
                fractional_size(interval, line->shares) + 0.5 >= bound->data->dimension;
        }
        if (bound->is_natural) {
            draw_natural(bound, interval, line);
            return DC_OK;
        }
        if (line->round == 0) {
            AWAIT(make_factor(bound, node));
            start_directions(bound, fractional_size(interval, line->shares));
        }
        AWAIT(draw_factorisation(bound, node, line));
    }
    return DC_OK;
}

const linear_bound_ops logdet_linear_bound = {sizeof(low_rank), open_low_rank, draw_low_rank, NULL};
