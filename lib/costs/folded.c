/* The costs of a folded sum. One term lends its costs, and gets new fixed costs; the clients of
   several terms are stacked in a new store. */
#include "core/tuning.h"
#include "costs/stores.h"

typedef struct borrowed_location {
    location base;
    const location *origin;
} borrowed_location;

static site_column borrowed_column(const location *problem, int32_t site, double *scratch)
{
    return location_column(((const borrowed_location *)problem)->origin, site, scratch);
}

static void borrowed_nearest(const location *problem, int32_t client, const int32_t *open,
                             int32_t open_count, const int32_t *place, nearest_pair *nearest)
{
    const location *origin = ((const borrowed_location *)problem)->origin;
    origin->store->nearest(origin, client, open, open_count, place, nearest);
}

static const cost_store borrowed_store = {borrowed_column, borrowed_nearest};

static const location *term_at(const sum_folding *sum, size_t index)
{
    return (const location *)sum->terms[index].oracle;
}

/* A fallback is 0 or infinite, so no factor changes it. */
static void set_fixed_costs_and_fallbacks(location *problem, const sum_folding *sum)
{
    for (int32_t site = 0; site < sum->n; site++) {
        problem->fixed[site] = 0 - sum->weights[site] / sum->scale;
    }
    problem->optional = true;
    double *fallback = problem->fallback;
    for (size_t i = 0; i < sum->count; i++) {
        const location *term = term_at(sum, i);
        for (int32_t site = 0; site < sum->n; site++) {
            problem->fixed[site] += sum->terms[i].factor / sum->scale * term->fixed[site];
        }
        memcpy(fallback, term->fallback, (size_t)term->client_count * sizeof *fallback);
        fallback += term->client_count;
        problem->optional &= term->optional;
    }
}

static dc_status borrow_costs(const oracle_family *family, sum_folding *sum, dc_oracle **out)
{
    const location *origin = term_at(sum, 0);
    borrowed_location *made = NULL;
    TRY(location_create(family, sizeof *made, &borrowed_store, origin->client_count, sum->n,
                        &made));
    made->origin = origin;
    sum->scale = sum->terms[0].factor;
    set_fixed_costs_and_fallbacks(&made->base, sum);
    return oracle_finish(&made->base.base, location_finish_like(&made->base, origin), out);
}

static dc_status stack_costs(const oracle_family *family, const sum_folding *sum, bool dense,
                             int32_t client_count, dc_oracle **out)
{
    location *made = NULL;
    dc_status status = (dense ? stack_dense : stack_sparse)(family, sum, client_count, &made);
    if (status == DC_OK) {
        set_fixed_costs_and_fallbacks(made, sum);
        status = location_finish(made);
    }
    return oracle_finish((dc_oracle *)made, status, out);
}

/* Whole costs prune more, and weights that are divided by a factor may cease to be whole. */
static bool borrowing_keeps_unit(const sum_folding *sum)
{
    const sum_term *first = &sum->terms[0];
    bool divides = first->oracle->unit != 0;
    for (int32_t site = 0; divides && site < sum->n; site++) {
        divides = fmod(sum->weights[site], first->factor) == 0;
    }
    return divides || first->factor == 1 || (first->oracle->unit == 0 && first->oracle->grain == 0);
}

dc_status store_folded(const oracle_family *family, sum_folding *sum, dc_oracle **out)
{
    int64_t clients = 0;
    int64_t dense_clients = 0;
    int64_t pairs = 0;
    for (size_t i = 0; i < sum->count; i++) {
        clients += term_at(sum, i)->client_count;
        dense_clients += term_at(sum, i)->is_sparse ? 0 : term_at(sum, i)->client_count;
        pairs += term_at(sum, i)->pair_count;
    }
    bool dense = 2 * dense_clients > clients;
    bool fits = clients <= tuning.fold_most_entries &&
                (dense ? clients * sum->n : pairs) <= tuning.fold_most_entries;
    if (sum->count == 1 && (borrowing_keeps_unit(sum) || !fits)) {
        return borrow_costs(family, sum, out);
    }
    return fits ? stack_costs(family, sum, dense, (int32_t)clients, out) : DC_OK;
}
