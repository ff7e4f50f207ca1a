/* Builds the quadratic oracles. */
#include "core/digest.h"
#include "core/text.h"
#include "oracle/fold.h"
#include "problems/quadratic/sdp/semidefinite.h"

/* Larger data could overflow in products of sums. */
#define LARGEST_FIGURE 1e100

enum {
    HEADROOM = 4 /* sums up to so many times the magnitude stay exact */
};

static dc_status quadratic_digest(const dc_oracle *oracle, uint64_t *digest)
{
    const quadratic *problem = (const quadratic *)oracle;
    const compressed_matrix *pairs = &problem->pairs;
    *digest = digest_row(0, 0, problem->linear, oracle->n);
    for (int32_t line = 0; line < pairs->line_count; line++) {
        for (int64_t entry = pairs->starts[line]; entry < pairs->starts[line + 1]; entry++) {
            *digest += digest_entry(1, line, pairs->indices[entry], pairs->values[entry]);
        }
    }
    return DC_OK;
}

static dc_status fold_quadratics(sum_folding *sum, dc_oracle **out);

#define FAMILY(name)                                                                               \
    {                                                                                              \
        .kind = (name), .score = quadratic_score, .digest = quadratic_digest,                      \
        .cursor = &quadratic_cursor_ops, .registry = &quadratic_registry, .fold = fold_quadratics  \
    }

static const oracle_family quadratic_family = FAMILY("quadratic");
static const oracle_family max_cut_family = FAMILY("max-cut");
static const oracle_family graph_cut_family = FAMILY("graph-cut");

static accurate_sum line_sum(const compressed_matrix *matrix, int32_t line)
{
    accurate_sum total = {0};
    for (int64_t entry = matrix->starts[line]; entry < matrix->starts[line + 1]; entry++) {
        accurate_add(&total, matrix->values[entry]);
    }
    return total;
}

/* Adds up the entries with this index at the head of a line, and moves the head past them. */
static double take_equal(const compressed_matrix *matrix, int32_t line, int32_t index,
                         int64_t *head)
{
    accurate_sum total = {0};
    for (; *head < matrix->starts[line + 1] && matrix->indices[*head] == index; ++*head) {
        accurate_add(&total, matrix->values[*head]);
    }
    return accurate_total(total);
}

static int32_t head_index(const compressed_matrix *matrix, int32_t line, int64_t head)
{
    return head < matrix->starts[line + 1] ? matrix->indices[head] : INT32_MAX;
}

/* Adds a matrix and its transpose, off the diagonal. Only counts while `sum` has no entries. */
static void add_halves(const compressed_matrix *left, const compressed_matrix *right, double factor,
                       compressed_matrix *sum)
{
    int64_t count = 0;
    for (int32_t line = 0; line < left->line_count; line++) {
        int64_t heads[2] = {left->starts[line], right->starts[line]};
        for (;;) {
            int32_t index = head_index(left, line, heads[0]);
            int32_t other = head_index(right, line, heads[1]);
            index = other < index ? other : index;
            if (index == INT32_MAX) {
                break;
            }
            double value = factor * (take_equal(left, line, index, &heads[0]) +
                                     take_equal(right, line, index, &heads[1]));
            bool kept = value != 0 && index != line;
            if (kept && sum->values != NULL) {
                sum->indices[count] = index;
                sum->values[count] = value;
            }
            count += kept;
        }
        sum->starts[line + 1] = count;
    }
}

/* The pairs become `factor` times the sum of the matrix, whose lines rise, and its transpose. */
static dc_status store_pairs(quadratic *problem, const compressed_matrix *matrix, double factor,
                             arena *scratch)
{
    int32_t n = problem->base.n;
    arena *memory = &problem->base.memory;
    compressed_matrix transposed;
    TRY(matrix_transpose(matrix, scratch, &transposed));
    compressed_matrix *pairs = &problem->pairs;
    *pairs = (compressed_matrix){n, n, ARENA_NEW(memory, int64_t, n + 1), NULL, NULL};
    problem->linear = ARENA_NEW(memory, double, n);
    TRY(arena_check(memory));
    add_halves(matrix, &transposed, factor, pairs);
    pairs->indices = ARENA_NEW(memory, int32_t, pairs->starts[n]);
    pairs->values = ARENA_NEW(memory, double, pairs->starts[n]);
    TRY(arena_check(memory));
    add_halves(matrix, &transposed, factor, pairs);
    problem->pair_count = pairs->starts[n] / 2;
    return DC_OK;
}

