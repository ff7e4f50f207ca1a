/* Orbital branching (Ostrowski, Linderoth, Rossi and Smriglio, 2011) on cities that are copies of
   one another: the half of a split that lacks an element may lack all its mirror images too. */
#ifndef DC_PROBLEMS_TOUR_TWINS_H
#define DC_PROBLEMS_TOUR_TWINS_H

#include "problems/tour/tour.h"

/* Numbers the cities so that those with one number can be exchanged at this node. The array is
   valid until the next call, and null if there is nothing to exchange. It may pause. */
dc_status twins_classify(search_node *node, const int32_t **classes);

/* Null classes make each element only its own image. */
static inline bool is_image(const tour_oracle *tour, const int32_t *classes, int32_t element,
                            int32_t other)
{
    if (classes == NULL) {
        return element == other;
    }
    link_ends one = tour->ends[element];
    link_ends two = tour->ends[other];
    return (classes[one.from] == classes[two.from] && classes[one.to] == classes[two.to]) ||
           (tour->on_edges && classes[one.from] == classes[two.to] &&
            classes[one.to] == classes[two.from]);
}

#endif
