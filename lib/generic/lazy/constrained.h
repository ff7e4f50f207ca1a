/* The lazy search's bound for an interval with linear rows. */
#ifndef DC_GENERIC_LAZY_CONSTRAINED_H
#define DC_GENERIC_LAZY_CONSTRAINED_H

#include "generic/lazy/frames.h"

/* Works on the top frame. Stops early, without setting `finished`, if it fixes an element. */
dc_status lazy_bound_with_rows(frames *own, search_node *node, bool *finished);

#endif
