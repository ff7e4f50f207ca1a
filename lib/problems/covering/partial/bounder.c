/* The Lagrangean bound of partial covering. At a node, client i lacks d[i] sites, and the weight
   R is still to be covered. For any v from 0 to 1, the free sites y of a solution meet

       the sum of a[j] y[j]  >=  R - (the sum of w[i] (1 - v[i])),

   where a[j] is the sum of w[i] v[i] / d[i] over the clients of site j. This is the Lagrangean
   bound of maximal covering (Galvao and ReVelle, 1996), as one constraint. Its best price comes
   from a fractional knapsack, and v moves along an average of subgradients (Barahona and Anbil,
   2000).

   If every client must count, any v from 0 will do. Then v[i] stands for the multiplier of the
   client's row, in place of w[i] v[i] / d[i], and the price is 1: the bound of set covering. */
#include "core/tuning.h"
#include "dual/selection.h"
#include "dual/step.h"
#include "problems/covering/partial/walk.h"

#include <stdlib.h>

/* ---- The bound ---- */

typedef struct ranked_site {
    double ratio; /* cost over a[j] */
    int32_t place;
} ranked_site;

typedef struct partial_bounder {
    arena memory;

    /* By client. */
    int32_t *counts;
    int32_t *lacking; /* d; 0 if it is covered already, or cannot be */
    double *trial;    /* v; the best is the node's warm start */
    double *worth;    /* w v / d */
    double *served;
    double *direction;

    /* By free site, in the order of `sites`. */
    int32_t *sites;
    double *reach; /* a */
    double *reduced;
    double *opening; /* the average of y */
    double *scratch;
    ranked_site *ranked;
    int32_t site_count;

    int32_t *items; /* greedy's set */
    bool *taken;

    double missing;   /* R */
    double most_cost; /* of any set of the interval */
    double bound;     /* the best, on the cost */
    double price;     /* of the best bound that had one */
    step_control step;
} partial_bounder;

static dc_status open_bounder(void *workspace, search_node *node)
{
    partial_bounder *dual = workspace;
    arena *memory = &dual->memory;
    int32_t clients = ((const partial_cover *)node->oracle)->pairs->client_count;
    int32_t n = node->oracle->n;
    dual->counts = ARENA_NEW(memory, int32_t, clients);
    dual->lacking = ARENA_NEW(memory, int32_t, clients);
    dual->trial = ARENA_NEW(memory, double, clients);
    dual->worth = ARENA_NEW(memory, double, clients);
    dual->served = ARENA_NEW(memory, double, clients);
    dual->direction = ARENA_NEW(memory, double, clients);
    dual->sites = ARENA_NEW(memory, int32_t, n);
    dual->reach = ARENA_NEW(memory, double, n);
    dual->reduced = ARENA_NEW(memory, double, n);
    dual->opening = ARENA_NEW(memory, double, n);
    dual->scratch = ARENA_NEW(memory, double, n);
    dual->ranked = ARENA_NEW(memory, ranked_site, n);
    dual->items = ARENA_NEW(memory, int32_t, n);
    dual->taken = ARENA_NEW(memory, bool, n);
    return DC_OK;
}

static selection select_sites(partial_bounder *dual, const dc_interval *interval)
{
    return select_best(dual->reduced, dual->site_count, interval_fewest_to_add(interval),
                       interval_most_to_add(interval), dual->scratch);
}

static double forced_cost(const search_node *node, double *magnitude)
{
    const double *fixed = ((const partial_cover *)node->oracle)->pairs->fixed;
    double cost = 0;
    for (int32_t i = 0; i < node->interval->now.in_count; i++) {
        cost += fixed[node->interval->order[i]];
        *magnitude += fabs(fixed[node->interval->order[i]]);
    }
    return cost;
}

/* The least share of a site's cost that falls to the client. */
static double first_multiplier(const partial_cover *problem, int32_t client)
{
    if (!problem->needs_all) {
        return 1;
    }
    double least = INFINITY;
    for (int64_t pair = problem->starts[client]; pair < problem->starts[client + 1]; pair++) {
        int32_t site = problem->sites[pair];
        least = lesser(least,
                       problem->pairs->fixed[site] / location_column_length(problem->pairs, site));
    }
    return least > 0 && least < INFINITY ? least : 0;
}

