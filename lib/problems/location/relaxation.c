/* Solves the relaxation for given multipliers, and fixes sites by their reduced costs. */
#include "problems/location/relaxation.h"

#include "numeric/reals.h"

#include <string.h>

size_t relaxation_memo_size(const location *problem)
{
    return sizeof(location_memo) + (size_t)problem->client_count * sizeof(double);
}

static dc_status open_relaxation(void *workspace, node *at)
{
    relaxation *relaxed = workspace;
    arena *memory = &relaxed->memory;
    relaxed->problem = (const location *)at->oracle;
    int32_t length = relaxed->problem->padded_count;
    ascent_arrays *arrays = &relaxed->by_client;
    arrays->length = length;
    double **by_client[] = {&arrays->centre,    &arrays->trial, &arrays->limit, &arrays->stride,
                            &arrays->direction, &arrays->slope, &relaxed->caps};
    for (size_t i = 0; i < sizeof by_client / sizeof *by_client; i++) {
        *by_client[i] = ARENA_NEW(memory, double, length);
    }
    arrays->served = ARENA_NEW(memory, int32_t, length);
    double **by_site[] = {&relaxed->fixed,   &relaxed->reduced,      &relaxed->opened,
                          &relaxed->opening, &relaxed->best_reduced, &relaxed->scratch};
    for (size_t i = 0; i < sizeof by_site / sizeof *by_site; i++) {
        *by_site[i] = ARENA_NEW(memory, double, at->oracle->n);
    }
    relaxed->sites = ARENA_NEW(memory, int32_t, at->oracle->n);
    relaxed->chosen = ARENA_NEW(memory, int32_t, at->oracle->n + 1);
    TRY(arena_check(memory));
    return node_workspace(at, &savings_type, &relaxed->table);
}

const workspace_type relaxation_type = {sizeof(relaxation), open_relaxation, NULL};

static void take_in(relaxation *relaxed, int32_t site)
{
    const location *problem = relaxed->problem;
    site_row row = location_row(problem, site, relaxed->table->row_scratch);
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
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        take_in(relaxed, interval->order[i]);
    }
    relaxed->site_count = interval_free_count(interval);
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        relaxed->sites[i] = interval_free_items(interval)[i];
        relaxed->fixed[i] = problem->fixed[relaxed->sites[i]];
    }
}

void relaxation_set_limits(relaxation *relaxed)
{
    const savings *table = relaxed->table;
    const ascent_arrays *arrays = &relaxed->by_client;
    const double *reach = table->use_sparse ? table->reach : relaxed->caps;
    for (int32_t client = 0; client < relaxed->problem->client_count; client++) {
        arrays->limit[client] = lesser(relaxed->caps[client], reach[client]);
    }
}

/* Chooses the sites whose reduced cost is below the threshold, then `ties` that equal it. */
static void choose_below(relaxation *relaxed, double threshold, int32_t count)
{
    int32_t chosen_count = 0;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        bool below = relaxed->reduced[i] < threshold;
        relaxed->opened[i] = below;
        relaxed->chosen[chosen_count] = i;
        chosen_count += below;
    }
    for (int32_t i = 0; chosen_count < count; i++) {
        if (relaxed->reduced[i] == threshold) {
            relaxed->opened[i] = 1;
            relaxed->chosen[chosen_count++] = i;
        }
    }
    relaxed->chosen_count = chosen_count;
}

/* Opens the sites of negative reduced cost, or the nearest number of the best that is allowed. */
static void choose(relaxation *relaxed, int32_t fewest, int32_t most)
{
    int32_t negative = 0;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        negative += relaxed->reduced[i] < 0;
    }
    int32_t count = negative < fewest ? fewest : negative > most ? most : negative;
    double threshold = count == negative ? 0 : -INFINITY;
    if (count != negative && count > 0) {
        memcpy(relaxed->scratch, relaxed->reduced, (size_t)relaxed->site_count * sizeof(double));
        threshold =
            select_least(relaxed->scratch, relaxed->site_count, count, relaxed->last_threshold);
        relaxed->last_threshold = threshold;
    }
    choose_below(relaxed, threshold, count);
}

