/* The answer as one JSON object on one line. */
#include "output/json_answer.h"

#include "common/json.h"
#include "output/further_answers.h"
#include "output/profile.h"

#include <stdio.h>
#include <stdlib.h>

static void json_notes(const answer *result)
{
    (void)json_print_open_list("notes", result);
    for (int32_t i = 0; answer_note(result, i) != NULL; i++) {
        char *note = spell_flags(answer_note(result, i));
        (void)fputs(i > 0 ? ", " : "", stdout);
        json_print_string(note);
        free(note);
    }
    putchar(']');
}

outcome print_json(const answer *result)
{
    printf("{\"status\": \"%s\"", status_name(result->state));
    json_print_text("message", dc_solver_message(result->posed->solver));
    json_print_text("format", dc_reader_format(result->posed->reader));
    json_notes(result);
    json_print_number("value", result->value);
    json_print_number("bound", result->bound);
    json_print_number("gap", result->gap);
    json_print_number("nodes", result->nodes);
    json_print_number("seconds", result->seconds);
    json_print_integers("solution", result->solution, result->count);
    json_print_label_list("labels", result->numbered ? NULL : result->posed->oracle,
                          result->solution, result->count);
    if (result->posed->costs != NULL) {
        json_print_number("spent", result->spent);
    }
    if (result->show->json != NULL) {
        TRY(result->show->json(result));
    }
    json_further_answers(result);
    json_profile(result->posed->solver);
    puts("}");
    return SUCCESS;
}
