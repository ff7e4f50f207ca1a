/* The tuned bounder. */
#ifndef DC_LOCATION_LAGRANGEAN_LAGRANGEAN_H
#define DC_LOCATION_LAGRANGEAN_LAGRANGEAN_H

#include "problems/location/lagrangean/relaxation.h"

dc_status lagrangean_bound(search_node *node);

/* The relaxation of this node; if it has to be solved first, the node stays as it is. */
dc_status lagrangean_for_branching(search_node *node, const relaxation **out);

#endif
