/* Multipliers that a good solution suggests, by complementary slackness: a client pays between its
   cheapest open site's cost and its second's, and what an open site's clients pay above their
   costs adds up to that site's price. Like all multipliers, they count from the least cost. */
#ifndef DC_LOCATION_MULTIPLIERS_H
#define DC_LOCATION_MULTIPLIERS_H

#include "problems/location/interchange.h"

/* Shares each site's price among its clients by what they would lose without it. */
void multipliers_derive(const interchange *found, const dc_interval *root, double *multipliers);

/* Moves multipliers to the nearest that agree with the solution. If they were nearly optimal and
   the relaxation has no gap, the result proves the solution optimal to the last digits, which
   steps along subgradients rarely do. */
void multipliers_snap(interchange *found, const dc_interval *interval, const double *near,
                      double *multipliers);

#endif