/* Closes the node if even all its sites fall short. */
static void load_node(partial_bounder *dual, search_node *node)
{
    const partial_cover *problem = (const partial_cover *)node->oracle;
    const dc_interval *interval = node->interval;
    double *best = node->warm_start;
    if (partial_covered_weight(problem, interval->order, interval->now.top_count, dual->lacking) <
        problem->needed) {
        node_bound(node, -INFINITY);
    }
    dual->missing = problem->needed - partial_covered_weight(problem, interval->order,
                                                             interval->now.in_count, dual->counts);
    bool misses_one = false;
    for (int32_t client = 0; client < problem->pairs->client_count; client++) {
        bool waits = dual->lacking[client] >= problem->times &&
                     dual->counts[client] < problem->times &&
                     problem->times - dual->counts[client] <= interval_most_to_add(interval);
        dual->lacking[client] = waits ? problem->times - dual->counts[client] : 0;
        dual->trial[client] = best[client] =
            node->has_warm_start ? best[client] : first_multiplier(problem, client);
        misses_one |= !waits && dual->counts[client] < problem->times;
    }
    if (problem->needs_all && misses_one && !node->closed) {
        node_bound(node, -INFINITY);
    }
    dual->site_count = interval_free_count(interval);
    memcpy(dual->sites, interval_free_items(interval), (size_t)dual->site_count * sizeof(int32_t));
    for (int32_t place = 0; place < dual->site_count; place++) {
        dual->reduced[place] = problem->pairs->fixed[dual->sites[place]];
        dual->opening[place] = 0;
    }
    selection dearest = select_sites(dual, interval);
    dual->most_cost = forced_cost(node, &dearest.magnitude) + dearest.sum;
    dual->most_cost += rounding_error(interval->n + 2, dearest.magnitude);
    dual->bound = -INFINITY;
    dual->price = 0;
    dual->step = (step_control){.size = 0.1,
                                .growth = 1.1,
                                .largest = 2,
                                .decay = 0.66,
                                .patience = tuning.partial_cover_patience};
}

/* Sets a, and returns the right-hand side. */
static double combine_clients(partial_bounder *dual, const partial_cover *problem)
{
    double required = problem->needs_all ? 0 : dual->missing;
    for (int32_t client = 0; client < problem->pairs->client_count; client++) {
        double weight = dual->lacking[client] > 0 ? problem->weights[client] : 0;
        if (problem->needs_all) {
            dual->worth[client] = weight * dual->trial[client];
            required += dual->worth[client] * dual->lacking[client];
        } else {
            dual->worth[client] = weight * dual->trial[client] / greater(dual->lacking[client], 1);
            required -= weight * (1 - dual->trial[client]);
        }
    }
    for (int32_t place = 0; place < dual->site_count; place++) {
        site_column column = location_column(problem->pairs, dual->sites[place], NULL);
        double reach = 0;
        for (int32_t entry = 0; entry < column.count; entry++) {
            reach += dual->worth[column.clients[entry]];
        }
        dual->reach[place] = reach;
    }
    return required;
}

static int by_ratio(const void *first, const void *second)
{
    const ranked_site *one = first;
    const ranked_site *other = second;
    return one->ratio != other->ratio ? (one->ratio > other->ratio) - (one->ratio < other->ratio)
                                      : one->place - other->place;
}

static void open_site(partial_bounder *dual, const partial_cover *problem, int32_t place,
                      double opening, double share)
{
    dual->opening[place] += share * opening;
    site_column column = location_column(problem->pairs, dual->sites[place], NULL);
    for (int32_t entry = 0; entry < column.count; entry++) {
        dual->served[column.clients[entry]] += opening;
    }
}

/* Solves the fractional knapsack, and returns its price. */
static double fill_knapsack(partial_bounder *dual, const partial_cover *problem, double required,
                            double share)
{
    int32_t count = 0;
    for (int32_t place = 0; place < dual->site_count; place++) {
        double cost = problem->pairs->fixed[dual->sites[place]];
        if (dual->reach[place] > 1e-14 * problem->total) {
            dual->ranked[count++] = (ranked_site){cost / dual->reach[place], place};
        }
    }
    qsort(dual->ranked, (size_t)count, sizeof *dual->ranked, by_ratio);
    double price = 0;
    for (int32_t rank = 0; rank < count && (required > 0 || dual->ranked[rank].ratio < 0); rank++) {
        int32_t place = dual->ranked[rank].place;
        price = greater(dual->ranked[rank].ratio, 0);
        double opening = price > 0 ? lesser(required / dual->reach[place], 1) : 1;
        required = opening < 1 ? 0 : required - dual->reach[place];
        open_site(dual, problem, place, opening, share);
    }
    return price;
}

