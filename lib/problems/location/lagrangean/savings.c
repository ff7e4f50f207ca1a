/* Builds the two tables, chooses between them, and prices with either. */
#include "problems/location/lagrangean/savings.h"

#include "costs/service.h"
#include "numeric/reals.h"
#include "numeric/simd.h"

enum {
    /* A pair of the sparse table takes about as long as this many of the dense one. */
    SPARSE_PAIR_WORK = 12,

    /* The scaled multipliers sum to about 2^28 when the dense table is built, and it is built
       again if they leave 2^23 to 2^31. */
    SCALED_SUM_BITS = 28,
    LEAST_SUM_BITS = 23,

    /* Beyond this, one pass over the dense table takes too long between two polls. */
    MOST_DENSE_PAIRS = 1 << 24,

    /* Pairs read, and priced, between two polls, and the most that are allocated at once. */
    POLL_PAIRS = 1 << 17,
    MOST_PRICED_PAIRS = 1 << 22,
    MOST_CHUNK_PAIRS = 1 << 20
};

/* How far past a multiplier its reach is set. More makes pricing slower, and rebuilding rarer. */
static const double REACH_FACTOR = 1.3;

typedef struct sparse_row {
    int32_t count;
    int32_t *clients;
    double *costs;
} sparse_row;

static dc_status open_savings(void *workspace, search_node *node)
{
    savings *table = workspace;
    const location *problem = (const location *)node->oracle;
    table->problem = problem;
    table->kernels = CHOOSE_KERNELS(location_kernels, node->unit);
    table->column_kernels = CHOOSE_KERNELS(cost_kernels, node->unit);
    table->column_scratch = ARENA_NEW(&table->memory, double, problem->padded_count);
    table->places = ARENA_NEW(&table->memory, int32_t, problem->padded_count);
    table->whole_levels = ARENA_NEW(&table->memory, int32_t, problem->padded_count);
    table->sums = ARENA_NEW(&table->memory, int32_t, simd_padded(problem->base.n));
    table->reach = ARENA_NEW(&table->memory, double, problem->padded_count);
    table->absolute_reach = ARENA_NEW(&table->memory, double, problem->padded_count);
    table->rows = ARENA_NEW(&table->memory, sparse_row, problem->base.n);
    table->pair_memory.meter = table->memory.meter;
    table->built_sites = -1;
    return DC_OK;
}

static void close_savings(void *workspace)
{
    arena_free(&((savings *)workspace)->pair_memory);
}

const workspace_type savings_type = {sizeof(savings), open_savings, close_savings};

static int64_t dense_pairs(const location *problem)
{
    return (int64_t)problem->base.n * problem->padded_count;
}

static void choose_scale(savings *table, double multiplier_sum)
{
    int exponent = 0;
    (void)frexp(greater(multiplier_sum, 0x1p-900), &exponent);
    table->scale = ldexp(1, SCALED_SUM_BITS - exponent);
}

static void add_dense_row(savings *table, int32_t site)
{
    const location *problem = table->problem;
    table->kernels->quantise(location_full_column(problem, site, table->column_scratch),
                             problem->least, table->scale, problem->padded_count,
                             table->whole_costs + (size_t)site * (size_t)problem->padded_count);
}

/* Chunks, as doubling one array would at times hold three times the table. */
static dc_status reserve_pairs(savings *table, int32_t count)
{
    if (count > table->spare_count) {
        int64_t size =
            count + (table->pair_count < MOST_CHUNK_PAIRS ? table->pair_count : MOST_CHUNK_PAIRS);
        table->spare_count = 0;
        table->spare_clients = ARENA_NEW(&table->pair_memory, int32_t, size);
        table->spare_costs = ARENA_NEW(&table->pair_memory, double, size);
        TRY(arena_check(&table->pair_memory));
        table->spare_count = size;
    }
    return DC_OK;
}

