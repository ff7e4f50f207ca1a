/* The answer for people. */
#ifndef DCSOLVE_OUTPUT_REPORT_H
#define DCSOLVE_OUTPUT_REPORT_H

#include "answer/answer.h"
#include "common/errors.h"

outcome print_report(const answer *result);

#endif