/* Opens the relaxation's sites, gives them a `share` in the averages, and returns the price. */
static double open_sites(partial_bounder *dual, const partial_cover *problem, double required,
                         double share)
{
    memset(dual->served, 0, (size_t)problem->pairs->client_count * sizeof *dual->served);
    for (int32_t place = 0; place < dual->site_count; place++) {
        dual->opening[place] *= 1 - share;
        if (problem->needs_all && dual->reach[place] > problem->pairs->fixed[dual->sites[place]]) {
            open_site(dual, problem, place, 1, share);
        }
    }
    double price = problem->needs_all ? 1 : fill_knapsack(dual, problem, required, share);
    for (int32_t client = 0; client < problem->pairs->client_count; client++) {
        int32_t lacking = dual->lacking[client];
        double slope = lacking > 0 ? 1 - dual->served[client] / lacking : 0;
        slope *= problem->needs_all ? lacking : 1;
        dual->direction[client] =
            share * slope + (share < 1 ? 1 - share : 0) * dual->direction[client];
    }
    return price;
}

/* Bounds the node at the trial v, and returns the bound on the cost. */
static double solve_relaxation(partial_bounder *dual, search_node *node, double share,
                               selection *chosen)
{
    const partial_cover *problem = (const partial_cover *)node->oracle;
    double required = combine_clients(dual, problem);
    double price = open_sites(dual, problem, required, share);
    double magnitude = 2 * price * (problem->needs_all ? required : problem->total);
    for (int32_t place = 0; place < dual->site_count; place++) {
        double cost = problem->pairs->fixed[dual->sites[place]];
        dual->reduced[place] = price * dual->reach[place] - cost;
        magnitude += price * dual->reach[place] + fabs(cost);
    }
    *chosen = select_sites(dual, node->interval);
    double bound = forced_cost(node, &magnitude) + price * required - chosen->sum;
    bound -= rounding_error(problem->pairs->client_count + node->oracle->n + 8.0, magnitude);
    if (bound > dual->bound) {
        dual->bound = bound;
        dual->price = price > 0 ? price : dual->price;
        memcpy(node->warm_start, dual->trial, node->oracle->warm_start_size);
        step_succeeded(&dual->step, true);
        node_bound(node, bound > dual->most_cost ? -INFINITY : -bound);
    } else {
        step_failed(&dual->step);
    }
    return bound;
}

/* Steps from the best v. Returns false if there is no way up. */
static bool move_multipliers(partial_bounder *dual, const search_node *node)
{
    const partial_cover *problem = (const partial_cover *)node->oracle;
    const double *best = node->warm_start;
    double most = problem->needs_all ? INFINITY : 1;
    double squared_norm = 0;
    for (int32_t client = 0; client < problem->pairs->client_count; client++) {
        double slope = dual->direction[client];
        bool blocked = slope > 0 ? best[client] == most : best[client] == 0;
        squared_norm += blocked ? 0 : problem->weights[client] * slope * slope;
    }
    double gap = greater(lesser(-node->best.score, dual->most_cost) - dual->bound, 0);
    double length = step_length(&dual->step, gap, dual->price * squared_norm);
    if (!(length > 0 && length < INFINITY)) {
        return false;
    }
    for (int32_t client = 0; client < problem->pairs->client_count; client++) {
        dual->trial[client] =
            lesser(greater(best[client] + length * dual->direction[client], 0), most);
    }
    return true;
}

/* ---- A solution ---- */

/* The weight that a site brings nearer to its cover, or with `completed` the weight of its clients
   that are covered exactly often enough. */
static double weight_at(const partial_bounder *dual, const partial_cover *problem, int32_t site,
                        bool completed)
{
    site_column column = location_column(problem->pairs, site, NULL);
    double weight = 0;
    for (int32_t entry = 0; entry < column.count; entry++) {
        int32_t lacking = problem->times - dual->counts[column.clients[entry]];
        if (completed ? lacking == 0 : lacking > 0) {
            weight += problem->weights[column.clients[entry]] / greater(lacking, 1);
        }
    }
    return weight;
}

/* The place of the site that adds most for its cost, favouring those that the relaxation opens. */
static int32_t best_addition(const partial_bounder *dual, const partial_cover *problem,
                             double missing)
{
    int32_t best = -1;
    double best_merit = -1;
    for (int32_t place = 0; place < dual->site_count; place++) {
        if (dual->taken[place]) {
            continue;
        }
        double cost = problem->pairs->fixed[dual->sites[place]];
        double gain = lesser(weight_at(dual, problem, dual->sites[place], false), missing);
        double merit =
            cost <= 0 ? INFINITY : greater(gain, 0) * (0.1 + dual->opening[place]) / cost;
        if (merit > best_merit) {
            best = place;
            best_merit = merit;
        }
    }
    return best;
}

