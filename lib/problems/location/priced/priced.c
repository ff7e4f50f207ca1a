/* The Lagrangean bound of lagrangean/relaxation.h, without a pass over all pairs. Each round solves
   the linear program further on a small core of sites (saddle.h), and then prices all the sites at
   its multipliers (pricing.h). That gives a true bound, and the sites that enter the core (core.h).
   The openings are rounded to solutions as they settle. */
#include "problems/location/priced/priced.h"

#include "core/tuning.h"
#include "dual/selection.h"
#include "problems/location/heuristics/local_swaps.h"
#include "problems/location/heuristics/spread.h"
#include "problems/location/lagrangean/warm_start.h"
#include "problems/location/priced/core.h"

typedef struct priced {
    arena memory;
    const location *problem;
    local_swaps *swaps;
    saddle *program;
    pricing *prices;

    /* The free sites, and their reduced gains at the best multipliers. */
    int32_t *free_sites;
    double *gains;
    double *scratch;
    selection chosen;
    double bound; /* on the cost, there */

    double latest_bound;
    double least_cost; /* of the sets that were found, whatever the linear constraints say */
    double size;       /* the sum of the openings */
    int32_t steps;
    int32_t rounded_at; /* the steps by the latest rounding */
    int32_t stalls;     /* rounds in a row that have hardly raised the bound */
    int64_t work_mark;  /* the node's work after the latest rounding */

    /* The program's state, while its openings are made whole. */
    float *kept_levels;
    float *kept_openings;
} priced;

static dc_status open_priced(void *workspace, search_node *node)
{
    priced *dual = workspace;
    arena *memory = &dual->memory;
    dual->problem = (const location *)node->oracle;
    dual->free_sites = ARENA_NEW(memory, int32_t, node->oracle->n);
    dual->gains = ARENA_NEW(memory, double, node->oracle->n);
    dual->scratch = ARENA_NEW(memory, double, 2 * (size_t)node->oracle->n);
    dual->kept_levels = ARENA_NEW(memory, float, dual->problem->padded_count);
    dual->kept_openings = ARENA_NEW(memory, float, node->oracle->n);
    TRY(node_workspace(node, &local_swaps_type, &dual->swaps));
    TRY(node_workspace(node, &saddle_type, &dual->program));
    return node_workspace(node, &pricing_type, &dual->prices);
}

static const workspace_type priced_type = {sizeof(priced), open_priced, NULL};

/* ---- The start ---- */

static dc_status find_first_plan(priced *dual, search_node *node)
{
    cells *plan = dual->swaps->plan;
    int32_t pass = 0;
    TASK (node, pass) {
        AWAIT(spread_sites(plan, node));
        AWAIT(cells_offer(plan, node, -INFINITY));
        AWAIT(cells_serve(plan, node));
        for (pass = 0; pass < tuning.location_sample_passes; pass++) {
            AWAIT(swaps_sample(dual->swaps, node, tuning.location_sample_tries));
            if (pass == 0 || pass + 1 == tuning.location_sample_passes) {
                AWAIT(cells_offer(plan, node, plan->cost));
            }
        }
        dual->least_cost = plan->cost;
    }
    return DC_OK;
}

/* What one more site would be worth, or minus what one fewer would. */
static double guess_price(const cells *plan, const dc_interval *interval, double service)
{
    double least_loss = plan->summaries[1].loss;
    if (least_loss < 0 || plan->open_count < interval->now.at_most) {
        return lesser(least_loss, 0);
    }
    /* Among evenly spread clients, the cost falls as one over the root of the size. */
    double others = greater(plan->problem->client_count - plan->open_count, 1);
    double even = lesser(least_loss, service / lesser(2.0 * plan->open_count, others));
    return lesser(0.75 * least_loss + 0.25 * even, 2 * even);
}

/* By complementary slackness, a level lies between the client's two least costs, and an open site
   saves its fixed cost plus the price of a place. Its clients share that by what each would lose.
 */
