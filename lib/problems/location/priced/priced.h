/* The root's bound and first solutions for location among many points. */
#ifndef DC_LOCATION_PRICED_PRICED_H
#define DC_LOCATION_PRICED_PRICED_H

#include "engine/method.h"

extern const part priced_part;

/* For a method's `when`. */
bool is_root_among_many_points(const struct search_node *node);

#endif
