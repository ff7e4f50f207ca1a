/* The steps of the volume algorithm, in a norm that is scaled to each client's costs. */
#include "problems/capacitated/single/ascent.h"

#include "core/tuning.h"
#include "engine/details.h"

/* The mean's weight is folded into its terms before they can overflow. */
static const double LEAST_WEIGHT = 1e-100;

/* No multiplier passes this multiple of all costs, so that sums stay finite. */
static const double LARGEST_MULTIPLIER = 1e6;

static size_t multiplier_count(const capacitated *problem)
{
    return (size_t)problem->client_count + (size_t)problem->network.site_count;
}

void single_ascent_allocate(ascent *climb, arena *memory, relaxation *relaxed)
{
    const capacitated *problem = relaxed->rest->problem;
    const transport_data *network = &problem->network;
    climb->relaxed = relaxed;
    climb->best = ARENA_NEW(memory, double, multiplier_count(problem));
    climb->scales = ARENA_NEW(memory, double, multiplier_count(problem));
    climb->slopes = ARENA_NEW(memory, double, multiplier_count(problem));
    climb->direction = ARENA_NEW(memory, double, multiplier_count(problem));
    climb->rows = ARENA_NEW(memory, int32_t, multiplier_count(problem));
    climb->openings = ARENA_NEW(memory, double, network->site_count);
    climb->sites = ARENA_NEW(memory, int32_t, problem->client_count);
    for (int32_t client = 0; client < problem->client_count; client++) {
        if (network->first_pair[client] < network->first_pair[client + 1]) {
            climb->floor += network->pair_costs[network->first_pair[client]];
        }
    }
    for (int32_t site = 0; site < problem->base.n; site++) {
        climb->floor += lesser(problem->costs->fixed[site], 0);
    }
}

void single_ascent_guess(ascent *climb)
{
    const residual *rest = climb->relaxed->rest;
    const capacitated *problem = rest->problem;
    memset(climb->best, 0, multiplier_count(problem) * sizeof *climb->best);
    for (int32_t place = 0; place < rest->client_count; place++) {
        int32_t client = rest->clients[place];
        option_list list = rest->options[client];
        double demand = (double)problem->network.demands[client];
        double least = INFINITY;
        for (int32_t i = 0; i < list.count && list.items[i].cost < least; i++) {
            int32_t site = list.items[i].site;
            double fixed = residual_membership(rest, site) == DC_FREE
                               ? greater(problem->costs->fixed[site], 0)
                               : 0;
            double room = greater((double)residual_room(rest, site), 1);
            least = lesser(least, list.items[i].cost + fixed * demand / room);
        }
        climb->best[client] = greater(least, list.items[1].cost);
    }
}

/* A client's steps grow with the height of its multiplier above its cheapest pair. */
static void list_rows(ascent *climb)
{
    const residual *rest = climb->relaxed->rest;
    const capacitated *problem = rest->problem;
    const transport_data *network = &problem->network;
    double mean = 0;
    double mean_demand = 0;
    for (int32_t place = 0; place < rest->client_count; place++) {
        int32_t client = climb->rows[place] = rest->clients[place];
        climb->scales[client] =
            fabs(climb->best[client] - network->pair_costs[network->first_pair[client]]);
        mean += climb->scales[client] / rest->client_count;
        mean_demand += (double)network->demands[client] / rest->client_count;
    }
    climb->row_count = rest->client_count;
    for (int32_t place = 0; place < rest->client_count; place++) {
        double *scale = &climb->scales[rest->clients[place]];
        *scale = mean > 0 ? 1 + tuning.single_scaling * (*scale / mean - 1) : 1;
    }
    for (int32_t site = 0; problem->has_least_loads && site < problem->base.n; site++) {
        int32_t row = problem->client_count + site;
        int64_t need = residual_need(rest, site);
        if (need > 0 && mean_demand > 0 && residual_membership(rest, site) != DC_OUT) {
            climb->scales[row] = 1 / (mean_demand * greater((double)need, mean_demand));
            climb->rows[climb->row_count++] = row;
        } else {
            climb->best[row] = 0;
        }
    }
}

