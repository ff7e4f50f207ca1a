/* The search by gains for location, and the choice between it and the Lagrangean search. */
#ifndef DC_LOCATION_FEW_PICKS_FEW_PICKS_H
#define DC_LOCATION_FEW_PICKS_FEW_PICKS_H

#include "engine/part.h"

extern const part few_picks_part;
extern const part handover_part;

/* Whether the search can work on a gain table. If not, it is left to `lazy`. */
bool few_picks_suits(const search_node *node, const dc_interval *interval);

/* Estimates the work of searching the root, in cells of its table; INFINITY while it cannot tell.
   All calls together spend at most `allowance`, and none refines an estimate above `hopeless`. */
dc_status few_picks_forecast(search_node *node, int64_t allowance, double hopeless, double *work);

#endif
