/* What the solver found, and how its kind of problem is shown. */
#ifndef DCSOLVE_ANSWER_ANSWER_H
#define DCSOLVE_ANSWER_ANSWER_H

#include "answer/plan.h"
#include "answer/questions.h"
#include "common/errors.h"
#include "input/problem.h"

#include <dc/dc.h>

#include <stdbool.h>

typedef struct answer answer;

/* What one kind of problem adds to the output. */
typedef struct presenter {
    const char *kind;                          /* as dc_oracle_kind gives it */
    outcome (*arrange)(answer *result);        /* completes a solution; may be null */
    void (*describe)(const dc_oracle *oracle); /* the problem, in a few words */
    const char *value_heading;                 /* what the report calls a solution's value */
    outcome (*value)(const answer *result);    /* or else the report's lines for that */
    outcome (*solution)(const answer *result); /* the report's end, if there is a solution */
    outcome (*json)(const answer *result);     /* further members of the object; may be null */
} presenter;

struct answer {
    const problem *posed;
    const presenter *show;
    int32_t state;
    double value;
    double bound;
    double gap;
    double nodes;
    double seconds;
    int32_t *solution; /* null if there is none */
    int32_t count;
    bool numbered; /* the solution is not of elements, but of things that count from 1 */
    double spent;  /* of the budget; NaN without one, or without a solution */
    plan *plan;    /* null without a solution, or without clients */

    int32_t *chosen; /* the solution's elements, however it is shown */
    int32_t chosen_count;
    int32_t *assignment;   /* the solver's, under single sourcing */
    further_answer before; /* the existing sites alone; it does not list them */
    char shortfall[640];   /* with capacities, why that has no value; or "" */
    answer_list further[QUESTION_COUNT];
    char overload[320]; /* a note on the capacities that the plan exceeds, or "" */
};

/* The caller frees the answer, whatever the outcome. */
outcome answer_collect(const problem *posed, const presenter *show, answer *result);
void answer_free(answer *result);

/* The solver's notes and then the answer's own; null after the last. */
const char *answer_note(const answer *result, int32_t index);

/* The `arrange` of a problem that has clients. */
outcome answer_add_plan(answer *result);

#endif
