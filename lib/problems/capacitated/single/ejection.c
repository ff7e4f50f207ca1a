/* A queue holds the clients whose surroundings have changed, and each in turn makes its best move.
 */
#include "problems/capacitated/single/ejection.h"

#include "core/tuning.h"

/* Weights stay within this factor of the first. */
static const double WEIGHT_RANGE = 1e6;

/* The client goes to a candidate, and there may eject another, which goes to one of its own. */
typedef struct chain {
    double change;
    int32_t candidate;
    int32_t ejected; /* or -1 */
    int32_t ejected_candidate;
} chain;

void ejection_allocate(ejection_search *search, arena *memory, search_node *node)
{
    const capacitated *problem = (const capacitated *)node->oracle;
    search->problem = problem;
    search->node = node;
    search->clients = ARENA_NEW(memory, moving_client, problem->client_count);
    search->loaded = ARENA_NEW(memory, loaded_site, problem->network.site_count);
    search->open = ARENA_NEW(memory, int32_t, problem->network.site_count);
    search->sites = ARENA_NEW(memory, int32_t, problem->client_count);
    search->best_sites = ARENA_NEW(memory, int32_t, problem->client_count);
    search->queue = ARENA_NEW(memory, int32_t, problem->client_count);
}

static inline int64_t excess(const loaded_site *site, int64_t added)
{
    int64_t over = site->load + added - site->most;
    int64_t under = site->least - site->load - added;
    int64_t worse = over > under ? over : under;
    return worse > 0 ? worse : 0;
}

/* The change in a site's penalty when its load changes. */
static inline double strain(const loaded_site *site, int64_t added)
{
    return site->weight * (double)(excess(site, added) - excess(site, 0));
}

static void enqueue(ejection_search *search, int32_t client)
{
    moving_client *waiting = &search->clients[client];
    if (!waiting->queued) {
        waiting->queued = true;
        int64_t place = (int64_t)search->queue_start + search->queue_count++;
        search->queue[place % search->problem->client_count] = client;
    }
}

static void enqueue_site(ejection_search *search, int32_t site)
{
    for (int32_t client = search->loaded[site].first; client >= 0;
         client = search->clients[client].next) {
        enqueue(search, client);
    }
}

static void enqueue_all(ejection_search *search)
{
    int32_t count = search->problem->client_count;
    int64_t start = random_below(&search->node->random, count);
    for (int32_t i = 0; i < count; i++) {
        enqueue(search, (int32_t)((start + i) % count));
    }
}

static int32_t dequeue(ejection_search *search)
{
    int32_t client = search->queue[search->queue_start];
    search->queue_start = (search->queue_start + 1) % search->problem->client_count;
    search->queue_count--;
    search->clients[client].queued = false;
    return client;
}

static void change_load(ejection_search *search, loaded_site *site, int64_t added)
{
    search->violated += (excess(site, added) > 0) - (excess(site, 0) > 0);
    site->load += added;
}

static void attach(ejection_search *search, int32_t client, int32_t candidate)
{
    moving_client *moved = &search->clients[client];
    search->sites[client] = moved->candidates[candidate];
    loaded_site *site = &search->loaded[search->sites[client]];
    moved->cost = moved->costs[candidate];
    moved->previous = -1;
    moved->next = site->first;
    if (site->first >= 0) {
        search->clients[site->first].previous = client;
    }
    site->first = client;
    change_load(search, site, moved->demand);
    search->cost += moved->cost;
}

static void detach(ejection_search *search, int32_t client)
{
    const moving_client *moved = &search->clients[client];
    loaded_site *site = &search->loaded[search->sites[client]];
    *(moved->previous >= 0 ? &search->clients[moved->previous].next : &site->first) = moved->next;
    if (moved->next >= 0) {
        search->clients[moved->next].previous = moved->previous;
    }
    change_load(search, site, -moved->demand);
    search->cost -= moved->cost;
}

static void shift(ejection_search *search, int32_t client, int32_t candidate)
{
    detach(search, client);
    attach(search, client, candidate);
    enqueue(search, client);
    if (excess(&search->loaded[search->sites[client]], 0) > 0) {
        enqueue_site(search, search->sites[client]);
    }
}

static void keep_if_best(ejection_search *search)
{
    if (search->violated == 0 && search->cost < search->best_cost - search->least_gain) {
        search->best_cost = search->cost;
        memcpy(search->best_sites, search->sites,
               (size_t)search->problem->client_count * sizeof *search->sites);
    }
}

/* The first weight is a share of what a second choice costs more, for a unit of demand. */
static void set_first_weight(ejection_search *search)
{
    double regret = 0;
    double magnitude = 0;
    for (int32_t client = 0; client < search->problem->client_count; client++) {
        const moving_client *moving = &search->clients[client];
        regret += moving->costs[moving->candidate_count > 1] - moving->costs[0];
        magnitude += fabs(moving->costs[0]) + fabs(moving->costs[moving->candidate_count - 1]);
    }
    magnitude = magnitude > 0 ? magnitude : 1;
    search->least_gain = 1e-12 * magnitude;
    search->first_weight = tuning.single_first_weight * greater(regret, 1e-4 * magnitude) /
                           greater((double)search->problem->total_demand, 1);
}

