/* One pass over the options that gain fills all knapsacks. Each is first bounded at its latest
   price, and solved only if its site is then chosen. */
#include "problems/capacitated/single/relaxation.h"

#include "core/tuning.h"

void single_relaxation_allocate(relaxation *relaxed, arena *memory, residual *rest)
{
    const transport_data *network = &rest->problem->network;
    int64_t pair_count = network->first_pair[network->client_count];
    relaxed->rest = rest;
    relaxed->multipliers =
        ARENA_NEW(memory, double, (size_t)network->client_count + (size_t)network->site_count);
    relaxed->reduced_costs = ARENA_NEW(memory, double, network->site_count);
    relaxed->open = ARENA_NEW(memory, int32_t, network->site_count);
    relaxed->sites = ARENA_NEW(memory, site_knapsack, network->site_count);
    packing_item *items = ARENA_NEW(memory, packing_item, pair_count);
    site_choice_allocate(&relaxed->choice, memory, network->site_count);
    packer_allocate(&relaxed->knapsack, memory);
    if (items == NULL || relaxed->sites == NULL) {
        return;
    }
    for (int64_t pair = 0; pair < pair_count; pair++) {
        relaxed->sites[network->pair_sites[pair]].count++;
    }
    for (int32_t site = 0; site < network->site_count; site++) {
        relaxed->sites[site].items = items;
        items += relaxed->sites[site].count;
    }
}

/* Returns the highest multiplier of a least load. */
static double empty_knapsacks(relaxation *relaxed)
{
    const transport_data *network = &relaxed->rest->problem->network;
    double highest = 0;
    for (int32_t site = 0; site < network->site_count; site++) {
        site_knapsack *sack = &relaxed->sites[site];
        *sack = (site_knapsack){.items = sack->items, .price = sack->price};
        highest = greater(highest, relaxed->multipliers[network->client_count + site]);
    }
    return highest;
}

/* Returns the work. */
static inline int64_t offer_client(relaxation *relaxed, int32_t client, double highest_bonus)
{
    option_list list = relaxed->rest->options[client];
    int64_t demand = relaxed->rest->problem->network.demands[client];
    double multiplier = relaxed->multipliers[client];
    double level = multiplier + highest_bonus * (double)demand;
    int32_t index = 0;
    for (; index < list.count && list.items[index].cost < level; index++) {
        const client_option *option = &list.items[index];
        double gain = multiplier - option->cost;
        if (highest_bonus > 0 && (gain = relaxation_gain(relaxed, client, option)) <= 0) {
            continue;
        }
        site_knapsack *sack = &relaxed->sites[option->site];
        sack->items[sack->count++] = (packing_item){gain, demand, 0, client, index};
        sack->weight += demand;
        sack->total += gain;
        sack->surplus += greater(gain - sack->price * (double)demand, 0);
    }
    return 8 + 8 * (int64_t)index;
}

static void set_reduced_cost(relaxation *relaxed, int32_t site)
{
    const residual *rest = relaxed->rest;
    const capacitated *problem = rest->problem;
    const site_knapsack *sack = &relaxed->sites[site];
    double bonus = relaxed->multipliers[problem->client_count + site];
    double cost = site < problem->base.n ? problem->costs->fixed[site] : 0;
    double magnitude = fabs(cost) + sack->total + bonus * (double)problem->total_demand;
    if (relaxed->prices.count > 0 && residual_membership(rest, site) == DC_FREE) {
        cost += constraint_prices_of(&relaxed->prices, site);
    }
    relaxed->reduced_costs[site] = cost + bonus * (double)residual_need(rest, site) - sack->gain -
                                   rounding_error(4.0 * sack->count + 16, magnitude);
}

static void bound_knapsack(relaxation *relaxed, int32_t site)
{
    site_knapsack *sack = &relaxed->sites[site];
    int64_t room = residual_room(relaxed->rest, site);
    sack->solved = sack->weight <= room;
    sack->packed = sack->count;
    sack->price = sack->solved ? 0 : sack->price;
    sack->gain = sack->solved ? sack->total
                              : lesser(sack->total, sack->surplus + sack->price * (double)room);
    set_reduced_cost(relaxed, site);
}

