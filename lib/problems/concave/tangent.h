/* The tangent bound. It also fixes elements, offers solutions and suggests where to branch. */
#ifndef DC_PROBLEMS_CONCAVE_TANGENT_H
#define DC_PROBLEMS_CONCAVE_TANGENT_H

#include "engine/part.h"

dc_status tangent_bound(search_node *node);

#endif
