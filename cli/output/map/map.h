/* The file of --plot. */
#ifndef DCSOLVE_OUTPUT_MAP_MAP_H
#define DCSOLVE_OUTPUT_MAP_MAP_H

#include "answer/answer.h"

#include <stdio.h>

/* The answer has a plan with coordinates. */
void write_map(FILE *file, const answer *result);

#endif
