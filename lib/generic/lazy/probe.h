/* The lazy search's first look at a child. */
#ifndef DC_GENERIC_LAZY_PROBE_H
#define DC_GENERIC_LAZY_PROBE_H

#include "generic/lazy/frames.h"

/* Looks at the child that flips the top frame's first candidate, and has at most `flips` left. The
   cursor must be there. Either writes a bound that closes the child, or pushes its frame. */
dc_status lazy_glance(frames *own, search_node *node, int32_t flips, double *bound);

#endif
