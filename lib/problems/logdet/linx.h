/* The linx bounder. It also fixes elements, offers solutions and suggests where to branch. */
#ifndef DC_PROBLEMS_LOGDET_LINX_H
#define DC_PROBLEMS_LOGDET_LINX_H

#include "engine/part.h"

size_t linx_warm_start_size(int32_t n);

/* Leaves alone an interval whose T has more than tuning.linx_most_elements. */
dc_status linx_bound(search_node *node);

#endif