static double typical_gain(const quadratic *problem)
{
    const compressed_matrix *pairs = &problem->pairs;
    int32_t n = problem->base.n;
    double typical = 0;
    for (int32_t element = 0; element < n; element++) {
        double squares = 0;
        for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
            squares += pairs->values[entry] * pairs->values[entry];
        }
        typical += sqrt(squares) / 2 / n;
    }
    return typical > 0 ? typical : problem->magnitude / greater(n, 1) + DBL_MIN;
}

/* Finds the signs, the size and the unit of the data. */
static void classify(quadratic *problem)
{
    const compressed_matrix *pairs = &problem->pairs;
    dc_oracle *base = &problem->base;
    bool balanced = true;
    accurate_sum everything = {0};
    base->monotone = true;
    for (int32_t element = 0; element < base->n; element++) {
        accurate_sum least_gain = {problem->linear[element], 0};
        problem->magnitude += fabs(problem->linear[element]);
        for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
            base->not_submodular |= pairs->values[entry] > 0;
            problem->magnitude += fabs(pairs->values[entry]) / 2;
            accurate_add(&least_gain, lesser(pairs->values[entry], 0));
        }
        base->monotone &= accurate_total(least_gain) >= 0;
        accurate_sum line = line_sum(pairs, element);
        accurate_add(&everything, problem->linear[element] + accurate_total(line) / 2);
        balanced &= line.error == 0 && line.sum == -2 * problem->linear[element];
    }
    problem->is_cut |= balanced;
    if (base->monotone) {
        base->ceiling = accurate_total(everything) + rounding_error(4, problem->magnitude);
    }
    problem->typical = typical_gain(problem);
    unit_finder finder = {0};
    unit_finder_add(&finder, pairs->values, (size_t)pairs->starts[base->n]);
    unit_finder_add(&finder, problem->linear, (size_t)base->n);
    base->unit = unit_finder_result(finder, HEADROOM * problem->magnitude);
    base->grain = unit_finder_grain(finder, HEADROOM * problem->magnitude);
    base->cancelled = base->unit == 0 ? problem->magnitude : 0;
    base->warm_start_size = semidefinite_warm_start_size(problem);
}

static dc_status check_figures(const char *noun, const char *owner, const double *figures,
                               int64_t count)
{
    for (int64_t i = 0; figures != NULL && i < count; i++) {
        if (!(fabs(figures[i]) <= LARGEST_FIGURE)) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "the %s of %s %lld is %s; it must be from -1e100 to 1e100", noun, owner,
                        (long long)i, isnan(figures[i]) ? "NaN" : number_text(figures[i]));
        }
    }
    return DC_OK;
}

static double diagonal_of(const compressed_matrix *matrix, int32_t line)
{
    for (int64_t entry = matrix->starts[line]; entry < matrix->starts[line + 1]; entry++) {
        if (matrix->indices[entry] == line) {
            return matrix->values[entry];
        }
    }
    return 0;
}

/* The user's function is factor * x'Qx + linear'x. */
static dc_status fill_from_matrix(quadratic *problem, const matrix_input *input, double factor,
                                  const double *linear, arena *scratch)
{
    bool selects = problem->base.family == &graph_cut_family;
    matrix_rule rule = {selects ? "similarity" : "value", "from -1e100 to 1e100", -LARGEST_FIGURE,
                        LARGEST_FIGURE, 0};
    TRY(check_figures(selects ? "relevance" : "linear term", "element", linear, problem->base.n));
    compressed_matrix columns;
    TRY(matrix_compress(input, &rule, scratch, &columns));
    TRY(store_pairs(problem, &columns, oracle_signed(&problem->base, factor), scratch));
    for (int32_t element = 0; element < problem->base.n; element++) {
        accurate_sum term = {linear != NULL ? linear[element] : 0, 0};
        if (selects && linear == NULL) {
            term = line_sum(&columns, element);
        }
        accurate_add(&term, factor * diagonal_of(&columns, element));
        problem->linear[element] = oracle_signed(&problem->base, accurate_total(term));
    }
    classify(problem);
    return DC_OK;
}

