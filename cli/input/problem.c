/* Turns the command line into a solver that is ready to run. */
#include "input/problem.h"

#include "common/files.h"
#include "input/constraints.h"
#include "input/costs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static outcome read_standard_input(problem *posed)
{
    char *bytes = NULL;
    size_t size = 0;
    outcome status = read_all(stdin, posed->name, &bytes, &size);
    if (status == SUCCESS) {
        status = check(
            dc_reader_read_bytes(posed->reader, bytes, (int64_t)size, posed->name, &posed->oracle));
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

/* The reader takes several files as one text, with a path a line. */
static outcome set_files(const arguments *asked, const char *name, dc_reader *reader)
{
    size_t size = 1;
    for (int32_t i = 0; i < asked->setting_count; i++) {
        size += strlen(asked->settings[i].value) + 1;
    }
    char *paths = allocate(size, 1);
    size_t length = 0;
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        if (strcmp(given->name, name) == 0) {
            length += (size_t)snprintf(paths + length, size - length, "%s%s",
                                       length > 0 ? "\n" : "", given->value);
        }
    }
    outcome status = check(dc_reader_set_text(reader, name, paths));
    free(paths);
    return status;
}

static outcome read_problem(const arguments *asked, problem *posed)
{
    TRY(check(dc_reader_create(&posed->reader)));
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        if (lists_files(given)) {
            TRY(set_files(asked, given->name, posed->reader));
        } else if (given->goes_to == TO_READER) {
            TRY(check(dc_reader_set_text(posed->reader, given->name, given->value)));
        }
    }
    if (strcmp(asked->path, "-") == 0) {
        posed->name = "standard input";
        return read_standard_input(posed);
    }
    posed->name = asked->path;
    return check(dc_reader_read_file(posed->reader, asked->path, &posed->oracle));
}

static outcome read_budget(const arguments *asked, problem *posed)
{
    posed->budget = asked->budget.last;
    posed->costs = allocate((size_t)dc_oracle_size(posed->oracle), sizeof *posed->costs);
    return read_costs(asked->costs, posed->reader, posed->oracle, posed->costs);
}

outcome problem_load(const arguments *asked, problem *posed)
{
    TRY(rehearse_options(asked));
    /* Both speak, so that one run names all the flags that are missing. */
    outcome reading = read_problem(asked, posed);
    outcome limit = require_limit(asked);
    TRY(reading);
    TRY(limit);
    if (asked->costs != NULL) {
        TRY(read_budget(asked, posed));
    }
    TRY(check(dc_solver_create(posed->oracle, &posed->solver)));
    double cores = (double)sysconf(_SC_NPROCESSORS_ONLN);
    (void)dc_solver_set_number(posed->solver, "threads", cores); /* if that is absurd, 1 stays */
    TRY(check(dc_solver_set_number(posed->solver, "profile", asked->profile)));
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        if (given->goes_to == TO_SOLVER) {
            TRY(check(dc_solver_set_text(posed->solver, given->name, given->value)));
        }
    }
    TRY(check(dc_solver_get_number(posed->solver, "time_limit", &posed->time_limit)));
    TRY(apply_constraints(asked, posed));
    return asked->costs != NULL
               ? check(dc_solver_add_budget(posed->solver, posed->costs, posed->budget))
               : SUCCESS;
}

void problem_free(problem *posed)
{
    dc_solver_free(posed->solver);
    dc_oracle_free(posed->oracle);
    dc_reader_free(posed->reader);
    free(posed->costs);
    free(posed->limits);
    free(posed->existing);
}
