/* The work on a node: reduce it, raise the Lagrangean bound, look for a solution, fix by reduced
   cost, and split on a site, or once all are decided on a client's site. */
#include "core/tuning.h"
#include "engine/details.h"
#include "problems/capacitated/single/fixing.h"
#include "problems/capacitated/single/rounding.h"

typedef struct knapsack_bounder {
    arena memory;
    residual rest;
    relaxation relaxed;
    ascent climb;
    fixing fixer;
    rounding heuristic;
} knapsack_bounder;

static dc_status open_bounder(void *workspace, search_node *node)
{
    knapsack_bounder *bounder = workspace;
    single_residual_allocate(&bounder->rest, &bounder->memory, node);
    single_relaxation_allocate(&bounder->relaxed, &bounder->memory, &bounder->rest);
    single_ascent_allocate(&bounder->climb, &bounder->memory, &bounder->relaxed);
    single_fixing_allocate(&bounder->fixer, &bounder->memory, &bounder->relaxed);
    single_rounding_allocate(&bounder->heuristic, &bounder->memory, &bounder->climb);
    return DC_OK;
}

static const workspace_type bounder_type = {sizeof(knapsack_bounder), open_bounder, NULL};

/* ---- The warm start: the prices of constraints, the multipliers, and the options kept ---- */

static size_t multipliers_size(const capacitated *problem)
{
    return ((size_t)problem->client_count + (size_t)problem->network.site_count) * sizeof(double);
}

size_t knapsacks_warm_start_size(const capacitated *problem)
{
    return SAVED_PRICES * sizeof(double) + multipliers_size(problem) + sizeof(kept_options) +
           (size_t)problem->client_count * sizeof(uint64_t);
}

static double *saved_multipliers(const search_node *node)
{
    return (double *)node->warm_start + SAVED_PRICES;
}

static kept_options *saved_options(const search_node *node)
{
    const capacitated *problem = (const capacitated *)node->oracle;
    return (kept_options *)(saved_multipliers(node) + multipliers_size(problem) / sizeof(double));
}

/* Options that were dropped at a looser accuracy come back. */
static const kept_options *inherited_options(const search_node *node)
{
    const kept_options *kept = saved_options(node);
    return node->has_warm_start && -kept->dropped_bound <= node->cutoff ? kept : NULL;
}

static dc_status load_multipliers(knapsack_bounder *bounder, search_node *node)
{
    constraint_prices *prices = &bounder->relaxed.prices;
    TRY(constraint_prices_load(prices, &bounder->memory, node->interval, !node->has_warm_start));
    if (node->has_warm_start) {
        constraint_prices_read(prices, node->warm_start, SAVED_PRICES);
        memcpy(bounder->climb.best, saved_multipliers(node),
               multipliers_size(bounder->rest.problem));
    } else {
        single_ascent_guess(&bounder->climb);
    }
    single_ascent_begin(&bounder->climb,
                        node->has_warm_start ? tuning.single_warm_step : tuning.single_first_step);
    return DC_OK;
}

static void save_warm_start(const knapsack_bounder *bounder, search_node *node)
{
    constraint_prices_write(&bounder->relaxed.prices, node->warm_start, SAVED_PRICES);
    memcpy(saved_multipliers(node), bounder->climb.best, multipliers_size(bounder->rest.problem));
    single_residual_save(&bounder->rest, saved_options(node));
    node->has_warm_start = true;
}

/* ---- The bound ---- */

/* Climbs in rounds, until the progress of one no longer promises to close the gap. */
static dc_status raise_bound(knapsack_bounder *bounder, search_node *node)
{
    ascent *climb = &bounder->climb;
    bool cold = !node->has_warm_start;
    int32_t steps = cold ? tuning.single_cold_round : tuning.single_round;
    double horizon = cold ? tuning.single_cold_horizon : tuning.single_horizon;
    double before = 0;
    TASK (node, before) {
        AWAIT(load_multipliers(bounder, node));
        AWAIT(single_ascent_advance(climb, 1));
        do {
            if (cold) {
                node_bound(node, residual_claim(&bounder->rest, climb->bound));
                AWAIT(node->closed ? DC_OK : single_rounding_run_if_due(&bounder->heuristic));
            }
            before = climb->bound;
            AWAIT(single_ascent_advance(climb, steps));
            node_bound(node, residual_claim(&bounder->rest, climb->bound));
        } while (!node->closed && !climb->stationary && climb->steps < tuning.single_most_steps &&
                 (!has_stalled(climb->bound - before, horizon,
                               lesser(-node->cutoff - climb->bound,
                                      tuning.single_most_aim * (climb->bound - climb->floor))) ||
                  (cold && climb->step.size > tuning.single_last_step)));
        if (!node->closed) {
            single_ascent_restore(climb);
            AWAIT(single_relaxation_solve(&bounder->relaxed, true));
            AWAIT(single_rounding_run_if_due(&bounder->heuristic));
            node_bound(node, residual_claim(&bounder->rest,
                                            greater(climb->bound, bounder->relaxed.bound)));
        }
    }
    return DC_OK;
}

