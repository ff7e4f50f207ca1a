/* Each price has a step of its own, which grows while it keeps its direction and shrinks when it
   turns (Riedmiller and Braun, 1993). */
#include "problems/capacitated/single/balancing.h"

#include "core/tuning.h"

void balancing_allocate(balancing *balance, arena *memory, ejection_search *search)
{
    int32_t site_count = search->problem->network.site_count;
    balance->search = search;
    balance->is_open = ARENA_NEW(memory, bool, site_count);
    balance->prices = ARENA_NEW(memory, double, site_count);
    balance->best_prices = ARENA_NEW(memory, double, site_count);
    balance->steps = ARENA_NEW(memory, double, site_count);
    balance->loads = ARENA_NEW(memory, double, site_count);
}

/* Lists the client's cheapest open sites. Returns the work. */
static int64_t list_candidates(const balancing *balance, int32_t client)
{
    const transport_data *network = &balance->search->problem->network;
    moving_client *moving = &balance->search->clients[client];
    int64_t pair = network->first_pair[client];
    int32_t count = 0;
    moving->demand = network->demands[client];
    for (; pair < network->first_pair[client + 1] && count < MOST_CANDIDATES; pair++) {
        int32_t site = network->pair_sites[pair];
        if (balance->is_open[site] && moving->demand <= network->capacities[site]) {
            moving->candidates[count] = site;
            moving->costs[count++] = network->pair_costs[pair];
        }
    }
    moving->candidate_count = count;
    return 16 + 4 * (pair - network->first_pair[client]);
}

/* Assigns the client by the prices, and returns what it pays. */
static double follow_prices(balancing *balance, int32_t client)
{
    const moving_client *moving = &balance->search->clients[client];
    double demand = (double)moving->demand;
    double least = INFINITY;
    int32_t best = moving->candidates[0];
    for (int32_t i = 0; i < moving->candidate_count; i++) {
        double cost = moving->costs[i] + balance->prices[moving->candidates[i]] * demand;
        best = cost < least ? moving->candidates[i] : best;
        least = lesser(least, cost);
    }
    balance->loads[best] += demand;
    balance->search->sites[client] = best;
    return least;
}

static void keep_if_best(balancing *balance, double paid)
{
    const ejection_search *search = balance->search;
    const transport_data *network = &search->problem->network;
    for (int32_t i = 0; i < search->open_count; i++) {
        int32_t site = search->open[i];
        double price = balance->prices[site];
        paid += search->problem->costs->fixed[site] -
                price * (double)(price > 0 ? network->capacities : network->least_loads)[site];
    }
    for (int32_t i = 0; paid > balance->estimate && i < search->open_count; i++) {
        balance->best_prices[search->open[i]] = balance->prices[search->open[i]];
    }
    balance->estimate = greater(balance->estimate, paid);
}

static void step_price(balancing *balance, int32_t site)
{
    const transport_data *network = &balance->search->problem->network;
    double price = balance->prices[site];
    bool over = balance->loads[site] > (double)network->capacities[site];
    bool under = balance->loads[site] < (double)network->least_loads[site];
    if (over || under || price != 0) {
        bool rises = over || (price < 0 && !under);
        double *step = &balance->steps[site];
        *step *= rises == (*step > 0) ? tuning.single_price_growth : -tuning.single_price_decay;
        balance->prices[site] = (price + *step) * price < 0 ? 0 : price + *step;
    }
}

dc_status balance_loads(balancing *balance)
{
    ejection_search *search = balance->search;
    search_node *node = search->node;
    int32_t client_count = search->problem->client_count;
    int32_t client = 0;
    int32_t round = 0;
    double paid = 0;
    TASK (node, client, round, paid) {
        balance->estimate = INFINITY;
        for (client = 0; client < client_count; client++) {
            YIELD_AFTER(node, list_candidates(balance, client));
            if (search->clients[client].candidate_count == 0) {
                return DC_OK;
            }
        }
        ejection_weigh(search);
        balance->estimate = -INFINITY;
        for (int32_t i = 0; i < search->open_count; i++) {
            balance->steps[search->open[i]] = search->first_weight / 8;
        }
        for (round = 0; round <= tuning.single_price_rounds; round++) {
            for (int32_t i = 0; i < search->open_count; i++) {
                int32_t site = search->open[i];
                if (round == tuning.single_price_rounds) {
                    balance->prices[site] = balance->best_prices[site];
                } else if (round > 0) {
                    step_price(balance, site);
                }
                balance->loads[site] = 0;
            }
            for (paid = client = 0; client < client_count; client++) {
                paid += follow_prices(balance, client);
                YIELD_AFTER(node, 16);
            }
            keep_if_best(balance, paid);
        }
    }
    return DC_OK;
}