static dc_status create_from_matrix(const oracle_family *family, const matrix_input *input,
                                    double factor, const double *linear, int32_t sense,
                                    dc_oracle **out)
{
    TRY(matrix_check_shape(input));
    if (input->row_count != input->column_count) {
        return FAIL(DC_ERROR_ARGUMENT, "the matrix has %d rows and %d columns; it must be square",
                    input->row_count, input->column_count);
    }
    quadratic *problem = NULL;
    TRY(oracle_create(family, sizeof *problem, input->row_count, sense, &problem));
    arena scratch = {0};
    dc_status status = fill_from_matrix(problem, input, factor, linear, &scratch);
    arena_free(&scratch);
    return oracle_finish(&problem->base, status, out);
}

dc_status dc_quadratic_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                              const int32_t *rows, const int32_t *columns, const double *values,
                              const double *linear, int32_t sense, dc_oracle **out)
{
    REQUIRE_OUT(out);
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create_from_matrix(&quadratic_family, &input, 1, linear, sense, out);
}

dc_status dc_graph_cut_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                              const int32_t *rows, const int32_t *columns, const double *values,
                              const double *relevance, double redundancy, dc_oracle **out)
{
    REQUIRE_OUT(out);
    if (!(redundancy >= 0 && redundancy <= 1e30)) {
        return FAIL(DC_ERROR_ARGUMENT, "the redundancy is %s; it must be from 0 to 1e30",
                    isnan(redundancy) ? "NaN" : number_text(redundancy));
    }
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create_from_matrix(&graph_cut_family, &input, -redundancy, relevance, DC_MAXIMIZE, out);
}

static dc_status check_edges(const matrix_input *edges)
{
    for (int64_t edge = 0; edge < edges->entry_count; edge++) {
        int32_t tail = edges->rows[edge];
        int32_t head = edges->columns[edge];
        if (tail < 0 || tail >= edges->row_count || head < 0 || head >= edges->row_count) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "edge %lld joins %d and %d, but the %d vertices count from 0",
                        (long long)edge, tail, head, edges->row_count);
        }
    }
    return check_figures("weight", "edge", edges->values, edges->entry_count);
}

/* Unlike matrix_compress, this keeps parallel edges. */
static dc_status group_by_tail(const matrix_input *edges, arena *scratch, compressed_matrix *out)
{
    int32_t n = edges->row_count;
    *out = (compressed_matrix){n, n, ARENA_NEW(scratch, int64_t, n + 2),
                               ARENA_NEW(scratch, int32_t, edges->entry_count),
                               ARENA_NEW(scratch, double, edges->entry_count)};
    TRY(arena_check(scratch));
    for (int64_t edge = 0; edge < edges->entry_count; edge++) {
        out->starts[edges->rows[edge] + 2]++;
    }
    for (int32_t vertex = 0; vertex < n; vertex++) {
        out->starts[vertex + 2] += out->starts[vertex + 1];
    }
    for (int64_t edge = 0; edge < edges->entry_count; edge++) {
        int64_t place = out->starts[edges->rows[edge] + 1]++;
        out->indices[place] = edges->columns[edge];
        out->values[place] = edges->values != NULL ? edges->values[edge] : 1;
    }
    return DC_OK;
}

static dc_status fill_from_edges(quadratic *problem, const matrix_input *edges, arena *scratch)
{
    compressed_matrix by_tail;
    compressed_matrix by_head;
    TRY(check_edges(edges));
    TRY(group_by_tail(edges, scratch, &by_tail));
    TRY(matrix_transpose(&by_tail, scratch, &by_head));
    matrix_release(scratch, &by_tail);
    TRY(store_pairs(problem, &by_head, -2, scratch));
    for (int32_t vertex = 0; vertex < problem->base.n; vertex++) {
        problem->linear[vertex] = 0 - accurate_total(line_sum(&problem->pairs, vertex)) / 2;
    }
    problem->is_cut = true;
    classify(problem);
    return DC_OK;
}