static void start_from_plan(priced *dual, const dc_interval *interval)
{
    const cells *plan = dual->swaps->plan;
    saddle *program = dual->program;
    int32_t client_count = dual->problem->client_count;
    double service = 0;
    for (int32_t client = 0; client < client_count; client++) {
        service += plan->clients[client].cost[0];
    }
    double price = guess_price(plan, interval, service);
    double total = service;
    program->core_count = 0;
    for (int32_t site = 0; site < interval->n; site++) {
        program->openings[site] = plan->is_open[site];
        if (plan->is_open[site]) {
            double worth = greater(site_fixed_cost(dual->problem, site) + price, 0);
            dual->scratch[site] = worth < plan->losses[site] ? worth / plan->losses[site] : 1;
            total += dual->scratch[site] * plan->losses[site];
            program->sites[program->core_count++] = site;
        }
    }
    program->unit = total > 1e-200 ? ldexp(1, ilogb(total / client_count)) : 1;
    program->least_radius =
        tuning.location_least_radius * total / (program->clients->total_weight + DBL_MIN);
    program->price = price / program->unit;
    program->balance = tuning.location_first_balance;
    program->primal = plan->cost;
    for (int32_t place = 0; place < client_count; place++) {
        const cell_client *client = &plan->clients[place];
        double loss = client->cost[1] - client->cost[0];
        double level = client->cost[0] + dual->scratch[client->site[0]] * loss;
        program->by_client.levels[place] = (float)(greater(level, 0) / program->unit);
        program->by_client.crowds[place] = 1;
        program->by_client.caps[place] = INFINITY;
    }
    dual->size = plan->open_count;
    dual->bound = dual->latest_bound = -INFINITY;
    dual->steps = dual->rounded_at = dual->stalls = 0;
}

/* ---- The bound ---- */

static void write_warm_start(const priced *dual, search_node *node)
{
    const location *problem = dual->problem;
    const saddle *program = dual->program;
    const disc_arrays *arrays = &program->clients->arrays;
    location_warm_start *warm_start = node->warm_start;
    *warm_start = (location_warm_start){.estimate = dual->bound,
                                        .branched_on = NOT_BRANCHED,
                                        .size_price = -program->price * program->unit};
    for (int32_t place = 0; place < problem->client_count; place++) {
        int32_t client = problem->space->client_tree.points[place].index;
        warm_start->multipliers[client] =
            greater(arrays->weights[place] * arrays->radii[place] - problem->least[client], 0);
    }
    float *openings = (void *)(warm_start->multipliers + problem->client_count);
    for (int32_t site = 0; site < problem->base.n; site++) {
        openings[problem->space->site_tree.points[site].index] = program->openings[site];
    }
}

/* L(u), from the latest prices. Keeps all that belongs to it if it is the best so far. */
static void compute_bound(priced *dual, search_node *node)
{
    const dc_interval *interval = node->interval;
    const point_tree *sites = &dual->problem->space->site_tree;
    double *gains = dual->scratch + sites->count;
    int32_t count = 0;
    double forced = 0;
    double magnitude = 0;
    for (int32_t site = 0; site < sites->count; site++) {
        int32_t membership = interval_membership(interval, sites->points[site].index);
        if (membership == DC_FREE) {
            dual->free_sites[count] = sites->points[site].index;
            gains[count++] = dual->prices->gains[site];
        } else if (membership == DC_IN) {
            forced += dual->prices->gains[site];
            magnitude += fabs(dual->prices->gains[site]);
        }
    }
    selection chosen = select_best(gains, count, interval_fewest_to_add(interval),
                                   interval_most_to_add(interval), dual->scratch);
    double total = dual->program->clients->total;
    dual->latest_bound =
        total - forced - chosen.sum - rounding_error(8, total) -
        rounding_error(interval->now.in_count + chosen.count + 4.0, magnitude + chosen.magnitude);
    if (dual->latest_bound > dual->bound) {
        dual->bound = dual->latest_bound;
        dual->chosen = chosen;
        memcpy(dual->gains, gains, (size_t)count * sizeof *gains);
        write_warm_start(dual, node);
    }
}

