/* The file of --tour. */
#ifndef DCSOLVE_OUTPUT_TOUR_FILE_H
#define DCSOLVE_OUTPUT_TOUR_FILE_H

#include "answer/answer.h"

#include <stdio.h>

void write_tour(FILE *file, const answer *result);

#endif
