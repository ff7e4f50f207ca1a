/* The answers to further questions, in the report and in the JSON. */
#ifndef DCSOLVE_OUTPUT_FURTHER_ANSWERS_H
#define DCSOLVE_OUTPUT_FURTHER_ANSWERS_H

#include "answer/answer.h"

/* The summary's line on the existing sites, if there are any. */
void report_before(const answer *result);

void report_further_answers(const answer *result);
void json_further_answers(const answer *result);

#endif