/* How far the latest multipliers are from the program's value, for each open site. */
static double lag_of_a_site(const priced *dual)
{
    const saddle *program = dual->program;
    double lag = lesser(fabs(program->primal - dual->latest_bound), 0.1 * program->clients->total);
    return lag / dual->size;
}

static dc_status price_all(priced *dual, search_node *node)
{
    saddle *program = dual->program;
    TASK (node) {
        discs_set_levels(program->clients, program->by_client.levels, program->unit);
        YIELD(node);
        AWAIT(price_sites(dual->prices, node, program->price * program->unit,
                          tuning.location_pricing_tolerance * lag_of_a_site(dual),
                          dual->problem->client_count / dual->size));
        YIELD(node);
        compute_bound(dual, node);
        node_bound(node, -dual->bound);
        YIELD(node);
    }
    return DC_OK;
}

/* About how far the bound is below the linear program's value. */
static double lag_of(const priced *dual)
{
    return dual->program->primal - dual->bound;
}

/* Whether more steps could add little to the bound, beside the gap that would be left. */
static bool is_solved(const priced *dual)
{
    return dual->steps >= tuning.location_most_steps ||
           dual->stalls >= tuning.location_most_stalls ||
           lag_of(dual) <= tuning.location_lag_share * (dual->least_cost - dual->bound);
}

/* ---- Solutions ---- */

/* Marks the most open sites, as many as the openings add up to. */
static void mark_most_open(priced *dual, const dc_interval *interval)
{
    const saddle *program = dual->program;
    cells *plan = dual->swaps->plan;
    heap queue = {plan->neighbours, program->core_count};
    double size = 0.5;
    for (int32_t i = 0; i < program->core_count; i++) {
        const core_site *site = &program->core[i];
        queue.entries[i] = (heap_entry){site->opening + site->least_opening, program->sites[i], 0};
        size += site->opening;
    }
    heap_build(&queue);
    size = greater(size, greater(interval->now.in_count + interval_fewest_to_add(interval), 1));
    size = lesser(size, interval->now.in_count + interval_most_to_add(interval));
    memset(plan->is_open, 0, (size_t)interval->n * sizeof *plan->is_open);
    for (int32_t count = (int32_t)size; count > 0 && queue.count > 0; count--) {
        plan->is_open[heap_pop(&queue).element] = true;
    }
}

/* Leaves the program as it was, but for its tiles. */
static dc_status mark_whole_openings(priced *dual, search_node *node)
{
    saddle *program = dual->program;
    size_t level_bytes = (size_t)dual->problem->client_count * sizeof(float);
    size_t opening_bytes = (size_t)node->oracle->n * sizeof(float);
    int32_t steps = 1 + (int32_t)(tuning.location_whole_steps * dual->steps);
    double price = program->price;
    double balance = program->balance;
    double primal = program->primal;
    TASK (node, price, balance, primal) {
        memcpy(dual->kept_levels, program->by_client.levels, level_bytes);
        memcpy(dual->kept_openings, program->openings, opening_bytes);
        AWAIT(saddle_load(program, node, tuning.location_whole_headroom));
        program->balance = tuning.location_whole_balance;
        AWAIT(saddle_make_whole(program, node, steps));
        mark_most_open(dual, node->interval);
        memcpy(program->by_client.levels, dual->kept_levels, level_bytes);
        memcpy(program->openings, dual->kept_openings, opening_bytes);
        program->price = price;
        program->balance = balance;
        program->primal = primal;
    }
    return DC_OK;
}

/* Kicks sites in, each as often as it is open, for a share of the work since the last time. */
static dc_status kick_partly_open(priced *dual, search_node *node)
{
    const saddle *program = dual->program;
    int32_t site = 0;
    int64_t limit = node_work_done(node);
    TASK (node, site, limit) {
        limit += (int64_t)(tuning.location_kick_share * (double)(limit - dual->work_mark));
        while (node_work_done(node) < limit) {
            site = program->sites[random_below(&node->random, program->core_count)];
            if (program->openings[site] > random_fraction(&node->random)) {
                AWAIT(swaps_kick(dual->swaps, node, site));
            }
            YIELD_AFTER(node, 100);
        }
        dual->work_mark = node_work_done(node);
    }
    return DC_OK;
}

