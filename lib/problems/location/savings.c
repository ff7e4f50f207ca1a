/* Builds the two tables, chooses between them, and prices with either. */
#include "problems/location/savings.h"

#include "numeric/reals.h"
#include "numeric/simd.h"
#include "problems/location/service.h"

enum {
    /* A pair of the sparse table takes about as long as this many of the dense one. */
    SPARSE_PAIR_WORK = 12,

    /* The scaled multipliers sum to about 2^28 when the dense table is built, and it is built
       again if they leave 2^23 to 2^31. */
    SCALED_SUM_BITS = 28,
    LEAST_SUM_BITS = 23,

    /* Beyond this, one pass over the dense table takes too long between two polls. */
    MOST_DENSE_PAIRS = 1 << 24,

    POLL_ROWS = 64
};

/* How far past a multiplier its reach is set. More makes pricing slower, and rebuilding rarer. */
static const double REACH_FACTOR = 1.5;

static dc_status open_savings(void *workspace, node *at)
{
    savings *table = workspace;
    const location *problem = (const location *)at->oracle;
    table->problem = problem;
    table->kernels = CHOOSE_KERNELS(location_kernels, at->unit);
    table->row_scratch = ARENA_NEW(&table->memory, double, problem->padded_count);
    table->places = ARENA_NEW(&table->memory, int32_t, problem->padded_count);
    table->whole_levels = ARENA_NEW(&table->memory, int32_t, problem->padded_count);
    table->sums = ARENA_NEW(&table->memory, int32_t, simd_padded(problem->base.n));
    table->reach = ARENA_NEW(&table->memory, double, problem->padded_count);
    table->absolute_reach = ARENA_NEW(&table->memory, double, problem->padded_count);
    table->starts = ARENA_NEW(&table->memory, size_t, problem->base.n + 1);
    table->built_sites = -1;
    return DC_OK;
}

const workspace_type savings_type = {sizeof(savings), open_savings, NULL};

static int64_t dense_pairs(const location *problem)
{
    return (int64_t)problem->base.n * problem->padded_count;
}

static const double *full_row(const savings *table, int32_t site)
{
    site_row row = location_row(table->problem, site, table->row_scratch);
    if (row.clients == NULL) {
        return row.costs;
    }
    for (int32_t client = 0; client < table->problem->padded_count; client++) {
        table->row_scratch[client] = INFINITY;
    }
    for (int32_t place = 0; place < row.count; place++) {
        table->row_scratch[row.clients[place]] = row.costs[place];
    }
    return table->row_scratch;
}

static void build_dense(savings *table, double multiplier_sum)
{
    const location *problem = table->problem;
    int exponent = 0;
    (void)frexp(greater(multiplier_sum, 0x1p-900), &exponent);
    table->scale = ldexp(1, SCALED_SUM_BITS - exponent);
    for (int32_t site = 0; site < problem->base.n; site++) {
        table->kernels->quantise(full_row(table, site), problem->least, table->scale,
                                 problem->padded_count,
                                 table->whole_costs + (size_t)site * (size_t)problem->padded_count);
    }
}

static dc_status prepare_dense(savings *table, double multiplier_sum)
{
    if (table->whole_costs == NULL) {
        table->whole_costs = ARENA_NEW(&table->memory, int32_t, dense_pairs(table->problem));
        TRY(arena_check(&table->memory));
    }
    if (table->scale == 0 ||
        (multiplier_sum > 0 && multiplier_sum * table->scale < 1 << LEAST_SUM_BITS)) {
        build_dense(table, multiplier_sum);
    }
    return DC_OK;
}

static dc_status add_sparse_row(savings *table, int32_t site)
{
    const location *problem = table->problem;
    site_row row = location_row(problem, site, table->row_scratch);
    int32_t count = row_places_below(table->kernels, row, table->absolute_reach, table->places);
    size_t end = table->starts[site];
    TRY(ARENA_RESERVE(&table->memory, table->clients, table->client_capacity, end + (size_t)count));
    TRY(ARENA_RESERVE(&table->memory, table->costs, table->cost_capacity, end + (size_t)count));
    for (int32_t i = 0; i < count; i++, end++) {
        int32_t client = row_client(row, table->places[i]);
        table->clients[end] = client;
        table->costs[end] = row.costs[table->places[i]] - problem->least[client];
    }
    table->starts[site + 1] = end;
    return DC_OK;
}

static dc_status finish_sparse(savings *table, node *at)
{
    while (table->built_sites < table->problem->base.n) {
        TRY(add_sparse_row(table, table->built_sites));
        if (++table->built_sites % POLL_ROWS == 0) {
            TRY(node_poll(at));
        }
    }
    table->built_sites = -1;
    table->has_sparse = true;
    table->work_since_build = 0;
    return DC_OK;
}

static void widen_reach(savings *table, const double *multipliers, double multiplier_sum)
{
    const location *problem = table->problem;
    /* So that a multiplier of 0 can grow too. */
    double allowance =
        multiplier_sum > 0 ? multiplier_sum / (4.0 * problem->client_count) : INFINITY;
    for (int32_t client = 0; client < problem->client_count; client++) {
        double least = problem->least[client];
        double reach =
            greater(table->reach[client], REACH_FACTOR * multipliers[client] + allowance);
        table->reach[client] = least + reach > problem->unserved[client] ? INFINITY : reach;
        table->absolute_reach[client] = nextafter(least + table->reach[client], INFINITY);
    }
}

