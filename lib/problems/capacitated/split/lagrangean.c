/* The Lagrangean bound: maximises L(u) of relaxation.h by the volume algorithm (Barahona and Anbil,
   2000). Each step leaves the best multipliers along a moving average of the subgradients. The same
   average of the solutions gives each site a fractional opening, which guides the branching.

   Steps come in rounds. Within one, multipliers and prices stay near where they began, so that few
   pairs need be listed. Between rounds come fixing, the heuristics and the stall test. */
#include "core/tuning.h"
#include "dual/step.h"
#include "problems/capacitated/split/branching.h"
#include "problems/capacitated/split/heuristics.h"
#include "problems/capacitated/split/split.h"

typedef struct split_dual {
    arena memory;
    const capacitated *problem;
    split_relaxation *relaxed;
    split_heuristics *heuristics;
    split_history history;

    /* By client. */
    double *centre; /* the best multipliers */
    double *direction;
    double *step_scales;

    /* By site. */
    double *openings;
    double *side_bounds[2]; /* the best bound at this node on the sets with the site on that side */

    bool cold;
    step_control step;
    double bound; /* the best L(u) */
    double round_start_bound;
    double span; /* how far the multipliers are above the clients' least costs, in all */
    int32_t steps;
    int32_t rounds;
} split_dual;

static dc_status open_dual(void *workspace, search_node *node)
{
    split_dual *dual = workspace;
    const capacitated *problem = (const capacitated *)node->oracle;
    dual->problem = problem;
    dual->centre = ARENA_NEW(&dual->memory, double, problem->client_count);
    dual->direction = ARENA_NEW(&dual->memory, double, problem->client_count);
    dual->step_scales = ARENA_NEW(&dual->memory, double, problem->client_count);
    dual->openings = ARENA_NEW(&dual->memory, double, problem->base.n);
    dual->side_bounds[DC_OUT] = ARENA_NEW(&dual->memory, double, problem->base.n);
    dual->side_bounds[DC_IN] = ARENA_NEW(&dual->memory, double, problem->base.n);
    dual->history.of_site = ARENA_NEW(&dual->memory, split_record, problem->base.n);
    TRY(node_workspace(node, &split_relaxation_type, &dual->relaxed));
    return node_workspace(node, &split_heuristics_type, &dual->heuristics);
}

static const workspace_type split_dual_type = {sizeof(split_dual), open_dual, NULL};

/* ---- Starts ---- */

/* The client's least cost if each site's fixed cost were spread over its capacity. */
static double first_multiplier(const capacitated *problem, const dc_interval *interval,
                               int32_t client)
{
    const transport_data *network = &problem->network;
    double least = problem->fallback[client];
    for (int64_t pair = network->first_pair[client];
         pair < network->first_pair[client + 1] && network->pair_costs[pair] < least; pair++) {
        int32_t site = network->pair_sites[pair];
        if (site < problem->base.n && interval_membership(interval, site) != DC_OUT) {
            double fixed = interval_is_free(interval, site) ? problem->costs->fixed[site] : 0;
            double share =
                (double)network->demands[client] / greater((double)network->capacities[site], 1);
            least = lesser(least, network->pair_costs[pair] + greater(fixed, 0) * share);
        }
    }
    return least;
}

/* Where the size limit lets one site in so many open, a client goes about half as far down its
 * list. */
static double cost_under_size_limit(const capacitated *problem, const dc_interval *interval,
                                    int32_t client)
{
    const transport_data *network = &problem->network;
    int64_t pair =
        network->first_pair[client] + interval->n / (2 * (int64_t)interval->now.at_most + 1);
    int64_t last = network->first_pair[client + 1] - 1;
    return lesser(network->pair_costs[pair < last ? pair : last], problem->fallback[client]);
}

