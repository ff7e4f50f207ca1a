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

outcome problem_load(const arguments *asked, problem *task)
{
    TRY(rehearse_options(asked));
    TRY(read_problem(asked, task));
    TRY(check(dc_solver_create(task->oracle, &task->solver)));
    double cores = (double)sysconf(_SC_NPROCESSORS_ONLN);
    (void)dc_solver_set_number(task->solver, "threads", cores); /* if that is absurd, 1 stays */
    TRY(check(dc_solver_set_number(task->solver, "profile", asked->profile)));
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        if (given->goes_to == TO_SOLVER) {
            TRY(check(dc_solver_set_text(task->solver, given->name, given->value)));
        }
    }
    return apply_constraints(asked, task);
}

void problem_free(problem *task)
{
    dc_solver_free(task->solver);
    dc_oracle_free(task->oracle);
    dc_reader_free(task->reader);
    free(task->costs);
}