dc_status dc_max_cut_create(int32_t vertex_count, int64_t edge_count, const int32_t *tails,
                            const int32_t *heads, const double *weights, dc_oracle **out)
{
    REQUIRE_OUT(out);
    TRY(check_element_count("vertices", vertex_count));
    if (edge_count < 0) {
        return FAIL(DC_ERROR_ARGUMENT, "the number of edges is %lld", (long long)edge_count);
    }
    if (edge_count > 0) {
        REQUIRE(tails);
        REQUIRE(heads);
    }
    quadratic *problem = NULL;
    TRY(oracle_create(&max_cut_family, sizeof *problem, vertex_count, DC_MAXIMIZE, &problem));
    matrix_input edges = {vertex_count, vertex_count, edge_count, tails, heads, weights};
    arena scratch = {0};
    dc_status status = fill_from_edges(problem, &edges, &scratch);
    arena_free(&scratch);
    return oracle_finish(&problem->base, status, out);
}

/* ---- Folding a sum ---- */

/* Lists each term's pairs once, in the line of their lower element. Equal pairs stay apart. */
static void list_pairs(const sum_folding *sum, compressed_matrix *upper)
{
    int64_t count = 0;
    for (int32_t line = 0; line < sum->n; line++) {
        for (size_t i = 0; i < sum->count; i++) {
            const compressed_matrix *pairs = &((const quadratic *)sum->terms[i].oracle)->pairs;
            for (int64_t entry = pairs->starts[line]; entry < pairs->starts[line + 1]; entry++) {
                if (pairs->indices[entry] > line) {
                    upper->indices[count] = pairs->indices[entry];
                    upper->values[count++] = sum->terms[i].factor * pairs->values[entry];
                }
            }
        }
        upper->starts[line + 1] = count;
    }
}

static dc_status add_up_pairs(quadratic *problem, const sum_folding *sum, int64_t pair_count,
                              arena *scratch)
{
    compressed_matrix upper = {sum->n, sum->n, ARENA_NEW(scratch, int64_t, sum->n + 1),
                               ARENA_NEW(scratch, int32_t, pair_count),
                               ARENA_NEW(scratch, double, pair_count)};
    TRY(arena_check(scratch));
    list_pairs(sum, &upper);
    compressed_matrix lower;
    TRY(matrix_transpose(&upper, scratch, &lower));
    matrix_release(scratch, &upper);
    return store_pairs(problem, &lower, 1, scratch);
}

static dc_status fill_from_sum(quadratic *problem, const sum_folding *sum, int64_t pair_count,
                               arena *scratch)
{
    if (sum->count == 1 && sum->terms[0].factor == 1) {
        problem->pairs = ((const quadratic *)sum->terms[0].oracle)->pairs;
        problem->pair_count = pair_count;
        problem->linear = ARENA_NEW(&problem->base.memory, double, sum->n);
        TRY(arena_check(&problem->base.memory));
    } else {
        TRY(add_up_pairs(problem, sum, pair_count, scratch));
    }
    memcpy(problem->linear, sum->weights, (size_t)sum->n * sizeof *problem->linear);
    problem->is_cut = !sum->has_weights;
    for (size_t i = 0; i < sum->count; i++) {
        const quadratic *term = (const quadratic *)sum->terms[i].oracle;
        problem->is_cut &= term->is_cut;
        for (int32_t element = 0; element < sum->n; element++) {
            problem->linear[element] += sum->terms[i].factor * term->linear[element];
        }
    }
    for (int32_t vertex = 0; problem->is_cut && vertex < sum->n; vertex++) {
        problem->linear[vertex] = 0 - accurate_total(line_sum(&problem->pairs, vertex)) / 2;
    }
    classify(problem);
    return check_figures("size", "sum", &problem->magnitude, 1);
}

static dc_status fold_quadratics(sum_folding *sum, dc_oracle **out)
{
    int64_t pair_count = 0;
    for (size_t i = 0; i < sum->count; i++) {
        pair_count += ((const quadratic *)sum->terms[i].oracle)->pair_count;
    }
    if (pair_count > tuning.fold_most_entries) {
        return DC_OK;
    }
    quadratic *problem = NULL;
    TRY(oracle_create(&quadratic_family, sizeof *problem, sum->n, DC_MAXIMIZE, &problem));
    arena scratch = {0};
    dc_status status = fill_from_sum(problem, sum, pair_count, &scratch);
    arena_free(&scratch);
    return oracle_finish(&problem->base, status, out);
}