/* ---- The split ---- */

/* Lets size decide among shares that are whole. */
static const double NEARLY_WHOLE = 1e-3;

/* A large site that the mean solution opens by half. */
static void suggest_site(const knapsack_bounder *bounder, search_node *node)
{
    const dc_interval *interval = node->interval;
    int32_t chosen = -1;
    double highest = -1;
    for (int32_t i = 0; i < interval_free_count(interval); i++) {
        int32_t site = interval_free_items(interval)[i];
        double opening = ascent_opening(&bounder->climb, site);
        double merit = (opening + NEARLY_WHOLE) * (1 - opening + NEARLY_WHOLE) *
                       ((double)bounder->rest.problem->network.capacities[site] + 1);
        if (merit > highest) {
            highest = merit;
            chosen = site;
        }
    }
    node_suggest(node, chosen, ascent_opening(&bounder->climb, chosen) > 0.5 ? DC_IN : DC_OUT);
    for (int32_t side = DC_OUT; side <= DC_IN; side++) {
        node_bound_child(
            node, side, residual_claim(&bounder->rest, bounder->fixer.sites[chosen].by_side[side]));
    }
}

/* Large clients that the mean solution divides are what keeps it from being feasible. */
static void split_on_client(const knapsack_bounder *bounder, search_node *node)
{
    const residual *rest = &bounder->rest;
    double highest = -1;
    for (int32_t place = 0; place < rest->client_count; place++) {
        int32_t client = rest->clients[place];
        option_list list = rest->options[client];
        const client_option *largest = list.items;
        double total = 1e-9;
        for (int32_t i = 0; i < list.count; i++) {
            total += ascent_share(&bounder->climb, &list.items[i]);
            largest = list.items[i].share > largest->share ? &list.items[i] : largest;
        }
        double divided = 1 - ascent_share(&bounder->climb, largest) / total;
        double merit = (lesser(divided, 0.5) + NEARLY_WHOLE) *
                       ((double)rest->problem->network.demands[client] + 1);
        if (merit > highest) {
            highest = merit;
            node_split_on_detail(node, client, largest->site, DC_IN);
        }
    }
}

/* ---- The part ---- */

static bool is_decided(const residual *rest)
{
    return rest->client_count == 0 && interval_free_count(rest->node->interval) == 0;
}

/* Closes a node that has no solution left, or just one. That one is offered, so it is no better
   than the best. */
static dc_status close_if_settled(knapsack_bounder *bounder, search_node *node)
{
    residual *rest = &bounder->rest;
    const dc_interval *interval = node->interval;
    if (rest->infeasible || interval_fewest_to_add(interval) > interval_most_to_add(interval)) {
        node_bound(node, residual_claim(rest, INFINITY));
    } else if (is_decided(rest)) {
        TRY(node_offer_details(node, interval->order, interval->now.in_count, rest->sites));
        node_bound(node, greater(node->best.score, -rest->dropped_bound));
    } else {
        return DC_OK;
    }
    node_close(node);
    return DC_OK;
}

static dc_status bound_by_knapsacks(search_node *node)
{
    knapsack_bounder *bounder = NULL;
    TRY(node_workspace(node, &bounder_type, &bounder));
    residual *rest = &bounder->rest;
    TASK (node) {
        AWAIT(single_residual_load(rest, inherited_options(node)));
        AWAIT(single_residual_reduce(rest));
        rest->infeasible = rest->infeasible || !site_choice_load(&bounder->relaxed.choice, rest);
        AWAIT(close_if_settled(bounder, node));
        if (!node->closed) {
            AWAIT(raise_bound(bounder, node));
        }
        if (node->closed) {
            return DC_OK;
        }
        AWAIT(fix_sites_and_options(&bounder->fixer));
        AWAIT(single_residual_reduce(rest));
        AWAIT(close_if_settled(bounder, node));
    }
    if (node->closed) {
        return DC_OK;
    }
    save_warm_start(bounder, node);
    if (interval_free_count(node->interval) > 0) {
        suggest_site(bounder, node);
    } else {
        split_on_client(bounder, node);
    }
    return DC_OK;
}

const part knapsacks_part = {.name = "knapsacks", .role = PART_BOUNDER, .run = bound_by_knapsacks};
