/* The costs of a budget. */
#ifndef DCSOLVE_INPUT_COSTS_H
#define DCSOLVE_INPUT_COSTS_H

#include "common/errors.h"

#include <dc/dc.h>

/* Writes a cost for each element. `given` is the value of --costs. The oracle may get notes,
   so this comes before the solver is made. */
outcome read_costs(const char *given, dc_reader *reader, dc_oracle *oracle, double *costs);

#endif
