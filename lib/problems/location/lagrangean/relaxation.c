/* Solves the relaxation for given multipliers, and fixes sites by their reduced costs. */
#include "problems/location/lagrangean/relaxation.h"

#include "core/tuning.h"
#include "numeric/simd.h"

#include <stdlib.h>

static dc_status open_relaxation(void *workspace, search_node *node)
{
    relaxation *relaxed = workspace;
    arena *memory = &relaxed->memory;
    relaxed->problem = (const location *)node->oracle;
    int32_t length = relaxed->problem->padded_count;
    multiplier_arrays *arrays = &relaxed->by_client;
    arrays->length = length;
    arrays->multipliers = ARENA_NEW(memory, double, length);
    arrays->limit = ARENA_NEW(memory, double, length);
    arrays->step_scale = ARENA_NEW(memory, double, length);
    relaxed->caps = ARENA_NEW(memory, double, length);
    arrays->served = ARENA_NEW(memory, int32_t, length);
    int32_t site_length = simd_padded(node->oracle->n + SUM_LANES);
    relaxed->fixed = ARENA_NEW(memory, double, site_length);
    relaxed->reduced = ARENA_NEW(memory, double, site_length);
    relaxed->opening = ARENA_NEW(memory, double, site_length);
    relaxed->scratch = ARENA_NEW(memory, double, site_length);
    relaxed->sites = ARENA_NEW(memory, int32_t, site_length);
    TRY(arena_check(memory));
    return node_workspace(node, &savings_type, &relaxed->table);
}

const workspace_type relaxation_type = {sizeof(relaxation), open_relaxation, NULL};

/* ---- The node's interval ---- */

static void take_in(relaxation *relaxed, int32_t site)
{
    const location *problem = relaxed->problem;
    site_column column = location_column(problem, site, relaxed->table->column_scratch);
    double *restrict caps = relaxed->caps;
    if (column.clients == NULL) {
        for (int32_t client = 0; client < column.count; client++) {
            caps[client] = lesser(caps[client], column.costs[client] - problem->least[client]);
        }
    }
    for (int32_t place = 0; column.clients != NULL && place < column.count; place++) {
        int32_t client = column.clients[place];
        caps[client] = lesser(caps[client], column.costs[place] - problem->least[client]);
    }
    relaxed->fixed_total += problem->fixed[site];
    relaxed->fixed_total -= rounding_error(1, fabs(relaxed->fixed_total));
}

dc_status relaxation_load(relaxation *relaxed, search_node *node, bool anew)
{
    const location *problem = relaxed->problem;
    const dc_interval *interval = node->interval;
    int32_t place = 0;
    TASK (node, place) {
        AWAIT(constraint_prices_load(&relaxed->prices, &relaxed->memory, interval, anew));
        for (int32_t client = 0; client < problem->client_count; client++) {
            relaxed->caps[client] = problem->fallback[client] - problem->least[client];
        }
        relaxed->fixed_total = problem->least_total;
        relaxed->site_count = interval_free_count(interval);
        for (int32_t i = 0; i < relaxed->site_count; i++) {
            relaxed->sites[i] = interval_free_items(interval)[i];
            relaxed->fixed[i] = problem->fixed[relaxed->sites[i]];
        }
        for (place = 0; place < interval->now.in_count; place++) {
            take_in(relaxed, interval->order[place]);
            YIELD_AFTER(node, 16 + location_column_length(problem, interval->order[place]));
        }
    }
    return DC_OK;
}

static void limit_multipliers(relaxation *relaxed)
{
    const savings *table = relaxed->table;
    const double *reach = table->in_use == TABLE_SPARSE ? table->reach : relaxed->caps;
    for (int32_t client = 0; client < relaxed->problem->client_count; client++) {
        relaxed->by_client.limit[client] = lesser(relaxed->caps[client], reach[client]);
    }
}

dc_status relaxation_prepare(relaxation *relaxed, search_node *node, savings_needs needs)
{
    savings *table = relaxed->table;
    TASK (node) {
        AWAIT(savings_prepare(table, node, relaxed->by_client.multipliers, relaxed->caps, needs));
        limit_multipliers(relaxed);
        relaxed->multiplier_sum = table->kernels->advance(&relaxed->by_client, 0);
    }
    return DC_OK;
}

/* ---- The bound ---- */

static threshold_rank rank_at(const relaxation *relaxed, double threshold)
{
    return relaxed->table->kernels->rank_threshold(relaxed->reduced, relaxed->site_count,
                                                   threshold);
}

/* Finds a threshold with `count` reduced costs below it; with fewer, if others tie at it. */
static threshold_rank find_threshold(relaxation *relaxed, int32_t count, double *threshold)
{
    threshold_rank found = rank_at(relaxed, *threshold);
    if (abs(found.below - count) > tuning.location_threshold_steps && count > 0) {
        memcpy(relaxed->scratch, relaxed->reduced, (size_t)relaxed->site_count * sizeof(double));
        *threshold = select_least(relaxed->scratch, relaxed->site_count, count, *threshold);
        found = rank_at(relaxed, *threshold);
    }
    while (found.below < count) {
        *threshold = just_above(found.lowest_rest);
        found = rank_at(relaxed, *threshold);
    }
    while (found.below > count) {
        *threshold = count == 0 ? -INFINITY : found.highest_below;
        found = rank_at(relaxed, *threshold);
    }
    return found;
}

/* Chooses the sites of negative reduced cost, or the nearest allowed number of the best. Returns
   the sum of their reduced costs, rounded down. */
