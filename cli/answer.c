/* Gathers what the solver found, and picks the presenter for its kind of problem. */
#include "dcsolve.h"

#include <math.h>
#include <string.h>

static const presenter *const presenters[] = {
    &location_presenter,  &max_cut_presenter,       &qubo_presenter,        &tree_presenter,
    &set_cover_presenter, &set_partition_presenter, &permutation_presenter, &tour_presenter,
};

/* A ranking suits any kind that has no presenter of its own. */
static const presenter *find_presenter(const dc_oracle *oracle)
{
    if (dc_places_client_count(oracle) >= 0) {
        return &planner_presenter;
    }
    const char *kind = dc_oracle_kind(oracle);
    for (size_t i = 0; i < sizeof presenters / sizeof(const presenter *); i++) {
        if (strcmp(presenters[i]->kind, kind) == 0) {
            return presenters[i];
        }
    }
    return &selection_presenter;
}

outcome answer_collect(const problem *task, answer *result)
{
    const dc_solver *solver = task->solver;
    *result = (answer){.task = task,
                       .state = dc_solver_state(solver),
                       .value = dc_solver_value(solver),
                       .bound = dc_solver_bound(solver),
                       .gap = dc_solver_gap(solver),
                       .spent = NAN};
    result->show = find_presenter(task->oracle);
    TRY(check(dc_solver_statistic(solver, "nodes", &result->nodes)));
    TRY(check(dc_solver_statistic(solver, "seconds", &result->seconds)));
    if (!isfinite(result->value)) {
        return SUCCESS;
    }
    TRY(check(dc_solver_solution(solver, NULL, 0, &result->count)));
    result->solution = allocate((size_t)result->count, sizeof *result->solution);
    TRY(check(dc_solver_solution(solver, result->solution, result->count, &result->count)));
    if (task->costs != NULL) {
        result->spent = 0;
        for (int32_t i = 0; i < result->count; i++) {
            result->spent += task->costs[result->solution[i]];
        }
    }
    return result->show->arrange != NULL ? result->show->arrange(result) : SUCCESS;
}
