/* Builds the tables, chooses among them, and prices with each. */
#include "problems/location/lagrangean/savings.h"

#include "core/tuning.h"
#include "numeric/scaling.h"
#include "numeric/simd.h"

/* The scaled multipliers sum to about 2^28 when the dense table is built, and it is built again if
   their sum leaves the range from 2^23 to 2^31. */
enum {
    SCALED_SUM_BITS = 28,
    LEAST_SUM_BITS = 23
};

typedef struct sparse_column {
    int32_t count;
    int32_t *clients;
    double *costs;
} sparse_column;

static dc_status open_savings(void *workspace, search_node *node)
{
    savings *table = workspace;
    const location *problem = (const location *)node->oracle;
    table->problem = problem;
    table->kernels = CHOOSE_KERNELS(location_kernels, node->unit);
    table->short_kernels = CHOOSE_KERNELS(short_kernels, node->unit);
    table->column_kernels = CHOOSE_KERNELS(cost_kernels, node->unit);
    table->column_scratch = ARENA_NEW(&table->memory, double, problem->padded_count);
    table->places = ARENA_NEW(&table->memory, int32_t, problem->padded_count);
    table->whole_levels = ARENA_NEW(&table->memory, int32_t, problem->padded_count);
    table->short_levels = ARENA_NEW(&table->memory, int16_t, problem->padded_count);
    table->short_scratch = ARENA_NEW(&table->memory, int16_t, problem->padded_count);
    table->sums = ARENA_NEW(&table->memory, int32_t, simd_padded(problem->base.n));
    table->reach = ARENA_NEW(&table->memory, double, problem->padded_count);
    table->absolute_reach = ARENA_NEW(&table->memory, double, problem->padded_count);
    table->columns = ARENA_NEW(&table->memory, sparse_column, problem->base.n);
    table->pair_memory.meter = table->memory.meter;
    return DC_OK;
}

static void close_savings(void *workspace)
{
    arena_free(&((savings *)workspace)->pair_memory);
}

const workspace_type savings_type = {sizeof(savings), open_savings, close_savings};

/* ---- The dense table ---- */

static int64_t dense_pairs(const location *problem)
{
    return (int64_t)problem->base.n * problem->padded_count;
}

static void add_dense_column(savings *table, int32_t site)
{
    const location *problem = table->problem;
    table->kernels->quantise(location_full_column(problem, site, table->column_scratch),
                             problem->least, table->scale, problem->padded_count,
                             table->whole_costs + (size_t)site * (size_t)problem->padded_count);
}

static dc_status build_dense(savings *table, search_node *node, double multiplier_sum)
{
    const location *problem = table->problem;
    int32_t site = 0;
    if (table->whole_costs == NULL) {
        table->whole_costs = ARENA_NEW(&table->memory, int32_t, dense_pairs(problem));
        TRY(arena_check(&table->memory));
    }
    TASK (node, site) {
        table->has_dense = false;
        table->scale = scale_to_bits(multiplier_sum, SCALED_SUM_BITS);
        for (site = 0; site < problem->base.n; site++) {
            add_dense_column(table, site);
            YIELD_AFTER(node, 2 * (int64_t)problem->padded_count);
        }
        table->has_dense = true;
    }
    return DC_OK;
}

static whole_columns columns_of(const savings *table, const int32_t *sites, int32_t count)
{
    return (whole_columns){table->whole_costs, table->problem->padded_count, sites, count};
}

/* A saving is the sum of u less the sum of min(u, c), which takes one vector operation less. */
static void price_dense(savings *table, const double *multipliers, double *total,
                        const int32_t *sites, int32_t count, const double *fixed, double *reduced)
{
    int32_t length = table->problem->padded_count;
    if (*total * table->scale >= 0.99 * INT32_MAX) {
        table->scale = scale_to_bits(*total, SCALED_SUM_BITS);
        for (int32_t site = 0; site < table->problem->base.n; site++) {
            add_dense_column(table, site);
        }
    }
    int32_t sum =
        table->kernels->quantise_levels(multipliers, table->scale, length, table->whole_levels);
    ASSERT(sum >= 0);
    table->kernels->capped_sums(columns_of(table, sites, count), table->whole_levels, table->sums);
    double grain = 1 / table->scale;
    table->kernels->reduce(fixed, table->sums, sum, grain, simd_padded(count), reduced);
    *total = grain * sum;
    table->work += (int64_t)(count + 32) * length;
}