/* Drops the sites that the cover can do without, the latest first, and returns the new count. */
static int32_t drop_spare_sites(partial_bounder *dual, const search_node *node, int32_t count,
                                double spare)
{
    const partial_cover *problem = (const partial_cover *)node->oracle;
    const interval_mark *now = &node->interval->now;
    for (int32_t i = count - 1; i >= now->in_count && count > now->at_least; i--) {
        double loss = weight_at(dual, problem, dual->items[i], true);
        if (loss <= spare && problem->pairs->fixed[dual->items[i]] > 0) {
            spare -= loss;
            add_site(problem, dual->items[i], -1, dual->counts);
            dual->items[i] = dual->items[--count];
        }
    }
    return count;
}

static dc_status offer_greedy(partial_bounder *dual, search_node *node)
{
    const partial_cover *problem = (const partial_cover *)node->oracle;
    const dc_interval *interval = node->interval;
    int32_t count = interval->now.in_count;
    double missing = 0;
    TASK (node, count, missing) {
        memcpy(dual->items, interval->order, (size_t)count * sizeof *dual->items);
        memset(dual->taken, 0, (size_t)dual->site_count * sizeof *dual->taken);
        missing =
            problem->needed - partial_covered_weight(problem, dual->items, count, dual->counts);
        while ((missing > 0 || count < interval->now.at_least) && count < interval->now.top_count) {
            {
                int32_t place = best_addition(dual, problem, missing);
                dual->taken[place] = true;
                dual->items[count++] = dual->sites[place];
                add_site(problem, dual->sites[place], 1, dual->counts);
                missing -= weight_at(dual, problem, dual->sites[place], true);
            }
            YIELD_AFTER(node, problem->pairs->pair_count);
        }
        count = drop_spare_sites(dual, node, count, -missing);
        AWAIT(node_offer(node, dual->items, count, INFINITY));
    }
    return DC_OK;
}

/* ---- A node ---- */

/* Fixes by the best bound, and suggests the site that is most open. */
static void finish_node(partial_bounder *dual, search_node *node)
{
    selection chosen;
    memcpy(dual->trial, node->warm_start, node->oracle->warm_start_size);
    double bound = solve_relaxation(dual, node, 0, &chosen);
    node_bound(node, -bound);
    node->has_warm_start = true;
    if (node->closed) {
        return;
    }
    fix_by_reduced_cost(node, &chosen, -bound, dual->sites, dual->reduced, dual->site_count);
    double most = -1;
    for (int32_t place = 0; place < dual->site_count; place++) {
        if (interval_is_free(node->interval, dual->sites[place]) && dual->opening[place] > most) {
            most = dual->opening[place];
            node_suggest(node, dual->sites[place], DC_IN);
        }
    }
}

static dc_status bound_node(search_node *node)
{
    static const workspace_type type = {.size = sizeof(partial_bounder), .open = open_bounder};
    const partial_cover *problem = (const partial_cover *)node->oracle;
    partial_bounder *dual = NULL;
    TRY(node_workspace(node, &type, &dual));
    selection chosen;
    int32_t most =
        node->has_warm_start ? tuning.partial_cover_warm_steps : tuning.partial_cover_cold_steps;
    int32_t steps = 0;
    TASK (node, steps) {
        load_node(dual, node);
        for (; steps < most && !node->closed; steps++) {
            solve_relaxation(dual, node, greater(1.0 / (steps + 1), 0.05), &chosen);
            if (!node->closed && !node->has_warm_start &&
                steps % tuning.partial_cover_warm_steps == 0) {
                AWAIT(offer_greedy(dual, node));
            }
            if (!move_multipliers(dual, node)) {
                break;
            }
            YIELD_AFTER(node, problem->pairs->pair_count + 64 * (int64_t)dual->site_count);
        }
        if (!node->closed) {
            AWAIT(offer_greedy(dual, node));
            AWAIT(partial_walk(node, (int64_t)(tuning.partial_cover_walk_share * steps *
                                               (double)problem->pairs->pair_count)));
            finish_node(dual, node);
        }
    }
    return DC_OK;
}

static dc_status branch_node(search_node *node)
{
    if (!node_has_suggestion(node)) {
        node_split_on(node, interval_free_items(node->interval)[0], DC_IN);
    }
    return DC_OK;
}

static const part bounder = {.name = "covering", .role = PART_BOUNDER, .run = bound_node};
static const part brancher = {.name = "most-open", .role = PART_BRANCHER, .run = branch_node};
static const method auto_method = {.name = "auto", .stages = {&bounder}, .brancher = &brancher};
static const part *const parts[] = {&bounder, &brancher, NULL};
static const method *const methods[] = {&auto_method, NULL};
const registry partial_registry = {parts, methods};
