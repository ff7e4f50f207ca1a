/* Gives each client its cheapest option among some sites, for a score or for a host. */
#include "costs/assign.h"

#include "core/tuning.h"
#include "costs/radius.h"
#include "costs/space/nearest.h"
#include "numeric/reals.h"

typedef struct assignment_progress {
    double *cost_of; /* by client, and then room for a column */
    int32_t sites_done;

    /* With an index: the tree of the sites, its next node to split, and the next client's place. */
    point_tree open;
    int32_t next_node;
    int32_t next_place;
} assignment_progress;

/* What finding a client's nearest site in a tree takes, in entries of a column. */
enum {
    LOOK_UP_ENTRIES = 32
};

static bool assigns_by_tree(const location *problem, int32_t count)
{
    return problem->is_indexed && count > tuning.space_most_scanned_sites;
}

/* Lowers each client's cost to the site's. `site_of` may be null. */
static void offer_site(const location *problem, int32_t site, int32_t *site_of, double *cost_of)
{
    if (problem->store == &radius_store) {
        radius_offer_site(problem, site, site_of, cost_of);
        return;
    }
    site_column column = location_column(problem, site, cost_of + problem->padded_count);
    if (column.clients == NULL && site_of == NULL) {
        for (int32_t client = 0; client < column.count; client++) {
            cost_of[client] = lesser(cost_of[client], column.costs[client]);
        }
        return;
    }
    for (int32_t entry = 0; entry < column.count; entry++) {
        int32_t client = column_client(column, entry);
        double cost = column.costs[entry];
        if (site_of != NULL &&
            (cost < cost_of[client] || (cost == cost_of[client] && site < site_of[client]))) {
            site_of[client] = site;
        }
        cost_of[client] = lesser(cost_of[client], cost);
    }
}

double *location_assign(arena *memory, const location *problem, const int32_t *sites, int32_t count,
                        int32_t *site_of)
{
    double *cost_of = ARENA_NEW(memory, double, 2 * (size_t)problem->padded_count);
    if (cost_of == NULL) {
        return NULL;
    }
    if (!problem->optional) {
        memcpy(cost_of, problem->fallback, (size_t)problem->client_count * sizeof *cost_of);
    }
    for (int32_t client = 0; site_of != NULL && client < problem->client_count; client++) {
        site_of[client] = -1;
    }
    if (assigns_by_tree(problem, count)) {
        point_tree open;
        tree_open(&open, memory, count);
        if (open.points == NULL || open.nodes == NULL) {
            return NULL;
        }
        nearest_list_sites(problem->space, sites, count, &open);
        tree_build(&open, count);
        nearest_assign(problem->space, &open, 0, problem->client_count, site_of, cost_of);
        return cost_of;
    }
    for (int32_t i = 0; i < count; i++) {
        offer_site(problem, sites[i], site_of, cost_of);
    }
    return cost_of;
}

double location_total(const location *problem, const int32_t *sites, int32_t count,
                      const double *cost_of)
{
    accurate_sum total = {0};
    for (int32_t client = 0; client < problem->client_count; client++) {
        if (cost_of[client] == INFINITY) {
            return INFINITY;
        }
        accurate_add(&total, cost_of[client]);
    }
    for (int32_t i = 0; i < count; i++) {
        accurate_add(&total, problem->fixed[sites[i]]);
    }
    return accurate_total(total);
}

bool location_serves_few(const location *problem, const int32_t *sites, int32_t count)
{
    int64_t effort = 0;
    for (int32_t i = 0; problem->optional && i < count && effort < problem->client_count; i++) {
        effort += tuning.costs_scatter_effort * location_column_length(problem, sites[i]);
    }
    return problem->optional && effort < problem->client_count;
}

/* Touches only the clients in these sites' columns, and leaves their costs at the fallback, 0. */
static double total_of_few(const location *problem, const int32_t *sites, int32_t count,
                           double *cost_of)
{
    accurate_sum total = {0};
    for (int32_t i = 0; i < count; i++) {
        site_column column = location_column(problem, sites[i], cost_of + problem->padded_count);
        for (int32_t entry = 0; entry < column.count; entry++) {
            accurate_add(&total, cost_of[column_client(column, entry)]);
            cost_of[column_client(column, entry)] = 0;
        }
        accurate_add(&total, problem->fixed[sites[i]]);
    }
    return accurate_total(total);
}

/* Returns whether every client has its cost. */
static bool assign_slice_by_tree(const location *problem, assignment_progress *partial)
{
    int64_t left = tuning.costs_slice_entries;
    while (left > 0 && partial->next_node < 2 * partial->open.first_leaf) {
        left -= 1 + tree_split(&partial->open, partial->next_node++) / LOOK_UP_ENTRIES;
    }
    if (left > 0) {
        int32_t begin = partial->next_place;
        int64_t end = begin + 1 + left / LOOK_UP_ENTRIES;
        partial->next_place = end < problem->client_count ? (int32_t)end : problem->client_count;
        nearest_assign(problem->space, &partial->open, begin, partial->next_place, NULL,
                       partial->cost_of);
    }
    return partial->next_place == problem->client_count;
}

dc_status location_assign_slice(const location *problem, score_job *job, double **cost_of)
{
    bool by_tree = assigns_by_tree(problem, job->count);
    if (job->partial == NULL) {
        assignment_progress *begun = ARENA_NEW(&job->memory, assignment_progress, 1);
        double *fallbacks = location_assign(&job->memory, problem, NULL, 0, NULL);
        point_tree open = {0};
        if (by_tree) {
            tree_open(&open, &job->memory, job->count);
        }
        TRY(arena_check(&job->memory));
        if (by_tree) {
            nearest_list_sites(problem->space, job->items, job->count, &open);
            tree_begin(&open, job->count);
        }
        *begun = (assignment_progress){.cost_of = fallbacks, .open = open, .next_node = 1};
        job->partial = begun;
    }
    assignment_progress *partial = job->partial;
    *cost_of = partial->cost_of;
    if (by_tree) {
        job->done = assign_slice_by_tree(problem, partial);
        return DC_OK;
    }
    for (int32_t i = 0; i < problem->columns_a_slice && partial->sites_done < job->count; i++) {
        offer_site(problem, job->items[partial->sites_done++], NULL, partial->cost_of);
    }
    job->done = partial->sites_done == job->count;
    return DC_OK;
}

dc_status location_score_slice(const dc_oracle *oracle, score_job *job)
{
    const location *problem = (const location *)oracle;
    double *cost_of = NULL;
    TRY(location_assign_slice(problem, job, &cost_of));
    if (job->done) {
        job->score = location_serves_few(problem, job->items, job->count)
                         ? -total_of_few(problem, job->items, job->count, cost_of)
                         : -location_total(problem, job->items, job->count, cost_of);
    }
    return DC_OK;
}

dc_status location_cast(const dc_oracle *oracle, const location **out)
{
    if (!is_location(oracle)) {
        return FAIL(DC_ERROR_ARGUMENT, "this is a %s oracle, not a location oracle",
                    oracle->family->kind);
    }
    *out = (const location *)oracle;
    return DC_OK;
}
