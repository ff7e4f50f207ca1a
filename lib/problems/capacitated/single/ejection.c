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
void ejection_weigh(ejection_search *search)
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

void ejection_begin(ejection_search *search, const double *prices)
{
    const capacitated *problem = search->problem;
    const transport_data *network = &problem->network;
    ejection_weigh(search);
    search->prices = prices;
    search->cost = 0;
    search->violated = 0;
    search->open[search->open_count] = problem->base.n;
    for (int32_t i = 0; i <= search->open_count; i++) {
        int32_t site = search->open[i];
        search->loaded[site] = (loaded_site){.least = network->least_loads[site],
                                             .most = network->capacities[site],
                                             .weight = search->first_weight + fabs(prices[site]),
                                             .first = -1};
        search->violated += network->least_loads[site] > 0;
        search->cost += site < problem->base.n ? problem->costs->fixed[site] : 0;
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        moving_client *moving = &search->clients[client];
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

/* ---- Short chains ---- */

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
    int32_t left_to_scan = tuning.single_scanned_clients; /* the latest to come stand first */
    for (int32_t other = search->loaded[target].first; other >= 0 && left_to_scan-- > 0;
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

/* ---- Long chains ---- */

/* Extends the chain that ends at a site by each client whose leaving frees `needed` there. Costs
   are reduced by the prices, and room that is freed in vain is charged. Returns the work. */
static int64_t extend_chain(ejection_search *search, int32_t from, int64_t needed)
{
    const loaded_site *home = &search->loaded[from];
    double price = search->prices[from];
    int64_t work = search->open_count;
    for (int32_t client = home->first; client >= 0; client = search->clients[client].next) {
        const moving_client *moving = &search->clients[client];
        if (moving->demand < needed || moving->demand == 0) {
            continue;
        }
        double waste = (fabs(price) + search->first_weight) * (double)(moving->demand - needed);
        for (int32_t i = 0; i < moving->candidate_count; i++) {
            loaded_site *next = &search->loaded[moving->candidates[i]];
            double reduced =
                moving->costs[i] - moving->cost +
                (search->prices[moving->candidates[i]] - price) * (double)moving->demand;
            double distance = home->distance + waste + greater(reduced, 0);
            if (distance < next->distance && !next->settled) {
                next->distance = distance;
                next->arrival = client;
                next->candidate = i;
            }
        }
        work += 4 * (int64_t)moving->candidate_count;
    }
    return work;
}

/* The nearest site that a chain has reached, or -1. */
static int32_t settle_nearest(ejection_search *search)
{
    int32_t nearest = -1;
    double least = INFINITY;
    for (int32_t i = 0; i <= search->open_count; i++) {
        const loaded_site *site = &search->loaded[search->open[i]];
        if (!site->settled && site->distance < least) {
            least = site->distance;
            nearest = search->open[i];
        }
    }
    if (nearest >= 0) {
        search->loaded[nearest].settled = true;
    }
    return nearest;
}

/* Moves a client out of an overloaded site, and another out of each site that this overloads or
   overloads further. The chain is found by Dijkstra's method. Returns the work. */
static int64_t relieve(ejection_search *search, int32_t source, bool *relieved)
{
    for (int32_t i = 0; i <= search->open_count; i++) {
        loaded_site *site = &search->loaded[search->open[i]];
        site->distance = search->open[i] == source ? 0 : INFINITY;
        site->settled = search->open[i] == source;
    }
    int64_t work = extend_chain(search, source, 1);
    int32_t end = settle_nearest(search);
    for (; end >= 0; end = settle_nearest(search)) {
        const loaded_site *site = &search->loaded[end];
        int64_t room = site->most > site->load ? site->most - site->load : 0;
        if (search->clients[site->arrival].demand <= room) {
            break;
        }
        work += extend_chain(search, end, search->clients[site->arrival].demand - room);
    }
    *relieved = end >= 0;
    while (end >= 0 && end != source) {
        const loaded_site *site = &search->loaded[end];
        end = search->sites[site->arrival];
        shift(search, site->arrival, site->candidate);
    }
    return work;
}

static dc_status relieve_all(ejection_search *search)
{
    search_node *node = search->node;
    int32_t place = 0;
    bool relieved = true;
    TASK (node, place, relieved) {
        while (place < search->open_count && relieved) {
            if (search->loaded[search->open[place]].load >
                search->loaded[search->open[place]].most) {
                YIELD_AFTER(node, relieve(search, search->open[place], &relieved));
            } else {
                place++;
            }
        }
    }
    keep_if_best(search);
    return DC_OK;
}

/* ---- The search ---- */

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

dc_status ejection_improve(ejection_search *search, ejection_effort effort)
{
    search_node *node = search->node;
    int32_t idle = 0;
    int64_t end = node_work_done(node) + effort.work;
    double before = 0;
    TASK (node, idle, end, before, effort) {
        if (node->best.score == -INFINITY) {
            AWAIT(relieve_all(search));
        }
        while (idle < effort.patience && search->best_cost > effort.enough &&
               node_work_done(node) < end) {
            before = search->best_cost;
            while (search->queue_count > 0 && node_work_done(node) < end) {
                YIELD_AFTER(node, move_client(search, dequeue(search)));
            }
            if (search->best_cost == INFINITY && idle % tuning.single_relief_period == 0) {
                AWAIT(relieve_all(search));
            }
            idle = search->best_cost < before ? 0 : idle + 1;
            adapt_weights(search);
            YIELD_AFTER(node, 16 * (int64_t)search->open_count);
        }
    }
    return DC_OK;
}