/* ---- The short table ---- */

/* The present scale if the multipliers fit it, and otherwise one that leaves them room to grow. */
static double short_scale_for(const savings *table, const double *multipliers)
{
    int32_t length = table->problem->padded_count;
    if (table->has_short &&
        !table->kernels->any_outside(multipliers, length, -1, INT16_MAX / table->short_scale)) {
        return table->short_scale;
    }
    double highest = table->kernels->rank_threshold(multipliers, length, INFINITY).highest_below;
    return scale_to_bits(tuning.location_reach_factor * highest, 15);
}

static double loss_at_scale(const savings *table, double scale)
{
    return 2 * table->problem->client_count / scale;
}

static void add_short_column(savings *table, int32_t site)
{
    const location *problem = table->problem;
    int16_t *column = table->short_costs + (size_t)site * (size_t)problem->padded_count;
    table->kernels->quantise(location_full_column(problem, site, table->column_scratch),
                             problem->least, table->short_scale, problem->padded_count,
                             table->places);
    for (int32_t client = 0; client < problem->padded_count; client++) {
        int32_t cost = table->places[client];
        column[client] = (int16_t)(cost < INT16_MAX ? cost : INT16_MAX);
    }
}

static dc_status build_short(savings *table, search_node *node, double scale)
{
    const location *problem = table->problem;
    int32_t site = 0;
    if (table->short_costs == NULL) {
        table->short_costs = ARENA_NEW(&table->memory, int16_t, dense_pairs(problem));
        TRY(arena_check(&table->memory));
    }
    TASK (node, site) {
        table->has_short = false;
        table->short_scale = scale;
        for (site = 0; site < problem->base.n; site++) {
            add_short_column(table, site);
            YIELD_AFTER(node, 2 * (int64_t)problem->padded_count);
        }
        table->has_short = true;
    }
    return DC_OK;
}

static short_columns short_columns_of(const savings *table, const int32_t *sites, int32_t count)
{
    return (short_columns){table->short_costs, table->problem->padded_count, sites, count};
}

static void price_short(savings *table, const double *multipliers, double *total,
                        const int32_t *sites, int32_t count, const double *fixed, double *reduced)
{
    const short_kernels *kernels = table->short_kernels;
    int32_t length = table->problem->padded_count;
    int32_t sum =
        kernels->quantise_levels(multipliers, table->short_scale, length, table->short_levels);
    kernels->capped_sums(short_columns_of(table, sites, count), table->short_levels, table->sums);
    double grain = 1 / table->short_scale;
    table->kernels->reduce(fixed, table->sums, sum, grain, simd_padded(count), reduced);
    *total = grain * sum;
    table->work += (int64_t)(count / 2 + 32) * length;
}

/* ---- The sparse table ---- */

/* Once there is a tree, reaches only grow, or the nodes would keep undoing each other's reaches. */
static void set_reach(savings *table, const double *multipliers, double multiplier_sum, bool anew)
{
    const location *problem = table->problem;
    /* So that a multiplier of 0 can grow too. */
    double allowance =
        multiplier_sum > 0 ? multiplier_sum / (8.0 * problem->client_count) : INFINITY;
    for (int32_t client = 0; client < problem->client_count; client++) {
        double least = problem->least[client];
        double reach = greater(anew ? 0 : table->reach[client],
                               tuning.location_reach_factor * multipliers[client] + allowance);
        table->reach[client] = least + reach > problem->unserved[client] ? INFINITY : reach;
        table->absolute_reach[client] = nextafter(least + table->reach[client], INFINITY);
    }
}

