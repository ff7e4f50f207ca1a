/* Searches a study's cases one after another, and keeps what is known of each. */
#include "api/study/study.h"
#include "core/clock.h"
#include "core/sets.h"
#include "engine/accuracy.h"
#include "numeric/reals.h"

#include <string.h>

/* A step starts no more work after so long. */
static const double STEP_SECONDS = 0.02;

/* ---- What is known of a case ---- */

dc_status study_offer(dc_study *study, study_case *target, const solution *found)
{
    if (found->score <= target->best.score) {
        return DC_OK;
    }
    int32_t *items = ARENA_NEW(&study->memory, int32_t, found->count + found->detail_count);
    TRY(arena_check(&study->memory));
    solution kept = {
        .items = items, .detail_count = found->detail_count, .details = items + found->count};
    solution_copy(&kept, found);
    sort_items(items, found->count);
    arena_release(&study->memory, target->best.items);
    target->best = kept;
    study_bound(study, target, INFINITY);
    return DC_OK;
}

void study_bound(const dc_study *study, study_case *target, double bound)
{
    const dc_solver *solver = study->solver;
    const search_node judge = {
        .oracle = solver->oracle,
        .host = {solver->oracle, 1, 0},
        .best = target->best,
        .dual_bound = INFINITY,
        .accuracy = solver_setting(solver, SETTING_ACCURACY),
        .relative_accuracy = solver_setting(solver, SETTING_RELATIVE_ACCURACY),
    };
    target->bound = lesser(target->bound, node_dual_bound_from(&judge, bound));
    if (target->best.score == -INFINITY) {
        target->state = target->bound == -INFINITY ? DC_INFEASIBLE : target->state;
    } else if (node_proves_optimal(&judge, target->bound)) {
        target->bound = target->best.score;
        target->state = DC_OPTIMAL;
    } else if (node_within_accuracy(&judge, target->bound)) {
        target->state = DC_WITHIN_ACCURACY;
    }
}

/* ---- Starting a search ---- */

dc_status study_keep_multipliers(dc_study *study, const dc_solver *source)
{
    const dc_oracle *oracle = source->oracle;
    const search_node *node = source->team.lead.node;
    if (oracle->family->majorant == NULL || !node->has_warm_start) {
        return DC_OK;
    }
    if (study->multipliers == NULL) {
        study->multipliers = ARENA_NEW(&study->memory, char, oracle->warm_start_size);
        TRY(arena_check(&study->memory));
    }
    memcpy(study->multipliers, node->warm_start, oracle->warm_start_size);
    return DC_OK;
}

double study_seconds_left(const dc_study *study)
{
    return solver_setting(study->solver, SETTING_TIME_LIMIT) - study->seconds;
}

static dc_status inherit_setup(dc_solver *inner, dc_solver *solver)
{
    for (int32_t setting = 0; setting < SETTING_COUNT; setting++) {
        TRY(option_store(&solver_options.rows[setting], solver->settings[setting], &inner->memory,
                         &inner->settings[setting]));
    }
    for (; inner->added_count < solver->added_count; inner->added_count++) {
        inner->added[inner->added_count] = solver->added[inner->added_count];
        references_add(&solver->added[inner->added_count]->holders);
    }
    inner->team.lead.node->interrupt = &solver->interrupt;
    return dc_solver_set_brancher(inner, (dc_brancher *)solver->brancher);
}

static dc_status prepare_search(dc_study *study, dc_solver *inner, const study_case *posed)
{
    TRY(inherit_setup(inner, study->solver));
    TRY(interval_assign(inner->root, study->root));
    TRY(study->asked->pose(study, posed, inner->root));
    search_node *node = inner->team.lead.node;
    const solution *best = &posed->best;
    if (best->score > -INFINITY && interval_holds(inner->root, best->items, best->count)) {
        node_adopt(node, best);
    }
    return DC_OK;
}

dc_status study_begin(dc_study *study, int32_t index, double seconds)
{
    dc_solver *inner = NULL;
    TRY(dc_solver_create(study->solver->oracle, &inner));
    dc_status status = prepare_search(study, inner, &study->cases[index]);
    if (status != DC_OK) {
        dc_solver_free(inner);
        return status;
    }
    inner->settings[SETTING_TIME_LIMIT].number = seconds;
    study->inner = inner;
    study->current = index;
    return DC_OK;
}