void ejection_begin(ejection_search *search)
{
    const capacitated *problem = search->problem;
    const transport_data *network = &problem->network;
    set_first_weight(search);
    search->cost = 0;
    search->violated = 0;
    search->open[search->open_count] = problem->base.n;
    for (int32_t i = 0; i <= search->open_count; i++) {
        int32_t site = search->open[i];
        search->loaded[site] = (loaded_site){0, network->least_loads[site],
                                             network->capacities[site], search->first_weight, -1};
        search->violated += network->least_loads[site] > 0;
        search->cost += site < problem->base.n ? problem->costs->fixed[site] : 0;
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        moving_client *moving = &search->clients[client];
        moving->demand = network->demands[client];
        moving->queued = false;
        int32_t candidate = 0;
        while (moving->candidates[candidate] != search->sites[client]) {
            candidate++;
        }
        attach(search, client, candidate);
    }
    search->queue_start = search->queue_count = 0;
    search->best_cost = INFINITY;
    keep_if_best(search);
    enqueue_all(search);
}

/* `change` is that of the client's cost and of its own site's penalty. Returns the work. */
static int64_t try_ejections(const ejection_search *search, int32_t client, int32_t candidate,
                             double change, chain *best)
{
    const moving_client *first = &search->clients[client];
    int32_t home = search->sites[client];
    int32_t target = first->candidates[candidate];
    loaded_site left = search->loaded[home];
    left.load -= first->demand;
    int64_t work = 0;
    for (int32_t other = search->loaded[target].first; other >= 0;
         other = search->clients[other].next) {
        const moving_client *second = &search->clients[other];
        double so_far =
            change + strain(&search->loaded[target], first->demand - second->demand) - second->cost;
        work += 8;
        for (int32_t i = 0; i < second->candidate_count && so_far + second->costs[i] < best->change;
             i++) {
            int32_t site = second->candidates[i];
            double total = so_far + second->costs[i] +
                           strain(site == home ? &left : &search->loaded[site], second->demand);
            if (total < best->change && site != target) {
                *best = (chain){total, candidate, other, i};
            }
            work += 8;
        }
    }
    return work;
}

/* Makes the client's best move, if that gains. Returns the work. */
static int64_t move_client(ejection_search *search, int32_t client)
{
    const moving_client *moving = &search->clients[client];
    int32_t home = search->sites[client];
    const loaded_site *left = &search->loaded[home];
    double relief = strain(left, -moving->demand) - moving->cost;
    /* A gain within the rounding of the penalties could lead round in circles. */
    chain best = {-search->least_gain - 1e-9 * fabs(relief), -1, -1, -1};
    int64_t work = 16;
    for (int32_t i = 0; i < moving->candidate_count; i++) {
        double change = relief + moving->costs[i];
        if (change >= 0 && !search->problem->has_least_loads) {
            break;
        }
        if (moving->candidates[i] == home) {
            continue;
        }
        double added = strain(&search->loaded[moving->candidates[i]], moving->demand);
        if (change + added < best.change) {
            best = (chain){change + added, i, -1, -1};
        }
        work += 8 + (change < 0 && added > 0 ? try_ejections(search, client, i, change, &best) : 0);
    }
    if (best.candidate >= 0) {
        if (best.ejected >= 0) {
            shift(search, best.ejected, best.ejected_candidate);
        }
        shift(search, client, best.candidate);
        keep_if_best(search);
    }
    return work;
}

/* Raises the weights of the sites that break a limit, or if there is none, lowers them all. */
static void adapt_weights(ejection_search *search)
{
    bool lowers = search->violated == 0;
    bool starved = false;
    for (int32_t i = 0; i < search->open_count; i++) {
        loaded_site *site = &search->loaded[search->open[i]];
        double chance = random_fraction(&search->node->random);
        if (excess(site, 0) > 0) {
            site->weight *= 1 + chance * tuning.single_weight_rise;
            starved |= site->load < site->least;
            enqueue_site(search, search->open[i]);
        } else {
            site->weight *=
                1 - chance * (lowers ? tuning.single_weight_fall : tuning.single_weight_decay);
        }
        site->weight = lesser(greater(site->weight, search->first_weight / WEIGHT_RANGE),
                              search->first_weight * WEIGHT_RANGE);
    }
    if (lowers || starved || random_below(&search->node->random, tuning.single_sweep_period) == 0) {
        enqueue_all(search);
    }
}

dc_status ejection_improve(ejection_search *search, int32_t patience)
{
    search_node *node = search->node;
    int32_t idle = 0;
    int64_t turns = 0;
    double before = 0;
    TASK (node, idle, turns, before) {
        for (idle = 0; idle < patience; idle++) {
            before = search->best_cost;
            for (turns = 64 * (int64_t)search->problem->client_count;
                 search->queue_count > 0 && turns > 0; turns--) {
                YIELD_AFTER(node, move_client(search, dequeue(search)));
            }
            idle =
                search->best_cost < before - tuning.single_least_progress * fabs(search->best_cost)
                    ? 0
                    : idle;
            adapt_weights(search);
            YIELD_AFTER(node, 16 * (int64_t)search->open_count);
        }
    }
    return DC_OK;
}
