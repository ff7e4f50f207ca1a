/* The answer as one JSON object on one line. */
#include "output/json_answer.h"

#include "common/json.h"
#include "common/labels.h"
#include "common/numbers.h"
#include "output/profile.h"

#include <stdio.h>
#include <stdlib.h>

/* Names are strings, even those that look like numbers. */
static void json_labels(const answer *result)
{
    const dc_oracle *oracle = result->posed->oracle;
    if (!json_open_list("labels", result->solution)) {
        return;
    }
    for (int32_t i = 0; i < result->count; i++) {
        figure room;
        (void)fputs(i > 0 ? ", " : "", stdout);
        if (result->numbered) {
            printf("%d", result->solution[i] + 1);
        } else if (has_names(oracle)) {
            json_string(label_of(oracle, result->solution[i], &room));
        } else {
            (void)fputs(label_of(oracle, result->solution[i], &room), stdout);
        }
    }
    putchar(']');
}

static void json_notes(const dc_solver *solver)
{
    (void)json_open_list("notes", solver);
    for (int32_t i = 0; dc_solver_note(solver, i) != NULL; i++) {
        char *note = spell_flags(dc_solver_note(solver, i));
        (void)fputs(i > 0 ? ", " : "", stdout);
        json_string(note);
        free(note);
    }
    putchar(']');
}

outcome print_json(const answer *result)
{
    static const char *const statuses[] = {[DC_RUNNING] = "running",
                                           [DC_OPTIMAL] = "optimal",
                                           [DC_WITHIN_ACCURACY] = "within_accuracy",
                                           [DC_INFEASIBLE] = "infeasible",
                                           [DC_LIMIT] = "limit",
                                           [DC_INTERRUPTED] = "interrupted"};
    printf("{\"status\": \"%s\"", statuses[result->state]);
    json_text("message", dc_solver_message(result->posed->solver));
    json_text("format", dc_reader_format(result->posed->reader));
    json_notes(result->posed->solver);
    json_number("value", result->value);
    json_number("bound", result->bound);
    json_number("gap", result->gap);
    json_number("nodes", result->nodes);
    json_number("seconds", result->seconds);
    json_integers("solution", result->solution, result->count);
    json_labels(result);
    if (result->posed->costs != NULL) {
        json_number("spent", result->spent);
    }
    if (result->show->json != NULL) {
        TRY(result->show->json(result));
    }
    json_profile(result->posed->solver);
    puts("}");
    return SUCCESS;
}