/* The more multipliers are held back, the sooner a rebuild is worth its pass over all the costs. */
static bool reach_is_short(const savings *table, const double *multipliers, const double *caps,
                           bool full_reach)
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
    return held > 0 && (full_reach || urgency * (double)table->work_since_build >=
                                          4.0 * (double)table->problem->pair_count);
}

/* Chunks, as doubling one array would at times hold three times the table. */
static dc_status reserve_pairs(savings *table, int32_t count)
{
    if (count > table->spare_count) {
        int64_t most = tuning.location_chunk_pairs;
        int64_t size = count + (table->pair_count < most ? table->pair_count : most);
        table->spare_count = 0;
        table->spare_clients = ARENA_NEW(&table->pair_memory, int32_t, size);
        table->spare_costs = ARENA_NEW(&table->pair_memory, double, size);
        TRY(arena_check(&table->pair_memory));
        table->spare_count = size;
    }
    return DC_OK;
}

static dc_status add_sparse_column(savings *table, int32_t site)
{
    site_column column = location_column(table->problem, site, table->column_scratch);
    int32_t count =
        column_places_below(table->column_kernels, column, table->absolute_reach, table->places);
    TRY(reserve_pairs(table, count + 1));
    sparse_column added = {count, table->spare_clients, table->spare_costs};
    for (int32_t i = 0; i < count; i++) {
        added.clients[i] = column_client(column, table->places[i]);
        added.costs[i] = column.costs[table->places[i]] - table->problem->least[added.clients[i]];
    }
    table->columns[site] = added;
    table->spare_clients += count;
    table->spare_costs += count;
    table->spare_count -= count;
    table->pair_count += count;
    return DC_OK;
}

static dc_status build_sparse(savings *table, search_node *node, const double *multipliers,
                              double multiplier_sum)
{
    int32_t site = 0;
    TASK (node, site) {
        table->has_sparse = false;
        set_reach(table, multipliers, multiplier_sum, node->is_root);
        arena_free(&table->pair_memory);
        table->spare_count = 0;
        table->pair_count = 0;
        table->work_since_build = 0;
        for (site = 0; site < table->problem->base.n; site++) {
            AWAIT(add_sparse_column(table, site));
            YIELD_AFTER(node, 16 + 2 * (int64_t)location_column_length(table->problem, site));
        }
        table->has_sparse = true;
    }
    return DC_OK;
}

static inline double pair_saving(sparse_column column, int32_t pair, const double *multipliers)
{
    double multiplier = multipliers[column.clients[pair]];
    return multiplier - lesser(multiplier, column.costs[pair]);
}

static int32_t price_sparse(savings *table, const double *multipliers, const int32_t *sites,
                            int32_t count, const double *fixed, double *reduced)
{
    int64_t pairs = 0;
    int32_t i = 0;
    for (; i < count && pairs < tuning.location_priced_pairs; i++) {
        sparse_column column = table->columns[sites[i]];
        /* Two sums, so that one addition need not wait for the other. */
        double even =
            column.count % 2 != 0 ? pair_saving(column, column.count - 1, multipliers) : 0;
        double odd = 0;
        for (int32_t pair = 0; pair + 1 < column.count; pair += 2) {
            even += pair_saving(column, pair, multipliers);
            odd += pair_saving(column, pair + 1, multipliers);
        }
        reduced[i] = fixed[i] - (even + odd + rounding_error(column.count + 1, even + odd));
        pairs += column.count + 8;
    }
    table->work += tuning.location_sparse_pair_work * pairs;
    table->work_since_build += tuning.location_sparse_pair_work * pairs;
    return i;
}

/* ---- Any table ---- */

