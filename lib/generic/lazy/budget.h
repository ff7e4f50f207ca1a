/* The inner search of `lazy` under one budget. */
#ifndef DC_GENERIC_LAZY_BUDGET_H
#define DC_GENERIC_LAZY_BUDGET_H

#include "generic/lazy/frames.h"

/* Whether the only constraint is a budget, which binds before a size does, and the free
   elements are few enough. The interval is the node's or the root. */
bool budget_search_suits(const search_node *node, const dc_interval *interval);

/* Searches a node that suits, whose top frame has a finite gain for each free element. */
dc_status budget_search_run(lazy_frames *frames, search_node *node);

/* Estimates the work of searching a root that suits and whose least set has a value, as a number of
   gains; INFINITY while it cannot tell. All calls together spend about `allowance` at most, and
   none refines an estimate above `hopeless`. It may pause, and offer solutions. */
dc_status budget_search_forecast(search_node *node, double allowance, double hopeless,
                                 double *gains);

#endif
