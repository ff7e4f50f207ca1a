/* The answer as one JSON object on one line. */
#include "dcsolve.h"

#include <stdio.h>
#include <stdlib.h>

void json_string(const char *text)
{
    putchar('"');
    for (; *text != '\0'; text++) {
        if ((unsigned char)*text < ' ') {
            printf("\\u%04x", (unsigned)*text);
        } else {
            printf("%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
        }
    }
    putchar('"');
}

static void print_number(double number)
{
    (void)fputs(exact(number).text, stdout);
}

void json_text(const char *key, const char *text)
{
    printf(", \"%s\": ", key);
    json_string(text);
}

void json_number(const char *key, double number)
{
    printf(", \"%s\": ", key);
    print_number(number);
}

/* Starts a list, or gives null for null items. Returns whether it started one. */
static bool open_list(const char *key, const void *items)
{
    printf(", \"%s\": %s", key, items != NULL ? "[" : "null");
    return items != NULL;
}

void json_integers(const char *key, const int32_t *items, int32_t count)
{
    if (open_list(key, items)) {
        for (int32_t i = 0; i < count; i++) {
            printf("%s%d", i > 0 ? ", " : "", items[i]);
        }
        putchar(']');
    }
}

void json_numbers(const char *key, const double *items, int32_t count)
{
    if (open_list(key, items)) {
        for (int32_t i = 0; i < count; i++) {
            (void)fputs(i > 0 ? ", " : "", stdout);
            print_number(items[i]);
        }
        putchar(']');
    }
}

/* Names are strings, even those that look like numbers. */
static void json_labels(const answer *result)
{
    const dc_oracle *oracle = result->task->oracle;
    if (!open_list("labels", result->solution)) {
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

void json_clients(const dc_oracle *oracle)
{
    if (open_list("clients", dc_places_client_label(oracle, 0))) {
        for (int32_t client = 0; client < dc_places_client_count(oracle); client++) {
            (void)fputs(client > 0 ? ", " : "", stdout);
            json_string(dc_places_client_label(oracle, client));
        }
        putchar(']');
    }
}

static void json_notes(const dc_solver *solver)
{
    (void)open_list("notes", solver);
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
    json_text("message", dc_solver_message(result->task->solver));
    json_text("format", dc_reader_format(result->task->reader));
    json_notes(result->task->solver);
    json_number("value", result->value);
    json_number("bound", result->bound);
    json_number("gap", result->gap);
    json_number("nodes", result->nodes);
    json_number("seconds", result->seconds);
    json_integers("solution", result->solution, result->count);
    json_labels(result);
    if (result->task->costs != NULL) {
        json_number("spent", result->spent);
    }
    TRY(result->show->json != NULL ? result->show->json(result) : SUCCESS);
    json_profile(result->task->solver);
    puts("}");
    return SUCCESS;
}
