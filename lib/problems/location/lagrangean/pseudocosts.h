/* Remembers how much each branching has raised the bound, for a unit of fraction removed
   (Benichou and others, 1971), and branches where that promises most. */
#ifndef DC_LOCATION_LAGRANGEAN_PSEUDOCOSTS_H
#define DC_LOCATION_LAGRANGEAN_PSEUDOCOSTS_H

#include "problems/location/lagrangean/warm_start.h"

/* Learns from a child's estimate what its parent's branching gained. */
dc_status pseudocosts_learn(search_node *node, const location_warm_start *parent, double estimate);

dc_status pseudocosts_branch(search_node *node);

#endif
