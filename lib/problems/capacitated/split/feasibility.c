/* Each set is judged by a flow, whose cost is the weight of the demand that it cannot serve. */
#include "problems/capacitated/split/feasibility.h"

enum {
    TABU_MOVES = 2,    /* for so long a site stays as it was flipped */
    MOST_CLOSINGS = 24 /* that one move tries */
};

static double *weight_of(const feasibility_walk *walk, int32_t client)
{
    return &walk->network.pair_costs[walk->network.first_pair[client + 1] - 1];
}

static double size_of(const feasibility_walk *walk, int32_t client)
{
    return greater((double)walk->network.demands[client], 1);
}

static dc_status open_walk(void *workspace, search_node *node)
{
    feasibility_walk *walk = workspace;
    const capacitated *problem = (const capacitated *)node->oracle;
    const transport_data *given = &problem->network;
    transport_data *network = &walk->network;
    arena *memory = &walk->memory;
    int32_t n = problem->base.n;
    int64_t room = given->first_pair[given->client_count] + given->client_count;
    walk->problem = problem;
    *network = *given;
    network->least_loads = ARENA_NEW(memory, int64_t, given->site_count);
    network->first_pair = ARENA_NEW(memory, int64_t, given->client_count + 1);
    network->pair_sites = ARENA_NEW(memory, int32_t, room);
    network->pair_costs = ARENA_NEW(memory, double, room);
    walk->order = ARENA_NEW(memory, int32_t, n);
    walk->place = ARENA_NEW(memory, int32_t, n);
    walk->closable = ARENA_NEW(memory, int32_t, n);
    walk->flipped_at = ARENA_NEW(memory, int64_t, n);
    transport_allocate(&walk->flow, memory, network);
    TRY(arena_check(memory));
    for (int32_t client = 0; client < given->client_count; client++) {
        bool is_required = problem->fallback[client] == INFINITY;
        int64_t first = given->first_pair[client];
        int64_t count = is_required ? given->first_pair[client + 1] - first : 0;
        int64_t start = network->first_pair[client];
        memcpy(network->pair_sites + start, given->pair_sites + first,
               (size_t)count * sizeof(int32_t));
        network->pair_sites[start + count] = n;
        network->first_pair[client + 1] = start + count + 1;
        *weight_of(walk, client) = is_required ? size_of(walk, client) : 0;
    }
    for (int32_t site = 0; site < n; site++) {
        walk->order[site] = walk->place[site] = site;
    }
    walk->moves = TABU_MOVES + 1;
    return DC_OK;
}

const workspace_type feasibility_walk_type = {sizeof(feasibility_walk), open_walk, NULL};

static void flip_site(feasibility_walk *walk, int32_t site)
{
    int32_t border = walk->place[site] < walk->count ? --walk->count : walk->count++;
    permutation_move(walk->order, walk->place, site, border);
}

void feasibility_walk_start(feasibility_walk *walk, const int32_t *sites, int32_t count)
{
    walk->count = 0;
    for (int32_t i = 0; i < count; i++) {
        flip_site(walk, sites[i]);
    }
    walk->has_set = true;
}

/* Leaves the flow unfinished if it would cost at least `limit`. */
static dc_status solve_flow(feasibility_walk *walk, search_node *node, double limit)
{
    transport *flow = &walk->flow;
    int32_t n = node->oracle->n;
    TASK (node) {
        for (int32_t site = 0; site <= n; site++) {
            transport_set_price(flow, site,
                                site == n || walk->place[site] < walk->count ? 0 : INFINITY);
        }
        while (flow->state == TRANSPORT_PLACING ||
               (flow->state == TRANSPORT_BALANCING && transport_estimate(flow) < limit)) {
            flow->work = 0;
            AWAIT(transport_advance(flow, 16 * (int64_t)n + 1024));
            walk->work += flow->work;
            YIELD_AFTER(node, flow->work);
        }
    }
    return DC_OK;
}

