/* The oracles of set covering and set partitioning, and their method. Each is stored as sparse
   costs: a row is a client that must be served, a column is a site, and the pairs of the matrix
   cost 0. */
#include "core/text.h"
#include "costs/assign.h"
#include "costs/derived.h"
#include "costs/formulation.h"
#include "costs/linear_bound.h"
#include "costs/radius.h"
#include "costs/service.h"
#include "costs/stores.h"
#include "generic/branch/branch.h"
#include "oracle/scoring.h"
#include "problems/covering/bounder.h"
#include "problems/covering/partial.h"

#include <dc/covering.h>

#include <stdio.h>

/* Counts how often the columns cover each row, in a block of `memory`; null on failure. */
static int32_t *count_times_covered(arena *memory, const location *problem, const int32_t *columns,
                                    int32_t count)
{
    int32_t *times_covered = ARENA_NEW(memory, int32_t, problem->client_count);
    for (int32_t i = 0; times_covered != NULL && i < count; i++) {
        site_column column = location_column(problem, columns[i], NULL);
        for (int32_t entry = 0; entry < column.count; entry++) {
            times_covered[column_client(column, entry)]++;
        }
    }
    return times_covered;
}

/* The first row that the columns cover too seldom or too often, or -1. */
static dc_status find_miscovered(const location *problem, const int32_t *columns, int32_t count,
                                 int32_t least, int32_t most, int32_t *row)
{
    arena memory = {0};
    *row = -1;
    const int32_t *times_covered = count_times_covered(&memory, problem, columns, count);
    TRY(arena_check(&memory));
    for (int32_t i = 0; *row < 0 && i < problem->client_count; i++) {
        *row = times_covered[i] < least || times_covered[i] > most ? i : -1;
    }
    arena_free(&memory);
    return DC_OK;
}

/* The first row that the columns leave uncovered, or -1. */
static dc_status find_uncovered(const location *problem, const int32_t *columns, int32_t count,
                                int32_t *row)
{
    if (problem->radius == NULL) {
        return find_miscovered(problem, columns, count, 1, INT32_MAX, row);
    }
    arena memory = {0};
    const double *distance =
        location_assign(&memory, problem->radius->distances, columns, count, NULL);
    dc_status status = arena_check(&memory);
    *row = -1;
    for (int32_t i = 0; status == DC_OK && *row < 0 && i < problem->client_count; i++) {
        *row = distance[i] >= problem->radius->level ? i : -1;
    }
    arena_free(&memory);
    return status;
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
    if (find_uncovered(problem, interval->order, usable, &row) == DC_OK && row >= 0) {
        (void)snprintf(reason, size,
                       strcmp(oracle->family->kind, "cover") == 0
                           ? "client %s is within the radius of no site that may open"
                           : "row %s is in no column that may be chosen",
                       oracle_name_client(oracle, row).text);
    } else if (oracle->not_submodular &&
               find_miscovered(problem, interval->order, interval->now.in_count, 0, 1, &row) ==
                   DC_OK &&
               row >= 0) {
        (void)snprintf(reason, size, "row %s is in more than one forced column",
                       oracle_name_client(oracle, row).text);
    }
    return row >= 0;
}

static dc_status open_bounder(void *workspace, search_node *node)
{
    cover_bounder *bounder = workspace;
    bounder->residual.is_partition = node->oracle->not_submodular;
    cover_bounder_open(bounder, (const location *)node->oracle, node->unit);
    return DC_OK;
}

static dc_status bound_cover(search_node *node)
{
    static const workspace_type type = {.size = sizeof(cover_bounder), .open = open_bounder};
    cover_bounder *bounder = NULL;
    TRY(node_workspace(node, &type, &bounder));
    TASK (node) {
        if (cover_bounder_has_discs(bounder, node)) {
            AWAIT(cover_bounder_run_discs(bounder, node));
        }
        if (node->closed) {
            return DC_OK;
        }
        cover_bounder_enter(bounder, node);
        AWAIT(cover_bounder_run(bounder, node, INFINITY, true));
    }
    return DC_OK;
}

