/* Inner searches. Some bounds are so cheap that a node of the main search would cost far more than
   they do. A part with the role PART_SUBSEARCH therefore searches the subtree of a child by itself,
   on compact data of its own, and the engine decides for how long:

       while the node is open:
           take the part's most promising child
           if the budget lets the part search it to the end, fix its element by the bound found
           otherwise hand it back: the node is split there, and the child becomes a node

   What is handed back is an interval like any other, for threads, jobs and checkpoints. */
#ifndef DC_ENGINE_SUBSEARCH_H
#define DC_ENGINE_SUBSEARCH_H

#include "core/tuning.h"
#include "engine/part.h"

/* The sets of the node that have `element` on `side`. */
typedef struct subtree {
    int32_t element;
    int32_t side;
    double bound;  /* on those sets; it starts as INFINITY */
    bool searched; /* to the end, so the part has dropped the element from its own data */

    /* The budget, in the simple operations of YIELD_AFTER. */
    int64_t most_work; /* the part may lower it, to 0 for a child that looks too large */
    int64_t work;
    int64_t branch_start; /* the work at which the search entered the child's latest child */
} subtree;

/* Both may pause, and bound or close the node. */
typedef struct subsearch_ops {
    /* Writes the next child's element and side. Leaves the element at -1 if there is none. */
    dc_status (*choose)(void *state, search_node *node, subtree *child);

    /* Searches the child while subtree_visit allows. */
    dc_status (*search)(void *state, search_node *node, subtree *child);
} subsearch_ops;

/* Ends with the node closed, with a suggested split, or with no child left. It may pause. */
dc_status subsearch_run(search_node *node, const subsearch_ops *ops, void *state);

/* Counts an inner node, at depth 1 for the child itself. Returns whether the search may go on.
   Giving up wastes the work so far, so it happens early: as soon as one branch of the child proves
   large. The first branch is mostly the largest. */
static inline bool subtree_visit(search_node *node, subtree *child, int32_t depth, int64_t work)
{
    node->counts[COUNT_INNER_NODES]++;
    child->work += work;
    child->branch_start = depth <= 2 ? child->work : child->branch_start;
    return child->work <= child->most_work &&
           child->work - child->branch_start <= tuning.inner_branch_work;
}

#endif
