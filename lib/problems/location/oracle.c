/* The location oracle: its construction, whatever the store, and its answers to a host. */
#include "core/digest.h"
#include "core/interval.h"
#include "core/sets.h"
#include "core/text.h"
#include "numeric/reals.h"
#include "numeric/simd.h"
#include "problems/location/memo.h"
#include "problems/location/parts.h"
#include "problems/location/service.h"

#include <dc/location.h>

#include <stdio.h>

/* Leaves the algorithms room to add and square without overflow. */
static const double LARGEST_TOTAL = 1e140;

/* Writes each client's cheapest option among the sites. `site_of` may be null. */
static void assign(const location *problem, const int32_t *sites, int32_t count, double *scratch,
                   int32_t *site_of, double *cost_of)
{
    for (int32_t client = 0; client < problem->client_count; client++) {
        cost_of[client] = problem->fallback[client];
        if (site_of != NULL) {
            site_of[client] = -1;
        }
    }
    for (int32_t i = 0; i < count; i++) {
        site_row row = location_row(problem, sites[i], scratch);
        for (int32_t entry = 0; entry < row.count; entry++) {
            int32_t client = row_client(row, entry);
            double cost = row.costs[entry];
            if (site_of != NULL && (cost < cost_of[client] ||
                                    (cost == cost_of[client] && sites[i] < site_of[client]))) {
                site_of[client] = sites[i];
            }
            cost_of[client] = lesser(cost_of[client], cost);
        }
    }
}

/* Returns the costs of the clients in a block of `memory`, or null. */
static double *assign_in(arena *memory, const location *problem, const int32_t *sites,
                         int32_t count, int32_t *site_of)
{
    double *cost_of = ARENA_NEW(memory, double, 2 * (size_t)problem->padded_count);
    if (cost_of != NULL) {
        assign(problem, sites, count, cost_of + problem->padded_count, site_of, cost_of);
    }
    return cost_of;
}

/* Touches only the clients in these sites' rows. `cost_of` starts and ends as the fallbacks, 0. */
static double total_of_few(const location *problem, const int32_t *sites, int32_t count,
                           double *scratch, double *cost_of)
{
    for (int32_t i = 0; i < count; i++) {
        site_row row = location_row(problem, sites[i], scratch);
        for (int32_t entry = 0; entry < row.count; entry++) {
            int32_t client = row_client(row, entry);
            cost_of[client] = lesser(cost_of[client], row.costs[entry]);
        }
    }
    accurate_sum total = {0};
    for (int32_t i = 0; i < count; i++) {
        site_row row = location_row(problem, sites[i], scratch);
        for (int32_t entry = 0; entry < row.count; entry++) {
            accurate_add(&total, cost_of[row_client(row, entry)]);
            cost_of[row_client(row, entry)] = 0;
        }
        accurate_add(&total, problem->fixed[sites[i]]);
    }
    return accurate_total(total);
}

static dc_status location_score(const dc_oracle *oracle, const int32_t *items, int32_t count,
                                double *score)
{
    const location *problem = (const location *)oracle;
    arena memory = {0};
    double *cost_of = ARENA_NEW(&memory, double, 2 * (size_t)problem->padded_count);
    TRY(arena_check(&memory));
    double *scratch = cost_of + problem->padded_count;
    if (location_serves_few(problem, items, count, scratch)) {
        *score = -total_of_few(problem, items, count, scratch, cost_of);
    } else {
        assign(problem, items, count, scratch, NULL, cost_of);
        *score = -location_total(problem, items, count, cost_of);
    }
    arena_free(&memory);
    return DC_OK;
}

static bool explain_infeasible(const dc_oracle *oracle, const dc_interval *interval, char *reason,
                               size_t size)
{
    const location *problem = (const location *)oracle;
    int32_t usable = interval->now.at_most == 0 ? 0 : interval->now.top_count;
    if (problem->optional || (!problem->has_gaps && usable > 0)) {
        return false;
    }
    arena memory = {0};
    const double *cost_of = assign_in(&memory, problem, interval->order, usable, NULL);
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
        .kind = (name), .score = location_score, .digest = location_digest,                        \
        .cursor = &service_cursor_ops, .toolkit = &location_toolkit,                               \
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
    return oracle->family->score == location_score;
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
    problem->base.memo_size = memo_size(problem);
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

dc_status location_refuse_pair(location_kind kind, int32_t client, int32_t site, double value)
{
    return FAIL(DC_ERROR_ARGUMENT, "the %s in row %d (the client), column %d (the site) is %s%s",
                kind == KIND_LOCATION ? "cost" : "similarity", client, site,
                isnan(value) ? "NaN" : number_text(value),
                isfinite(value) ? ", too large for its weight" : "");
}

dc_status location_set_fixed_costs(location *problem, const double *fixed_costs)
{
    for (int32_t site = 0; fixed_costs != NULL && site < problem->base.n; site++) {
        if (!isfinite(fixed_costs[site])) {
            return FAIL(DC_ERROR_ARGUMENT, "the fixed cost of site %d is %s", site,
                        isnan(fixed_costs[site]) ? "NaN" : "infinite; forbid the site instead");
        }
        problem->fixed[site] = fixed_costs[site];
    }
    return DC_OK;
}

dc_status location_check_weights(const double *weights, int32_t client_count)
{
    for (int32_t client = 0; weights != NULL && client < client_count; client++) {
        if (!(weights[client] >= 0 && weights[client] < INFINITY)) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "the weight of client %d is %s; it must be finite and 0 or more", client,
                        number_text(weights[client]));
        }
    }
    return DC_OK;
}

