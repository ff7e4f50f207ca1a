/* Sets come in turn from the relaxation's latest solution and from its mean. */
#include "problems/capacitated/single/rounding.h"

#include "core/tuning.h"
#include "engine/details.h"

void single_rounding_allocate(rounding *heuristic, arena *memory, const ascent *climb)
{
    const residual *rest = climb->relaxed->rest;
    int32_t site_count = rest->problem->network.site_count;
    heuristic->climb = climb;
    ejection_allocate(&heuristic->search, memory, rest->node);
    heuristic->is_open = ARENA_NEW(memory, bool, site_count);
    heuristic->ranking = ARENA_NEW(memory, heap_entry, site_count);
    heuristic->cluster_costs = ARENA_NEW(memory, double, site_count);
    heuristic->cluster_counts = ARENA_NEW(memory, int32_t, site_count);
    heuristic->first_member = ARENA_NEW(memory, int32_t, site_count);
    heuristic->next_member = ARENA_NEW(memory, int32_t, rest->problem->client_count);
}

/* ---- The set ---- */

/* Ranks the free sites, and returns how many of them the relaxation opens. */
static int32_t rank_sites(rounding *heuristic, heap *ranking)
{
    const ascent *climb = heuristic->climb;
    const site_choice *choice = &climb->relaxed->choice;
    bool by_mean = heuristic->runs % 2 == 1;
    double total = 0;
    for (int32_t place = 0; place < choice->count; place++) {
        double mean = ascent_opening(climb, choice->sites[place]);
        total += by_mean ? mean : choice->chosen[place];
        ranking->entries[ranking->count++] = (heap_entry){
            .key = mean + (by_mean ? 0 : choice->chosen[place]), .element = choice->sites[place]};
    }
    heap_build(ranking);
    int32_t count = (int32_t)lround(total);
    return count > choice->fewest ? count : choice->fewest;
}

/* Returns whether the set meets the constraints and has room. Until there is a solution, each run
   asks for more room than the last. */
static bool choose_set(rounding *heuristic)
{
    ejection_search *search = &heuristic->search;
    const capacitated *problem = search->problem;
    const search_node *node = search->node;
    const dc_interval *interval = node->interval;
    heap ranking = {heuristic->ranking, 0};
    int32_t wanted = interval->now.in_count + rank_sites(heuristic, &ranking);
    int32_t most = interval->now.in_count + interval_most_to_add(interval);
    double spare = node->best.score > -INFINITY ? 0 : 0.05 * (double)(heuristic->runs % 8 + 1);
    double room = 0;
    double least = 0;
    memset(heuristic->is_open, 0, (size_t)problem->base.n * sizeof *heuristic->is_open);
    heuristic->is_open[problem->base.n] = true;
    int32_t count = 0;
    while (count < most &&
           (count < wanted || room < (1 + spare) * (double)problem->required_demand)) {
        int32_t site =
            count < interval->now.in_count ? interval->order[count] : heap_pop(&ranking).element;
        search->open[count++] = site;
        heuristic->is_open[site] = true;
        room += (double)problem->network.capacities[site];
        least += (double)problem->network.least_loads[site];
    }
    search->open_count = count;
    return room >= (double)problem->required_demand && least <= (double)problem->total_demand &&
           interval_holds(node->root, search->open, count);
}

/* ---- The first assignment ---- */

/* The open site with the client's largest share in the mean solution, if that is large; or -1. */
static int32_t favourite_site(const rounding *heuristic, int32_t client)
{
    option_list list = heuristic->climb->relaxed->rest->options[client];
    double largest = tuning.single_favourite_share;
    int32_t site = -1;
    for (int32_t i = 0; i < list.count; i++) {
        double share = list.count == 1 ? 1 : ascent_share(heuristic->climb, &list.items[i]);
        if (share > largest && heuristic->is_open[list.items[i].site]) {
            largest = share;
            site = list.items[i].site;
        }
    }
    return site;
}

/* Lists the client's cheapest open sites, and last `wanted` if that is not among them. Starts it
   there, or if that is -1, at the best site by the knapsacks' prices. Returns the work. */
static int64_t place_client(rounding *heuristic, int32_t client, int32_t wanted)
{
    const transport_data *network = &heuristic->search.problem->network;
    const site_knapsack *sacks = heuristic->climb->relaxed->sites;
    moving_client *moving = &heuristic->search.clients[client];
    int64_t demand = network->demands[client];
    int64_t pair = network->first_pair[client];
    int32_t *start = &heuristic->search.sites[client];
    double least = INFINITY;
    int32_t count = 0;
    *start = -1;
    for (; pair < network->first_pair[client + 1] && count < MOST_CANDIDATES; pair++) {
        int32_t site = network->pair_sites[pair];
        if (!heuristic->is_open[site] || demand > network->capacities[site] ||
            (count == MOST_CANDIDATES - 1 && wanted >= 0 && *start != wanted && site != wanted)) {
            continue;
        }
        moving->candidates[count] = site;
        moving->costs[count++] = network->pair_costs[pair];
        double priced = site == wanted
                            ? -INFINITY
                            : network->pair_costs[pair] + sacks[site].price * (double)demand;
        if (priced < least || *start < 0) {
            least = priced;
            *start = site;
        }
    }
    moving->candidate_count = count;
    return 16 + 4 * (pair - network->first_pair[client]);
}

/* ---- Moving sites ---- */

