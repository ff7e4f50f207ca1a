/* The Lagrangean bound: maximises L(u) of relaxation.h by the primal-dual method of Chambolle and
   Pock (2011, Algorithm 1). The linear program's value is the saddle point of

       (the sum of u) + (the sum over j of y[j] * r[j](u)),

   where y, from 0 to 1 and of an allowed size, is each site's fractional opening. One step is

       y'   = the projection of y - tau * r(u),
       u[i] = u[i] + sigma * scale[i] * (1 - (the sum of 2 y'[j] - y[j] over c[i][j] < u[i])).

   Every u gives a true bound, so y and the step sizes only steer. Steps come in rounds, with the
   heuristics in between, until the node closes or the bound stalls. A warm node starts from its
   parent's u and y, and has little to do. A cold node has far to go, and the whole tree gains from
   its going far. A passing node, one of a long chain that closes site after site, takes one short
   round: the steps add up along the chain. */
#include "problems/location/lagrangean/lagrangean.h"

#include "core/tuning.h"
#include "dual/step.h"
#include "numeric/simd.h"
#include "problems/location/heuristics/restarts.h"
#include "problems/location/lagrangean/pseudocosts.h"

/* Steps converge while sigma * tau * |K|^2 < 1. Half of that leaves room for a low estimate. */
static const double FIRST_STEP_PRODUCT = 0.5;

/* An incumbent further off than this share of the multipliers' sum says nothing of the step. */
static const double FARTHEST_TARGET = 0.25;

/* Openings only steer, so a thousandth of one is fine enough. */
static const int32_t WEIGHT_GRAIN = FULL_WEIGHT >> 10;

typedef struct lagrangean {
    arena memory;
    relaxation *relaxed;
    restarts *heuristics;
    pseudocosts branching;
    bool has_step_scales;
    int64_t solved_node; /* the number of the node whose solution `relaxed` holds, or 0 */
    double lowest_bound; /* at which a node has ended */

    /* The steps. */
    step_control step;   /* its size is sigma; 0 until the first bound is known */
    double step_product; /* sigma * tau * coupling */
    double coupling;     /* |K|^2, where K has a 1 for each active site and client with c < u */
    double size_price;   /* the projection's multiplier for the range of sizes */
    int32_t *active;     /* the sites that were or are open in the latest step */
    int32_t *weights;    /* their 2 y' - y, in units of 1 / FULL_WEIGHT */
    int32_t active_count;
    int32_t coupled_count; /* active_count when the coupling was estimated */

    /* The progress at this node. */
    bool cold;
    bool passing;             /* the node is far from closing, and much like its parent */
    bool coarse;              /* the short table may serve */
    bool exact;               /* the dense table's rounding would hide what is left of the gap */
    double bound;             /* the best L(u) */
    double *best_multipliers; /* at a cold node, that u */
    double round_start_bound;
    double estimate; /* of the linear program's value */
    int32_t steps;
    int32_t rounds;
    double reviewed_gap; /* at a cold node's latest review */
    int32_t fruitless_reviews;
} lagrangean;

static dc_status open_lagrangean(void *workspace, search_node *node)
{
    lagrangean *dual = workspace;
    int32_t length = simd_padded(node->oracle->n + SUM_LANES);
    dual->active = ARENA_NEW(&dual->memory, int32_t, length);
    dual->weights = ARENA_NEW(&dual->memory, int32_t, length);
    dual->lowest_bound = INFINITY;
    dual->best_multipliers =
        ARENA_NEW(&dual->memory, double, ((const location *)node->oracle)->client_count);
    dual->branching.of_site = ARENA_NEW(&dual->memory, branching_history, node->oracle->n);
    TRY(node_workspace(node, &relaxation_type, &dual->relaxed));
    return node_workspace(node, &restarts_type, &dual->heuristics);
}

static const workspace_type lagrangean_type = {sizeof(lagrangean), open_lagrangean, NULL};