static dc_status start_cold(split_dual *dual, search_node *node)
{
    int32_t client = 0;
    TASK (node, client) {
        for (int32_t site = 0; site < node->oracle->n; site++) {
            dual->relaxed->knapsacks[site].price = 0;
            dual->openings[site] = 0;
        }
        dual->step.size = tuning.split_cold_step;
        for (client = 0; client < dual->problem->client_count && !node->closed; client++) {
            dual->centre[client] = first_multiplier(dual->problem, node->interval, client);
            if (dual->centre[client] == INFINITY) {
                node_bound(node, -INFINITY);
            } else {
                dual->centre[client] =
                    greater(dual->centre[client],
                            cost_under_size_limit(dual->problem, node->interval, client));
            }
            YIELD_AFTER(node, node->oracle->n);
        }
    }
    return DC_OK;
}

static void read_warm_start(split_dual *dual, const split_warm_start *warm_start)
{
    const double *prices = warm_start->figures + dual->problem->client_count;
    const float *openings = (const void *)(prices + dual->problem->base.n);
    memcpy(dual->centre, warm_start->figures, (size_t)dual->problem->client_count * sizeof(double));
    for (int32_t site = 0; site < dual->problem->base.n; site++) {
        dual->relaxed->knapsacks[site].price = prices[site];
        dual->openings[site] = openings[site];
    }
    constraint_prices_read(&dual->relaxed->prices, warm_start->constraint_prices, SAVED_PRICES);
    dual->step.size = tuning.split_warm_step;
}

static void write_warm_start(const split_dual *dual, split_warm_start *warm_start)
{
    double *prices = warm_start->figures + dual->problem->client_count;
    float *openings = (void *)(prices + dual->problem->base.n);
    memcpy(warm_start->figures, dual->centre, (size_t)dual->problem->client_count * sizeof(double));
    for (int32_t site = 0; site < dual->problem->base.n; site++) {
        prices[site] = dual->relaxed->knapsacks[site].price;
        openings[site] = (float)dual->openings[site];
    }
    constraint_prices_write(&dual->relaxed->prices, warm_start->constraint_prices, SAVED_PRICES);
}

/* ---- One step ---- */

/* A cost that closes the node. */
static double closing_cost(const split_dual *dual, const search_node *node)
{
    return lesser(-node->cutoff, dual->problem->most_total);
}

/* No solution costs as much as most_total. */
static double score_bound(const split_dual *dual, double bound)
{
    return bound >= dual->problem->most_total ? -INFINITY : -bound;
}

static void note_side_bounds(split_dual *dual)
{
    const split_relaxation *relaxed = dual->relaxed;
    const site_choice *choice = &relaxed->choice;
    double linear = relaxed->without_sites + choice->linear_bound;
    for (int32_t i = 0; i < choice->count; i++) {
        int32_t site = relaxed->sites[relaxed->in_count + i];
        double *if_in = &dual->side_bounds[DC_IN][site];
        double *if_out = &dual->side_bounds[DC_OUT][site];
        *if_in = greater(*if_in, linear + PENALTY_SHARE *
                                              penalty_if_taken(&choice->linear, choice->gains[i]));
        *if_out = greater(*if_out, linear + PENALTY_SHARE *
                                                penalty_if_left(&choice->linear, choice->gains[i]));
    }
}

/* A client at its fallback may go unserved. */
static double slope_of(const split_dual *dual, int32_t client, double slope)
{
    return dual->centre[client] < dual->problem->fallback[client] ? slope : lesser(slope, 0);
}

static direction_products compare_directions(const split_dual *dual)
{
    direction_products products = {0};
    for (int32_t client = 0; client < dual->problem->client_count; client++) {
        double along = slope_of(dual, client, dual->direction[client]);
        double latest = slope_of(dual, client, 1 - dual->relaxed->served[client]);
        double scale = dual->step_scales[client];
        products.agreement += scale * along * latest;
        products.toward += scale * along * (along - latest);
        products.apart += scale * (along - latest) * (along - latest);
    }
    constraint_prices_compare(&dual->relaxed->prices, &products);
    return products;
}

