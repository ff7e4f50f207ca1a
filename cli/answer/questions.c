/* Makes the library's study of each question, and gathers its answers. */
#include "answer/questions.h"

#include "answer/plan.h"

#include <math.h>
#include <stdlib.h>

bool question_is_asked(const arguments *asked, const problem *posed, question kind)
{
    return kind == FRONTIER  ? posed->limit_count > 0
           : kind == WHAT_IF ? asked->what_if
                             : asked->alternatives != NOT_GIVEN;
}

outcome question_create(const arguments *asked, const problem *posed, question kind, dc_study **out)
{
    dc_solver *solver = posed->solver;
    *out = NULL;
    if (kind == FRONTIER) {
        return check(dc_study_frontier(solver, posed->limits_are_budgets ? posed->costs : NULL,
                                       posed->limits, posed->limit_count, out));
    }
    if (kind == ALTERNATIVES) {
        return check(dc_study_alternatives(solver, asked->alternatives, out));
    }
    return isfinite(dc_solver_value(solver))
               ? check(dc_study_what_if(solver, NULL, dc_oracle_size(posed->oracle), out))
               : SUCCESS;
}

static outcome collect_answer(const dc_study *study, int32_t index, further_answer *found)
{
    double state = 0;
    TRY(check(dc_study_number(study, index, "state", &state)));
    TRY(check(dc_study_number(study, index, "value", &found->value)));
    TRY(check(dc_study_number(study, index, "bound", &found->bound)));
    TRY(check(dc_study_number(study, index, "margin", &found->margin)));
    found->state = (int32_t)state;
    if (!isfinite(found->value)) {
        return SUCCESS;
    }
    TRY(check(dc_study_solution(study, index, NULL, 0, &found->count)));
    found->solution = allocate((size_t)found->count, sizeof *found->solution);
    return check(dc_study_solution(study, index, found->solution, found->count, &found->count));
}

outcome question_collect(const problem *posed, question kind, const dc_study *study,
                         answer_list *list)
{
    list->count = dc_study_count(study);
    list->answers = allocate((size_t)list->count, sizeof *list->answers);
    for (int32_t i = 0; i < list->count; i++) {
        list->answers[i].subject = kind == FRONTIER ? posed->limits[i] : i + (kind == ALTERNATIVES);
        TRY(collect_answer(study, i, &list->answers[i]));
        if (list->answers[i].solution != NULL) {
            TRY(fetch_assignment(posed->oracle, NULL, study, i, &list->answers[i].assignment));
        }
    }
    return SUCCESS;
}

void answer_list_free(answer_list *list)
{
    for (int32_t i = 0; i < list->count; i++) {
        free(list->answers[i].solution);
        free(list->answers[i].assignment);
    }
    free(list->answers);
}
