/* What the heuristics share: weighing additions, and keeping to the constraints while they move. */
#ifndef DC_GENERIC_HEURISTIC_MOVES_H
#define DC_GENERIC_HEURISTIC_MOVES_H

#include "engine/part.h"
#include "oracle/cursor.h"

/* Yields, then writes the gains of at most `batch_size` outside candidates. If the cursor's `score`
   is -INFINITY there are no gains, and it writes the scores of the larger sets instead. */
dc_status weigh_additions(search_node *node, set_cursor *set, double score,
                          const int32_t *candidates, int32_t count, double *figures);

static inline int32_t batch_size(const set_cursor *set, double score)
{
    return score > -INFINITY ? set->add_batch : 1;
}

/* Moves a cursor to T, the larger end of the node's interval. It may pause. */
dc_status move_to_top(search_node *node, set_cursor *set);

/* Sets each constraint's trial_sum to its activity at the cursor's set, and counts the broken. */
int32_t load_activities(const constraint_list *list, const set_cursor *set);

/* How the number of broken constraints would change if the loaded set gained an element. */
int32_t change_in_broken(const constraint_list *list, int32_t element);

/* Whether the element would move some broken constraint of the loaded set toward its range. */
bool helps_broken_constraint(const constraint_list *list, int32_t element);

/* Fixes a free element and all that the constraints then imply. If that plainly leaves no feasible
   set, it undoes this and returns false. `scratch` has room for a figure an element. */
bool fix_if_feasible(dc_interval *interval, int32_t element, int32_t side, double *scratch);

#endif
