/* Checks a host's data, whatever the store, and derives the figures that the algorithms rely on. */
#include "costs/costs.h"

#include "core/digest.h"
#include "core/text.h"
#include "core/tuning.h"
#include "numeric/reals.h"
#include "numeric/simd.h"

/* What it takes to begin a column, in entries. */
enum {
    COLUMN_OVERHEAD = 16
};

/* Leaves the algorithms room to add and square without overflow. */
static const double LARGEST_TOTAL = 1e140;

dc_status location_create(const oracle_family *family, size_t size, const cost_store *store,
                          int32_t client_count, int32_t site_count, void *out)
{
    TRY(check_element_count("clients", client_count));
    TRY(check_element_count("sites", site_count));
    location *problem = NULL;
    TRY(oracle_create(family, size, site_count, DC_MINIMIZE, &problem));
    arena *memory = &problem->base.memory;
    problem->client_count = client_count;
    problem->padded_count = simd_padded(client_count);
    problem->store = store;
    problem->fixed = ARENA_NEW(memory, double, site_count);
    problem->fallback = ARENA_NEW(memory, double, problem->padded_count);
    problem->least = ARENA_NEW(memory, double, problem->padded_count);
    problem->most = ARENA_NEW(memory, double, problem->padded_count);
    problem->unserved = ARENA_NEW(memory, double, problem->padded_count);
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
    problem->base.sense = kind_sign(kind) > 0 ? DC_MINIMIZE : DC_MAXIMIZE;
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

dc_status location_accept_weights(location *problem, const double *weights)
{
    for (int32_t client = 0; weights != NULL && client < problem->client_count; client++) {
        if (!(weights[client] >= 0 && weights[client] < INFINITY)) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "the weight of client %d is %s; it must be finite and 0 or more", client,
                        number_text(weights[client]));
        }
        problem->weighted |= weights[client] != 1;
    }
    return DC_OK;
}

/* Finds each client's least and most costly usable site. Returns the longest column's length. */
static int32_t scan_columns(location *problem, double *scratch)
{
    vector_unit unit = vector_unit_available(VECTOR_BEST);
    const cost_kernels *kernels = CHOOSE_KERNELS(cost_kernels, unit);
    for (int32_t client = 0; client < problem->client_count; client++) {
        problem->least[client] = problem->fallback[client];
        problem->most[client] = -INFINITY;
    }
    int32_t longest = 0;
    for (int32_t site = 0; site < problem->base.n; site++) {
        site_column column = location_column(problem, site, scratch);
        longest = column.count > longest ? column.count : longest;
        unit_finder_add(&problem->pair_units, column.costs, (size_t)column.count);
        if (column.clients == NULL) {
            problem->pair_count +=
                kernels->widen(column.costs, problem->padded_count, problem->least, problem->most);
            if (problem->lone_savings != NULL) {
                /* The column is in the cache now, which spares greedy its first pass. */
                problem->lone_savings[site] =
                    kernels->saving(column.costs, problem->fallback, problem->padded_count);
            }
            continue;
        }
        for (int32_t entry = 0; entry < column.count; entry++) {
            int32_t client = column_client(column, entry);
            if (column.costs[entry] < INFINITY) {
                problem->least[client] = lesser(problem->least[client], column.costs[entry]);
                problem->most[client] = greater(problem->most[client], column.costs[entry]);
                problem->pair_count++;
            }
        }
    }
    return longest;
}

