/* What the heuristics share: weighing additions, and keeping to the constraints while they move. */
#ifndef DC_GENERIC_HEURISTIC_MOVES_H
#define DC_GENERIC_HEURISTIC_MOVES_H

#include "engine/part.h"
#include "oracle/cursor.h"

/* Polls, then writes the gains of at most `batch_size` outside candidates. If the cursor's `score`
   is -INFINITY there are no gains, and it writes the scores of the larger sets instead. */
dc_status weigh_additions(search_node *node, set_cursor *set, double score,
                          const int32_t *candidates, int32_t count, double *figures);

static inline int32_t batch_size(const set_cursor *set, double score)
{
    return score > -INFINITY ? set->add_batch : 1;
}

/* Moves a cursor to the larger end of an interval, with polls on the way. */
dc_status move_to_top(search_node *node, set_cursor *set, const dc_interval *interval);

/* Sets each row's trial_sum to that of the cursor's set, and counts the rows that it breaks. */
int32_t load_rows(const constraint_list *list, const set_cursor *set);

/* How the number of broken rows would change if the loaded set gained an element. */
int32_t change_in_broken_rows(const constraint_list *list, int32_t element);

/* Whether the element would move some broken row of the loaded set toward its range. */
bool helps_broken_row(const constraint_list *list, int32_t element);

/* Fixes a free element and all that the rows then imply. If that plainly leaves no feasible set, it
   undoes this and returns false. `scratch` has room for a figure an element. */
bool dive_fix(dc_interval *path, int32_t element, int32_t side, double *scratch);

/* Whether a part starts afresh; if not, it is carrying on. `number` is the part's own note. */
static inline bool starts_afresh(const search_node *node, int64_t *number)
{
    bool fresh = !node->resumed || *number != node->number;
    *number = node->number;
    return fresh;
}

#endif