/* ---- The cold start, from a good solution ---- */

/* What one more site would be worth, if the constraints limit their number. */
static double guess_price_of_a_place(const interchange *found, const dc_interval *root)
{
    const service *open = found->open;
    if (open->base.count == 0 ||
        (open->base.count < root->now.at_most && root->constraints.count == 0)) {
        return 0;
    }
    double least_loss = INFINITY;
    for (int32_t i = 0; i < open->base.count; i++) {
        int32_t site = open->base.items[i];
        least_loss = lesser(least_loss, found->closing_loss[site] - open->problem->fixed[site]);
    }
    double average_cost = (found->cost - open->problem->least_total) / open->base.count;
    return greater(lesser(least_loss, average_cost), 0);
}

/* By complementary slackness, u[i] lies between the costs of the client's two nearest open sites,
   and an open site's saving is its fixed cost plus the price of a place. So that sum is shared
   among the site's clients, by what each would lose without the site. */
static void guess_multipliers(const interchange *found, const dc_interval *root,
                              double *multipliers)
{
    const service *open = found->open;
    const location *problem = open->problem;
    double place_price = guess_price_of_a_place(found, root);
    for (int32_t client = 0; client < problem->client_count; client++) {
        int32_t site = open->first_site[client];
        double paid = open->first_cost[client];
        double loss = open->second_cost[client] - paid;
        if (site >= 0 && loss > 0) {
            double price = greater(problem->fixed[site] + place_price, 0);
            paid += loss * lesser(price / found->closing_loss[site], 1);
        }
        multipliers[client] = paid - problem->least[client];
    }
}

/* A diagonal preconditioner: a larger multiplier takes longer steps. */
static void choose_step_scales(const multiplier_arrays *clients, int32_t client_count)
{
    double mean = 0;
    for (int32_t client = 0; client < client_count; client++) {
        mean += clients->multipliers[client] / client_count;
    }
    for (int32_t client = 0; client < client_count; client++) {
        clients->step_scale[client] = mean > 0 ? (1 + clients->multipliers[client] / mean) / 2 : 1;
    }
}

static void start_from_solution(lagrangean *dual, const interchange *found, const dc_interval *root)
{
    relaxation *relaxed = dual->relaxed;
    guess_multipliers(found, root, relaxed->by_client.multipliers);
    choose_step_scales(&relaxed->by_client, relaxed->problem->client_count);
    dual->has_step_scales = true;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        relaxed->opening[i] = cursor_holds(&found->open->base, relaxed->sites[i]);
    }
    dual->size_price = 0;
}

/* ---- The warm start ---- */

static void read_warm_start(lagrangean *dual, const location_warm_start *warm_start)
{
    relaxation *relaxed = dual->relaxed;
    size_t client_count = (size_t)relaxed->problem->client_count;
    const float *openings = (const void *)(warm_start->multipliers + client_count);
    memcpy(relaxed->by_client.multipliers, warm_start->multipliers, client_count * sizeof(double));
    constraint_prices_read(&relaxed->prices, warm_start->prices, WARM_START_PRICES);
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        relaxed->opening[i] = openings[relaxed->sites[i]];
    }
    dual->size_price = warm_start->size_price;
    if (!dual->has_step_scales) {
        choose_step_scales(&relaxed->by_client, relaxed->problem->client_count);
        dual->has_step_scales = true;
    }
}

static void write_warm_start(const lagrangean *dual, location_warm_start *warm_start)
{
    const relaxation *relaxed = dual->relaxed;
    size_t client_count = (size_t)relaxed->problem->client_count;
    float *openings = (void *)(warm_start->multipliers + client_count);
    memcpy(warm_start->multipliers, relaxed->by_client.multipliers, client_count * sizeof(double));
    constraint_prices_write(&relaxed->prices, warm_start->prices, WARM_START_PRICES);
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        openings[relaxed->sites[i]] = (float)relaxed->opening[i];
    }
    warm_start->size_price = dual->size_price;
    warm_start->estimate = dual->estimate;
    warm_start->branched_on = NOT_BRANCHED;
}