static const part cover_part = {.name = "covering", .role = PART_BOUNDER, .run = bound_cover};
static const method cover_method = {
    .name = "auto", .stages = {&cover_part}, .brancher = &suggested_part};
static const part *const cover_parts[] = {&cover_part, NULL};
static const method *const cover_methods[] = {&cover_method, NULL};
static const registry covering_registry = {cover_parts, cover_methods};

static dc_status fold_covers(sum_folding *sum, dc_oracle **out);

#define COVER_FAMILY(name)                                                                         \
    {                                                                                              \
        .kind = (name), .score = oracle_score_by_slices, .score_slice = location_score_slice,      \
        .digest = location_digest, .quick_digest = radius_quick_digest, .release = radius_release, \
        .cursor = &service_cursor_ops, .registry = &covering_registry,                             \
        .explain_infeasible = explain_uncovered, .fold = fold_covers,                              \
        .linear_bound = &costs_linear_bound, .formulation = &cover_formulation,                    \
        .no_solution = "no choice within the constraints serves every client"                      \
    }

static const oracle_family radius_cover_family = COVER_FAMILY("cover");
static const oracle_family set_cover_family = COVER_FAMILY("set-cover");

static const oracle_family partition_family = {
    .kind = "set-partition",
    .score = partition_score,
    .digest = location_digest,
    .cursor = &scoring_cursor_ops,
    .registry = &covering_registry,
    .explain_infeasible = explain_uncovered,
    .formulation = &cover_formulation,
    .no_solution = "no choice within the constraints covers every row exactly once",
};

static dc_status fold_covers(sum_folding *sum, dc_oracle **out)
{
    TRY(store_folded(&set_cover_family, sum, out));
    if (*out != NULL) {
        (*out)->warm_start_size = cover_warm_start_size(((const location *)*out)->client_count);
    }
    return DC_OK;
}

static dc_status create_cover(const dc_oracle *distances, double radius, bool must_be_listed,
                              dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(distances);
    const location *problem = NULL;
    TRY(model_cast(distances, &problem));
    const double *costs = location_has_fixed_costs(problem) ? problem->fixed : NULL;
    dc_oracle *made = NULL;
    TRY(store_within_radius(&radius_cover_family, KIND_COVER, problem, radius, costs, NULL,
                            must_be_listed, &made));
    made->warm_start_size = cover_warm_start_size(problem->client_count);
    return oracle_finish(made, model_inherit(made, problem, RADIUS_USE), out);
}

dc_status dc_cover_create(const dc_oracle *distances, double radius, dc_oracle **out)
{
    return create_cover(distances, radius, false, out);
}

dc_status listed_cover_create(const dc_oracle *distances, double radius, dc_oracle **out)
{
    return create_cover(distances, radius, true, out);
}

static dc_status create_from_matrix(const matrix_input *input, const double *costs,
                                    const oracle_family *family, dc_oracle **out)
{
    TRY(matrix_check_shape(input));
    for (int32_t column = 0; costs != NULL && column < input->column_count; column++) {
        if (!isfinite(costs[column])) {
            return FAIL(DC_ERROR_ARGUMENT, "the cost of column %d is %s; it must be finite", column,
                        number_text(costs[column]));
        }
    }
    TRY(store_sparse(family, KIND_COVER, input, costs, NULL, out));
    (*out)->warm_start_size = cover_warm_start_size(input->row_count);
    if (family == &partition_family) {
        (*out)->not_submodular = true;
        (*out)->monotone = false;
    }
    return DC_OK;
}

dc_status dc_set_cover_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                              const int32_t *rows, const int32_t *columns, const double *values,
                              const double *costs, dc_oracle **out)
{
    REQUIRE_OUT(out);
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create_from_matrix(&input, costs, &set_cover_family, out);
}

dc_status dc_set_partition_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                                  const int32_t *rows, const int32_t *columns, const double *values,
                                  const double *costs, dc_oracle **out)
{
    REQUIRE_OUT(out);
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create_from_matrix(&input, costs, &partition_family, out);
}
