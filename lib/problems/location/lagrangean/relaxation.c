/* Solves the relaxation for given multipliers, and fixes sites by their reduced costs. */
#include "problems/location/lagrangean/relaxation.h"

#include "numeric/reals.h"
#include "numeric/simd.h"

#include <stdlib.h>
#include <string.h>

/* A threshold that misses its count by no more than this is walked there, not selected anew. */
enum {
    MOST_THRESHOLD_STEPS = 5
};

/* Fixing cannot pause, so after reading so much it leaves the other sites to the next step. */
enum {
    MOST_FIXING_ENTRIES = 1 << 21
};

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
    relaxed->active = ARENA_NEW(memory, int32_t, site_length);
    relaxed->weights = ARENA_NEW(memory, int32_t, site_length);
    TRY(arena_check(memory));
    return node_workspace(node, &savings_type, &relaxed->table);
}

const workspace_type relaxation_type = {sizeof(relaxation), open_relaxation, NULL};

static void take_in(relaxation *relaxed, int32_t site)
{
    const location *problem = relaxed->problem;
    site_column row = location_column(problem, site, relaxed->table->column_scratch);
    double *restrict caps = relaxed->caps;
    if (row.clients == NULL) {
        for (int32_t client = 0; client < row.count; client++) {
            caps[client] = lesser(caps[client], row.costs[client] - problem->least[client]);
        }
    }
    for (int32_t place = 0; row.clients != NULL && place < row.count; place++) {
        int32_t client = row.clients[place];
        caps[client] = lesser(caps[client], row.costs[place] - problem->least[client]);
    }
    relaxed->fixed_total += problem->fixed[site];
    relaxed->fixed_total -= rounding_error(1, fabs(relaxed->fixed_total));
}

void relaxation_load(relaxation *relaxed, const dc_interval *interval)
{
    const location *problem = relaxed->problem;
    for (int32_t client = 0; client < problem->client_count; client++) {
        relaxed->caps[client] = problem->fallback[client] - problem->least[client];
    }
    relaxed->fixed_total = problem->least_total;
    relaxed->loaded = 0;
    relaxed->priced = 0;
    relaxed->site_count = interval_free_count(interval);
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        relaxed->sites[i] = interval_free_items(interval)[i];
        relaxed->fixed[i] = problem->fixed[relaxed->sites[i]];
    }
}

dc_status relaxation_load_open(relaxation *relaxed, search_node *node)
{
    while (relaxed->loaded < node->interval->now.in_count) {
        take_in(relaxed, node->interval->order[relaxed->loaded++]);
        TRY(relaxed->loaded % relaxed->problem->columns_a_slice == 0 ? node_poll(node) : DC_OK);
    }
    return DC_OK;
}

void relaxation_set_limits(relaxation *relaxed)
{
    const savings *table = relaxed->table;
    const multiplier_arrays *arrays = &relaxed->by_client;
    const double *reach = table->use_sparse ? table->reach : relaxed->caps;
    for (int32_t client = 0; client < relaxed->problem->client_count; client++) {
        arrays->limit[client] = lesser(relaxed->caps[client], reach[client]);
    }
}

static threshold_rank survey_at(const relaxation *relaxed, double threshold)
{
    return relaxed->table->kernels->rank_threshold(relaxed->reduced, relaxed->site_count,
                                                   threshold);
}

/* Finds a threshold with `count` reduced costs below it; with fewer, if others tie at it. */
static threshold_rank find_threshold(relaxation *relaxed, int32_t count, double *threshold)
{
    threshold_rank found = survey_at(relaxed, *threshold);
    if (abs(found.below - count) > MOST_THRESHOLD_STEPS && count > 0) {
        memcpy(relaxed->scratch, relaxed->reduced, (size_t)relaxed->site_count * sizeof(double));
        *threshold = select_least(relaxed->scratch, relaxed->site_count, count, *threshold);
        found = survey_at(relaxed, *threshold);
    }
    while (found.below < count) {
        *threshold = just_above(found.lowest_rest);
        found = survey_at(relaxed, *threshold);
    }
    while (found.below > count) {
        *threshold = count == 0 ? -INFINITY : found.highest_below;
        found = survey_at(relaxed, *threshold);
    }
    return found;
}

/* Opens the sites of negative reduced cost, or the nearest number of the best that is allowed.
   Returns the sum of their reduced costs, rounded down. */
