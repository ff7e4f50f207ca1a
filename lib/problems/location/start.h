/* Starts the ascent from a good solution, by complementary slackness: a client pays between its
   cheapest open site's cost and its second's, and what an open site's clients pay above their costs
   adds up to that site's price. */
#ifndef DC_LOCATION_START_H
#define DC_LOCATION_START_H

#include "problems/location/ascent.h"
#include "problems/location/interchange.h"

void start_from_solution(ascent *climb, const interchange *found, const dc_interval *root);

#endif