static dc_status offer_plan(priced *dual, search_node *node)
{
    cells *plan = dual->swaps->plan;
    TASK (node) {
        AWAIT(cells_offer(plan, node, plan->cost));
        dual->least_cost = lesser(dual->least_cost, plan->cost);
        dual->size = plan->open_count;
        node_bound(node, -dual->bound); /* a better incumbent may close the node */
    }
    return DC_OK;
}

static dc_status round_openings(priced *dual, search_node *node)
{
    const saddle *program = dual->program;
    local_swaps *swaps = dual->swaps;
    TASK (node) {
        dual->rounded_at = dual->steps;
        AWAIT(mark_whole_openings(dual, node));
        AWAIT(cells_serve(swaps->plan, node));
        AWAIT(offer_plan(dual, node));
        if (node->closed) {
            return DC_OK;
        }
        memset(swaps->is_candidate, 0, (size_t)node->oracle->n * sizeof(bool));
        for (int32_t i = 0; i < program->core_count; i++) {
            swaps->is_candidate[program->sites[i]] = true;
        }
        AWAIT(swaps_descend(swaps, node));
        AWAIT(offer_plan(dual, node));
        /* Until then, further steps narrow the gap faster. */
        if (!node->closed &&
            (is_solved(dual) || 2 * lag_of(dual) < dual->least_cost - dual->bound)) {
            AWAIT(kick_partly_open(dual, node));
            AWAIT(offer_plan(dual, node));
        }
    }
    return DC_OK;
}

/* ---- The root ---- */

static int32_t round_length(const priced *dual)
{
    return (int32_t)lesser(tuning.location_least_round + tuning.location_round_growth * dual->steps,
                           tuning.location_longest_round);
}

static dc_status run_round(priced *dual, search_node *node)
{
    saddle *program = dual->program;
    double before = dual->bound;
    TASK (node, before) {
        choose_core(program, dual->prices, tuning.location_core_margin * lag_of_a_site(dual));
        YIELD(node);
        AWAIT(saddle_load(program, node, tuning.location_headroom));
        AWAIT(saddle_run_round(program, node, round_length(dual)));
        dual->steps += round_length(dual);
        AWAIT(price_all(dual, node));
    }
    bool stalls = dual->rounded_at > 0 &&
                  dual->bound - before < tuning.location_stall_share * (dual->least_cost - before);
    dual->stalls = stalls ? dual->stalls + 1 : 0;
    return DC_OK;
}

static bool rounding_is_due(const priced *dual)
{
    return dual->program->core_count > 0 &&
           (is_solved(dual) ||
            dual->steps >= 2 * dual->rounded_at + tuning.location_first_rounding);
}

static dc_status bound_by_pricing(search_node *node)
{
    priced *dual = NULL;
    TRY(node_workspace(node, &priced_type, &dual));
    TASK (node) {
        dual->work_mark = node_work_done(node);
        AWAIT(find_first_plan(dual, node));
        start_from_plan(dual, node->interval);
        YIELD(node);
        AWAIT(price_all(dual, node));
        while (!node->closed && (dual->steps == 0 || !is_solved(dual))) {
            AWAIT(run_round(dual, node));
            if (!node->closed && rounding_is_due(dual)) {
                AWAIT(round_openings(dual, node));
            }
        }
    }
    node->has_warm_start = dual->bound > -INFINITY;
    if (!node->closed && node->has_warm_start) {
        fix_by_reduced_cost(node, &dual->chosen, -dual->bound, dual->free_sites, dual->gains,
                            interval_free_count(node->interval));
    }
    return DC_OK;
}

const part priced_part = {.name = "priced", .role = PART_BOUNDER, .run = bound_by_pricing};

bool is_root_among_many_points(const search_node *node)
{
    const location *problem = (const location *)node->oracle;
    return node->is_root && !node->has_warm_start && problem->space != NULL &&
           problem->client_count > 0 && problem->pair_count >= tuning.location_many_point_pairs;
}