/* Returns the work. */
static int64_t solve_knapsack(relaxation *relaxed, int32_t site)
{
    site_knapsack *sack = &relaxed->sites[site];
    packing best =
        pack_items(&relaxed->knapsack, sack->items, sack->count, residual_room(relaxed->rest, site),
                   (packing_limits){tuning.single_knapsack_work, tuning.single_most_packed});
    sack->solved = true;
    sack->packed = best.count;
    sack->price = best.price;
    sack->gain = best.bound;
    set_reduced_cost(relaxed, site);
    return best.work;
}

/* Lists the open sites, and returns the bound on the choice among the free ones. */
static double choose_sites(relaxation *relaxed)
{
    const dc_interval *interval = relaxed->rest->node->interval;
    site_choice *choice = &relaxed->choice;
    double bound = site_choice_solve(choice, relaxed->reduced_costs);
    relaxed->open_count = interval->now.in_count;
    memcpy(relaxed->open, interval->order, (size_t)relaxed->open_count * sizeof *relaxed->open);
    for (int32_t place = 0; place < choice->count; place++) {
        relaxed->open[relaxed->open_count] = choice->sites[place];
        relaxed->open_count += choice->chosen[place];
    }
    relaxed->open[relaxed->open_count] = interval->n;
    return bound;
}

static void add_up(relaxation *relaxed, double of_choice)
{
    const residual *rest = relaxed->rest;
    const dc_interval *interval = rest->node->interval;
    double total = rest->assigned_cost + relaxed->reduced_costs[interval->n];
    double magnitude = fabs(rest->assigned_cost) + fabs(relaxed->reduced_costs[interval->n]);
    for (int32_t place = 0; place < rest->client_count; place++) {
        total += relaxed->multipliers[rest->clients[place]];
        magnitude += fabs(relaxed->multipliers[rest->clients[place]]);
    }
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        total += relaxed->reduced_costs[interval->order[i]];
        magnitude += fabs(relaxed->reduced_costs[interval->order[i]]);
    }
    double priced = constraint_prices_total(&relaxed->prices, interval->n + 8.0);
    relaxed->base = total + priced -
                    rounding_error(rest->client_count + interval->now.in_count + 8.0,
                                   magnitude + fabs(priced) + fabs(of_choice));
    relaxed->bound = relaxed->base + of_choice;
}

dc_status single_relaxation_solve(relaxation *relaxed, bool every_site)
{
    const residual *rest = relaxed->rest;
    search_node *node = rest->node;
    const dc_interval *interval = node->interval;
    int32_t place = 0;
    double highest_bonus = 0;
    double of_choice = 0;
    bool changed = true;
    TASK (node, place, highest_bonus, of_choice, changed) {
        highest_bonus = empty_knapsacks(relaxed);
        for (place = 0; place < rest->client_count; place++) {
            YIELD_AFTER(node, offer_client(relaxed, rest->clients[place], highest_bonus));
        }
        bound_knapsack(relaxed, interval->n);
        for (place = 0; place < interval->now.top_count; place++) {
            bound_knapsack(relaxed, interval->order[place]);
            if ((every_site || place < interval->now.in_count) &&
                !relaxed->sites[interval->order[place]].solved) {
                YIELD_AFTER(node, solve_knapsack(relaxed, interval->order[place]));
            }
        }
        while (changed) {
            changed = false;
            of_choice = choose_sites(relaxed);
            YIELD_AFTER(node, relaxed->choice.work);
            for (place = interval->now.in_count; place < relaxed->open_count; place++) {
                if (!relaxed->sites[relaxed->open[place]].solved) {
                    changed = true;
                    YIELD_AFTER(node, solve_knapsack(relaxed, relaxed->open[place]));
                }
            }
        }
    }
    add_up(relaxed, of_choice);
    return DC_OK;
}
