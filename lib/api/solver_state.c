/* Each state comes with a sentence that gives its cause, and with notes on what was tolerated. */
#include "api/solver_state.h"

#include "core/text.h"

#include <stdio.h>

#define SET_STATE(solver, new_state, ...)                                                          \
    ((solver)->state = (new_state),                                                                \
     (void)snprintf((solver)->message, sizeof(solver)->message, __VA_ARGS__))

bool solver_explain_infeasible(const dc_solver *solver, char *reason, size_t size)
{
    const interval_mark *root = &solver->root->now;
    if (root->at_least > root->top_count) {
        (void)snprintf(reason, size, "at least %d elements are asked for, and only %d %s",
                       root->at_least, root->top_count,
                       root->top_count == solver->root->n ? "exist" : "are not forbidden");
        return true;
    }
    if (root->in_count > root->at_most) {
        (void)snprintf(reason, size, "%d elements are forced, and at most %d are allowed",
                       root->in_count, root->at_most);
        return true;
    }
    const oracle_family *family = solver->oracle->family;
    return family->explain_infeasible != NULL &&
           family->explain_infeasible(solver->oracle, solver->root, reason, size);
}

/* A checkpoint or a job tells it by having given up an infinite dual bound. */
static bool solver_proves_nothing(const dc_solver *solver)
{
    const search_node *node = solver->team.lead.node;
    return node_proves_nothing(node) ||
           (node->closed_bound == INFINITY && solver->oracle->family->too_coarse == NULL);
}

static void conclude(dc_solver *solver)
{
    const search_node *node = solver->team.lead.node;
    if (solver->job.name != 0) {
        SET_STATE(solver, DC_LIMIT, "The job is done, and its result is ready to be merged.");
    } else if (solver_proves_nothing(solver)) {
        SET_STATE(solver, DC_LIMIT,
                  "The search ended without a proof, as the function broke its promise.");
    } else if (node->best.score == -INFINITY) {
        char reason[MESSAGE_SIZE / 2] = "no set that meets the constraints has a value";
        const char *general = solver->oracle->family->no_solution;
        const oracle_attachment *attached = solver->oracle->attachment;
        bool plain = (attached != NULL && attached->explain_infeasible(solver->oracle, solver->root,
                                                                       reason, sizeof reason)) ||
                     solver_explain_infeasible(solver, reason, sizeof reason);
        SET_STATE(solver, DC_INFEASIBLE, "There is no solution: %s.",
                  plain || general == NULL ? reason : general);
        set_message("%s", solver->message);
    } else if (node_proves_optimal(node, workers_dual_bound(&solver->team))) {
        SET_STATE(solver, DC_OPTIMAL, "The solution is proved optimal.");
    } else if (solver->oracle->family->too_coarse != NULL &&
               !node_within_accuracy(node, workers_dual_bound(&solver->team))) {
        SET_STATE(solver, DC_LIMIT, "The search ended with a gap of %s: %s.",
                  number_text(dc_solver_gap(solver)), solver->oracle->family->too_coarse);
    } else {
        SET_STATE(solver, DC_WITHIN_ACCURACY, "The solution is proved within %s of the optimum.",
                  number_text(dc_solver_gap(solver)));
    }
}

void solver_resume(dc_solver *solver)
{
    SET_STATE(solver, DC_RUNNING, "The search is under way.");
}

void solver_review(dc_solver *solver)
{
    if (workers_open_count(&solver->team) == 0) {
        conclude(solver);
    } else {
        solver_resume(solver);
    }
}

void solver_count_limits_afresh(dc_solver *solver)
{
    solver->limit_origin = solver_seconds(solver);
    solver->node_origin = solver_nodes(solver);
}

static void stop_at_limit(dc_solver *solver, int setting)
{
    SET_STATE(solver, DC_LIMIT, "The search stopped at its %s of %s.",
              solver_options.rows[setting].name, number_text(solver_setting(solver, setting)));
    solver_count_limits_afresh(solver);
}

double solver_seconds_left(const dc_solver *solver)
{
    return solver_setting(solver, SETTING_TIME_LIMIT) -
           (solver_seconds(solver) - solver->limit_origin);
}

double solver_nodes_left(const dc_solver *solver)
{
    return solver_setting(solver, SETTING_NODE_LIMIT) -
           (double)(solver_nodes(solver) - solver->node_origin);
}

void solver_update_state(dc_solver *solver, dc_status pause, bool out_of_time)
{
    bool interrupted = atomic_exchange(&solver->interrupt, 0) != 0;
    if (workers_open_count(&solver->team) == 0) {
        conclude(solver);
    } else if (interrupted) {
        SET_STATE(solver, DC_INTERRUPTED, "The search was interrupted.");
    } else if (pause == STATUS_NO_BRANCHER) {
        SET_STATE(solver, DC_LIMIT, "Method %s is a heuristic, and has done all that it can.",
                  solver->settings[SETTING_METHOD].text);
    } else if (pause == STATUS_OVER_BUDGET) {
        stop_at_limit(solver, SETTING_MEMORY_LIMIT);
    } else if (solver_nodes_left(solver) <= 0) {
        stop_at_limit(solver, SETTING_NODE_LIMIT);
    } else if (out_of_time) {
        stop_at_limit(solver, SETTING_TIME_LIMIT);
    }
}

/* ---- The solver's own notes describe the answer as it stands, so they are written afresh. ---- */

static dc_status note_violation(dc_solver *solver)
{
    note_list *notes = &solver->notes;
    arena *memory = &solver->note_memory;
    const violation *seen = &solver->team.lead.node->violation;
    if (seen->grade > VIOLATION_ROUNDING) {
        return notes_add(notes, memory, "There is no bound, as %s%s.%s", seen->text,
                         seen->sets != NULL ? " (counting from 0)" : "",
                         seen->grade == VIOLATION_FATAL
                             ? " If that is only rounding, raise the option noise."
                             : "");
    }
    if (solver_proves_nothing(solver)) {
        return notes_add(notes, memory,
                         "There is no bound, as the function broke its promise in a checkpoint's "
                         "or a job's search.");
    }
    if (seen->grade == VIOLATION_ROUNDING) {
        return notes_add(
            notes, memory,
            "The function keeps its promise only to single precision, which the option "
            "noise allows. The bound is no more precise than that.");
    }
    return DC_OK;
}

static dc_status note_strained_constraint(dc_solver *solver)
{
    const solution *best = &solver->team.lead.node->best;
    double excess = 0;
    int32_t constraint = best->score > -INFINITY
                             ? constraints_find_strained(&solver->root->constraints, best->items,
                                                         best->count, &excess)
                             : -1;
    if (constraint < 0) {
        return DC_OK;
    }
    return notes_add(
        &solver->notes, &solver->note_memory,
        "The solution passes a limit of constraint %d (counting from 0) by %s, which is "
        "within the rounding of such large numbers.",
        constraint, number_text(excess));
}

dc_status solver_update_notes(dc_solver *solver)
{
    arena_free(&solver->note_memory);
    solver->notes = (note_list){0};
    TRY(solver_score_best(solver));
    TRY(note_violation(solver));
    return note_strained_constraint(solver);
}

const char *dc_solver_note(const dc_solver *solver, int32_t index)
{
    if (solver == NULL) {
        return NULL;
    }
    const note_list *inherited = &solver->oracle->notes;
    const char *line = notes_line(inherited, index);
    return line != NULL ? line : notes_line(&solver->notes, index - (int64_t)inherited->count);
}
