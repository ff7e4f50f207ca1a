/* Sets come in turn from the relaxation's latest solution and from its mean. */
#include "problems/capacitated/single/rounding.h"

#include "core/tuning.h"
#include "engine/details.h"

void single_rounding_allocate(rounding *heuristic, arena *memory, const ascent *climb)
{
    const residual *rest = climb->relaxed->rest;
    int32_t site_count = rest->problem->network.site_count;
    heuristic->climb = climb;
    heuristic->spare = tuning.single_first_spare;
    ejection_allocate(&heuristic->search, memory, rest->node);
    balancing_allocate(&heuristic->balance, memory, &heuristic->search);
    heuristic->ranking = ARENA_NEW(memory, heap_entry, site_count);
    heuristic->cluster_costs = ARENA_NEW(memory, double, site_count);
    heuristic->cluster_counts = ARENA_NEW(memory, int32_t, site_count);
    heuristic->first_member = ARENA_NEW(memory, int32_t, site_count);
    heuristic->next_member = ARENA_NEW(memory, int32_t, rest->problem->client_count);
}

/* ---- The set ---- */

/* Ranks the free sites, and returns how many of them to open. */
static int32_t rank_sites(rounding *heuristic, heap *ranking, double spare)
{
    const ascent *climb = heuristic->climb;
    site_choice *choice = &climb->relaxed->choice;
    double *costs = climb->relaxed->reduced_costs;
    if (heuristic->runs % 2 == 1) {
        costs = heuristic->cluster_costs;
        for (int32_t place = 0; place < choice->count; place++) {
            int32_t site = choice->sites[place];
            costs[site] = (0.5 - ascent_opening(climb, site)) * (double)(choice->rooms[place] + 1);
        }
    }
    site_choice_leave_room(choice, costs, spare);
    int32_t count = 0;
    for (int32_t place = 0; place < choice->count; place++) {
        int32_t site = choice->sites[place];
        count += choice->chosen[place];
        ranking->entries[ranking->count++] = (heap_entry){
            .key = ascent_opening(climb, site) + choice->chosen[place], .element = site};
    }
    heap_build(ranking);
    return count > choice->fewest ? count : choice->fewest;
}

/* Returns whether the set meets the constraints and has room. */
static bool choose_set(rounding *heuristic)
{
    ejection_search *search = &heuristic->search;
    const capacitated *problem = search->problem;
    const search_node *node = search->node;
    const dc_interval *interval = node->interval;
    heap ranking = {heuristic->ranking, 0};
    int32_t wanted =
        interval->now.in_count +
        rank_sites(heuristic, &ranking, heuristic->spare * (double)problem->required_demand);
    int32_t most = interval->now.in_count + interval_most_to_add(interval);
    double room = 0;
    double least = 0;
    memset(heuristic->balance.is_open, 0,
           (size_t)problem->base.n * sizeof *heuristic->balance.is_open);
    heuristic->balance.is_open[problem->base.n] = true;
    int32_t count = 0;
    while (count < most && (count < wanted || room < (double)problem->required_demand)) {
        int32_t site =
            count < interval->now.in_count ? interval->order[count] : heap_pop(&ranking).element;
        search->open[count++] = site;
        heuristic->balance.is_open[site] = true;
        heuristic->balance.prices[site] = 0;
        room += (double)problem->network.capacities[site];
        least += (double)problem->network.least_loads[site];
    }
    search->open_count = count;
    return room >= (double)problem->required_demand && least <= (double)problem->total_demand &&
           interval_holds(node->root, search->open, count);
}

/* ---- Moving sites ---- */

static void list_members(rounding *heuristic)
{
    const ejection_search *search = &heuristic->search;
    for (int32_t site = 0; site <= search->problem->base.n; site++) {
        heuristic->first_member[site] = -1;
    }
    for (int32_t client = 0; client < search->problem->client_count; client++) {
        heuristic->next_member[client] = heuristic->first_member[search->sites[client]];
        heuristic->first_member[search->sites[client]] = client;
    }
}

/* Sums what a site's clients would cost at each site, and returns their number. */
static int32_t price_cluster(rounding *heuristic, int32_t home)
{
    const capacitated *problem = heuristic->search.problem;
    const transport_data *network = &problem->network;
    memcpy(heuristic->cluster_costs, problem->costs->fixed,
           (size_t)problem->base.n * sizeof(double));
    memset(heuristic->cluster_counts, 0, (size_t)network->site_count * sizeof(int32_t));
    int32_t count = 0;
    for (int32_t client = heuristic->first_member[home]; client >= 0;
         client = heuristic->next_member[client], count++) {
        for (int64_t pair = network->first_pair[client]; pair < network->first_pair[client + 1];
             pair++) {
            heuristic->cluster_costs[network->pair_sites[pair]] += network->pair_costs[pair];
            heuristic->cluster_counts[network->pair_sites[pair]]++;
        }
    }
    return count;
}

