/* Gathers what the solver found. */
#include "answer/answer.h"

#include <math.h>
#include <stdlib.h>

outcome answer_collect(const problem *posed, const presenter *show, answer *result)
{
    const dc_solver *solver = posed->solver;
    *result = (answer){.posed = posed,
                       .show = show,
                       .state = dc_solver_state(solver),
                       .value = dc_solver_value(solver),
                       .bound = dc_solver_bound(solver),
                       .gap = dc_solver_gap(solver),
                       .spent = NAN};
    TRY(check(dc_solver_statistic(solver, "nodes", &result->nodes)));
    TRY(check(dc_solver_statistic(solver, "seconds", &result->seconds)));
    if (!isfinite(result->value)) {
        return SUCCESS;
    }
    TRY(check(dc_solver_solution(solver, NULL, 0, &result->count)));
    result->solution = allocate((size_t)result->count, sizeof *result->solution);
    TRY(check(dc_solver_solution(solver, result->solution, result->count, &result->count)));
    result->chosen = allocate((size_t)result->count, sizeof *result->chosen);
    TRY(check(dc_solver_solution(solver, result->chosen, result->count, &result->chosen_count)));
    if (posed->costs != NULL) {
        result->spent = 0;
        for (int32_t i = 0; i < result->count; i++) {
            result->spent += posed->costs[result->solution[i]];
        }
    }
    return result->show->arrange != NULL ? result->show->arrange(result) : SUCCESS;
}

outcome answer_add_plan(answer *result)
{
    return plan_create(result->posed->oracle, result->solution, result->count, &result->plan);
}

void answer_free(answer *result)
{
    plan_free(result->plan);
    free(result->solution);
    free(result->chosen);
    for (question kind = 0; kind < QUESTION_COUNT; kind++) {
        answer_list_free(&result->further[kind]);
    }
}