/* Finds each client's least and most costly usable site, the latter in `unserved`. */
static void survey_rows(location *problem, double *scratch, unit_finder *units)
{
    vector_unit unit = vector_unit_available(VECTOR_BEST);
    const location_kernels *kernels = CHOOSE_KERNELS(location_kernels, unit);
    for (int32_t client = 0; client < problem->client_count; client++) {
        problem->least[client] = problem->fallback[client];
        problem->unserved[client] = -INFINITY;
    }
    for (int32_t site = 0; site < problem->base.n; site++) {
        site_row row = location_row(problem, site, scratch);
        unit_finder_add(units, row.costs, (size_t)row.count);
        if (row.clients == NULL) {
            problem->pair_count +=
                kernels->widen(row.costs, problem->padded_count, problem->least, problem->unserved);
            continue;
        }
        for (int32_t entry = 0; entry < row.count; entry++) {
            int32_t client = row_client(row, entry);
            if (row.costs[entry] < INFINITY) {
                problem->least[client] = lesser(problem->least[client], row.costs[entry]);
                problem->unserved[client] = greater(problem->unserved[client], row.costs[entry]);
                problem->pair_count++;
            }
        }
    }
}

/* Returns the sum of the sizes of all that a solution can be charged. */
static double survey_clients(location *problem)
{
    accurate_sum least = {0};
    double spread = 0;
    double magnitude = 0;
    bool compulsory = false;
    for (int32_t client = 0; client < problem->client_count; client++) {
        if (problem->fallback[client] < INFINITY) {
            problem->unserved[client] = problem->fallback[client];
        } else if (problem->least[client] == INFINITY) {
            problem->least[client] = problem->unserved[client] = 0;
        }
        compulsory |= problem->fallback[client] == INFINITY;
        accurate_add(&least, problem->least[client]);
        spread += problem->unserved[client] - problem->least[client];
        magnitude += greater(fabs(problem->least[client]), fabs(problem->unserved[client]));
    }
    for (int32_t site = 0; site < problem->base.n; site++) {
        spread += fabs(problem->fixed[site]);
        magnitude += fabs(problem->fixed[site]);
    }
    problem->has_gaps =
        compulsory && problem->pair_count < (int64_t)problem->client_count * problem->base.n;
    problem->least_total = accurate_total(least);
    problem->least_total -= rounding_error(1, fabs(problem->least_total));
    double slack = magnitude > 0 ? 1e-6 * magnitude : 1;
    problem->most_total = problem->least_total + spread + slack;
    for (int32_t client = 0; client < problem->client_count; client++) {
        if (problem->fallback[client] == INFINITY) {
            problem->unserved[client] += slack + (problem->has_gaps ? spread : 0);
        }
    }
    return magnitude;
}

dc_status location_finish(location *problem)
{
    arena *memory = &problem->base.memory;
    double *scratch = ARENA_NEW(memory, double, problem->padded_count);
    TRY(arena_check(memory));
    unit_finder units = {0};
    survey_rows(problem, scratch, &units);
    arena_release(memory, scratch);
    unit_finder_add(&units, problem->fixed, (size_t)problem->base.n);
    unit_finder_add(&units, problem->fallback, (size_t)problem->client_count);
    double magnitude = survey_clients(problem);
    if (!(magnitude < LARGEST_TOTAL)) {
        return FAIL(
            DC_ERROR_ARGUMENT,
            problem->base.sense == DC_MINIMIZE
                ? "the costs can add up to more than %s; give an unusable pair an infinite cost"
                : "the weighted values can add up to more than %s",
            number_text(LARGEST_TOTAL));
    }
    problem->base.monotone = true;
    for (int32_t site = 0; site < problem->base.n; site++) {
        problem->base.monotone &= problem->fixed[site] <= 0;
    }
    problem->base.unit = unit_finder_result(units, magnitude);
    problem->base.grain = unit_finder_grain(units, magnitude);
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

dc_status dc_location_assign(const dc_oracle *oracle, const int32_t *sites, int32_t count,
                             int32_t *site_of_client, double *cost_of_client)
{
    REQUIRE(oracle);
    const location *problem = NULL;
    TRY(location_cast(oracle, &problem));
    TRY(check_set("the sites", sites, count, oracle->n));
    arena memory = {0};
    const double *cost_of = assign_in(&memory, problem, sites, count, site_of_client);
    TRY(arena_check(&memory));
    for (int32_t client = 0; cost_of_client != NULL && client < problem->client_count; client++) {
        cost_of_client[client] = oracle_signed(oracle, -cost_of[client]);
    }
    arena_free(&memory);
    return DC_OK;
}
