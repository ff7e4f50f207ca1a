/* The answers to the questions that follow the first: frontier, what-if and alternatives. */
#ifndef DCSOLVE_ANSWER_QUESTIONS_H
#define DCSOLVE_ANSWER_QUESTIONS_H

#include "common/errors.h"
#include "input/problem.h"

#include <stdbool.h>

typedef enum question {
    FRONTIER,
    WHAT_IF,
    ALTERNATIVES,
    QUESTION_COUNT
} question;

typedef struct further_answer {
    double subject; /* the size or budget, the reversed element, or the rank from 1 */
    int32_t state;
    double value;
    double bound;
    double margin;
    int32_t *solution; /* null if there is none */
    int32_t count;
    int32_t *assignment; /* of that solution, under single sourcing */
} further_answer;

typedef struct answer_list {
    bool asked;
    int32_t state;
    int32_t count;
    further_answer *answers; /* null if the question needs a solution, and there is none */
} answer_list;

/* Null if the question needs a solution and there is none. */
outcome question_create(const arguments *asked, const problem *posed, question kind,
                        dc_study **out);

/* The caller frees the list, whatever the outcome. */
outcome question_collect(const problem *posed, question kind, const dc_study *study,
                         answer_list *list);
void answer_list_free(answer_list *list);

bool question_is_asked(const arguments *asked, const problem *posed, question kind);

#endif
