/* Khumawala's rules on any Hammer polynomial. */
#ifndef DC_LOCATION_PAPERS_KHUMAWALA_H
#define DC_LOCATION_PAPERS_KHUMAWALA_H

#include "problems/location/papers/hammer.h"

/* Applies both rules until neither fixes a site, and leaves `sums` true of the interval. A
   `reduced` polynomial may understate the cost of a set, but only down to a level above the best
   solution's. After a pause, call it again. */
dc_status khumawala_apply(search_node *node, const hammer *terms, hammer_sums *sums, bool reduced);

#endif
