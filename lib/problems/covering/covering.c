/* The covering oracles. Each is a sparse location oracle under another name: a cover has costs of
   0 and clients that must be served, and a maximal cover is a coverage function. */
#include "core/matrix.h"
#include "core/text.h"
#include "interval/interval.h"
#include "numeric/reals.h"
#include "oracle/scoring.h"
#include "problems/covering/models.h"

#include <dc/covering.h>
#include <dc/location.h>
#include <dc/selection.h>

#include <stdio.h>

static const char RADIUS_USE[] = "The radius is compared with";

/* The places of a sparse matrix whose values are all the same. */
typedef struct pair_list {
    arena memory;
    size_t count;
    int32_t *rows;
    int32_t *columns;
    size_t capacities[2];
} pair_list;

/* Even an empty list needs its arrays, or it would be taken for a dense matrix. */
static dc_status make_room(pair_list *pairs)
{
    TRY(ARENA_RESERVE(&pairs->memory, pairs->rows, pairs->capacities[0], pairs->count + 1));
    return ARENA_RESERVE(&pairs->memory, pairs->columns, pairs->capacities[1], pairs->count + 1);
}

static dc_status add_pair(pair_list *pairs, int32_t row, int32_t column)
{
    TRY(make_room(pairs));
    pairs->rows[pairs->count] = row;
    pairs->columns[pairs->count++] = column;
    return DC_OK;
}

/* Returns null if memory ran out. */
static double *repeat(arena *memory, double value, size_t count)
{
    double *values = ARENA_NEW(memory, double, count);
    for (size_t i = 0; values != NULL && i < count; i++) {
        values[i] = value;
    }
    return values;
}

dc_status model_cast(const dc_oracle *distances, const location **out)
{
    TRY(location_cast(distances, out));
    if (distances->sense != DC_MINIMIZE) {
        return FAIL(DC_ERROR_ARGUMENT, "a %s oracle has no distances; give a location oracle",
                    distances->family->kind);
    }
    return DC_OK;
}

dc_status model_inherit(dc_oracle *model, const location *problem, const char *use)
{
    const dc_oracle *distances = &problem->base;
    TRY(oracle_inherit_notes(model, distances));
    if (problem->weighted) {
        TRY(oracle_note(model,
                        "%s weight times distance, as the location oracle has weights. For plain "
                        "distances, make that oracle without weights.",
                        use));
    }
    model->at_least = distances->at_least;
    model->at_most = distances->at_most;
    model->from_file = distances->from_file;
    if (distances->labels == NULL) {
        return DC_OK;
    }
    model->labels = ARENA_NEW(&model->memory, const char *, model->n);
    for (int32_t site = 0; model->labels != NULL && site < model->n; site++) {
        const char *label = distances->labels[site];
        model->labels[site] = arena_text(&model->memory, label, strlen(label));
    }
    return arena_check(&model->memory);
}

static bool has_fixed_costs(const location *problem)
{
    for (int32_t site = 0; site < problem->base.n; site++) {
        if (problem->fixed[site] != 0) {
            return true;
        }
    }
    return false;
}

dc_status model_ignore_fixed_costs(dc_oracle *model, const location *problem)
{
    if (!has_fixed_costs(problem)) {
        return DC_OK;
    }
    return oracle_note(model, "The problem %s ignores the fixed costs of the location oracle.",
                       model->family->kind);
}

static dc_status list_near_pairs(const location *problem, double radius, pair_list *pairs)
{
    if (isnan(radius)) {
        return FAIL(DC_ERROR_ARGUMENT, "the radius is NaN");
    }
    double *scratch = ARENA_NEW(&pairs->memory, double, problem->padded_count);
    TRY(arena_check(&pairs->memory));
    TRY(make_room(pairs));
    double reach = lesser(radius, DBL_MAX);
    for (int32_t site = 0; site < problem->base.n; site++) {
        site_row row = location_row(problem, site, scratch);
        for (int32_t entry = 0; entry < row.count; entry++) {
            if (row.costs[entry] <= reach) {
                TRY(add_pair(pairs, row_client(row, entry), site));
            }
        }
    }
    return DC_OK;
}

