/* The sizes and the lists of elements on the command line. */
#ifndef DCSOLVE_INPUT_CONSTRAINTS_H
#define DCSOLVE_INPUT_CONSTRAINTS_H

#include "common/errors.h"
#include "input/arguments.h"

#include <dc/dc.h>

outcome apply_constraints(const arguments *asked, const dc_oracle *oracle, dc_solver *solver);

#endif