/* ---- One primal-dual step ---- */

/* A share of (sum of u)^(3/4) * (gap to the incumbent)^(1/4), for each client. */
static double first_step_size(const lagrangean *dual, const search_node *node)
{
    const relaxation *relaxed = dual->relaxed;
    double gap = greater(lesser(-node->best.score, relaxed->problem->most_total) - dual->bound, 0);
    double sum = relaxed->multiplier_sum > 0 ? relaxed->multiplier_sum : gap;
    double distance = sum * sqrt(sqrt(sum > 0 ? lesser(gap / sum, FARTHEST_TARGET) : 0));
    double share = dual->cold      ? tuning.location_cold_step
                   : dual->passing ? tuning.location_passing_step
                                   : tuning.location_warm_step;
    return greater(share * distance / (relaxed->problem->client_count + 1), 1e-280);
}

/* Estimates |K|^2 along the vector of ones. */
static void estimate_coupling(lagrangean *dual, const search_node *node)
{
    relaxation *relaxed = dual->relaxed;
    const multiplier_arrays *clients = &relaxed->by_client;
    int32_t count = 0;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        dual->active[count] = relaxed->sites[i];
        dual->weights[count] = 1;
        count += relaxed->opening[i] > 0 || -relaxed->reduced[i] >= relaxed->chosen.entry_price;
    }
    savings_serve(relaxed->table, clients->multipliers, dual->active, dual->weights, count, 1,
                  clients->served);
    double sum = 0;
    for (int32_t client = 0; client < relaxed->problem->client_count; client++) {
        sum += clients->step_scale[client] * clients->served[client] * clients->served[client];
    }
    dual->coupled_count = dual->active_count = count;
    dual->coupling = greater(sum / (count + 1), 1);
    constraint_prices_scale(&relaxed->prices, dual->coupling * node->oracle->n / (count + 1));
}

/* The projection: finds the price of a place at which y' adds up to an allowed size, by Newton's
   method within a bracket. */
static void price_size(const location_kernels *kernels, opening_step *move, double fewest,
                       double most)
{
    double low = -INFINITY;
    double high = INFINITY;
    double jump = 0.5 / move->step; /* where no opening is fractional, and so there is no slope */
    for (int32_t tries = 0; tries < tuning.location_projection_tries; tries++) {
        opening_sum found = kernels->try_openings(move);
        double price = move->size_price;
        double wanted = price > 0   ? fewest
                        : price < 0 ? most
                                    : lesser(greater(found.sum, fewest), most);
        double missing = wanted - found.sum;
        if (fabs(missing) < tuning.location_projection_tolerance) {
            break;
        }
        *(missing > 0 ? &low : &high) = price;
        double next = price + (found.fractional > 0 ? missing / (move->step * found.fractional)
                                                    : copysign(jump, missing));
        jump *= found.fractional > 0 ? 1 : 4;
        next = next > low && next < high ? next : (low + high) / 2;
        move->size_price = next * price < 0 && fewest < most ? 0 : next;
        if (move->size_price == price) {
            break; /* the step is too long for a price to tell the sites apart */
        }
    }
    move->size_price = isfinite(move->size_price) ? move->size_price : 0;
}

