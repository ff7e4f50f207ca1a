/* The lazy search's first look at a child. */
#ifndef DC_BOUND_LAZY_GLANCE_H
#define DC_BOUND_LAZY_GLANCE_H

#include "bound/lazy_frames.h"

/* Looks at the child that flips the top frame's first candidate, and has at most `flips` left. The
   cursor must be there. Either writes a bound that closes the child, or pushes its frame. */
dc_status lazy_glance(frames *own, node *at, int32_t flips, double *bound);

#endif
