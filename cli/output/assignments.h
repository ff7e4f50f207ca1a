/* The file of --assignments. */
#ifndef DCSOLVE_OUTPUT_ASSIGNMENTS_H
#define DCSOLVE_OUTPUT_ASSIGNMENTS_H

#include "answer/answer.h"

#include <stdio.h>

/* The answer has a plan. */
void write_assignments(FILE *file, const answer *result);

#endif
