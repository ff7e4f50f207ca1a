/* The study handle: its life cycle, and what a host reads from it. */
#include "api/study/study.h"

#include "core/sets.h"

#include <string.h>

static dc_status copy_solver_state(dc_study *study, int32_t count)
{
    const dc_solver *solver = study->solver;
    TRY(dc_interval_copy(solver->root, &study->root));
    TRY(ARENA_RESERVE(&study->memory, study->cases, study->case_capacity, count));
    for (; study->case_count < count; study->case_count++) {
        study->cases[study->case_count] = unknown_case(INFINITY);
    }
    solution best = solver_host_best(solver);
    study->first = unknown_case(oracle_signed(solver->oracle, dc_solver_bound(solver)));
    if (best.score > -INFINITY && interval_holds(study->root, best.items, best.count)) {
        TRY(study_offer(study, &study->first, &best));
    }
    study_bound(study, &study->first, INFINITY);
    return study_keep_multipliers(study, solver);
}

dc_status study_create(dc_solver *solver, const question *asked, int32_t count, dc_study **out)
{
    TRY(solver_check_idle(solver));
    TRY(solver_check_unrefuted(solver));
    dc_study *study = NULL;
    TRY(arena_create_owner(NULL, sizeof *study, &study));
    atomic_init(&study->holders, 1);
    references_add(&solver->holders);
    study->solver = solver;
    study->asked = asked;
    return study_finish(study, copy_solver_state(study, count), out);
}

dc_status study_finish(dc_study *study, dc_status status, dc_study **out)
{
    if (status != DC_OK) {
        dc_study_free(study);
        return status;
    }
    *out = study;
    return DC_OK;
}

void dc_study_free(dc_study *study)
{
    if (study == NULL || !references_drop(&study->holders)) {
        return;
    }
    dc_solver_free(study->inner);
    dc_solver_free(study->solver);
    dc_interval_free(study->root);
    arena_free(&study->memory);
}

int32_t dc_study_count(const dc_study *study)
{
    if (study == NULL) {
        return -1;
    }
    return study->asked->lists_answers ? study->answer_count : study->case_count;
}

static dc_status find_answer(const dc_study *study, int32_t answer, const study_case **found)
{
    if (answer < 0 || answer >= dc_study_count(study)) {
        return FAIL(DC_ERROR_ARGUMENT, "the study has %d answers, so there is no answer %d",
                    dc_study_count(study), answer);
    }
    *found = study->asked->lists_answers ? &study->answers[answer] : &study->cases[answer];
    return DC_OK;
}

/* A change in the worth of one element moves all the sets on one side of it alike. So an optimum
   stays one until the best set of the other side has caught up (Shapiro, 1977, section 3). */
static double margin_of(const dc_study *study, const study_case *reversed)
{
    if (!study->asked->reverses || study->first.state != DC_OPTIMAL ||
        reversed->bound == INFINITY) {
        return NAN;
    }
    return fmax(study->first.best.score - reversed->bound, 0);
}

dc_status dc_study_number(const dc_study *study, int32_t answer, const char *name, double *value)
{
    REQUIRE(study);
    REQUIRE(name);
    REQUIRE(value);
    const study_case *known = NULL;
    TRY(find_answer(study, answer, &known));
    const dc_oracle *oracle = study->solver->oracle;
    double score = known->best.score;
    const struct {
        const char *name;
        double value;
    } figures[] = {
        {"state", known->state == DC_RUNNING ? study->state : known->state},
        {"value", oracle_signed(oracle, score)},
        {"bound", oracle_signed(oracle, known->bound)},
        {"gap", score > -INFINITY ? known->bound - score : INFINITY},
        {"nodes", known->nodes},
        {"seconds", known->seconds},
        {"margin", margin_of(study, known)},
    };
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++) {
        if (strcmp(name, figures[i].name) == 0) {
            *value = figures[i].value;
            return DC_OK;
        }
    }
    return FAIL(DC_ERROR_ARGUMENT,
                "an answer has no figure \"%.80s\"; there are state, value, bound, gap, nodes, "
                "seconds and margin",
                name);
}

dc_status study_solution(const dc_study *study, int32_t answer, const solution **best)
{
    const study_case *known = NULL;
    TRY(find_answer(study, answer, &known));
    *best = &known->best;
    return known->best.score > -INFINITY
               ? DC_OK
               : FAIL(DC_ERROR_STATE, "answer %d of the study has no solution", answer);
}

dc_status dc_study_solution(const dc_study *study, int32_t answer, int32_t *items, int32_t capacity,
                            int32_t *count)
{
    REQUIRE(study);
    REQUIRE(count);
    const solution *best = NULL;
    *count = 0;
    TRY(study_solution(study, answer, &best));
    return export_set(best->items, best->count, items, capacity, count);
}