static double select_sites(relaxation *relaxed, int32_t fewest, int32_t most)
{
    ASSERT(0 <= fewest && fewest <= most && most <= relaxed->site_count);
    double threshold = 0;
    threshold_rank found = fewest == most ? (threshold_rank){.below = -1} : rank_at(relaxed, 0);
    int32_t count = selection_size(found.below, fewest, most);
    if (count != found.below) {
        found = find_threshold(relaxed, count, &relaxed->last_threshold);
        threshold = relaxed->last_threshold;
    }
    double worst = count > found.below ? threshold : found.highest_below;
    ASSERT(worst <= found.lowest_rest);
    relaxed->chosen = selection_of(count, fewest, most, -worst, -found.lowest_rest);
    if (count == 0) {
        return 0;
    }
    double below_worst =
        relaxed->table->kernels->shortfall(relaxed->reduced, relaxed->site_count, worst);
    return count * worst - below_worst -
           rounding_error(count + 4, count * fabs(worst) + below_worst);
}

static void pad_sites(relaxation *relaxed)
{
    for (int32_t i = 0; i < SUM_LANES; i++) {
        relaxed->reduced[relaxed->site_count + i] = INFINITY;
        relaxed->opening[relaxed->site_count + i] = 0;
    }
}

static void compute_bound(relaxation *relaxed, const dc_interval *interval, double multiplier_sum)
{
    pad_sites(relaxed);
    double sites =
        select_sites(relaxed, interval_fewest_to_add(interval), interval_most_to_add(interval));
    double constraints = constraint_prices_total(&relaxed->prices, 0);
    relaxed->bound = relaxed->fixed_total + (multiplier_sum + sites + constraints) -
                     rounding_error(relaxed->problem->padded_count / 8.0 + 8, multiplier_sum) -
                     rounding_error(2, fabs(relaxed->fixed_total) + fabs(sites));
    relaxed->without_sites = relaxed->bound - sites;
}

dc_status relaxation_solve(relaxation *relaxed, search_node *node)
{
    savings *table = relaxed->table;
    double sum = relaxed->multiplier_sum; /* the table may round it, with the multipliers */
    int32_t priced = 0;
    int64_t work_before = 0;
    TASK (node, sum, priced) {
        ASSERT(relaxed->site_count == interval_free_count(node->interval));
        for (int32_t i = 0; relaxed->prices.count > 0 && i < relaxed->site_count; i++) {
            double fixed = relaxed->problem->fixed[relaxed->sites[i]];
            relaxed->fixed[i] = fixed - rounding_error(1, fabs(fixed)) +
                                constraint_prices_of(&relaxed->prices, relaxed->sites[i]);
        }
        do {
            work_before = table->work;
            priced += savings_price(table, relaxed->by_client.multipliers, &sum,
                                    relaxed->sites + priced, relaxed->site_count - priced,
                                    relaxed->fixed + priced, relaxed->reduced + priced);
            YIELD_AFTER(node, table->work - work_before);
        } while (priced < relaxed->site_count);
        compute_bound(relaxed, node->interval, sum);
    }
    return DC_OK;
}

/* A cost bound as a score bound. Above what any solution costs, it shows that there is none. */
static double as_score(const relaxation *relaxed, double cost)
{
    return cost >= relaxed->problem->most_total ? -INFINITY : -cost;
}

void relaxation_bound_node(const relaxation *relaxed, search_node *node)
{
    node_bound(node, as_score(relaxed, relaxed->bound));
}

/* ---- Fixing by reduced cost ---- */

static void remove_site(relaxation *relaxed, int32_t index)
{
    int32_t last = --relaxed->site_count;
    relaxed->sites[index] = relaxed->sites[last];
    relaxed->fixed[index] = relaxed->fixed[last];
    relaxed->reduced[index] = relaxed->reduced[last];
    relaxed->opening[index] = relaxed->opening[last];
}

/* L(u) plus a site's penalty is the relaxation's value with that site's decision reversed, so it
   bounds all such sets, under any constraints. Fixing a site as the relaxation has it leaves that
   solution, and the other penalties, valid. */
void relaxation_fix(relaxation *relaxed, search_node *node)
{
    const double shrink = 1 - 4 * DBL_EPSILON; /* for the rounding of a penalty */
    const selection *chosen = &relaxed->chosen;
    double gap = gap_to_cutoff(relaxed, node, relaxed->bound);
    double close_above = gap - chosen->entry_price;
    double open_below = -chosen->exit_credit - gap;
    if (gap <= 0 || !relaxed->table->kernels->any_outside(relaxed->reduced, relaxed->site_count,
                                                          open_below, close_above)) {
        return;
    }
    int64_t entries_read = 0;
    for (int32_t i = relaxed->site_count - 1;
         i >= 0 && entries_read < tuning.location_fixing_entries; i--) {
        double reduced = relaxed->reduced[i];
        if (reduced < close_above && reduced > open_below) {
            continue;
        }
        /* With a gap above 0, only a chosen site lies so low, and only another so high. */
        bool open = reduced <= open_below && reduced < close_above;
        double penalty =
            open ? penalty_if_left(chosen, -reduced) : penalty_if_taken(chosen, -reduced);
        double bound = as_score(relaxed, relaxed->bound + shrink * penalty);
        if (penalty > 0 && bound <= node->cutoff) {
            int32_t site = relaxed->sites[i];
            node_fix_by_bound(node, site, open ? DC_IN : DC_OUT, bound);
            if (open) {
                take_in(relaxed, site);
                constraint_prices_take_in(&relaxed->prices, site);
                relaxed->without_sites += reduced;
                entries_read += 1 + (int64_t)location_column_length(relaxed->problem, site);
            }
            remove_site(relaxed, i);
        }
    }
    pad_sites(relaxed);
    if (entries_read > 0) {
        limit_multipliers(relaxed);
    }
}
