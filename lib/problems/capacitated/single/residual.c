/* Builds a node's lists of options, and propagates capacities and least loads. */
#include "problems/capacitated/single/residual.h"

enum {
    LAST_RANK = 63
};

void single_residual_allocate(residual *rest, arena *memory, search_node *node)
{
    const capacitated *problem = (const capacitated *)node->oracle;
    int32_t client_count = problem->client_count;
    rest->problem = problem;
    rest->node = node;
    rest->storage = ARENA_NEW(memory, client_option, problem->network.first_pair[client_count]);
    rest->options = ARENA_NEW(memory, option_list, client_count);
    rest->clients = ARENA_NEW(memory, int32_t, client_count);
    rest->sites = ARENA_NEW(memory, int32_t, client_count);
    rest->loads = ARENA_NEW(memory, int64_t, problem->network.site_count);
    rest->reach = ARENA_NEW(memory, int64_t, problem->network.site_count);
}

static uint64_t rank_bit(int32_t rank)
{
    return (uint64_t)1 << (unsigned)(rank < LAST_RANK ? rank : LAST_RANK);
}

static void list_options(residual *rest, int32_t client, uint64_t ranks)
{
    const transport_data *network = &rest->problem->network;
    int64_t first = network->first_pair[client];
    int32_t count = (int32_t)(network->first_pair[client + 1] - first);
    option_list list = {rest->storage + rest->option_count, 0};
    for (int32_t rank = 0; rank < count && ranks >= rank_bit(rank); rank++) {
        int32_t site = network->pair_sites[first + rank];
        if ((ranks & rank_bit(rank)) != 0 && residual_membership(rest, site) != DC_OUT) {
            list.items[list.count++] =
                (client_option){network->pair_costs[first + rank], 0, site, rank};
        }
    }
    rest->options[client] = list;
    rest->option_count += list.count;
}

static void apply_decision(residual *rest, decision made)
{
    option_list *list = &rest->options[made.detail];
    int32_t kept = 0;
    for (int32_t i = 0; i < list->count; i++) {
        if ((list->items[i].site == made.value) == (made.side == DC_IN)) {
            list->items[kept++] = list->items[i];
        }
    }
    list->count = kept;
}

dc_status single_residual_load(residual *rest, const kept_options *kept)
{
    search_node *node = rest->node;
    const capacitated *problem = rest->problem;
    int32_t client = 0;
    TASK (node, client) {
        rest->option_count = 0;
        for (client = 0; client < problem->client_count; client++) {
            list_options(rest, client, kept != NULL ? kept->ranks[client] : UINT64_MAX);
            rest->clients[client] = client;
            YIELD_AFTER(node, 8 + 4 * (int64_t)rest->options[client].count);
        }
    }
    for (int32_t i = 0; i < node->decision_count; i++) {
        apply_decision(rest, node->decisions[i]);
    }
    memset(rest->loads, 0, (size_t)problem->network.site_count * sizeof *rest->loads);
    rest->client_count = problem->client_count;
    rest->assigned_cost = 0;
    rest->dropped_bound = kept != NULL ? kept->dropped_bound : INFINITY;
    rest->infeasible = false;
    return DC_OK;
}

void single_residual_save(const residual *rest, kept_options *kept)
{
    kept->dropped_bound = rest->dropped_bound;
    for (int32_t client = 0; client < rest->problem->client_count; client++) {
        option_list list = rest->options[client];
        uint64_t ranks = 0;
        for (int32_t i = 0; i < list.count && ranks < rank_bit(LAST_RANK); i++) {
            ranks |= rank_bit(list.items[i].rank);
        }
        kept->ranks[client] = ranks;
    }
}

static void assign(residual *rest, int32_t client, client_option only)
{
    rest->sites[client] = only.site;
    rest->loads[only.site] += rest->problem->network.demands[client];
    rest->assigned_cost += only.cost;
    rest->assigned_cost -= rounding_error(2, fabs(rest->assigned_cost));
    if (residual_membership(rest, only.site) == DC_FREE) {
        node_fix_by_bound(rest->node, only.site, DC_IN, residual_claim(rest, INFINITY));
    }
}

/* Returns whether the client still has a choice. */
static bool reduce_client(residual *rest, int32_t client)
{
    option_list *list = &rest->options[client];
    int64_t demand = rest->problem->network.demands[client];
    int32_t kept = 0;
    bool required = true;
    for (int32_t i = 0; i < list->count; i++) {
        int32_t site = list->items[i].site;
        if (demand <= residual_room(rest, site) && residual_membership(rest, site) != DC_OUT) {
            list->items[kept++] = list->items[i];
            rest->reach[site] += demand;
            required &= site < rest->problem->base.n;
        }
    }
    list->count = kept;
    rest->infeasible |= kept == 0;
    if (kept == 1) {
        assign(rest, client, list->items[0]);
    } else {
        rest->option_count += kept;
        rest->required += required ? demand : 0;
    }
    return kept > 1;
}

/* Returns whether it has closed a site that cannot get its least load. */
static bool close_starved_sites(residual *rest)
{
    bool closed = false;
    for (int32_t site = 0; rest->problem->has_least_loads && site < rest->problem->base.n; site++) {
        int32_t membership = residual_membership(rest, site);
        if (rest->reach[site] < residual_need(rest, site) && membership != DC_OUT) {
            rest->infeasible |= membership == DC_IN;
            if (membership == DC_FREE) {
                node_fix_by_bound(rest->node, site, DC_OUT, residual_claim(rest, INFINITY));
                closed = true;
            }
        }
    }
    return closed;
}

dc_status single_residual_reduce(residual *rest)
{
    search_node *node = rest->node;
    int32_t place = 0;
    int32_t kept = 0;
    bool changed = true;
    TASK (node, place, kept, changed) {
        while (changed && !rest->infeasible) {
            memset(rest->reach, 0, (size_t)rest->problem->network.site_count * sizeof *rest->reach);
            rest->option_count = rest->required = 0;
            for (place = kept = 0; place < rest->client_count; place++) {
                rest->clients[kept] = rest->clients[place];
                kept += reduce_client(rest, rest->clients[place]);
                YIELD_AFTER(node, 8 + 4 * (int64_t)rest->options[rest->clients[place]].count);
            }
            changed = kept < rest->client_count || close_starved_sites(rest);
            rest->client_count = kept;
        }
    }
    return DC_OK;
}
