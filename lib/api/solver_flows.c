/* Who is served where in a solution of a capacitated problem. */
#include "api/study/study.h"
#include "problems/capacitated/single/single.h"

static dc_status export_flows(const client_flow *flows, int32_t count, int32_t *clients,
                              int32_t *sites, double *shares, int32_t capacity)
{
    if (clients == NULL && sites == NULL && shares == NULL && capacity == 0) {
        return DC_OK;
    }
    if (clients == NULL || sites == NULL || shares == NULL || capacity < count) {
        return FAIL(DC_ERROR_ARGUMENT, "the flows need three arrays with room for %d each", count);
    }
    for (int32_t i = 0; i < count; i++) {
        clients[i] = flows[i].client;
        sites[i] = flows[i].site;
        shares[i] = flows[i].share;
    }
    return DC_OK;
}

static dc_status require_capacities(const dc_oracle *oracle)
{
    return as_capacitated(oracle) != NULL
               ? DC_OK
               : FAIL(DC_ERROR_ARGUMENT, "a %s oracle has no flows; a capacitated one has",
                      oracle->family->kind);
}

static dc_status list_flows(const capacitated *problem, const solution *best, int32_t *clients,
                            int32_t *sites, double *shares, int32_t capacity, int32_t *count)
{
    arena memory = {0};
    client_flow *flows = NULL;
    dc_status status =
        problem->single_source
            ? single_flows(problem, best->details, &memory, &flows, count)
            : capacitated_split_flows(problem, best->items, best->count, &memory, &flows, count);
    if (status == DC_OK) {
        status = export_flows(flows, *count, clients, sites, shares, capacity);
    }
    arena_free(&memory);
    return status;
}

dc_status dc_solver_flows(const dc_solver *solver, int32_t *clients, int32_t *sites, double *shares,
                          int32_t capacity, int32_t *count)
{
    REQUIRE(solver);
    REQUIRE(count);
    *count = 0;
    TRY(require_capacities(solver->oracle));
    const solution *best = &solver->team.lead.node->best;
    if (best->score == -INFINITY) {
        return FAIL(DC_ERROR_STATE, "the solver has no solution. %s", solver->message);
    }
    return list_flows(as_capacitated(solver->oracle), best, clients, sites, shares, capacity,
                      count);
}

dc_status dc_study_flows(const dc_study *study, int32_t answer, int32_t *clients, int32_t *sites,
                         double *shares, int32_t capacity, int32_t *count)
{
    REQUIRE(study);
    REQUIRE(count);
    *count = 0;
    const solution *best = NULL;
    TRY(require_capacities(study->solver->oracle));
    TRY(study_solution(study, answer, &best));
    return list_flows(as_capacitated(study->solver->oracle), best, clients, sites, shares, capacity,
                      count);
}