/* Raises the weights of the unserved clients, and returns one of them at random, or -1. */
static int32_t weigh_unserved(feasibility_walk *walk, search_node *node)
{
    transport *flow = &walk->flow;
    int32_t chosen = -1;
    int32_t count = 0;
    for (int32_t place = flow->vertices[node->oracle->n].first_shipment; place >= 0;
         place = flow->shipments[place].next_at_site) {
        int32_t client = flow->shipments[place].client;
        if (walk->problem->fallback[client] == INFINITY) {
            *weight_of(walk, client) += size_of(walk, client);
            flow->shipments[place].cost = *weight_of(walk, client);
            chosen = random_below(&node->random, ++count) == 0 ? client : chosen;
        }
    }
    return chosen;
}

static bool may_flip(const feasibility_walk *walk, const search_node *node, int32_t site)
{
    return interval_is_free(node->root, site) && walk->moves > walk->flipped_at[site] + TABU_MOVES;
}

/* One of the client's closed sites at random, the larger the likelier; or -1. */
static int32_t site_to_open(const feasibility_walk *walk, search_node *node, int32_t client)
{
    const transport_data *network = &walk->network;
    int32_t chosen = -1;
    double total = 0;
    for (int64_t pair = network->first_pair[client]; pair < network->first_pair[client + 1] - 1;
         pair++) {
        int32_t site = network->pair_sites[pair];
        if (walk->place[site] >= walk->count && may_flip(walk, node, site)) {
            double size = 1 + (double)network->capacities[site];
            total += size;
            chosen = random_fraction(&node->random) * total <= size ? site : chosen;
        }
    }
    return chosen;
}

/* Lists a sample of the sites without which the set meets the constraints. */
static int32_t list_closable(feasibility_walk *walk, search_node *node)
{
    int32_t size = walk->count;
    int32_t count = 0;
    memcpy(walk->closable, walk->order, (size_t)size * sizeof(int32_t));
    for (int32_t i = 0; i < size && count < MOST_CLOSINGS; i++) {
        int32_t drawn = i + random_below(&node->random, size - i);
        int32_t site = walk->closable[drawn];
        walk->closable[drawn] = walk->closable[i];
        flip_site(walk, site);
        if (interval_is_free(node->root, site) &&
            interval_holds(node->root, walk->order, walk->count)) {
            walk->closable[count++] = site;
        }
        flip_site(walk, site);
    }
    walk->work += (int64_t)size * size;
    return count;
}

/* After `opened` has broken a constraint. It may itself be the one to close. */
static dc_status close_one(feasibility_walk *walk, search_node *node, int32_t opened)
{
    int32_t left = 0;
    int32_t best = opened;
    double least = INFINITY;
    TASK (node, left, best, least) {
        for (left = list_closable(walk, node); left > 0; left--) {
            flip_site(walk, walk->closable[left - 1]);
            AWAIT(solve_flow(walk, node, least));
            if (walk->flow.state == TRANSPORT_OPTIMAL && walk->flow.running_cost < least) {
                least = walk->flow.running_cost;
                best = walk->closable[left - 1];
            }
            flip_site(walk, walk->closable[left - 1]);
        }
        flip_site(walk, best);
        walk->flipped_at[best] = walk->moves;
    }
    return DC_OK;
}

dc_status feasibility_walk_run(feasibility_walk *walk, search_node *node, int64_t work)
{
    int64_t end = 0;
    int32_t site = -1;
    TASK (node, end, site) {
        for (end = walk->work + work; walk->work < end; walk->moves++) {
            AWAIT(solve_flow(walk, node, INFINITY));
            site = weigh_unserved(walk, node);
            walk->is_feasible = site < 0;
            if (walk->is_feasible) {
                break;
            }
            site = site_to_open(walk, node, site);
            if (site < 0) {
                continue;
            }
            walk->has_set = false; /* in case the move is abandoned */
            flip_site(walk, site);
            if (!interval_holds(node->root, walk->order, walk->count)) {
                AWAIT(close_one(walk, node, site));
            }
            walk->has_set = true;
        }
    }
    return DC_OK;
}