static bool reach_is_short(const savings *table, const double *multipliers, const double *caps)
{
    bool due = table->work_since_build >= 4 * table->problem->pair_count;
    for (int32_t client = 0; client < table->problem->client_count; client++) {
        double reach = table->reach[client];
        if (reach < caps[client] &&
            (multipliers[client] > reach || (due && multipliers[client] == reach))) {
            return true;
        }
    }
    return false;
}

/* Estimates from a sample of the sites whether the sparse table would be the faster. */
static bool few_pairs_matter(savings *table, const double *multipliers, double multiplier_sum)
{
    const int32_t sample_size = 16;
    const location *problem = table->problem;
    if (dense_pairs(problem) > MOST_DENSE_PAIRS) {
        return true;
    }
    widen_reach(table, multipliers, multiplier_sum);
    int64_t sparse_work = 0;
    int64_t dense_work = 0;
    for (int32_t site = 0; site < problem->base.n; site += problem->base.n / sample_size + 1) {
        site_row row = location_row(problem, site, table->row_scratch);
        int32_t count = row_places_below(table->kernels, row, table->absolute_reach, table->places);
        sparse_work += SPARSE_PAIR_WORK * (int64_t)(count + 12);
        dense_work += problem->padded_count;
    }
    return sparse_work < dense_work;
}

dc_status savings_prepare(savings *table, node *at, const double *multipliers, const double *caps,
                          bool precise)
{
    if (table->built_sites >= 0) {
        return finish_sparse(table, at);
    }
    double sum = 0;
    for (int32_t client = 0; client < table->problem->client_count; client++) {
        sum += multipliers[client];
    }
    if (!table->has_sparse && table->whole_costs == NULL) {
        table->prefers_sparse = few_pairs_matter(table, multipliers, sum);
    }
    table->use_sparse = precise || table->prefers_sparse;
    if (!table->use_sparse) {
        return prepare_dense(table, sum);
    }
    if (table->has_sparse && !reach_is_short(table, multipliers, caps)) {
        return DC_OK;
    }
    widen_reach(table, multipliers, sum);
    table->built_sites = 0;
    return finish_sparse(table, at);
}

double savings_rounding_loss(const savings *table)
{
    return table->use_sparse ? 0 : 2 * table->problem->client_count / table->scale;
}

static whole_rows rows_of(const savings *table, const int32_t *sites, int32_t count)
{
    return (whole_rows){table->whole_costs, table->problem->padded_count, sites, count};
}

static void price_dense(savings *table, const double *multipliers, double *total,
                        const int32_t *sites, int32_t count, const double *fixed, double *reduced)
{
    int32_t length = table->problem->padded_count;
    if (*total * table->scale >= 0.99 * INT32_MAX) {
        build_dense(table, *total);
    }
    int32_t sum =
        table->kernels->quantise_levels(multipliers, table->scale, length, table->whole_levels);
    table->kernels->capped_sums(rows_of(table, sites, count), table->whole_levels, table->sums);
    double grain = 1 / table->scale;
    table->kernels->reduce(fixed, table->sums, sum, grain, simd_padded(count), reduced);
    *total = grain * sum;
    table->work += (int64_t)(count + 32) * length;
}

static void price_sparse(savings *table, const double *multipliers, const int32_t *sites,
                         int32_t count, const double *fixed, double *reduced)
{
    int64_t pairs = 0;
    for (int32_t i = 0; i < count; i++) {
        size_t start = table->starts[sites[i]];
        size_t end = table->starts[sites[i] + 1];
        double sum = 0;
        for (size_t pair = start; pair < end; pair++) {
            double multiplier = multipliers[table->clients[pair]];
            sum += multiplier - lesser(multiplier, table->costs[pair]);
        }
        reduced[i] = fixed[i] - (sum + rounding_error((double)(end - start + 1), sum));
        pairs += (int64_t)(end - start) + 8;
    }
    table->work += SPARSE_PAIR_WORK * pairs;
    table->work_since_build += SPARSE_PAIR_WORK * pairs;
}

void savings_price(savings *table, const double *multipliers, double *total, const int32_t *sites,
                   int32_t count, const double *fixed, double *reduced)
{
    if (table->use_sparse) {
        price_sparse(table, multipliers, sites, count, fixed, reduced);
    } else {
        price_dense(table, multipliers, total, sites, count, fixed, reduced);
    }
}

void savings_count(savings *table, const double *multipliers, const int32_t *sites, int32_t count,
                   int32_t *served)
{
    if (!table->use_sparse) {
        table->kernels->count_below(rows_of(table, sites, count), table->whole_levels, served);
        return;
    }
    memset(served, 0, (size_t)table->problem->padded_count * sizeof *served);
    for (int32_t i = 0; i < count; i++) {
        for (size_t pair = table->starts[sites[i]]; pair < table->starts[sites[i] + 1]; pair++) {
            served[table->clients[pair]] += table->costs[pair] < multipliers[table->clients[pair]];
        }
    }
}
