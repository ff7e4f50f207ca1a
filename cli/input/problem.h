/* The problem that the command line poses, and its solver. */
#ifndef DCSOLVE_INPUT_PROBLEM_H
#define DCSOLVE_INPUT_PROBLEM_H

#include "common/errors.h"
#include "input/arguments.h"

#include <dc/dc.h>

typedef struct problem {
    const char *name;
    dc_reader *reader;
    dc_oracle *oracle;
    dc_solver *solver;
    double *costs; /* null without a budget */
    double budget; /* the largest */
    double time_limit;

    double *limits; /* the sizes or budgets of a frontier */
    int32_t limit_count;
    bool limits_are_budgets;

    int32_t *existing;
    int32_t existing_count;
} problem;

/* Reads the file, and makes a solver with the options and constraints that were asked for. */
outcome problem_load(const arguments *asked, problem *posed);
void problem_free(problem *posed);

#endif