static double least_unchosen(const relaxation *relaxed)
{
    double least = INFINITY;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        least = lesser(least, relaxed->opened[i] != 0 ? INFINITY : relaxed->reduced[i]);
    }
    return least;
}

void relaxation_solve(relaxation *relaxed, const dc_interval *interval, double total)
{
    double *restrict reduced = relaxed->reduced;
    const double *restrict fixed = relaxed->fixed;
    savings_price(relaxed->table, relaxed->by_client.trial, &total, relaxed->sites,
                  relaxed->site_count, reduced);
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        reduced[i] = fixed[i] - reduced[i];
    }
    int32_t fewest = interval_fewest_to_add(interval);
    int32_t most = interval_most_to_add(interval);
    choose(relaxed, fewest, most);

    double sum = 0;
    double magnitude = 0;
    double worst_chosen = -INFINITY;
    for (int32_t i = 0; i < relaxed->chosen_count; i++) {
        double cost = reduced[relaxed->chosen[i]];
        sum += cost;
        magnitude += fabs(cost);
        worst_chosen = greater(worst_chosen, cost);
        relaxed->chosen[i] = relaxed->sites[relaxed->chosen[i]];
    }
    /* Another site opens in addition, or in place of the worst; a chosen one closes outright, or
       gives its place to the best of the rest. */
    relaxed->opening_credit = greater(worst_chosen, relaxed->chosen_count < most ? 0 : -INFINITY);
    if (relaxed->chosen_count == fewest) {
        relaxed->closing_charge = least_unchosen(relaxed);
    } else {
        relaxed->closing_charge =
            relaxed->chosen_count == most ? lesser(least_unchosen(relaxed), 0) : 0;
    }
    relaxed->trial_total = total;
    relaxed->trial_bound = relaxed->fixed_total + (total + sum) -
                           rounding_error(relaxed->problem->padded_count / 8.0 + 8, total) -
                           rounding_error(relaxed->chosen_count + 4, magnitude) -
                           rounding_error(2, fabs(relaxed->fixed_total));
}

/* A cost bound as a score bound. Above what any solution costs, it shows that there is none. */
static double as_score(const relaxation *relaxed, double cost)
{
    return cost >= relaxed->problem->most_total ? -INFINITY : -cost;
}

void relaxation_report(const relaxation *relaxed, node *at)
{
    node_bound(at, as_score(relaxed, relaxed->trial_bound));
}

static void remove_site(relaxation *relaxed, int32_t index)
{
    int32_t last = --relaxed->site_count;
    relaxed->sites[index] = relaxed->sites[last];
    relaxed->fixed[index] = relaxed->fixed[last];
    relaxed->reduced[index] = relaxed->reduced[last];
    relaxed->opened[index] = relaxed->opened[last];
    relaxed->opening[index] = relaxed->opening[last];
    relaxed->best_reduced[index] = relaxed->best_reduced[last];
}

/* Fixing a site as the solution has it leaves that solution, and the other penalties, valid. */
void relaxation_fix(relaxation *relaxed, node *at)
{
    const double shrink = 1 - 4 * DBL_EPSILON;
    double room = lesser(-at->cutoff, relaxed->problem->most_total) - relaxed->trial_bound;
    double close_above = relaxed->opening_credit + room;
    double open_below = relaxed->closing_charge - room;
    bool any_opened = false;
    for (int32_t i = relaxed->site_count - 1; i >= 0; i--) {
        double reduced = relaxed->reduced[i];
        if (reduced < close_above && reduced > open_below) {
            continue;
        }
        bool open = relaxed->opened[i] != 0;
        double penalty =
            open ? relaxed->closing_charge - reduced : reduced - relaxed->opening_credit;
        double bound = as_score(relaxed, relaxed->trial_bound + shrink * penalty);
        if (bound <= at->cutoff) {
            node_fix_by_bound(at, relaxed->sites[i], open ? DC_IN : DC_OUT, bound);
            if (open) {
                take_in(relaxed, relaxed->sites[i]);
                any_opened = true;
            }
            remove_site(relaxed, i);
        }
    }
    if (any_opened) {
        relaxation_set_limits(relaxed);
    }
}
