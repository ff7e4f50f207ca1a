/* The families of location: what they supply to the engine, and how one of their oracles begins. */
#include "core/digest.h"
#include "interval/interval.h"
#include "numeric/simd.h"
#include "problems/location/lagrangean/warm_start.h"
#include "problems/location/oracle/assign.h"
#include "problems/location/oracle/cursor.h"
#include "problems/location/parts.h"

#include <dc/location.h>

#include <stdio.h>

static bool explain_infeasible(const dc_oracle *oracle, const dc_interval *interval, char *reason,
                               size_t size)
{
    const location *problem = (const location *)oracle;
    int32_t usable = interval->now.at_most == 0 ? 0 : interval->now.top_count;
    if (problem->optional || (!problem->has_gaps && usable > 0)) {
        return false;
    }
    arena memory = {0};
    const double *cost_of = location_assign(&memory, problem, interval->order, usable, NULL);
    int32_t client = 0;
    while (cost_of != NULL && client < problem->client_count && cost_of[client] < INFINITY) {
        client++;
    }
    bool stranded = cost_of != NULL && client < problem->client_count;
    arena_free(&memory);
    if (stranded && usable == 0) {
        (void)snprintf(reason, size, "there are clients, and no site may open");
    } else if (stranded) {
        (void)snprintf(reason, size, "client %s can use no site that may open",
                       oracle_place_text(oracle, client));
    }
    return stranded;
}

static dc_status location_digest(const dc_oracle *oracle, uint64_t *digest)
{
    const location *problem = (const location *)oracle;
    arena memory = {0};
    double *scratch = ARENA_NEW(&memory, double, problem->padded_count);
    TRY(arena_check(&memory));
    *digest = digest_row(0, 0, problem->fixed, oracle->n) +
              digest_row(0, 1, problem->fallback, problem->client_count);
    for (int32_t site = 0; site < oracle->n; site++) {
        site_row row = location_row(problem, site, scratch);
        for (int32_t place = 0; place < row.count; place++) {
            /* Here it is an infinite cost that stands for nothing, and a cost of 0 that counts. */
            double cost = row.costs[place];
            *digest += digest_entry(1, site, row_client(row, place),
                                    cost == 0         ? INFINITY
                                    : cost < INFINITY ? cost
                                                      : 0);
        }
    }
    arena_free(&memory);
    return DC_OK;
}

#define FAMILY(name)                                                                               \
    {                                                                                              \
        .kind = (name), .score = oracle_score_by_slices, .score_slice = location_score_slice,      \
        .digest = location_digest, .cursor = &service_cursor_ops, .registry = &location_registry,  \
        .explain_infeasible = explain_infeasible,                                                  \
        .no_solution = "no choice within the constraints serves every client"                      \
    }

static const oracle_family families[] = {
    [KIND_LOCATION] = FAMILY("location"),
    [KIND_FACILITY] = FAMILY("facility"),
    [KIND_COVERAGE] = FAMILY("coverage"),
};

static bool is_location(const dc_oracle *oracle)
{
    return oracle->family->score_slice == location_score_slice;
}

dc_status location_create(size_t size, const cost_store *store, int32_t client_count,
                          int32_t site_count, void *out)
{
    TRY(check_element_count("clients", client_count));
    TRY(check_element_count("sites", site_count));
    location *problem = NULL;
    TRY(oracle_create(&families[KIND_LOCATION], size, site_count, DC_MINIMIZE, &problem));
    arena *memory = &problem->base.memory;
    problem->client_count = client_count;
    problem->padded_count = simd_padded(client_count);
    problem->store = store;
    problem->fixed = ARENA_NEW(memory, double, site_count);
    problem->fallback = ARENA_NEW(memory, double, problem->padded_count);
    problem->least = ARENA_NEW(memory, double, problem->padded_count);
    problem->unserved = ARENA_NEW(memory, double, problem->padded_count);
    problem->base.warm_start_size = warm_start_size(problem);
    dc_status status = arena_check(memory);
    if (status != DC_OK) {
        dc_oracle_free(&problem->base);
        return status;
    }
    for (int32_t client = 0; client < client_count; client++) {
        problem->fallback[client] = INFINITY;
    }
    memcpy(out, &problem, sizeof(void *));
    return DC_OK;
}

void location_set_kind(location *problem, location_kind kind, bool optional)
{
    problem->base.family = &families[kind];
    problem->base.sense = kind == KIND_LOCATION ? DC_MINIMIZE : DC_MAXIMIZE;
    problem->optional = optional;
    if (optional) {
        memset(problem->fallback, 0, (size_t)problem->client_count * sizeof *problem->fallback);
    }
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

int32_t dc_location_client_count(const dc_oracle *oracle)
{
    bool fits = oracle != NULL && is_location(oracle);
    return fits ? ((const location *)oracle)->client_count : -1;
}

dc_status dc_location_fixed_costs(const dc_oracle *oracle, double *fixed_costs)
{
    REQUIRE(oracle);
    REQUIRE(fixed_costs);
    const location *problem = NULL;
    TRY(location_cast(oracle, &problem));
    memcpy(fixed_costs, problem->fixed, (size_t)oracle->n * sizeof *fixed_costs);
    return DC_OK;
}