static void rescale_mean(ascent *climb, double factor)
{
    const residual *rest = climb->relaxed->rest;
    for (int32_t place = 0; place < rest->client_count; place++) {
        option_list list = rest->options[rest->clients[place]];
        for (int32_t i = 0; i < list.count; i++) {
            list.items[i].share *= factor;
        }
    }
    for (int32_t site = 0; site <= rest->problem->base.n; site++) {
        climb->openings[site] *= factor;
    }
    climb->weight = 1;
}

void single_ascent_restore(ascent *climb)
{
    relaxation *relaxed = climb->relaxed;
    memcpy(relaxed->multipliers, climb->best,
           multiplier_count(relaxed->rest->problem) * sizeof *climb->best);
    constraint_prices_restore(&relaxed->prices);
}

void single_ascent_begin(ascent *climb, double step_size)
{
    relaxation *relaxed = climb->relaxed;
    const residual *rest = relaxed->rest;
    list_rows(climb);
    rescale_mean(climb, 0);
    memcpy(climb->sites, rest->sites, (size_t)rest->problem->client_count * sizeof *rest->sites);
    constraint_prices_scale(&relaxed->prices, 1);
    constraint_prices_keep(&relaxed->prices);
    single_ascent_restore(climb);
    climb->step = (step_control){.size = step_size,
                                 .growth = tuning.single_step_growth,
                                 .largest = 2,
                                 .decay = tuning.single_step_decay,
                                 .patience = tuning.single_step_patience};
    climb->bound = -INFINITY;
    climb->steps = 0;
    climb->stationary = false;
}

/* Sets the slopes. Returns whether the solution serves each client once. */
static bool measure(ascent *climb)
{
    relaxation *relaxed = climb->relaxed;
    const residual *rest = relaxed->rest;
    for (int32_t i = 0; i < climb->row_count; i++) {
        climb->slopes[climb->rows[i]] = i < rest->client_count;
    }
    bool once = true;
    int64_t served = 0;
    for (int32_t i = 0; i <= relaxed->open_count; i++) {
        int32_t site = relaxed->open[i];
        const site_knapsack *sack = &relaxed->sites[site];
        int64_t need = residual_need(rest, site);
        for (int32_t item = 0; item < sack->packed; item++) {
            int32_t client = sack->items[item].owner;
            once &= --climb->slopes[client] == 0;
            climb->sites[client] = site;
            need -= sack->items[item].weight;
        }
        served += sack->packed;
        climb->slopes[rest->problem->client_count + site] = (double)need;
    }
    constraint_prices_measure(&relaxed->prices, relaxed->open, relaxed->open_count);
    return once && served == rest->client_count;
}

/* The multiplier of a least load rests at 0 while the load is above it. */
static bool rests(const ascent *climb, int32_t place)
{
    int32_t row = climb->rows[place];
    return place >= climb->relaxed->rest->client_count && climb->best[row] == 0 &&
           climb->direction[row] < 0;
}

static direction_products compare(const ascent *climb)
{
    direction_products products = {0};
    for (int32_t place = 0; place < climb->row_count; place++) {
        int32_t row = climb->rows[place];
        double along = climb->direction[row];
        double difference = along - climb->slopes[row];
        if (!rests(climb, place)) {
            products.agreement += climb->scales[row] * along * climb->slopes[row];
            products.toward += climb->scales[row] * along * difference;
            products.apart += climb->scales[row] * difference * difference;
        }
    }
    constraint_prices_compare(&climb->relaxed->prices, &products);
    return products;
}

