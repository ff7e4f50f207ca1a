/* The oracle of partial covering. Its parts are in partial/. */
#include "problems/covering/partial.h"

#include "core/digest.h"
#include "oracle/fingerprint.h"
#include "oracle/scoring.h"
#include "problems/covering/partial/problem.h"

double partial_covered_weight(const partial_cover *problem, const int32_t *sites, int32_t count,
                              int32_t *counts)
{
    memset(counts, 0, (size_t)problem->pairs->client_count * sizeof *counts);
    for (int32_t i = 0; i < count; i++) {
        add_site(problem, sites[i], 1, counts);
    }
    accurate_sum weight = {0};
    for (int32_t client = 0; client < problem->pairs->client_count; client++) {
        accurate_add(&weight, counts[client] >= problem->times ? problem->weights[client] : 0);
    }
    return accurate_total(weight);
}

static dc_status score_set(const dc_oracle *oracle, const int32_t *items, int32_t count,
                           double *score)
{
    const partial_cover *problem = (const partial_cover *)oracle;
    arena memory = {0};
    int32_t *counts = ARENA_NEW(&memory, int32_t, problem->pairs->client_count);
    TRY(arena_check(&memory));
    accurate_sum cost = {0};
    for (int32_t i = 0; i < count; i++) {
        accurate_add(&cost, problem->pairs->fixed[items[i]]);
    }
    bool meets = partial_covered_weight(problem, items, count, counts) >= problem->needed;
    *score = meets ? -accurate_total(cost) : -INFINITY;
    arena_free(&memory);
    return DC_OK;
}

static dc_status digest_data(const dc_oracle *oracle, uint64_t *digest)
{
    const partial_cover *problem = (const partial_cover *)oracle;
    TRY(oracle_digest(&problem->pairs->base, digest));
    *digest = digest_nest(*digest, (uint64_t)problem->times) +
              digest_entry(0, 0, 0, problem->needed) +
              digest_row(1, 0, problem->weights, problem->pairs->client_count);
    return DC_OK;
}

static void release(dc_oracle *oracle)
{
    dc_oracle_free(&((partial_cover *)oracle)->pairs->base);
}

static const oracle_family partial_family = {
    .kind = "partial-cover",
    .score = score_set,
    .cursor = &scoring_cursor_ops,
    .registry = &partial_registry,
    .formulation = &partial_formulation,
    .no_solution = "no choice within the constraints covers as much as is asked for",
    .digest = digest_data,
    .release = release,
};

static dc_status list_by_client(partial_cover *made)
{
    const location *pairs = made->pairs;
    made->starts = ARENA_NEW(&made->base.memory, int64_t, pairs->client_count + 1);
    made->sites = ARENA_NEW(&made->base.memory, int32_t, pairs->pair_count);
    TRY(arena_check(&made->base.memory));
    for (int32_t site = 0; site < pairs->base.n; site++) {
        site_column column = location_column(pairs, site, NULL);
        for (int32_t entry = 0; entry < column.count; entry++) {
            made->starts[column.clients[entry]]++;
        }
    }
    /* Each start is now put at its list's end, and moves back as the list fills. */
    for (int32_t client = 0; client < pairs->client_count; client++) {
        made->starts[client + 1] += made->starts[client];
    }
    for (int32_t site = pairs->base.n - 1; site >= 0; site--) {
        site_column column = location_column(pairs, site, NULL);
        for (int32_t entry = 0; entry < column.count; entry++) {
            made->sites[--made->starts[column.clients[entry]]] = site;
        }
    }
    return DC_OK;
}

static dc_status set_weights(partial_cover *made, const double *weights, double share)
{
    made->weights = ARENA_NEW(&made->base.memory, double, made->pairs->client_count);
    TRY(arena_check(&made->base.memory));
    accurate_sum total = {0};
    bool whole = true;
    for (int32_t client = 0; client < made->pairs->client_count; client++) {
        made->weights[client] = weights != NULL && share < 1 ? weights[client] : 1;
        accurate_add(&total, made->weights[client]);
        whole &= is_whole(made->weights[client]);
    }
    made->total = accurate_total(total);
    if (!isfinite(made->total)) {
        return FAIL(DC_ERROR_ARGUMENT, "the weights are too large to add up");
    }
    made->needed = weight_of_share(share, made->total);
    made->needed = whole ? ceil(made->needed) : made->needed;
    return oracle_inherit_notes(&made->base, &made->pairs->base);
}

dc_status partial_cover_create(dc_oracle *cover, const double *weights, double share, int32_t times,
                               dc_oracle **out)
{
    partial_cover *made = NULL;
    TRY(oracle_create(&partial_family, sizeof *made, cover->n, DC_MINIMIZE, &made));
    made->pairs = (location *)oracle_retain(cover);
    made->times = times;
    made->needs_all = share >= 1;
    made->base.not_submodular = true;
    made->base.unit = cover->unit;
    made->base.grain = cover->grain;
    made->base.cancelled = cover->cancelled;
    made->base.warm_start_size = (size_t)made->pairs->client_count * sizeof(double);
    oracle_inherit_naming(&made->base, cover);
    dc_status status = set_weights(made, weights, share);
    return oracle_finish(&made->base, status == DC_OK ? list_by_client(made) : status, out);
}
