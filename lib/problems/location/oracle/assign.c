/* Gives each client its cheapest option among some sites, for a score or for a host. */
#include "problems/location/oracle/assign.h"

#include "core/sets.h"
#include "numeric/reals.h"
#include "problems/location/oracle/cursor.h"

#include <dc/location.h>

typedef struct scoring {
    double *cost_of; /* by client, and then room for a row */
    int32_t done;    /* sites */
} scoring;

/* Lowers each client's cost to the site's. `site_of` may be null. */
static void offer_site(const location *problem, int32_t site, int32_t *site_of, double *cost_of)
{
    site_row row = location_row(problem, site, cost_of + problem->padded_count);
    if (row.clients == NULL && site_of == NULL) {
        for (int32_t client = 0; client < row.count; client++) {
            cost_of[client] = lesser(cost_of[client], row.costs[client]);
        }
        return;
    }
    for (int32_t entry = 0; entry < row.count; entry++) {
        int32_t client = row_client(row, entry);
        double cost = row.costs[entry];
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

/* Touches only the clients in these sites' rows, and leaves their costs at the fallback, 0. */
static double total_of_few(const location *problem, const int32_t *sites, int32_t count,
                           double *cost_of)
{
    accurate_sum total = {0};
    for (int32_t i = 0; i < count; i++) {
        site_row row = location_row(problem, sites[i], cost_of + problem->padded_count);
        for (int32_t entry = 0; entry < row.count; entry++) {
            accurate_add(&total, cost_of[row_client(row, entry)]);
            cost_of[row_client(row, entry)] = 0;
        }
        accurate_add(&total, problem->fixed[sites[i]]);
    }
    return accurate_total(total);
}

dc_status location_score_slice(const dc_oracle *oracle, score_job *job)
{
    const location *problem = (const location *)oracle;
    if (job->state == NULL) {
        scoring *begun = ARENA_NEW(&job->memory, scoring, 1);
        double *cost_of = location_assign(&job->memory, problem, NULL, 0, NULL);
        TRY(arena_check(&job->memory));
        begun->cost_of = cost_of;
        job->state = begun;
    }
    scoring *own = job->state;
    for (int32_t left = problem->rows_a_slice; left > 0 && own->done < job->count; left--) {
        offer_site(problem, job->items[own->done++], NULL, own->cost_of);
    }
    job->done = own->done == job->count;
    if (job->done) {
        job->score = location_serves_few(problem, job->items, job->count)
                         ? -total_of_few(problem, job->items, job->count, own->cost_of)
                         : -location_total(problem, job->items, job->count, own->cost_of);
    }
    return DC_OK;
}

dc_status dc_location_assign(const dc_oracle *oracle, const int32_t *sites, int32_t count,
                             int32_t *site_of_client, double *cost_of_client)
{
    REQUIRE(oracle);
    const location *problem = NULL;
    TRY(location_cast(oracle, &problem));
    TRY(check_set("the sites", sites, count, oracle->n));
    arena memory = {0};
    const double *cost_of = location_assign(&memory, problem, sites, count, site_of_client);
    TRY(arena_check(&memory));
    for (int32_t client = 0; cost_of_client != NULL && client < problem->client_count; client++) {
        cost_of_client[client] = oracle_signed(oracle, -cost_of[client]);
    }
    arena_free(&memory);
    return DC_OK;
}
