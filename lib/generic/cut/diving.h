/* A heuristic that rounds the program's point one element at a time. */
#ifndef DC_GENERIC_CUT_DIVING_H
#define DC_GENERIC_CUT_DIVING_H

#include "generic/cut/program.h"

/* Starts from the program's point, which lies in the interval, and offers what it finds. It leaves
   the basis as it was, but not the results or the columns' bounds. It may pause. */
dc_status dive_from_point(cut_program *program, search_node *node, const dc_interval *interval);

#endif
