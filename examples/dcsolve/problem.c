/* Turns the command line into a solver that is ready to run. */
#include "dcsolve.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_BUFFER_SIZE = 65536
};

static outcome read_standard_input(problem *task)
{
    char *bytes = NULL;
    size_t size = 0;
    for (size_t capacity = FIRST_BUFFER_SIZE; !feof(stdin); capacity *= 2) {
        char *grown = realloc(bytes, capacity);
        if (grown != NULL) {
            bytes = grown;
            size += fread(bytes + size, 1, capacity - size, stdin);
        }
        if (grown == NULL || ferror(stdin)) {
            perror("dcsolve: cannot read standard input");
            free(bytes);
            return BAD_INPUT;
        }
    }
    dc_status status =
        dc_reader_read_bytes(task->reader, bytes, (int64_t)size, task->name, &task->oracle);
    free(bytes);
    return check(status);
}

static outcome read_problem(const arguments *asked, problem *task)
{
    TRY(check(dc_reader_create(&task->reader)));
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        if (given->goes_to == TO_READER) {
            TRY(check(dc_reader_set(task->reader, given->name, given->value)));
        }
    }
    if (strcmp(asked->path, "-") == 0) {
        task->name = "standard input";
        return read_standard_input(task);
    }
    task->name = asked->path;
    return check(dc_reader_read_file(task->reader, asked->path, &task->oracle));
}

/* Checks the list here, so that messages use the file's numbers and not the library's. */
static outcome fix_listed(const setting *list, const problem *task, dc_interval *fixed)
{
    int32_t side = list->goes_to == TO_FORCE ? DC_IN : DC_OUT;
    int32_t n = dc_oracle_size(task->oracle);
    for (const char *item = list->value;; item++) {
        item += strspn(item, " ");
        size_t length = strcspn(item, ",");
        int32_t label = 0;
        if (!parse_count(item, length, &label) || label < 1 || label > n) {
            return FAIL(BAD_USAGE,
                        "%s takes numbers from 1 to %d with commas between, not \"%.*s\"",
                        list->name, n, (int)length, item);
        }
        int32_t element = label - 1;
        int32_t before = dc_interval_get(fixed, element);
        if (before != DC_FREE && before != side) {
            return FAIL(BAD_USAGE, "%d is both forced and forbidden", label);
        }
        TRY(check(dc_interval_set(fixed, element, side)));
        item += length;
        if (*item == '\0') {
            return SUCCESS;
        }
    }
}

static outcome apply_settings(const arguments *asked, const problem *task, dc_interval *fixed)
{
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        if (given->goes_to == TO_SOLVER) {
            TRY(check(dc_solver_set_text(task->solver, given->name, given->value)));
        } else if (given->goes_to != TO_READER) {
            TRY(fix_listed(given, task, fixed));
        }
    }
    return check(dc_solver_set_interval(task->solver, fixed));
}

static dc_status apply_size(const arguments *asked, dc_solver *solver)
{
    if (asked->exactly != NOT_GIVEN) {
        return dc_solver_set_size(solver, asked->exactly, asked->exactly);
    }
    if (asked->at_least == NOT_GIVEN && asked->at_most == NOT_GIVEN) {
        return DC_OK;
    }
    return dc_solver_set_size(solver, asked->at_least != NOT_GIVEN ? asked->at_least : 0,
                              asked->at_most != NOT_GIVEN ? asked->at_most : INT32_MAX);
}

outcome problem_load(const arguments *asked, problem *task)
{
    TRY(read_problem(asked, task));
    TRY(check(dc_solver_create(task->oracle, &task->solver)));
    dc_interval *fixed = NULL;
    TRY(check(dc_interval_create(dc_oracle_size(task->oracle), &fixed)));
    outcome status = apply_settings(asked, task, fixed);
    dc_interval_free(fixed);
    return status == SUCCESS ? check(apply_size(asked, task->solver)) : status;
}

void problem_free(problem *task)
{
    dc_solver_free(task->solver);
    dc_oracle_free(task->oracle);
    dc_reader_free(task->reader);
}
