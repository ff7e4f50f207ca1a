/* Shortens the flows whose length does not count in the value. */
#ifndef DC_PLANNING_SHORTEN_H
#define DC_PLANNING_SHORTEN_H

#include "planning/loads.h"

/* The flows have their distances, and the territory has places and capacities. */
dc_status shorten_flows(const territory *area, const int32_t *sites, int32_t count,
                        allocation *made);

#endif