static void take_step(lagrangean *dual, const search_node *node)
{
    relaxation *relaxed = dual->relaxed;
    const location_kernels *kernels = relaxed->table->kernels;
    const multiplier_arrays *clients = &relaxed->by_client;
    if (dual->step.size == 0) {
        dual->step.size = first_step_size(dual, node);
    }
    /* The coupling grows with the active sites, and steps diverge if it is underestimated. */
    if (dual->steps++ % tuning.location_coupling_steps == 0 ||
        dual->active_count > 3 * dual->coupled_count / 2 + 2) {
        estimate_coupling(dual, node);
    }
    double sigma = dual->step.size;
    double tau = dual->step_product / (sigma * dual->coupling);

    opening_step move = {relaxed->site_count, relaxed->opening, relaxed->reduced, tau,
                         dual->size_price};
    price_size(kernels, &move, interval_fewest_to_add(node->interval),
               interval_most_to_add(node->interval));
    dual->size_price = move.size_price;
    dual->active_count = kernels->move_openings(&move, relaxed->sites, dual->active, dual->weights);

    savings_serve(relaxed->table, clients->multipliers, dual->active, dual->weights,
                  dual->active_count, WEIGHT_GRAIN, clients->served);
    constraint_prices_clear(&relaxed->prices);
    for (int32_t i = 0; relaxed->prices.count > 0 && i < dual->active_count; i++) {
        constraint_prices_add(&relaxed->prices, dual->active[i],
                              dual->weights[i] / (double)FULL_WEIGHT);
    }
    constraint_prices_blend(&relaxed->prices, 1);
    constraint_prices_step(&relaxed->prices, sigma);
    relaxed->multiplier_sum = kernels->advance(clients, sigma);
}

/* ---- A round of steps ---- */

/* Sigma decays when the bound stops rising, as u must settle on the kinks of the costs. */
static void use_bound(lagrangean *dual, search_node *node, bool pruning)
{
    relaxation *relaxed = dual->relaxed;
    if (relaxed->bound > dual->bound) {
        dual->bound = relaxed->bound;
        step_succeeded(&dual->step, false);
        if (dual->cold) {
            memcpy(dual->best_multipliers, relaxed->by_client.multipliers,
                   (size_t)relaxed->problem->client_count * sizeof(double));
        }
        if (pruning) {
            relaxation_bound_node(relaxed, node);
        }
    } else {
        step_failed(&dual->step);
    }
    if (pruning && !node->closed) {
        relaxation_fix(relaxed, node);
    }
}

static bool has_choice(const search_node *node)
{
    return !node->closed && interval_most_to_add(node->interval) > 0 &&
           interval_fewest_to_add(node->interval) < interval_free_count(node->interval);
}

/* A cold node reviews its progress each time that its rounds have doubled. */
static bool is_review(const lagrangean *dual, int32_t rounds)
{
    return dual->cold && (rounds & (rounds - 1)) == 0;
}

/* Ends early if the node is left without a choice. */
static dc_status run_round(lagrangean *dual, search_node *node, bool pruning)
{
    double widest_gap = gap_to_cutoff(dual->relaxed, node, dual->lowest_bound);
    savings_needs needs = {.slack = dual->coarse ? tuning.location_short_share * widest_gap : 0,
                           .exact = dual->exact,
                           .full_reach = is_review(dual, dual->rounds)};
    int32_t left = dual->cold      ? tuning.location_cold_round
                   : dual->passing ? tuning.location_passing_round
                                   : tuning.location_warm_round;
    TASK (node, left) {
        AWAIT(relaxation_prepare(dual->relaxed, node, needs));
        dual->round_start_bound = dual->bound;
        for (; left > 0; left--) {
            AWAIT(relaxation_solve(dual->relaxed, node));
            use_bound(dual, node, pruning);
            if (!has_choice(node)) {
                break;
            }
            if (dual->steps == 0) {
                dual->round_start_bound = dual->bound;
            }
            take_step(dual, node);
        }
    }
    return DC_OK;
}

/* ---- Between rounds: the heuristics, and the stall test ---- */

/* The older a search, the less likely a better solution is, and the tree finds those too. */
static bool heuristics_are_due(const lagrangean *dual)
{
    double age = (double)dual->relaxed->table->work / tuning.location_young_work;
    double ratio = dual->cold ? 1 : tuning.location_bound_work_ratio * sqrt(greater(age, 1));
    return (double)dual->heuristics->search->work * ratio <= (double)dual->relaxed->table->work ||
           is_review(dual, dual->rounds + 1);
}