static dc_status add_sparse_row(savings *table, int32_t site, site_column row)
{
    int32_t count =
        column_places_below(table->column_kernels, row, table->absolute_reach, table->places);
    TRY(reserve_pairs(table, count + 1));
    sparse_row added = {count, table->spare_clients, table->spare_costs};
    for (int32_t i = 0; i < count; i++) {
        added.clients[i] = column_client(row, table->places[i]);
        added.costs[i] = row.costs[table->places[i]] - table->problem->least[added.clients[i]];
    }
    table->rows[site] = added;
    table->spare_clients += count;
    table->spare_costs += count;
    table->spare_count -= count;
    table->pair_count += count;
    return DC_OK;
}

static dc_status finish_table(savings *table, search_node *node)
{
    const location *problem = table->problem;
    for (int64_t pairs = 0; table->built_sites < problem->base.n; table->built_sites++) {
        if (pairs > POLL_PAIRS) {
            pairs = 0;
            TRY(node_poll(node));
        }
        if (table->use_sparse) {
            site_column row = location_column(problem, table->built_sites, table->column_scratch);
            TRY(add_sparse_row(table, table->built_sites, row));
            pairs += row.count + 1;
        } else {
            add_dense_row(table, table->built_sites);
            pairs += problem->padded_count;
        }
    }
    table->built_sites = -1;
    return DC_OK;
}

static dc_status plan_dense(savings *table, double multiplier_sum)
{
    if (table->whole_costs == NULL) {
        table->whole_costs = ARENA_NEW(&table->memory, int32_t, dense_pairs(table->problem));
        TRY(arena_check(&table->memory));
    }
    if (table->scale == 0 ||
        (multiplier_sum > 0 && multiplier_sum * table->scale < 1 << LEAST_SUM_BITS)) {
        choose_scale(table, multiplier_sum);
        table->built_sites = 0;
    }
    return DC_OK;
}

/* Once there is a tree, reaches only grow, or its nodes would keep undoing each other's. */
static void set_reach(savings *table, const double *multipliers, double multiplier_sum, bool anew)
{
    const location *problem = table->problem;
    /* So that a multiplier of 0 can grow too. */
    double allowance =
        multiplier_sum > 0 ? multiplier_sum / (8.0 * problem->client_count) : INFINITY;
    for (int32_t client = 0; client < problem->client_count; client++) {
        double least = problem->least[client];
        double reach = greater(anew ? 0 : table->reach[client],
                               REACH_FACTOR * multipliers[client] + allowance);
        table->reach[client] = least + reach > problem->unserved[client] ? INFINITY : reach;
        table->absolute_reach[client] = nextafter(least + table->reach[client], INFINITY);
    }
}

/* The more multipliers are held back, the sooner a rebuild is worth its pass over all the costs. */
static bool reach_is_short(const savings *table, const double *multipliers, const double *caps,
                           bool thorough)
{
    double held = 0;
    for (int32_t client = 0; client < table->problem->client_count; client++) {
        double reach = table->reach[client];
        if (reach < caps[client] && multipliers[client] > reach) {
            return true;
        }
        held += reach < caps[client] && multipliers[client] == reach;
    }
    double urgency = 1 + 100 * held / (table->problem->client_count + 1);
    return held > 0 && (thorough || urgency * (double)table->work_since_build >=
                                        4.0 * (double)table->problem->pair_count);
}

static void plan_sparse(savings *table, const double *multipliers, double multiplier_sum, bool anew)
{
    set_reach(table, multipliers, multiplier_sum, anew);
    arena_free(&table->pair_memory);
    table->spare_count = 0;
    table->pair_count = 0;
    table->work_since_build = 0;
    table->has_sparse = true;
    table->built_sites = 0;
}

/* Estimates from a sample of the sites whether the sparse table would be the faster. */
static bool few_pairs_matter(savings *table, const double *multipliers, double multiplier_sum)
{
    const int32_t sample_size = 16;
    const location *problem = table->problem;
    if (dense_pairs(problem) > MOST_DENSE_PAIRS) {
        return true;
    }
    set_reach(table, multipliers, multiplier_sum, true);
    int64_t sparse_work = 0;
    int64_t dense_work = 0;
    for (int32_t site = 0; site < problem->base.n; site += problem->base.n / sample_size + 1) {
        site_column row = location_column(problem, site, table->column_scratch);
        int32_t count =
            column_places_below(table->column_kernels, row, table->absolute_reach, table->places);
        sparse_work += SPARSE_PAIR_WORK * (int64_t)(count + 12);
        dense_work += problem->padded_count;
    }
    return sparse_work < dense_work;
}

