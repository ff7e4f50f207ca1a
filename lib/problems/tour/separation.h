/* Finds sets of cities that a fractional tour crosses less than twice. */
#ifndef DC_PROBLEMS_TOUR_SEPARATION_H
#define DC_PROBLEMS_TOUR_SEPARATION_H

#include "problems/tour/tour.h"

/* Cities are merged into groups, each named after one of its cities. */
typedef struct cut_finder {
    int32_t n;
    double *between;    /* n by n: the flow between two groups, in both directions */
    double *attachment; /* by group: its flow to those that are ordered before it */
    int32_t *group_of;
    int32_t *groups;
    int32_t group_count;
    bool *sets; /* what was found: n flags a set, for at most half of the cities */
    int32_t set_count;
} cut_finder;

/* The caller checks the arena. */
void cut_finder_allocate(cut_finder *finder, arena *memory, int32_t cities);

/* The shares must give each city its degree. If any set is violated, at least one is found. It may
   pause. */
dc_status find_violated_cuts(cut_finder *finder, search_node *node, const int32_t *elements,
                             const double *shares, int32_t count);

#endif