static dc_status run_heuristics(lagrangean *dual, search_node *node)
{
    const relaxation *relaxed = dual->relaxed;
    fractional_solution guide = {.count = relaxed->site_count,
                                 .sites = relaxed->sites,
                                 .opening = relaxed->opening,
                                 .reduced = relaxed->reduced,
                                 .promising_up_to = -relaxed->chosen.exit_credit,
                                 .multipliers = relaxed->by_client.multipliers};
    TASK (node) {
        if (!dual->cold && breakout_is_due(dual->heuristics)) {
            AWAIT(restart_by_breakout(dual->heuristics, node, guide.multipliers));
        } else {
            AWAIT(restart_by_rounding(dual->heuristics, node, &guide));
        }
        node_bound(node, -dual->bound); /* a better incumbent may close the node */
    }
    return DC_OK;
}

/* The saddle function at u and y. It settles long before the bound gets there. */
static double estimate_linear_program(const lagrangean *dual, const dc_interval *interval)
{
    const relaxation *relaxed = dual->relaxed;
    double estimate = relaxed->without_sites;
    double size = 0;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        estimate += relaxed->opening[i] * relaxed->reduced[i];
        size += relaxed->opening[i];
    }
    double allowed =
        lesser(greater(size, interval_fewest_to_add(interval)), interval_most_to_add(interval));
    return greater(estimate + dual->size_price * (allowed - size), dual->bound);
}

/* A share of the estimate's lead over the bound counts as progress. */
static bool warm_node_stalls(const lagrangean *dual, double gap)
{
    double progress = dual->bound - dual->round_start_bound +
                      tuning.location_estimate_share * (dual->estimate - dual->bound);
    return has_stalled(progress, tuning.location_horizon, gap) ||
           dual->rounds >= tuning.location_warm_rounds;
}

/* A cold node goes on while the gap shrinks, or the estimate still leads the bound by much of it.
   Sigma then starts anew, as short steps may have stalled. A lead without progress means that the
   steps oscillate, so they are damped. */
static bool review_finds_stall(lagrangean *dual, double gap)
{
    bool shrinks = gap < tuning.location_cold_progress * dual->reviewed_gap;
    bool unsettled = dual->fruitless_reviews < tuning.location_fruitless_reviews &&
                     dual->estimate - dual->bound > tuning.location_unsettled_share * gap;
    dual->reviewed_gap = gap;
    if (dual->rounds < tuning.location_least_cold_rounds) {
        return false;
    }
    dual->fruitless_reviews += !shrinks;
    dual->step.size = 0;
    dual->step_product /= unsettled && !shrinks ? 2 : 1;
    return !(shrinks || unsettled) || dual->rounds >= tuning.location_cold_rounds;
}

/* Returns whether another round is worth its time. */
static bool end_round(lagrangean *dual, const search_node *node)
{
    double gap = gap_to_cutoff(dual->relaxed, node, dual->bound);
    dual->rounds++;
    dual->estimate = estimate_linear_program(dual, node->interval);
    bool stalled = gap <= 0; /* and yet open, if the node is not being pruned */
    if (!stalled && !dual->cold) {
        stalled = dual->passing || warm_node_stalls(dual, gap);
    } else if (!stalled && is_review(dual, dual->rounds)) {
        stalled = review_finds_stall(dual, gap);
    }
    const savings *table = dual->relaxed->table;
    if (table->in_use == TABLE_SHORT) {
        dual->coarse = !stalled || gap > savings_rounding_loss(table);
        stalled &= dual->coarse;
    } else if (!dual->exact && gap <= 4 * savings_rounding_loss(table)) {
        dual->exact = true;
        stalled = false;
    }
    return !stalled && !node->closed;
}

/* ---- A node ---- */

