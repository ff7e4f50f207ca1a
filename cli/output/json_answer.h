/* The answer for programs. */
#ifndef DCSOLVE_OUTPUT_JSON_ANSWER_H
#define DCSOLVE_OUTPUT_JSON_ANSWER_H

#include "answer/answer.h"
#include "common/errors.h"

outcome print_json(const answer *result);

#endif
