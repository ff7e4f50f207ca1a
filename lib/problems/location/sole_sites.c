/* Propagates the rule that every client is served: a client's only site opens, and an interval that
   leaves a client none has no solution. */
#include "costs/costs.h"
#include "engine/part.h"
#include "problems/location/parts.h"

typedef struct client_choices {
    arena memory;
    int32_t *counts; /* by client: its free sites */
    int32_t *sites;  /* one of those */
    bool *served;    /* by an open site or its fallback */
    double *scratch;
} client_choices;

static dc_status open_choices(void *workspace, search_node *node)
{
    client_choices *choices = workspace;
    int32_t length = ((const location *)node->oracle)->padded_count;
    choices->counts = ARENA_NEW(&choices->memory, int32_t, length);
    choices->sites = ARENA_NEW(&choices->memory, int32_t, length);
    choices->served = ARENA_NEW(&choices->memory, bool, length);
    choices->scratch = ARENA_NEW(&choices->memory, double, length);
    return DC_OK;
}

static void count_site(client_choices *choices, const search_node *node, int32_t site)
{
    site_column column = location_column((const location *)node->oracle, site, choices->scratch);
    bool is_open = !interval_is_free(node->interval, site);
    for (int32_t place = 0; place < column.count; place++) {
        if (column.costs[place] < INFINITY) {
            int32_t client = column_client(column, place);
            choices->counts[client]++;
            choices->sites[client] = site;
            choices->served[client] |= is_open;
        }
    }
}

static void settle_clients(const client_choices *choices, search_node *node)
{
    int32_t client_count = ((const location *)node->oracle)->client_count;
    for (int32_t client = 0; client < client_count && !node->closed; client++) {
        if (choices->served[client] || choices->counts[client] > 1) {
            continue;
        }
        if (choices->counts[client] == 0) {
            node_bound(node, -INFINITY);
        } else if (interval_is_free(node->interval, choices->sites[client])) {
            node_fix_by_bound(node, choices->sites[client], DC_IN, -INFINITY);
        }
    }
}

static dc_status open_sole_sites(search_node *node)
{
    static const workspace_type type = {sizeof(client_choices), open_choices, NULL};
    client_choices *choices = NULL;
    TRY(node_workspace(node, &type, &choices));
    const location *problem = (const location *)node->oracle;
    const dc_interval *interval = node->interval;
    int32_t place = 0;
    TASK (node, place) {
        for (int32_t client = 0; client < problem->client_count; client++) {
            choices->counts[client] = 0;
            choices->served[client] = problem->fallback[client] < INFINITY;
        }
        for (place = 0; place < interval->now.top_count; place++) {
            count_site(choices, node, interval->order[place]);
            YIELD_AFTER(node, 16 + location_column_length(problem, interval->order[place]));
        }
    }
    settle_clients(choices, node);
    return DC_OK;
}

const part sole_sites_part = {
    .name = "sole-sites", .role = PART_REDUCER, .repeats = true, .run = open_sole_sites};
