/* The sizes and the lists of elements on the command line. */
#ifndef DCSOLVE_INPUT_CONSTRAINTS_H
#define DCSOLVE_INPUT_CONSTRAINTS_H

#include "common/errors.h"
#include "input/problem.h"

#include <dc/dc.h>

/* Also finds the existing sites, and the limits of a frontier. */
outcome apply_constraints(const arguments *asked, problem *posed);

/* Fails if the problem needs a limit on its sites, and has none. */
outcome require_limit(const arguments *asked);

#endif
