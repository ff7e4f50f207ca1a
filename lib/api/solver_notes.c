/* The solver's own notes. They describe the answer as it stands, so they are written afresh. */
#include "api/solver_state.h"
#include "core/text.h"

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

static dc_status note_strained_row(dc_solver *solver)
{
    const solution *best = &solver->team.lead.node->best;
    double excess = 0;
    int32_t row = best->score > -INFINITY
                      ? constraints_find_strained(&solver->root->constraints, best->items,
                                                  best->count, &excess)
                      : -1;
    if (row < 0) {
        return DC_OK;
    }
    return notes_add(
        &solver->notes, &solver->note_memory,
        "The solution passes a limit of constraint %d (counting from 0) by %s, which is "
        "within the rounding of such large numbers.",
        row, number_text(excess));
}

dc_status solver_update_notes(dc_solver *solver)
{
    arena_free(&solver->note_memory);
    solver->notes = (note_list){0};
    TRY(note_violation(solver));
    return note_strained_row(solver);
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