static dc_status list_nonzeros(const matrix_input *input, pair_list *pairs)
{
    static const matrix_rule rule = {"entry", "a number", -INFINITY, INFINITY, 0};
    compressed_matrix columns = {0};
    TRY(matrix_compress(input, &rule, &pairs->memory, &columns));
    for (int32_t column = 0; column < input->column_count; column++) {
        for (int64_t entry = columns.starts[column]; entry < columns.starts[column + 1]; entry++) {
            TRY(add_pair(pairs, columns.indices[entry], column));
        }
    }
    matrix_release(&pairs->memory, &columns);
    return make_room(pairs);
}

/* Gives the oracle a copy of its family to change. */
static dc_status rename_family(dc_oracle *oracle, const char *kind, oracle_family **out)
{
    *out = ARENA_NEW(&oracle->memory, oracle_family, 1);
    TRY(arena_check(&oracle->memory));
    **out = *oracle->family;
    (*out)->kind = kind;
    oracle->family = *out;
    return DC_OK;
}

/* Counts how often the columns cover each row, in a block of `memory`; null on failure. */
static int32_t *count_covers(arena *memory, const location *problem, const int32_t *columns,
                             int32_t count)
{
    int32_t *covers = ARENA_NEW(memory, int32_t, problem->client_count);
    for (int32_t i = 0; covers != NULL && i < count; i++) {
        site_row column = location_row(problem, columns[i], NULL);
        for (int32_t entry = 0; entry < column.count; entry++) {
            covers[row_client(column, entry)]++;
        }
    }
    return covers;
}

/* The first row that the columns cover too seldom or too often, or -1. */
static dc_status find_miscovered(const location *problem, const int32_t *columns, int32_t count,
                                 int32_t least, int32_t most, int32_t *row)
{
    arena memory = {0};
    *row = -1;
    const int32_t *covers = count_covers(&memory, problem, columns, count);
    TRY(arena_check(&memory));
    for (int32_t i = 0; *row < 0 && i < problem->client_count; i++) {
        *row = covers[i] < least || covers[i] > most ? i : -1;
    }
    arena_free(&memory);
    return DC_OK;
}

static dc_status partition_score(const dc_oracle *oracle, const int32_t *items, int32_t count,
                                 double *score)
{
    const location *problem = (const location *)oracle;
    int32_t row = -1;
    TRY(find_miscovered(problem, items, count, 1, 1, &row));
    accurate_sum total = {0};
    for (int32_t i = 0; i < count; i++) {
        accurate_add(&total, problem->fixed[items[i]]);
    }
    *score = row >= 0 ? -INFINITY : -accurate_total(total);
    return DC_OK;
}

static bool explain_uncovered(const dc_oracle *oracle, const dc_interval *interval, char *reason,
                              size_t size)
{
    const location *problem = (const location *)oracle;
    int32_t usable = interval->now.at_most == 0 ? 0 : interval->now.top_count;
    int32_t row = -1;
    if (find_miscovered(problem, interval->order, usable, 1, INT32_MAX, &row) == DC_OK &&
        row >= 0) {
        (void)snprintf(reason, size,
                       strcmp(oracle->family->kind, "cover") == 0
                           ? "client %s is within the radius of no site that may open"
                           : "row %s is in no column that may be chosen",
                       oracle_place_text(oracle, row));
    } else if (oracle->not_submodular &&
               find_miscovered(problem, interval->order, interval->now.in_count, 0, 1, &row) ==
                   DC_OK &&
               row >= 0) {
        (void)snprintf(reason, size, "row %s is in more than one forced column",
                       oracle_place_text(oracle, row));
    }
    return row >= 0;
}