static void list_members(rounding *heuristic)
{
    const ejection_search *search = &heuristic->search;
    for (int32_t site = 0; site <= search->problem->base.n; site++) {
        heuristic->first_member[site] = -1;
    }
    for (int32_t client = 0; client < search->problem->client_count; client++) {
        heuristic->next_member[client] = heuristic->first_member[search->best_sites[client]];
        heuristic->first_member[search->best_sites[client]] = client;
    }
}

/* Sums what a site's clients would cost at each site. Returns their number, and writes their load.
 */
static int32_t price_cluster(rounding *heuristic, int32_t home, int64_t *load)
{
    const capacitated *problem = heuristic->search.problem;
    const transport_data *network = &problem->network;
    memcpy(heuristic->cluster_costs, problem->costs->fixed,
           (size_t)problem->base.n * sizeof(double));
    memset(heuristic->cluster_counts, 0, (size_t)network->site_count * sizeof(int32_t));
    int32_t count = 0;
    for (int32_t client = heuristic->first_member[home]; client >= 0;
         client = heuristic->next_member[client], count++) {
        *load += network->demands[client];
        for (int64_t pair = network->first_pair[client]; pair < network->first_pair[client + 1];
             pair++) {
            heuristic->cluster_costs[network->pair_sites[pair]] += network->pair_costs[pair];
            heuristic->cluster_counts[network->pair_sites[pair]]++;
        }
    }
    return count;
}

/* Moves the clients of the site at a place to the cheapest closed site that can take them all.
   Returns the work. */
static int64_t relocate(rounding *heuristic, int32_t place, bool *moved)
{
    ejection_search *search = &heuristic->search;
    const transport_data *network = &search->problem->network;
    const dc_interval *root = search->node->root;
    int32_t home = search->open[place];
    int64_t load = 0;
    int32_t count = price_cluster(heuristic, home, &load);
    const double *costs = heuristic->cluster_costs;
    int32_t best = home;
    for (int32_t site = 0; site < root->n; site++) {
        if (costs[site] < costs[best] - search->least_gain && !heuristic->is_open[site] &&
            heuristic->cluster_counts[site] == count && load <= network->capacities[site] &&
            load >= network->least_loads[site]) {
            search->open[place] = site;
            best = interval_holds(root, search->open, search->open_count) ? site : best;
        }
    }
    search->open[place] = best;
    heuristic->is_open[home] = false;
    heuristic->is_open[best] = true;
    for (int32_t client = heuristic->first_member[home]; client >= 0;
         client = heuristic->next_member[client]) {
        search->best_sites[client] = best;
    }
    search->best_cost += costs[best] - costs[home];
    *moved |= best != home;
    return 2 * ((int64_t)count + 2) * root->n;
}

/* ---- A run ---- */

static dc_status offer_best(ejection_search *search)
{
    return -search->best_cost > search->node->best.score
               ? node_offer_details(search->node, search->open, search->open_count,
                                    search->best_sites)
               : DC_OK;
}

/* Whether the run's best is less far above the best solution than that is above the bound. */
static bool is_promising(const rounding *heuristic)
{
    double best = -heuristic->search.node->best.score;
    double cost = heuristic->search.best_cost;
    return cost < INFINITY ? cost <= best + tuning.single_promise * (best - heuristic->climb->bound)
                           : best == INFINITY;
}

static dc_status run(rounding *heuristic)
{
    ejection_search *search = &heuristic->search;
    search_node *node = search->node;
    int32_t place = 0;
    bool moved = false;
    TASK (node, place, moved) {
        if (!choose_set(heuristic)) {
            return DC_OK;
        }
        do {
            for (place = 0; place < search->problem->client_count; place++) {
                YIELD_AFTER(node, place_client(heuristic, place,
                                               moved ? search->best_sites[place]
                                                     : favourite_site(heuristic, place)));
                if (search->sites[place] < 0) {
                    return DC_OK;
                }
            }
            ejection_begin(search);
            AWAIT(ejection_improve(search, tuning.single_patience));
            AWAIT(offer_best(search));
            if (is_promising(heuristic)) {
                AWAIT(ejection_improve(search, tuning.single_long_patience));
            }
            if (search->best_cost == INFINITY) {
                return DC_OK;
            }
            list_members(heuristic);
            moved = false;
            for (place = 0; place < search->open_count; place++) {
                if (interval_is_free(node->root, search->open[place])) {
                    YIELD_AFTER(node, relocate(heuristic, place, &moved));
                }
            }
            AWAIT(offer_best(search));
        } while (moved);
    }
    return DC_OK;
}

/* The share falls while the runs find nothing. */
static bool is_due(const rounding *heuristic)
{
    double idle_runs = (double)(heuristic->runs - heuristic->runs_when_improved);
    double share =
        greater(tuning.single_heuristic_share / (1 + idle_runs / tuning.single_idle_runs),
                tuning.single_least_heuristic_share);
    return (double)heuristic->work <= share * (double)node_work_done(heuristic->search.node);
}

dc_status single_rounding_run_if_due(rounding *heuristic)
{
    search_node *node = heuristic->search.node;
    int64_t start = 0;
    double before = 0;
    TASK (node, start, before) {
        if (!is_due(heuristic) || heuristic->search.problem->client_count == 0) {
            return DC_OK;
        }
        start = node_work_done(node);
        before = node->best.score;
        AWAIT(run(heuristic));
    }
    heuristic->work += node_work_done(node) - start;
    heuristic->runs++;
    heuristic->runs_when_improved =
        node->best.score > before ? heuristic->runs : heuristic->runs_when_improved;
    return DC_OK;
}
