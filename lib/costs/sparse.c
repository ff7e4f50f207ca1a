/* Costs of the usable pairs alone, stored both by site and by client. */
#include "costs/radius.h"
#include "costs/reach.h"
#include "costs/stores.h"
#include "numeric/reals.h"

typedef struct sparse_location {
    location base;
    compressed_matrix by_site;
    compressed_matrix by_client;
} sparse_location;

static site_column sparse_column(const location *problem, int32_t site, double *scratch)
{
    (void)scratch;
    const compressed_matrix *by_site = &((const sparse_location *)problem)->by_site;
    int64_t start = by_site->starts[site];
    return (site_column){matrix_line_length(by_site, site), by_site->indices + start,
                         by_site->values + start};
}

static void sparse_nearest(const location *problem, int32_t client, const int32_t *open,
                           int32_t open_count, const int32_t *place, nearest_pair *nearest)
{
    (void)open;
    const compressed_matrix *by_client = &((const sparse_location *)problem)->by_client;
    for (int64_t pair = by_client->starts[client]; pair < by_client->starts[client + 1]; pair++) {
        if (place[by_client->indices[pair]] < open_count) {
            nearest_consider(nearest, by_client->indices[pair], by_client->values[pair]);
        }
    }
}

static const cost_store sparse_store = {sparse_column, sparse_nearest};

static const matrix_rule RULES[] = {
    [KIND_LOCATION] = {"cost", "finite, or infinity for an unusable pair", -DBL_MAX, INFINITY,
                       INFINITY},
    [KIND_FACILITY] = {"similarity", "finite, or minus infinity for an absent pair", -INFINITY,
                       DBL_MAX, -INFINITY},
    [KIND_COVERAGE] = {"entry", "a number", -INFINITY, INFINITY, 0},
    [KIND_COVER] = {"entry", "a number", -INFINITY, INFINITY, 0},
};

static bool has_negative(const compressed_matrix *matrix)
{
    for (int64_t pair = 0; pair < matrix->starts[matrix->line_count]; pair++) {
        if (matrix->values[pair] < 0) {
            return true;
        }
    }
    return false;
}

static dc_status turn_into_costs(const compressed_matrix *by_site, location_kind kind,
                                 const double *weights)
{
    double sign = kind_sign(kind);
    for (int32_t site = 0; site < by_site->line_count; site++) {
        for (int64_t pair = by_site->starts[site]; pair < by_site->starts[site + 1]; pair++) {
            int32_t client = by_site->indices[pair];
            double value = kind == KIND_COVERAGE ? 1
                           : kind == KIND_COVER  ? 0
                                                 : by_site->values[pair];
            by_site->values[pair] = sign * value * (weights != NULL ? weights[client] : 1);
            if (!isfinite(by_site->values[pair])) {
                return location_refuse_pair(kind, client, site, value);
            }
        }
    }
    return DC_OK;
}

static dc_status begin(location *problem, location_kind kind, const double *fixed_costs,
                       const double *weights)
{
    for (int32_t site = 0; kind == KIND_COVER && site < problem->base.n; site++) {
        problem->fixed[site] = 1;
    }
    TRY(location_set_fixed_costs(problem, fixed_costs));
    return location_accept_weights(problem, weights);
}

/* The host's values are in `by_site`. */
static dc_status finish(sparse_location *sparse, location_kind kind, const double *weights)
{
    location *problem = &sparse->base;
    bool optional =
        kind == KIND_COVERAGE || (kind == KIND_FACILITY && !has_negative(&sparse->by_site));
    location_set_kind(problem, kind, optional);
    TRY(turn_into_costs(&sparse->by_site, kind, weights));
    TRY(matrix_transpose(&sparse->by_site, &problem->base.memory, &sparse->by_client));
    return location_finish(problem);
}

dc_status store_sparse(const oracle_family *family, location_kind kind, const matrix_input *input,
                       const double *fixed_costs, const double *weights, dc_oracle **out)
{
    sparse_location *sparse = NULL;
    TRY(location_create(family, sizeof *sparse, &sparse_store, input->row_count,
                        input->column_count, &sparse));
    dc_oracle *oracle = &sparse->base.base;
    dc_status status = begin(&sparse->base, kind, fixed_costs, weights);
    if (status == DC_OK) {
        status = matrix_compress(input, &RULES[kind], &oracle->memory, &sparse->by_site);
    }
    return oracle_finish(oracle, status == DC_OK ? finish(sparse, kind, weights) : status, out);
}