/* Each new case gets an equal share of the time that is left. What the quick ones leave over goes
   to those that ran out of time. */
dc_status study_begin_in_turn(dc_study *study)
{
    double left = study_seconds_left(study);
    int32_t waiting = 0;
    int32_t next = NO_CASE;
    for (int32_t index = 0; index < study->case_count; index++) {
        const study_case *known = &study->cases[index];
        if (!is_proved(known) && known->next_share < left) {
            waiting++;
            if (next == NO_CASE || known->next_share <= study->cases[next].next_share) {
                next = index;
            }
        }
    }
    if (next == NO_CASE) {
        return DC_OK;
    }
    return study_begin(study, next, greater(left / waiting, study->cases[next].next_share));
}

/* ---- Stepping ---- */

static dc_status collect(dc_study *study, study_case *known)
{
    const dc_solver *inner = study->inner;
    const search_node *node = inner->team.lead.node;
    solution best = solver_host_best(inner);
    TRY(study_offer(study, known, &best));
    if (node_proves_nothing(node)) {
        known->bound = INFINITY;
        known->state = DC_RUNNING;
    }
    study_bound(study, known, oracle_signed(inner->oracle, dc_solver_bound(inner)));
    return DC_OK;
}

static void end_search(dc_study *study, study_case *known)
{
    const dc_solver *inner = study->inner;
    double share = solver_setting(inner, SETTING_TIME_LIMIT);
    known->next_share = inner->seconds >= share ? 2 * inner->seconds : INFINITY;
    if (!is_proved(known) && !study->asked->searches_parts) {
        known->state = DC_LIMIT;
    }
    known->nodes += (double)solver_nodes(inner);
    known->seconds += inner->seconds;
    dc_solver_free(study->inner);
    study->inner = NULL;
}

static dc_status step_search(dc_study *study)
{
    dc_solver *inner = study->inner;
    study_case *known = &study->cases[study->current];
    if (inner->state == DC_RUNNING) {
        TRY(dc_solver_step(inner, INT64_MAX));
    }
    TRY(study->asked->searches_parts ? DC_OK : collect(study, known));
    if (inner->state == DC_RUNNING && !is_proved(known)) {
        return DC_OK;
    }
    TRY(study->asked->share != NULL ? study->asked->share(study, known) : DC_OK);
    end_search(study, known);
    return DC_OK;
}

static int32_t final_state(const dc_study *study)
{
    const study_case *answers = study->asked->lists_answers ? study->answers : study->cases;
    int32_t state = DC_OPTIMAL;
    for (int32_t index = 0; index < dc_study_count(study); index++) {
        if (!is_proved(&answers[index])) {
            return DC_LIMIT;
        }
        state = answers[index].state == DC_WITHIN_ACCURACY ? DC_WITHIN_ACCURACY : state;
    }
    /* A short list is whole only if no further set exists. */
    for (int32_t index = 0;
         study->answer_count < study->wanted_answers && index < study->case_count; index++) {
        if (!study->cases[index].listed && study->cases[index].state != DC_INFEASIBLE) {
            return DC_LIMIT;
        }
    }
    return state;
}

static dc_status work(dc_study *study)
{
    double start = clock_seconds();
    double before = study->seconds;
    study->state = DC_RUNNING;
    while (study->seconds - before < STEP_SECONDS) {
        if (atomic_exchange(&study->solver->interrupt, 0) != 0) {
            study->state = DC_INTERRUPTED;
            break;
        }
        TRY(study->inner == NULL ? study->asked->advance(study) : DC_OK);
        if (study->inner == NULL) {
            study->state = final_state(study);
            break;
        }
        dc_status status = step_search(study);
        study->seconds = before + (clock_seconds() - start);
        TRY(status);
    }
    return DC_OK;
}

dc_status dc_study_step(dc_study *study, int32_t *state)
{
    REQUIRE(study);
    REQUIRE(state);
    TRY(solver_enter(study->solver));
    references_add(&study->holders); /* a callback may free the study */
    bool over = study->state != DC_RUNNING && study->state != DC_INTERRUPTED;
    dc_status status = solver_leave(study->solver, over ? DC_OK : work(study));
    *state = study->state;
    dc_study_free(study);
    return status;
}
