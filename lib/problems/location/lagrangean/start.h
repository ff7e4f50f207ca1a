/* Starts the ascent from a good solution, by complementary slackness: a client pays between its
   cheapest open site's cost and its second's, and what an open site's clients pay above their costs
   adds up to that site's price. */
#ifndef DC_LOCATION_LAGRANGEAN_START_H
#define DC_LOCATION_LAGRANGEAN_START_H

#include "problems/location/heuristics/interchange.h"
#include "problems/location/lagrangean/ascent.h"

void start_from_solution(ascent *climb, const interchange *found, const dc_interval *root);

#endif
