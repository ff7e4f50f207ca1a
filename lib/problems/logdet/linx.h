/* The linx bounder. It also fixes elements, offers solutions and suggests where to branch. */
#ifndef DC_PROBLEMS_LOGDET_LINX_H
#define DC_PROBLEMS_LOGDET_LINX_H

#include "engine/part.h"

/* The bounder leaves alone an interval whose top has more elements, as one step would take longer
   than a pause may. */
enum {
    LINX_MOST_ELEMENTS = 320
};

size_t linx_warm_start_size(int32_t n);
dc_status linx_bound(search_node *node);

#endif