/* The clients of a column come in any order. */
static dc_status list_near_pairs(const location *distances, double radius, arena *memory,
                                 compressed_matrix *by_site)
{
    int32_t site_count = distances->base.n;
    *by_site = (compressed_matrix){.line_count = site_count,
                                   .index_count = distances->client_count,
                                   .starts = ARENA_NEW(memory, int64_t, site_count + 1)};
    reach_finder finder;
    reach_open_radius(&finder, memory, distances, radius);
    TRY(arena_check(memory));
    size_t count = 0;
    size_t capacity = 0;
    for (int32_t site = 0; site < site_count; site++) {
        site_column column = reach_column(&finder, site);
        TRY(ARENA_RESERVE(memory, by_site->indices, capacity, count + (size_t)column.count + 1));
        memcpy(by_site->indices + count, column.clients, (size_t)column.count * sizeof(int32_t));
        count += (size_t)column.count;
        by_site->starts[site + 1] = (int64_t)count;
    }
    by_site->values = ARENA_NEW(memory, double, count);
    return arena_check(memory);
}

/* Transposing twice puts them in order. */
static dc_status store_near_pairs(const location *distances, double radius, sparse_location *sparse)
{
    arena lists = {0};
    arena rows = {0};
    compressed_matrix by_site;
    compressed_matrix by_client;
    dc_status status = list_near_pairs(distances, radius, &lists, &by_site);
    if (status == DC_OK) {
        status = matrix_transpose(&by_site, &rows, &by_client);
    }
    arena_free(&lists);
    if (status == DC_OK) {
        status = matrix_transpose(&by_client, &sparse->base.base.memory, &sparse->by_site);
    }
    arena_free(&rows);
    return status;
}

dc_status store_within_radius(const oracle_family *family, location_kind kind,
                              const location *distances, double radius, const double *fixed_costs,
                              const double *weights, bool must_be_listed, dc_oracle **out)
{
    if (isnan(radius)) {
        return FAIL(DC_ERROR_ARGUMENT, "the radius is NaN");
    }
    bool is_wide = false;
    if (!must_be_listed) {
        TRY(radius_is_wide(distances, radius, &is_wide));
    }
    sparse_location *sparse = NULL;
    TRY(location_create(family, sizeof *sparse, is_wide ? &radius_store : &sparse_store,
                        distances->client_count, distances->base.n, &sparse));
    dc_oracle *oracle = &sparse->base.base;
    dc_status status = begin(&sparse->base, kind, fixed_costs, weights);
    if (status == DC_OK && !must_be_listed) {
        status = radius_attach(&sparse->base, kind, distances, radius, weights);
    }
    if (status == DC_OK && is_wide) {
        location_set_kind(&sparse->base, kind, kind == KIND_COVERAGE);
        return oracle_finish(oracle, radius_finish(&sparse->base), out);
    }
    if (status == DC_OK) {
        status = store_near_pairs(distances, radius, sparse);
    }
    return oracle_finish(oracle, status == DC_OK ? finish(sparse, kind, weights) : status, out);
}

/* Appends the usable pairs of a term's column, whose clients count from `first`. */
static void append_column(compressed_matrix *by_site, int32_t site, site_column column,
                          int32_t first, double factor)
{
    for (int32_t entry = 0; entry < column.count; entry++) {
        if (column.costs[entry] < INFINITY) {
            int64_t pair = by_site->starts[site + 1]++;
            by_site->indices[pair] = first + column_client(column, entry);
            by_site->values[pair] = factor * column.costs[entry];
        }
    }
}

dc_status stack_sparse(const oracle_family *family, const sum_folding *sum, int32_t client_count,
                       location **out)
{
    sparse_location *sparse = NULL;
    TRY(location_create(family, sizeof *sparse, &sparse_store, client_count, sum->n, &sparse));
    *out = &sparse->base;
    arena *memory = &sparse->base.base.memory;
    int64_t pair_count = 0;
    for (size_t i = 0; i < sum->count; i++) {
        pair_count += ((const location *)sum->terms[i].oracle)->pair_count;
    }
    compressed_matrix *by_site = &sparse->by_site;
    *by_site = (compressed_matrix){sum->n, client_count, ARENA_NEW(memory, int64_t, sum->n + 1),
                                   ARENA_NEW(memory, int32_t, pair_count),
                                   ARENA_NEW(memory, double, pair_count)};
    double *scratch = ARENA_NEW(memory, double, sparse->base.padded_count);
    TRY(arena_check(memory));
    for (int32_t site = 0; site < sum->n; site++) {
        by_site->starts[site + 1] = by_site->starts[site];
        int32_t first = 0;
        for (size_t i = 0; i < sum->count; i++) {
            const location *term = (const location *)sum->terms[i].oracle;
            append_column(by_site, site, location_column(term, site, scratch), first,
                          sum->terms[i].factor);
            first += term->client_count;
        }
    }
    return matrix_transpose(by_site, memory, &sparse->by_client);
}
