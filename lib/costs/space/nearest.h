/* Gives each client its nearest among some sites, by a tree over those sites. */
#ifndef DC_COSTS_SPACE_NEAREST_H
#define DC_COSTS_SPACE_NEAREST_H

#include "costs/space/geometry.h"

/* Writes the sites as the points of an open tree, which the caller then builds. */
void nearest_list_sites(const geometry *space, const int32_t *sites, int32_t count,
                        point_tree *open);

/* Writes the costs of the clients at the places from `begin` to before `end` of their tree. The
   tree of sites is not empty. `site_of` may be null; it gets the lowest of the cheapest sites. */
void nearest_assign(const geometry *space, const point_tree *open, int32_t begin, int32_t end,
                    int32_t *site_of, double *cost_of);

#endif
