/* Hands the answer to the library, which writes the page and the GeoJSON. */
#include "output/plan_files.h"

#include "common/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static outcome add_notes(dc_plan *made, const answer *result)
{
    for (int32_t i = 0; answer_note(result, i) != NULL; i++) {
        char *note = spell_flags(answer_note(result, i));
        dc_status status = dc_plan_add_note(made, note);
        free(note);
        TRY(check(status));
    }
    return SUCCESS;
}

static outcome add_condition(dc_plan *made, const char *words, const char *detail)
{
    size_t size = strlen(words) + strlen(detail) + sizeof ": .";
    char *sentence = allocate(size, 1);
    (void)snprintf(sentence, size, "%s: %s.", words, detail);
    dc_status status = dc_plan_add_note(made, sentence);
    free(sentence);
    return check(status);
}

/* The page's reader has not seen the command line. */
static outcome add_conditions(dc_plan *made, const arguments *asked, const problem *posed)
{
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        if (given->goes_to == TO_FORCE || given->goes_to == TO_FORBID) {
            const char *words = given->goes_to == TO_FORCE ? "Required to be open" : "Ruled out";
            TRY(add_condition(made, words, given->value));
        }
    }
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        if (strcmp(given->name, "least_load") == 0) {
            TRY(add_condition(made, "The least load of an open site", given->value));
        } else if (strcmp(given->name, "unserved_cost") == 0) {
            TRY(add_condition(made, "The cost of a unit of unserved demand", given->value));
        }
    }
    if (asked->at_least != NOT_GIVEN) {
        TRY(add_condition(made, "The fewest sites allowed", readable(asked->at_least).text));
    }
    if (asked->at_most != NOT_GIVEN) {
        TRY(add_condition(made, "The most sites allowed", readable(asked->at_most).text));
    }
    return posed->costs != NULL ? add_condition(made, "The budget", readable(posed->budget).text)
                                : SUCCESS;
}

static outcome assign(dc_plan *made, const answer *result, const int32_t *assignment)
{
    return assignment != NULL ? check(dc_plan_assign(made, assignment, result->plan->client_count))
                              : SUCCESS;
}

static outcome add_further_answers(dc_plan *made, const answer *result)
{
    const problem *posed = result->posed;
    const char *names[QUESTION_COUNT] = {[FRONTIER] = posed->limits_are_budgets ? "budget" : "k",
                                         [WHAT_IF] = "what_if",
                                         [ALTERNATIVES] = "alternative"};
    for (question kind = FRONTIER; kind < QUESTION_COUNT; kind++) {
        const answer_list *list = &result->further[kind];
        for (int32_t i = 0; list->answers != NULL && i < list->count; i++) {
            const further_answer *row = &list->answers[i];
            TRY(check(dc_plan_add_answer(made, names[kind], row->subject, row->solution, row->count,
                                         row->state, row->value, row->bound)));
            TRY(kind != WHAT_IF ? assign(made, result, row->assignment) : SUCCESS);
        }
    }
    if (posed->existing_count == 0) {
        return SUCCESS;
    }
    const further_answer *before = &result->before;
    TRY(result->shortfall[0] != '\0' ? check(dc_plan_add_note(made, result->shortfall)) : SUCCESS);
    TRY(check(dc_plan_add_answer(made, "before", 0, posed->existing, posed->existing_count,
                                 before->state, before->value, before->bound)));
    return assign(made, result, before->assignment);
}

static outcome write_plan(dc_plan *made, const char *path, const char *format,
                          const arguments *asked, const answer *result)
{
    TRY(assign(made, result, result->assignment));
    TRY(add_conditions(made, asked, result->posed));
    TRY(add_notes(made, result));
    TRY(add_further_answers(made, result));
    /* The page is handed on, so it does not show the user's folders. */
    const char *slash = strrchr(result->posed->name, '/');
    const char *title = slash != NULL ? slash + 1 : result->posed->name;
    int64_t size = 0;
    TRY(check(dc_plan_write(made, format, title, NULL, 0, &size)));
    char *bytes = allocate((size_t)size, 1);
    outcome status = check(dc_plan_write(made, format, title, bytes, size, &size));
    if (status == SUCCESS) {
        status = write_file(path, bytes, (size_t)size);
    }
    free(bytes);
    return status;
}

outcome write_plan_file(const char *path, const char *format, const arguments *asked,
                        const answer *result)
{
    dc_plan *made = NULL;
    TRY(check(dc_plan_create(result->posed->oracle, result->solution, result->count, result->state,
                             result->bound, &made)));
    outcome status = write_plan(made, path, format, asked, result);
    dc_plan_free(made);
    return status;
}
