/* Gives each client its cheapest option among some sites, for a score or for a host. */
#include "costs/assign.h"

#include "core/tuning.h"
#include "numeric/reals.h"

typedef struct assignment_progress {
    double *cost_of; /* by client, and then room for a column */
    int32_t sites_done;
} assignment_progress;

/* Lowers each client's cost to the site's. `site_of` may be null. */
static void offer_site(const location *problem, int32_t site, int32_t *site_of, double *cost_of)
{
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

dc_status location_assign_slice(const location *problem, score_job *job, double **cost_of)
{
    if (job->partial == NULL) {
        assignment_progress *begun = ARENA_NEW(&job->memory, assignment_progress, 1);
        double *fallbacks = location_assign(&job->memory, problem, NULL, 0, NULL);
        TRY(arena_check(&job->memory));
        begun->cost_of = fallbacks;
        job->partial = begun;
    }
    assignment_progress *partial = job->partial;
    for (int32_t i = 0; i < problem->columns_a_slice && partial->sites_done < job->count; i++) {
        offer_site(problem, job->items[partial->sites_done++], NULL, partial->cost_of);
    }
    job->done = partial->sites_done == job->count;
    *cost_of = partial->cost_of;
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