/* Like the two builders below, it leaves its oracle in `out` even when it fails. */
static dc_status build_cover(pair_list *pairs, int32_t row_count, int32_t column_count,
                             const double *costs, const char *kind, dc_oracle **out)
{
    costs = costs != NULL ? costs : repeat(&pairs->memory, 1, (size_t)column_count);
    const double *zeros = repeat(&pairs->memory, 0, pairs->count);
    TRY(arena_check(&pairs->memory));
    TRY(dc_location_create(row_count, column_count, (int64_t)pairs->count, pairs->rows,
                           pairs->columns, zeros, costs, NULL, out));
    oracle_family *family = NULL;
    TRY(rename_family(*out, kind, &family));
    family->registry = &covering_registry;
    family->explain_infeasible = explain_uncovered;
    (*out)->warm_start_size = (size_t)row_count * sizeof(double);
    if (strcmp(kind, "set-partition") == 0) {
        family->no_solution = "no choice within the constraints covers every row exactly once";
        family->score = partition_score;
        family->score_slice = NULL;
        family->cursor = &scoring_cursor_ops;
        (*out)->not_submodular = true;
        (*out)->monotone = false;
    }
    return DC_OK;
}

static dc_status build_radius_cover(pair_list *pairs, const location *problem, double radius,
                                    dc_oracle **out)
{
    TRY(list_near_pairs(problem, radius, pairs));
    const double *costs = has_fixed_costs(problem) ? problem->fixed : NULL;
    TRY(build_cover(pairs, problem->client_count, problem->base.n, costs, "cover", out));
    return model_inherit(*out, problem, RADIUS_USE);
}

static dc_status build_max_cover(pair_list *pairs, const location *problem, double radius,
                                 const double *weights, dc_oracle **out)
{
    TRY(list_near_pairs(problem, radius, pairs));
    const double *ones = repeat(&pairs->memory, 1, pairs->count);
    TRY(arena_check(&pairs->memory));
    TRY(dc_coverage_create(problem->client_count, problem->base.n, (int64_t)pairs->count,
                           pairs->rows, pairs->columns, ones, weights, out));
    oracle_family *family = NULL;
    TRY(rename_family(*out, "max-cover", &family));
    TRY(model_inherit(*out, problem, RADIUS_USE));
    return model_ignore_fixed_costs(*out, problem);
}

dc_status dc_cover_create(const dc_oracle *distances, double radius, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(distances);
    const location *problem = NULL;
    TRY(model_cast(distances, &problem));
    pair_list pairs = {0};
    dc_oracle *made = NULL;
    dc_status status = build_radius_cover(&pairs, problem, radius, &made);
    arena_free(&pairs.memory);
    return oracle_finish(made, status, out);
}

dc_status dc_max_cover_create(const dc_oracle *distances, double radius, const double *weights,
                              dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(distances);
    const location *problem = NULL;
    TRY(model_cast(distances, &problem));
    pair_list pairs = {0};
    dc_oracle *made = NULL;
    dc_status status = build_max_cover(&pairs, problem, radius, weights, &made);
    arena_free(&pairs.memory);
    return oracle_finish(made, status, out);
}

static dc_status create_from_matrix(const matrix_input *input, const double *costs,
                                    const char *kind, dc_oracle **out)
{
    TRY(matrix_check_shape(input));
    for (int32_t column = 0; costs != NULL && column < input->column_count; column++) {
        if (!isfinite(costs[column])) {
            return FAIL(DC_ERROR_ARGUMENT, "the cost of column %d is %s; it must be finite", column,
                        number_text(costs[column]));
        }
    }
    pair_list pairs = {0};
    dc_oracle *made = NULL;
    dc_status status = list_nonzeros(input, &pairs);
    if (status == DC_OK) {
        status = build_cover(&pairs, input->row_count, input->column_count, costs, kind, &made);
    }
    arena_free(&pairs.memory);
    return oracle_finish(made, status, out);
}

dc_status dc_set_cover_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                              const int32_t *rows, const int32_t *columns, const double *values,
                              const double *costs, dc_oracle **out)
{
    REQUIRE_OUT(out);
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create_from_matrix(&input, costs, "set-cover", out);
}

dc_status dc_set_partition_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                                  const int32_t *rows, const int32_t *columns, const double *values,
                                  const double *costs, dc_oracle **out)
{
    REQUIRE_OUT(out);
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create_from_matrix(&input, costs, "set-partition", out);
}
