/* Gathers what the solver found, and picks the presenter for its kind of problem. */
#include "dcsolve.h"

#include <math.h>
#include <string.h>

static const presenter *const presenters[] = {
    &location_presenter,
};

static outcome find_presenter(const char *kind, const presenter **found)
{
    for (size_t i = 0; i < sizeof presenters / sizeof(const presenter *); i++) {
        if (strcmp(presenters[i]->kind, kind) == 0) {
            *found = presenters[i];
            return SUCCESS;
        }
    }
    return FAIL(BAD_INPUT, "this dcsolve is older than its library, and cannot show a %s problem",
                kind);
}

outcome answer_collect(const problem *task, answer *result)
{
    const dc_solver *solver = task->solver;
    *result = (answer){.task = task,
                       .state = dc_solver_state(solver),
                       .value = dc_solver_value(solver),
                       .bound = dc_solver_bound(solver),
                       .gap = dc_solver_gap(solver)};
    TRY(find_presenter(dc_oracle_kind(task->oracle), &result->show));
    TRY(check(dc_solver_statistic(solver, "nodes", &result->nodes)));
    TRY(check(dc_solver_statistic(solver, "seconds", &result->seconds)));
    if (!isfinite(result->value)) {
        return SUCCESS;
    }
    TRY(check(dc_solver_solution(solver, NULL, 0, &result->count)));
    result->solution = allocate((size_t)result->count, sizeof *result->solution);
    return check(dc_solver_solution(solver, result->solution, result->count, &result->count));
}