static void blend_solution(split_dual *dual, double share)
{
    split_relaxation *relaxed = dual->relaxed;
    for (int32_t client = 0; client < dual->problem->client_count; client++) {
        dual->direction[client] += share * (1 - relaxed->served[client] - dual->direction[client]);
    }
    constraint_prices_blend(&relaxed->prices, share);
    share = dual->cold ? share : tuning.split_opening_share;
    for (int32_t i = 0; i < relaxed->choice.count; i++) {
        double *opening = &dual->openings[relaxed->sites[relaxed->in_count + i]];
        *opening += share * (relaxed->choice.taken[i] - *opening);
    }
}

/* The solution's share is the one that makes the direction shortest, within limits. */
static void use_solution(split_dual *dual, search_node *node)
{
    split_relaxation *relaxed = dual->relaxed;
    direction_products products = compare_directions(dual);
    double most = dual->cold ? tuning.split_cold_share : tuning.split_warm_share;
    double share = products.apart > 0 ? products.toward / products.apart : most;
    share = lesser(greater(share, tuning.split_least_share), most);
    blend_solution(dual, greater(share, 1.0 / (dual->steps + 1)));
    note_side_bounds(dual);
    if (relaxed->bound > dual->bound) {
        dual->bound = relaxed->bound;
        memcpy(dual->centre, relaxed->multipliers,
               (size_t)dual->problem->client_count * sizeof(double));
        constraint_prices_keep(&relaxed->prices);
        step_succeeded(&dual->step, dual->steps > 0 && products.agreement >= 0);
        node_bound(node, score_bound(dual, dual->bound));
    } else {
        step_failed(&dual->step);
    }
    dual->round_start_bound = dual->steps++ == 0 ? dual->bound : dual->round_start_bound;
}

/* The steps aim at the best solution, unless that is too far off to tell their length. */
static double gap_to_target(const split_dual *dual, const search_node *node)
{
    double gap = lesser(-node->best.score, dual->problem->most_total) - dual->bound;
    return greater(lesser(gap, tuning.split_farthest_target * dual->span),
                   tuning.split_nearest_target * dual->span);
}

static void take_step(split_dual *dual, const search_node *node)
{
    split_relaxation *relaxed = dual->relaxed;
    constraint_prices_restore(&relaxed->prices);
    double norm = constraint_prices_norm(&relaxed->prices);
    for (int32_t client = 0; client < dual->problem->client_count; client++) {
        double slope = slope_of(dual, client, dual->direction[client]);
        norm += dual->step_scales[client] * slope * slope;
    }
    double length = step_length(&dual->step, gap_to_target(dual, node), greater(norm, 1e-9));
    for (int32_t client = 0; client < dual->problem->client_count; client++) {
        double move = length * dual->step_scales[client] * dual->direction[client];
        relaxed->multipliers[client] = lesser(dual->centre[client] + move, relaxed->reach[client]);
    }
    constraint_prices_step(&relaxed->prices, length);
}

/* ---- A round ---- */

static double above_least(const split_dual *dual, int32_t client)
{
    const transport_data *network = &dual->problem->network;
    return fabs(dual->centre[client] - network->pair_costs[network->first_pair[client]]);
}

/* A client's steps and its reach grow with its demand and its multiplier. Returns how far a site's
   price may fall in the round. */
