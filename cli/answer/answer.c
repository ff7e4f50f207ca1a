/* Gathers what the solver found. */
#include "answer/answer.h"

#include "common/labels.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

const char *answer_note(const answer *result, int32_t index)
{
    const dc_solver *solver = result->posed->solver;
    const char *note = dc_solver_note(solver, index);
    bool is_next = note == NULL && (index == 0 || dc_solver_note(solver, index - 1) != NULL);
    return is_next && result->overload[0] != '\0' ? result->overload : note;
}

static outcome note_overload(answer *result)
{
    const dc_oracle *oracle = result->posed->oracle;
    int32_t count = places_count(oracle, "capacities");
    if (count <= 0 || has_capacities(oracle)) {
        return SUCCESS;
    }
    double *capacities = allocate((size_t)count, sizeof *capacities);
    outcome status = check(dc_places_numbers(oracle, "capacities", capacities, count, &count));
    int32_t exceeded = 0;
    for (int32_t site = count - 1; status == SUCCESS && site >= 0; site--) {
        double weight = result->plan->loads[site].weight;
        if (weight > capacities[site] && weight > 0) {
            figure room;
            const char *name = label_of(oracle, site, &room);
            exceeded++;
            (void)snprintf(result->overload, sizeof result->overload,
                           "The ignored capacities are exceeded at %d site%s: \"%s\" has a load of "
                           "%s and a capacity of %s.",
                           exceeded, plural(exceeded),
                           strlen(name) < sizeof result->overload / 2 ? name : "...",
                           readable(weight).text, readable(capacities[site]).text);
        }
    }
    free(capacities);
    return status;
}

outcome answer_add_plan(answer *result)
{
    const problem *posed = result->posed;
    TRY(fetch_assignment(posed->oracle, posed->solver, NULL, 0, &result->assignment));
    TRY(plan_create(posed->oracle, result->solution, result->count, result->assignment,
                    &result->plan));
    return note_overload(result);
}

void answer_free(answer *result)
{
    plan_free(result->plan);
    free(result->solution);
    free(result->chosen);
    free(result->assignment);
    free(result->before.assignment);
    for (question kind = 0; kind < QUESTION_COUNT; kind++) {
        answer_list_free(&result->further[kind]);
    }
}
