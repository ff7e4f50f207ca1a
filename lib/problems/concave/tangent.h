/* The tangent bound. It also fixes elements, offers solutions and suggests where to branch. */
#ifndef DC_PROBLEMS_CONCAVE_TANGENT_H
#define DC_PROBLEMS_CONCAVE_TANGENT_H

#include "node/node.h"

dc_status tangent_bound(node *at);

/* The same, but once a node, and not where a search by gains alone would be done sooner. */
dc_status tangent_bound_if_worthwhile(node *at);

/* Runs the bounder `lazy` on the nodes that the call above has passed over. */
dc_status tangent_leave_to_gains(node *at);

#endif