/* Estimates from a sample of the sites whether the sparse table would be the faster. */
static bool few_pairs_matter(savings *table, const double *multipliers, double multiplier_sum)
{
    const int32_t sample_size = 16;
    const location *problem = table->problem;
    if (dense_pairs(problem) > tuning.location_dense_pairs) {
        return true;
    }
    set_reach(table, multipliers, multiplier_sum, true);
    int64_t sparse_work = 0;
    int64_t dense_work = 0;
    for (int32_t site = 0; site < problem->base.n; site += problem->base.n / sample_size + 1) {
        site_column column = location_column(problem, site, table->column_scratch);
        int32_t count = column_places_below(table->column_kernels, column, table->absolute_reach,
                                            table->places);
        sparse_work += tuning.location_sparse_pair_work * (int64_t)(count + 12);
        dense_work += problem->padded_count;
    }
    return sparse_work < dense_work;
}

dc_status savings_prepare(savings *table, search_node *node, const double *multipliers,
                          const double *caps, savings_needs needs)
{
    double sum = 0;
    double scale = 0;
    TASK (node, sum, scale) {
        if (needs.slack > 0 && !needs.exact && table->has_dense && !table->prefers_sparse &&
            table->problem->padded_count <= LONGEST_SHORT_COLUMN) {
            scale = short_scale_for(table, multipliers);
        }
        if (scale > 0 && loss_at_scale(table, scale) < needs.slack) {
            table->in_use = TABLE_SHORT;
            if (!table->has_short || scale != table->short_scale) {
                AWAIT(build_short(table, node, scale));
            }
            return DC_OK;
        }
        for (int32_t client = 0; client < table->problem->client_count; client++) {
            sum += multipliers[client];
        }
        if (!table->has_sparse && !table->has_dense) {
            table->prefers_sparse = few_pairs_matter(table, multipliers, sum);
        }
        table->in_use = needs.exact || table->prefers_sparse ? TABLE_SPARSE : TABLE_DENSE;
        if (table->in_use == TABLE_SPARSE) {
            if (!table->has_sparse || reach_is_short(table, multipliers, caps, needs.full_reach)) {
                AWAIT(build_sparse(table, node, multipliers, sum));
            }
        } else if (!table->has_dense || (sum > 0 && sum * table->scale < 1 << LEAST_SUM_BITS)) {
            AWAIT(build_dense(table, node, sum));
        }
    }
    return DC_OK;
}

double savings_rounding_loss(const savings *table)
{
    double scale = table->in_use == TABLE_SHORT ? table->short_scale : table->scale;
    return table->in_use == TABLE_SPARSE ? 0 : loss_at_scale(table, scale);
}

int32_t savings_price(savings *table, const double *multipliers, double *total,
                      const int32_t *sites, int32_t count, const double *fixed, double *reduced)
{
    ASSERT(table->in_use == TABLE_SPARSE ? table->has_sparse : table->has_dense);
    if (table->in_use == TABLE_SPARSE) {
        return price_sparse(table, multipliers, sites, count, fixed, reduced);
    }
    if (table->in_use == TABLE_SHORT) {
        price_short(table, multipliers, total, sites, count, fixed, reduced);
    } else {
        price_dense(table, multipliers, total, sites, count, fixed, reduced);
    }
    return count;
}

void savings_serve(savings *table, const double *multipliers, const int32_t *sites,
                   const int32_t *weights, int32_t count, int32_t grain, int32_t *served)
{
    if (table->in_use == TABLE_SHORT) {
        table->short_kernels->weigh_below(short_columns_of(table, sites, count), weights, grain,
                                          table->short_levels, table->short_scratch, served);
        return;
    }
    if (table->in_use == TABLE_DENSE) {
        table->kernels->weigh_below(columns_of(table, sites, count), weights, table->whole_levels,
                                    served);
        return;
    }
    uint32_t *restrict totals = (uint32_t *)served; /* they may wrap around */
    memset(totals, 0, (size_t)table->problem->padded_count * sizeof *totals);
    for (int32_t i = 0; i < count; i++) {
        sparse_column column = table->columns[sites[i]];
        for (int32_t pair = 0; pair < column.count; pair++) {
            int32_t client = column.clients[pair];
            totals[client] += (uint32_t)weights[i] * (column.costs[pair] < multipliers[client]);
        }
    }
}
