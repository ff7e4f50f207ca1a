/* The files that the command line asks for. */
#ifndef DCSOLVE_OUTPUT_OUTPUTS_H
#define DCSOLVE_OUTPUT_OUTPUTS_H

#include "answer/answer.h"
#include "common/errors.h"
#include "input/arguments.h"

#include <dc/dc.h>

/* These two fail before the work is done, if a file that was asked for could not be written. */
outcome outputs_check_paths(const arguments *asked);
outcome outputs_check_problem(const arguments *asked, const dc_oracle *oracle);

outcome outputs_write(const arguments *asked, const answer *result);

#endif