static dc_status plan_table(savings *table, const search_node *node, const double *multipliers,
                            const double *caps, table_wish wish)
{
    double sum = 0;
    for (int32_t client = 0; client < table->problem->client_count; client++) {
        sum += multipliers[client];
    }
    if (!table->has_sparse && table->whole_costs == NULL) {
        table->prefers_sparse = few_pairs_matter(table, multipliers, sum);
    }
    table->use_sparse = wish.precise || table->prefers_sparse;
    if (!table->use_sparse) {
        return plan_dense(table, sum);
    }
    if (!table->has_sparse || reach_is_short(table, multipliers, caps, wish.thorough)) {
        plan_sparse(table, multipliers, sum, node->is_root);
    }
    return DC_OK;
}

dc_status savings_prepare(savings *table, search_node *node, const double *multipliers,
                          const double *caps, table_wish wish)
{
    if (table->built_sites < 0) {
        TRY(plan_table(table, node, multipliers, caps, wish));
    }
    return table->built_sites < 0 ? DC_OK : finish_table(table, node);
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
        choose_scale(table, *total);
        for (int32_t site = 0; site < table->problem->base.n; site++) {
            add_dense_row(table, site);
        }
    }
    int32_t sum =
        table->kernels->quantise_levels(multipliers, table->scale, length, table->whole_levels);
    table->kernels->capped_sums(rows_of(table, sites, count), table->whole_levels, table->sums);
    double grain = 1 / table->scale;
    table->kernels->reduce(fixed, table->sums, sum, grain, simd_padded(count), reduced);
    *total = grain * sum;
    table->work += (int64_t)(count + 32) * length;
}

static inline double pair_saving(sparse_row row, int32_t pair, const double *multipliers)
{
    double multiplier = multipliers[row.clients[pair]];
    return multiplier - lesser(multiplier, row.costs[pair]);
}

static int32_t price_sparse(savings *table, const double *multipliers, const int32_t *sites,
                            int32_t count, const double *fixed, double *reduced)
{
    int64_t pairs = 0;
    int32_t i = 0;
    for (; i < count && pairs < MOST_PRICED_PAIRS; i++) {
        sparse_row row = table->rows[sites[i]];
        /* Two sums, so that one addition need not wait for the other. */
        double even = row.count % 2 != 0 ? pair_saving(row, row.count - 1, multipliers) : 0;
        double odd = 0;
        for (int32_t pair = 0; pair + 1 < row.count; pair += 2) {
            even += pair_saving(row, pair, multipliers);
            odd += pair_saving(row, pair + 1, multipliers);
        }
        reduced[i] = fixed[i] - (even + odd + rounding_error(row.count + 1, even + odd));
        pairs += row.count + 8;
    }
    table->work += SPARSE_PAIR_WORK * pairs;
    table->work_since_build += SPARSE_PAIR_WORK * pairs;
    return i;
}

int32_t savings_price(savings *table, const double *multipliers, double *total,
                      const int32_t *sites, int32_t count, const double *fixed, double *reduced)
{
    if (table->use_sparse) {
        return price_sparse(table, multipliers, sites, count, fixed, reduced);
    }
    price_dense(table, multipliers, total, sites, count, fixed, reduced);
    return count;
}

void savings_serve(savings *table, const double *multipliers, const int32_t *sites,
                   const int32_t *weights, int32_t count, int32_t *served)
{
    if (!table->use_sparse) {
        table->kernels->weigh_below(rows_of(table, sites, count), weights, table->whole_levels,
                                    served);
        return;
    }
    uint32_t *restrict totals = (uint32_t *)served; /* they may wrap around */
    memset(totals, 0, (size_t)table->problem->padded_count * sizeof *totals);
    for (int32_t i = 0; i < count; i++) {
        sparse_row row = table->rows[sites[i]];
        for (int32_t pair = 0; pair < row.count; pair++) {
            int32_t client = row.clients[pair];
            totals[client] += (uint32_t)weights[i] * (row.costs[pair] < multipliers[client]);
        }
    }
}