/* Gives the latest solution this share of the mean. */
static void blend(ascent *climb, double share)
{
    relaxation *relaxed = climb->relaxed;
    for (int32_t place = 0; place < climb->row_count; place++) {
        int32_t row = climb->rows[place];
        climb->direction[row] = (1 - share) * climb->direction[row] + share * climb->slopes[row];
    }
    constraint_prices_blend(&relaxed->prices, share);
    climb->weight *= share < 1 ? 1 - share : 1;
    if (climb->weight < LEAST_WEIGHT) {
        rescale_mean(climb, climb->weight);
    }
    double added = share / climb->weight;
    for (int32_t i = 0; i <= relaxed->open_count; i++) {
        const site_knapsack *sack = &relaxed->sites[relaxed->open[i]];
        climb->openings[relaxed->open[i]] += added;
        for (const packing_item *item = sack->items; item < sack->items + sack->packed; item++) {
            relaxed->rest->options[item->owner].items[item->index].share += added;
        }
    }
}

/* The share that makes the direction shortest, within limits. */
static double best_share(const ascent *climb, direction_products products)
{
    double most = greater(tuning.single_most_share, 1.0 / (climb->steps + 1));
    double share = products.apart > 0 ? products.toward / products.apart : most;
    return climb->steps == 0 ? 1 : lesser(greater(share, tuning.single_least_share), most);
}

static void absorb(ascent *climb)
{
    relaxation *relaxed = climb->relaxed;
    direction_products products = compare(climb);
    blend(climb, best_share(climb, products));
    if (relaxed->bound > climb->bound) {
        climb->bound = relaxed->bound;
        for (int32_t place = 0; place < climb->row_count; place++) {
            climb->best[climb->rows[place]] = relaxed->multipliers[climb->rows[place]];
        }
        constraint_prices_keep(&relaxed->prices);
        step_succeeded(&climb->step, climb->steps > 0 && products.agreement >= 0);
    } else {
        step_failed(&climb->step);
    }
    climb->steps++;
}

/* How far the steps aim above the bound: to the best solution, unless that is far off. */
static double aim(const ascent *climb)
{
    const residual *rest = climb->relaxed->rest;
    double height =
        greater(climb->bound - climb->floor, 0) + 1e-4 * (rest->problem->most_total - climb->floor);
    double gap = -rest->node->best.score - climb->bound;
    return lesser(greater(gap, tuning.single_least_aim * height), tuning.single_most_aim * height);
}

static void move(ascent *climb)
{
    relaxation *relaxed = climb->relaxed;
    const residual *rest = relaxed->rest;
    constraint_prices_restore(&relaxed->prices);
    double norm = constraint_prices_norm(&relaxed->prices);
    for (int32_t place = 0; place < climb->row_count; place++) {
        int32_t row = climb->rows[place];
        double along = rests(climb, place) ? 0 : climb->direction[row];
        norm += climb->scales[row] * along * along;
    }
    climb->stationary = norm < 1e-12;
    if (climb->stationary) {
        return;
    }
    double length = step_length(&climb->step, aim(climb), norm);
    double largest = LARGEST_MULTIPLIER * rest->problem->magnitude;
    for (int32_t place = 0; place < climb->row_count; place++) {
        int32_t row = climb->rows[place];
        double moved = climb->best[row] + length * climb->scales[row] * climb->direction[row];
        relaxed->multipliers[row] =
            lesser(greater(moved, place < rest->client_count ? -largest - 1 : 0), largest + 1);
    }
    constraint_prices_step(&relaxed->prices, length);
}

dc_status single_ascent_advance(ascent *climb, int32_t steps)
{
    relaxation *relaxed = climb->relaxed;
    search_node *node = relaxed->rest->node;
    int32_t taken = 0;
    TASK (node, taken) {
        for (; taken < steps && !residual_may_drop(relaxed->rest, climb->bound); taken++) {
            if (climb->steps > 0) {
                move(climb);
            }
            if (climb->stationary) {
                break;
            }
            AWAIT(single_relaxation_solve(relaxed, false));
            if (measure(climb)) {
                AWAIT(node_offer_details(node, relaxed->open, relaxed->open_count, climb->sites));
            }
            absorb(climb);
            YIELD_AFTER(node, 16 * (int64_t)climb->row_count);
        }
    }
    return DC_OK;
}
