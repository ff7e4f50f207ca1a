/* Turns the command line into a solver that is ready to run. */
#include "dcsolve.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    FIRST_BUFFER_SIZE = 65536
};

outcome read_all(FILE *file, const char *name, char **bytes, size_t *size)
{
    size_t capacity = FIRST_BUFFER_SIZE;
    do {
        char *grown = realloc(*bytes, capacity + 1);
        if (grown == NULL) {
            return FAIL(BAD_INPUT, "cannot read %s: out of memory", name);
        }
        *bytes = grown;
        *size += fread(grown + *size, 1, capacity - *size, file);
        grown[*size] = '\0';
        capacity *= 2;
    } while (!feof(file) && !ferror(file));
    return ferror(file) ? FAIL(BAD_INPUT, "cannot read %s", name) : SUCCESS;
}

static outcome read_standard_input(problem *task)
{
    char *bytes = NULL;
    size_t size = 0;
    outcome status = read_all(stdin, task->name, &bytes, &size);
    if (status == SUCCESS) {
        status = check(
            dc_reader_read_bytes(task->reader, bytes, (int64_t)size, task->name, &task->oracle));
    }
    free(bytes);
    return status;
}

static int32_t worth_nothing(void *user, const int32_t *items, int32_t count, double *value)
{
    (void)user, (void)items, (void)count;
    *value = 0;
    return 0;
}

/* Tries the options on an empty problem, so that a slip shows before a large file is read. The
   methods depend on the problem, so that option has to wait. */
static outcome rehearse_options(const arguments *asked)
{
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    dc_status status = dc_oracle_create(0, DC_MAXIMIZE, worth_nothing, NULL, &oracle);
    if (status == DC_OK) {
        status = dc_solver_create(oracle, &solver);
    }
    for (int32_t i = 0; status == DC_OK && i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        if (given->goes_to == TO_SOLVER && strcmp(given->name, "method") != 0) {
            status = dc_solver_set_text(solver, given->name, given->value);
        }
    }
    dc_solver_free(solver);
    dc_oracle_free(oracle);
    return check(status);
}

static outcome read_problem(const arguments *asked, problem *task)
{
    TRY(check(dc_reader_create(&task->reader)));
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        if (given->goes_to == TO_READER) {
            TRY(check(dc_reader_set_text(task->reader, given->name, given->value)));
        }
    }
    if (strcmp(asked->path, "-") == 0) {
        task->name = "standard input";
        return read_standard_input(task);
    }
    task->name = asked->path;
    return check(dc_reader_read_file(task->reader, asked->path, &task->oracle));
}

/* Finds the first item of a list. It takes in further commas if only that makes it a name. */
static outcome find_item(const setting *list, const dc_oracle *oracle, const char *item,
                         size_t *length, int32_t *element)
{
    int shortest = (int)strcspn(item, ",");
    for (*length = (size_t)shortest; !find_label(oracle, item, *length, element);
         *length += 1 + strcspn(item + *length + 1, ",")) {
        if (!has_names(oracle)) {
            return FAIL(BAD_USAGE,
                        "%s takes numbers from 1 to %d with commas between, not \"%.*s\"",
                        list->name, dc_oracle_size(oracle), shortest, item);
        }
        if (item[*length] == '\0') {
            return FAIL(BAD_USAGE, "%s takes the file's own names, such as \"%s\", not \"%.*s\"",
                        list->name, dc_oracle_label(oracle, 0), shortest, item);
        }
    }
    return SUCCESS;
}

/* Checks the list here, so that messages use the file's labels and not the library's numbers. */
static outcome fix_listed(const setting *list, const problem *task, dc_interval *fixed)
{
    int32_t side = list->goes_to == TO_FORCE ? DC_IN : DC_OUT;
    int32_t element = 0;
    for (const char *item = list->value;; item++) {
        size_t length = 0;
        TRY(find_item(list, task->oracle, item, &length, &element));
        int32_t before = dc_interval_get(fixed, element);
        if (before != DC_FREE && before != side) {
            figure room;
            return FAIL(BAD_USAGE, "%s is both forced and forbidden",
                        label_of(task->oracle, element, &room));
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

/* Where sites cost nothing, the best plan would open them all. */
static outcome require_limit(const arguments *asked, const dc_oracle *oracle)
{
    const char *name = dc_places_text(oracle, "problem");
    bool limited =
        asked->exactly != NOT_GIVEN || asked->at_most != NOT_GIVEN || asked->costs != NULL;
    if (name == NULL || limited || strcmp(name, "location") == 0 || strcmp(name, "cover") == 0) {
        return SUCCESS;
    }
    return FAIL(BAD_USAGE, "--problem %s needs -k, --at-most or --budget to limit the sites", name);
}

outcome problem_load(const arguments *asked, problem *task)
{
    TRY(rehearse_options(asked));
    TRY(read_problem(asked, task));
    TRY(require_limit(asked, task->oracle));
    TRY(check(dc_solver_create(task->oracle, &task->solver)));
    double cores = (double)sysconf(_SC_NPROCESSORS_ONLN);
    (void)dc_solver_set_number(task->solver, "threads", cores); /* if that is absurd, 1 stays */
    dc_interval *fixed = NULL;
    TRY(check(dc_interval_create(dc_oracle_size(task->oracle), &fixed)));
    outcome status = apply_settings(asked, task, fixed);
    dc_interval_free(fixed);
    TRY(status);
    TRY(check(apply_size(asked, task->solver)));
    return asked->costs != NULL ? apply_budget(asked, task) : SUCCESS;
}

void problem_free(problem *task)
{
    dc_solver_free(task->solver);
    dc_oracle_free(task->oracle);
    dc_reader_free(task->reader);
    free(task->costs);
}