/* Replaces the site at a place by the cheapest closed one that can take its clients. Returns the
   work. */
static int64_t relocate(rounding *heuristic, int32_t place, bool *moved)
{
    ejection_search *search = &heuristic->search;
    balancing *balance = &heuristic->balance;
    const transport_data *network = &search->problem->network;
    const dc_interval *root = search->node->root;
    int32_t home = search->open[place];
    double load = balance->prices[home] > 0 ? INFINITY : balance->loads[home];
    load = lesser(load, (double)network->capacities[home]);
    int32_t count = price_cluster(heuristic, home);
    const double *costs = heuristic->cluster_costs;
    int32_t best = home;
    for (int32_t site = 0; site < root->n; site++) {
        if (costs[site] < costs[best] && !balance->is_open[site] &&
            heuristic->cluster_counts[site] == count && load <= (double)network->capacities[site] &&
            load >= (double)network->least_loads[site]) {
            search->open[place] = site;
            best = interval_holds(root, search->open, search->open_count) ? site : best;
        }
    }
    search->open[place] = best;
    balance->is_open[home] = false;
    balance->is_open[best] = true;
    balance->prices[best] = balance->prices[home];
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

/* Whether the run's best is near the best solution, as the gap goes; or if it has no assignment
   yet, whether its set looks far better. */
static bool is_promising(const rounding *heuristic)
{
    double best = -heuristic->search.node->best.score;
    double near = tuning.single_promise * (best - heuristic->climb->bound);
    double cost = heuristic->search.best_cost;
    return best == INFINITY ||
           (cost < INFINITY ? cost <= best + near : heuristic->balance.estimate < best - near);
}

/* It is enough to come so near the set's estimate that the rest hardly counts in the node's gap.
   Until there is a solution, a run may take as long as all before it. */
static ejection_effort effort_of(const rounding *heuristic, int32_t patience)
{
    const search_node *node = heuristic->search.node;
    int32_t client_count = heuristic->search.problem->client_count;
    double estimate = heuristic->balance.estimate;
    return (ejection_effort){
        .patience = patience < client_count ? patience : client_count,
        .work = tuning.single_ejection_work + (node->best.score == -INFINITY ? heuristic->work : 0),
        .enough = estimate + tuning.single_estimate_share * (estimate - heuristic->climb->bound)};
}

/* The relaxation likes sets that the demand fills to the brim, which are the hardest to assign. */
static void adapt_spare_room(rounding *heuristic)
{
    double least = tuning.single_least_spare;
    if (heuristic->search.best_cost < INFINITY) {
        heuristic->spare *=
            heuristic->runs == 0 ? least / tuning.single_first_spare : tuning.single_spare_decay;
    } else if (interval_free_count(heuristic->search.node->interval) > 0) {
        heuristic->spare = lesser(greater(2 * heuristic->spare, least), 1);
    }
}

static dc_status run(rounding *heuristic)
{
    ejection_search *search = &heuristic->search;
    balancing *balance = &heuristic->balance;
    search_node *node = search->node;
    int32_t passes = interval_free_count(node->interval) > 0 ? tuning.single_relocations : 0;
    int32_t place = 0;
    bool moved = false;
    TASK (node, passes, place, moved) {
        if (!choose_set(heuristic)) {
            return DC_OK;
        }
        do {
            AWAIT(balance_loads(balance));
            if (balance->estimate == INFINITY) {
                return DC_OK;
            }
            list_members(heuristic);
            moved = false;
            for (place = 0; passes > 0 && place < search->open_count; place++) {
                if (interval_is_free(node->root, search->open[place])) {
                    YIELD_AFTER(node, relocate(heuristic, place, &moved));
                }
            }
            passes--;
        } while (moved);
        if (-balance->estimate <= node->best.score) {
            return DC_OK;
        }
        ejection_begin(search, balance->prices);
        AWAIT(ejection_improve(search, effort_of(heuristic, tuning.single_patience)));
        AWAIT(offer_best(search));
        if (is_promising(heuristic)) {
            AWAIT(ejection_improve(search, effort_of(heuristic, tuning.single_long_patience)));
            AWAIT(offer_best(search));
        }
        adapt_spare_room(heuristic);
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