static double choose(relaxation *relaxed, int32_t fewest, int32_t most)
{
    double threshold = 0;
    threshold_rank found = fewest == most ? (threshold_rank){.below = -1} : survey_at(relaxed, 0);
    int32_t count = found.below < fewest ? fewest : found.below > most ? most : found.below;
    if (count != found.below) {
        found = find_threshold(relaxed, count, &relaxed->last_threshold);
        threshold = relaxed->last_threshold;
    }
    if (count > found.below) {
        found.highest_below = threshold;
    }
    /* Another site opens in addition, or in place of the worst; a chosen one closes outright, or
       gives its place to the best of the rest. */
    relaxed->opening_credit = greater(found.highest_below, count < most ? 0 : -INFINITY);
    relaxed->closing_charge = lesser(found.lowest_rest, count > fewest ? 0 : INFINITY);
    if (count == 0) {
        return 0;
    }
    double worst = found.highest_below;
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

dc_status relaxation_price(relaxation *relaxed, search_node *node, double total)
{
    const dc_interval *interval = node->interval;
    for (int32_t i = 0; relaxed->priced == 0 && relaxed->rows.count > 0 && i < relaxed->site_count;
         i++) {
        double fixed = relaxed->problem->fixed[relaxed->sites[i]];
        relaxed->fixed[i] =
            fixed - rounding_error(1, fabs(fixed)) +
            constraint_prices_of_site(&relaxed->rows, &interval->constraints, relaxed->sites[i]);
    }
    relaxed->total = total;
    for (;;) {
        int32_t done = relaxed->priced;
        relaxed->priced += savings_price(
            relaxed->table, relaxed->by_client.multipliers, &relaxed->total, relaxed->sites + done,
            relaxed->site_count - done, relaxed->fixed + done, relaxed->reduced + done);
        if (relaxed->priced == relaxed->site_count) {
            relaxed->priced = 0;
            return DC_OK;
        }
        TRY(node_poll(node));
    }
}

void relaxation_solve(relaxation *relaxed, const dc_interval *interval)
{
    double total = relaxed->total;
    pad_sites(relaxed);
    double sites =
        choose(relaxed, interval_fewest_to_add(interval), interval_most_to_add(interval));
    double rows = constraint_prices_total(&relaxed->rows, &interval->constraints);
    relaxed->bound = relaxed->fixed_total + (total + sites + rows) -
                     rounding_error(relaxed->problem->padded_count / 8.0 + 8, total) -
                     rounding_error(2, fabs(relaxed->fixed_total) + fabs(sites));
    relaxed->without_sites = relaxed->bound - sites;
}

/* A cost bound as a score bound. Above what any solution costs, it shows that there is none. */
static double as_score(const relaxation *relaxed, double cost)
{
    return cost >= relaxed->problem->most_total ? -INFINITY : -cost;
}

void relaxation_report(const relaxation *relaxed, search_node *node)
{
    node_bound(node, as_score(relaxed, relaxed->bound));
}

static void remove_site(relaxation *relaxed, int32_t index)
{
    int32_t last = --relaxed->site_count;
    relaxed->sites[index] = relaxed->sites[last];
    relaxed->fixed[index] = relaxed->fixed[last];
    relaxed->reduced[index] = relaxed->reduced[last];
    relaxed->opening[index] = relaxed->opening[last];
}

/* Fixing a site as the solution has it leaves that solution, and the other penalties, valid. */
void relaxation_fix(relaxation *relaxed, search_node *node)
{
    const double shrink = 1 - 4 * DBL_EPSILON;
    double room = lesser(-node->cutoff, relaxed->problem->most_total) - relaxed->bound;
    double close_above = relaxed->opening_credit + room;
    double open_below = relaxed->closing_charge - room;
    if (room <= 0 || !relaxed->table->kernels->any_outside(relaxed->reduced, relaxed->site_count,
                                                           open_below, close_above)) {
        return;
    }
    int64_t entries_read = 0;
    for (int32_t i = relaxed->site_count - 1; i >= 0 && entries_read < MOST_FIXING_ENTRIES; i--) {
        double reduced = relaxed->reduced[i];
        if (reduced < close_above && reduced > open_below) {
            continue;
        }
        /* With room above 0, only a chosen site lies so low, and only another so high. */
        bool open = reduced <= open_below && reduced < close_above;
        double penalty =
            open ? relaxed->closing_charge - reduced : reduced - relaxed->opening_credit;
        double bound = as_score(relaxed, relaxed->bound + shrink * penalty);
        if (penalty > 0 && bound <= node->cutoff) {
            node_fix_by_bound(node, relaxed->sites[i], open ? DC_IN : DC_OUT, bound);
            if (open) {
                take_in(relaxed, relaxed->sites[i]);
                constraint_prices_take_in(&relaxed->rows, &node->interval->constraints,
                                          relaxed->sites[i]);
                relaxed->without_sites += reduced;
                entries_read +=
                    1 + (int64_t)location_column_length(relaxed->problem, relaxed->sites[i]);
            }
            remove_site(relaxed, i);
        }
    }
    pad_sites(relaxed);
    if (entries_read > 0) {
        relaxation_set_limits(relaxed);
    }
}
