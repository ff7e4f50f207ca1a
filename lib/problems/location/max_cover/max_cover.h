/* The root of a maximal cover among indexed points, in time and memory that hardly depend on the
   number of pairs within the radius. */
#ifndef DC_LOCATION_MAX_COVER_MAX_COVER_H
#define DC_LOCATION_MAX_COVER_MAX_COVER_H

#include "engine/part.h"

extern const part max_cover_part;

/* The part knows no limit but the size, so it is of no use where only constraints bind. */
bool is_root_of_wide_max_cover(const search_node *node);

#endif