static double set_scales(split_dual *dual, const search_node *node)
{
    const capacitated *problem = dual->problem;
    double span = 0;
    double size = 0;
    for (int32_t client = 0; client < problem->client_count; client++) {
        span += above_least(dual, client);
        size += fabs(dual->centre[client]);
    }
    double gap = closing_cost(dual, node) - greater(dual->bound, -problem->magnitude);
    double least = node->best.score > -INFINITY && dual->bound > -INFINITY
                       ? gap
                       : greater(lesser(gap, tuning.split_least_span * size), 1e-3 * gap);
    dual->span = greater(greater(span, least), 1e-200);
    double total_demand = greater((double)problem->total_demand, 1);
    double margin = dual->span * (dual->cold ? tuning.split_cold_margin : tuning.split_warm_margin);
    for (int32_t client = 0; client < problem->client_count; client++) {
        double share = 0.45 * above_least(dual, client) / dual->span +
                       0.45 * (double)problem->network.demands[client] / total_demand +
                       0.1 / problem->client_count;
        dual->step_scales[client] = share * problem->client_count;
        dual->relaxed->reach[client] =
            lesser(dual->centre[client] + margin * share, problem->fallback[client]);
    }
    constraint_prices_scale(&dual->relaxed->prices, 1 + problem->client_count);
    return margin / total_demand;
}

static dc_status load_sites(split_dual *dual, search_node *node)
{
    split_relaxation *relaxed = dual->relaxed;
    TRY(constraint_prices_load(&relaxed->prices, &relaxed->memory, node->interval, false));
    constraint_prices_keep(&relaxed->prices);
    if (!split_relaxation_load(relaxed, node->interval)) {
        node_bound(node, -INFINITY);
    }
    return DC_OK;
}

static dc_status run_round(split_dual *dual, search_node *node)
{
    split_relaxation *relaxed = dual->relaxed;
    int32_t left = dual->cold ? tuning.split_cold_round : tuning.split_warm_round;
    double margin = 0;
    TASK (node, left, margin) {
        AWAIT(load_sites(dual, node));
        if (node->closed) {
            return DC_OK;
        }
        margin = set_scales(dual, node);
        AWAIT(split_relaxation_list(relaxed, node, margin));
        dual->round_start_bound = dual->bound;
        memcpy(relaxed->multipliers, dual->centre,
               (size_t)dual->problem->client_count * sizeof(double));
        for (; left > 0 && !node->closed; left--) {
            if (dual->steps > 0) {
                take_step(dual, node);
            }
            AWAIT(split_relaxation_solve(relaxed, node));
            use_solution(dual, node);
        }
        constraint_prices_restore(&relaxed->prices);
    }
    return DC_OK;
}

/* ---- Between rounds ---- */

static bool has_choice(const search_node *node)
{
    return !node->closed && interval_most_to_add(node->interval) > 0 &&
           interval_fewest_to_add(node->interval) < interval_free_count(node->interval);
}

static void fix_sites(split_dual *dual, search_node *node)
{
    const split_relaxation *relaxed = dual->relaxed;
    for (int32_t i = 0; i < relaxed->choice.count && !node->closed; i++) {
        int32_t site = relaxed->sites[relaxed->in_count + i];
        double if_in = score_bound(dual, dual->side_bounds[DC_IN][site]);
        double if_out = score_bound(dual, dual->side_bounds[DC_OUT][site]);
        if (greater(if_in, if_out) <= node->cutoff) {
            node_bound(node, greater(if_in, if_out));
        } else if (lesser(if_in, if_out) <= node->cutoff) {
            node_fix_by_bound(node, site, if_in < if_out ? DC_OUT : DC_IN, lesser(if_in, if_out));
            dual->openings[site] = if_in < if_out ? 0 : 1;
        }
    }
}

/* The work that the heuristics may do before they pass their share. */
static int64_t heuristic_allowance(const split_dual *dual, const search_node *node, bool is_last)
{
    bool is_urgent = (node->is_root && is_last) || node->best.score == -INFINITY;
    double share = is_urgent    ? tuning.split_urgent_heuristic_share
                   : dual->cold ? tuning.split_cold_heuristic_share
                                : tuning.split_heuristic_share;
    double theirs = (double)split_heuristics_work(dual->heuristics);
    return (int64_t)(((double)node_work_done(node) - theirs) * share / (1 - share) - theirs);
}