static void reset_progress(lagrangean *dual, const search_node *node)
{
    /* A root's first warm start is from `priced`, also when a finer accuracy has reopened it. */
    bool is_own = dual->has_step_scales && (!node->is_root || dual->solved_node == node->number);
    dual->solved_node = 0;
    /* Among many points, a cold start would take long to get back to where `priced` has got. */
    bool is_priced = dual->relaxed->problem->is_indexed && node->interval->constraints.count == 0;
    dual->cold = !node->has_warm_start || !(is_own || is_priced);
    dual->step = (step_control){.decay = tuning.location_step_decay,
                                .patience = dual->cold ? tuning.location_cold_patience
                                                       : tuning.location_warm_patience};
    dual->step_product = FIRST_STEP_PRODUCT;
    dual->coarse = !dual->cold;
    dual->passing = !dual->cold && pseudocosts_expect_little(&dual->branching, node);
    dual->exact = false;
    dual->bound = -INFINITY;
    dual->steps = dual->rounds = dual->fruitless_reviews = 0;
    dual->reviewed_gap = INFINITY;
}

/* A cold node may end while its steps swing far from the best multipliers. */
static void undo_oscillation(const lagrangean *dual, search_node *node)
{
    const relaxation *relaxed = dual->relaxed;
    double gap = gap_to_cutoff(relaxed, node, dual->bound);
    if (dual->cold && dual->bound - relaxed->bound > tuning.location_unsettled_share * gap) {
        memcpy(((location_warm_start *)node->warm_start)->multipliers, dual->best_multipliers,
               (size_t)relaxed->problem->client_count * sizeof(double));
    }
}

/* Without `pruning`, the interval and its dual bound stay as they are. */
static dc_status solve_node(lagrangean *dual, search_node *node, bool pruning)
{
    TASK (node) {
        reset_progress(dual, node);
        AWAIT(relaxation_load(dual->relaxed, node, dual->cold));
        if (dual->cold) {
            AWAIT(restart_by_greedy(dual->heuristics, node));
            start_from_solution(dual, dual->heuristics->search, node->root);
        } else {
            read_warm_start(dual, node->warm_start);
        }
        do {
            AWAIT(run_round(dual, node, pruning));
            if (!has_choice(node)) {
                dual->estimate = dual->bound;
                break;
            }
            if (pruning && heuristics_are_due(dual)) {
                AWAIT(run_heuristics(dual, node));
            }
        } while (end_round(dual, node));
        if (pruning && node->has_warm_start) {
            pseudocosts_learn(&dual->branching, node, dual->estimate);
        }
        dual->lowest_bound = lesser(dual->lowest_bound, dual->bound);
        write_warm_start(dual, node->warm_start);
        undo_oscillation(dual, node);
        node->has_warm_start = true;
        dual->solved_node = node->number;
    }
    return DC_OK;
}

static dc_status bound_node(search_node *node)
{
    lagrangean *dual = NULL;
    TRY(node_workspace(node, &lagrangean_type, &dual));
    return solve_node(dual, node, true);
}

static dc_status branch_on_fraction(search_node *node)
{
    lagrangean *dual = NULL;
    TRY(node_workspace(node, &lagrangean_type, &dual));
    TASK (node) {
        if (node_has_suggestion(node) && node->split.rule != NULL &&
            node->split.rule->role == PART_SUBSEARCH) {
            return DC_OK; /* a child has been handed back */
        }
        if (dual->solved_node != node->number ||
            dual->relaxed->site_count != interval_free_count(node->interval)) {
            AWAIT(solve_node(dual, node, false));
        }
        pseudocosts_branch(&dual->branching, dual->relaxed, node);
    }
    return DC_OK;
}

const part lagrangean_part = {.name = "lagrangean", .role = PART_BOUNDER, .run = bound_node};

const part fractional_part = {
    .name = "fractional", .role = PART_BRANCHER, .run = branch_on_fraction};