/* Returns the sum of the sizes of all that a solution can be charged. */
static double scan_clients(location *problem)
{
    accurate_sum least = {0};
    double spread = 0;
    double magnitude = 0;
    bool compulsory = false;
    for (int32_t client = 0; client < problem->client_count; client++) {
        if (problem->fallback[client] < INFINITY) {
            problem->unserved[client] = problem->fallback[client];
        } else if (problem->most[client] == -INFINITY) {
            problem->least[client] = problem->unserved[client] = 0;
        } else {
            problem->unserved[client] = problem->most[client];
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
    double slack = magnitude > 0 ? greater(1e-6 * magnitude, DBL_MIN) : 1;
    problem->most_total = problem->least_total + spread + slack;
    for (int32_t client = 0; client < problem->client_count; client++) {
        if (problem->fallback[client] == INFINITY) {
            problem->unserved[client] += slack + (problem->has_gaps ? spread : 0);
        }
    }
    return magnitude;
}

static double score_of_everything(const location *problem)
{
    accurate_sum fixed = {0};
    for (int32_t site = 0; site < problem->base.n; site++) {
        accurate_add(&fixed, problem->fixed[site]);
    }
    double total = accurate_total(fixed);
    return -problem->least_total - total +
           rounding_error(4, fabs(problem->least_total) + fabs(total));
}

static dc_status derive_totals(location *problem)
{
    unit_finder units = problem->pair_units;
    unit_finder_add(&units, problem->fixed, (size_t)problem->base.n);
    unit_finder_add(&units, problem->fallback, (size_t)problem->client_count);
    double magnitude = scan_clients(problem);
    if (!(magnitude < LARGEST_TOTAL)) {
        return FAIL(
            DC_ERROR_ARGUMENT,
            problem->base.sense == DC_MINIMIZE
                ? "the costs can add up to more than %s; give an unusable pair an infinite cost"
                : "the weighted values can add up to more than %s",
            number_text(LARGEST_TOTAL));
    }
    ASSERT(problem->least_total < problem->most_total);
    problem->base.monotone = true;
    for (int32_t site = 0; site < problem->base.n; site++) {
        problem->base.monotone &= problem->fixed[site] <= 0;
    }
    problem->base.ceiling = problem->base.monotone ? score_of_everything(problem) : INFINITY;
    problem->base.unit = unit_finder_result(units, magnitude);
    problem->base.grain = unit_finder_grain(units, magnitude);
    return DC_OK;
}

dc_status location_finish(location *problem)
{
    arena *memory = &problem->base.memory;
    double *scratch = ARENA_NEW(memory, double, problem->padded_count);
    TRY(arena_check(memory));
    problem->is_sparse =
        problem->base.n > 0 && location_column(problem, 0, scratch).clients != NULL;
    if (problem->optional && !problem->is_sparse) {
        problem->lone_savings = ARENA_NEW(memory, double, problem->base.n);
        TRY(arena_check(memory));
    }
    int32_t longest = scan_columns(problem, scratch);
    arena_release(memory, scratch);
    return location_finish_surveyed(problem, longest);
}

dc_status location_finish_surveyed(location *problem, int32_t longest_column)
{
    problem->columns_a_slice =
        (int32_t)(1 + tuning.costs_slice_entries / ((int64_t)longest_column + COLUMN_OVERHEAD));
    return derive_totals(problem);
}

dc_status location_finish_like(location *problem, const location *origin)
{
    size_t size = (size_t)problem->padded_count * sizeof(double);
    memcpy(problem->least, origin->least, size);
    memcpy(problem->most, origin->most, size);
    problem->pair_units = origin->pair_units;
    problem->pair_count = origin->pair_count;
    problem->columns_a_slice = origin->columns_a_slice;
    problem->space = origin->space;
    problem->is_indexed = origin->is_indexed;
    problem->is_sparse = origin->is_sparse;
    problem->lone_savings = origin->lone_savings;
    return derive_totals(problem);
}

const double *location_full_column(const location *problem, int32_t site, double *scratch)
{
    site_column column = location_column(problem, site, scratch);
    if (column.clients == NULL) {
        return column.costs;
    }
    for (int32_t client = 0; client < problem->padded_count; client++) {
        scratch[client] = INFINITY;
    }
    for (int32_t place = 0; place < column.count; place++) {
        scratch[column.clients[place]] = column.costs[place];
    }
    return scratch;
}

int32_t column_places_below(const cost_kernels *kernels, site_column column, const double *levels,
                            int32_t *places)
{
    if (column.clients == NULL) {
        return kernels->below(column.costs, levels, simd_padded(column.count), places);
    }
    int32_t count = 0;
    for (int32_t place = 0; place < column.count; place++) {
        places[count] = place;
        count += column.costs[place] < levels[column.clients[place]];
    }
    return count;
}

dc_status location_digest(const dc_oracle *oracle, uint64_t *digest)
{
    const location *problem = (const location *)oracle;
    arena memory = {0};
    double *scratch = ARENA_NEW(&memory, double, problem->padded_count);
    TRY(arena_check(&memory));
    *digest = digest_row(0, 0, problem->fixed, oracle->n) +
              digest_row(0, 1, problem->fallback, problem->client_count);
    for (int32_t site = 0; site < oracle->n; site++) {
        site_column column = location_column(problem, site, scratch);
        for (int32_t place = 0; place < column.count; place++) {
            /* Here it is an infinite cost that stands for nothing, and a cost of 0 that counts. */
            double cost = column.costs[place];
            *digest += digest_entry(1, site, column_client(column, place),
                                    cost == 0         ? INFINITY
                                    : cost < INFINITY ? cost
                                                      : 0);
        }
    }
    arena_free(&memory);
    return DC_OK;
}