static dc_status run_heuristics(split_dual *dual, search_node *node, bool is_last)
{
    TASK (node) {
        if (node->closed || heuristic_allowance(dual, node, is_last) < 0) {
            return DC_OK;
        }
        AWAIT(split_try_sites(dual->heuristics, node, dual->relaxed, dual->openings,
                              heuristic_allowance(dual, node, is_last)));
        if (is_last) {
            AWAIT(split_improve(dual->heuristics, node, dual->openings,
                                heuristic_allowance(dual, node, is_last)));
        }
        node_bound(node, score_bound(dual, dual->bound));
    }
    return DC_OK;
}

static bool is_stalled(const split_dual *dual, const search_node *node)
{
    double progress = dual->bound - dual->round_start_bound;
    double gap = lesser(closing_cost(dual, node) - dual->bound, dual->span);
    if (dual->cold) {
        return dual->rounds >= tuning.split_cold_rounds ||
               (dual->step.size < tuning.split_last_step &&
                has_stalled(progress, tuning.split_cold_horizon, gap));
    }
    return dual->rounds >= tuning.split_warm_rounds ||
           has_stalled(progress, tuning.split_horizon, gap);
}

/* ---- A node ---- */

static dc_status begin_node(split_dual *dual, search_node *node)
{
    split_relaxation *relaxed = dual->relaxed;
    dual->cold = !node->has_warm_start;
    dual->bound = -INFINITY;
    dual->steps = dual->rounds = 0;
    dual->step = (step_control){.growth = tuning.split_step_growth,
                                .largest = 2,
                                .decay = tuning.split_step_decay,
                                .patience = dual->cold ? tuning.split_cold_patience
                                                       : tuning.split_warm_patience};
    TRY(constraint_prices_load(&relaxed->prices, &relaxed->memory, node->interval, dual->cold));
    if (!dual->cold) {
        read_warm_start(dual, node->warm_start);
    }
    for (int32_t site = 0; site < node->oracle->n; site++) {
        int32_t membership = interval_membership(node->interval, site);
        dual->side_bounds[DC_OUT][site] = dual->side_bounds[DC_IN][site] = -INFINITY;
        dual->openings[site] = membership == DC_FREE ? dual->openings[site] : membership == DC_IN;
    }
    return DC_OK;
}

static void end_node(split_dual *dual, search_node *node)
{
    split_warm_start *warm_start = node->warm_start;
    if (!dual->cold) {
        split_history_learn(&dual->history, node, &warm_start->parent,
                            node->closed ? INFINITY : dual->bound);
    }
    node->has_warm_start = has_choice(node);
    if (!has_choice(node)) {
        return;
    }
    write_warm_start(dual, warm_start);
    warm_start->parent = split_history_suggest(&dual->history, node, dual->openings, dual->bound);
    int32_t site = warm_start->parent.element;
    for (int32_t side = DC_OUT; site != SPLIT_ON_SIZE && side <= DC_IN; side++) {
        node_bound_child(node, side, score_bound(dual, dual->side_bounds[side][site]));
    }
}

static dc_status bound_node(search_node *node)
{
    split_dual *dual = NULL;
    TRY(node_workspace(node, &split_dual_type, &dual));
    bool is_last = false;
    TASK (node, is_last) {
        AWAIT(begin_node(dual, node));
        if (dual->cold) {
            AWAIT(start_cold(dual, node));
        }
        while (has_choice(node) && !is_last) {
            AWAIT(run_round(dual, node));
            dual->rounds++;
            is_last = is_stalled(dual, node);
            AWAIT(run_heuristics(dual, node, is_last));
            fix_sites(dual, node);
        }
        end_node(dual, node);
    }
    return DC_OK;
}

const part split_lagrangean_part = {.name = "lagrangean", .role = PART_BOUNDER, .run = bound_node};
