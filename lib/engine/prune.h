/* The gate. A rule gives sets up only through these functions, each of which states what the rule
   must have proved. Figures are scores, and a bound includes its own rounding error. */
#ifndef DC_ENGINE_PRUNE_H
#define DC_ENGINE_PRUNE_H

#include "engine/accuracy.h"
#include "engine/claim.h"

/* No set of the interval scores above `bound`. May close the node; then the part should return. */
void node_bound(search_node *node, double bound);

/* Fixes a free element to `side`, as no set on its other side scores above `bound`, which is at
   most the cutoff. */
void node_fix_by_bound(search_node *node, int32_t element, int32_t side, double bound);

/* Fixes a free element to `side`, as flipping it that way keeps any set of the interval feasible
   and loses at most `loss`. A loss that is not negligible is a correction, and must be affordable.
 */
void node_fix_by_dominance(search_node *node, int32_t element, int32_t side, double loss);

/* The same, but a set may instead be no better than one that was offered, or than itself with other
   free elements put on that side. No set that was offered for this scores above `offered`. */
void node_fix_by_enumeration(search_node *node, int32_t element, int32_t side, double loss,
                             double offered);

/* Fixes free elements, each to its side, as putting them all there at once loses at most `loss` in
   any set of the interval. Does nothing if a constraint may object, or the loss is too much. */
void node_fix_together(search_node *node, const int32_t *elements, const int32_t *sides,
                       int32_t count, double loss);

/* Fixes a free element out, as any set of the interval does as well with `substitute` in its place.
   A set that has the substitute already, or if that is -1, does as well without the element; or
   with any other free one in its place, if it would be too small. */
void node_fix_by_exchange(search_node *node, int32_t element, int32_t substitute);

/* Fixes a free element to `side`, as `mirror` takes each set on its other side to a feasible one of
   the same score, which the search keeps, here or at another node. Only the watch calls `mirror`.
 */
void node_fix_by_symmetry(search_node *node, int32_t element, int32_t side, mirror_fn mirror,
                          const void *context);

/* Closes the node at its dual bound, however high. A family whose parts call it, as they cannot
   split the node, must set `too_coarse`. */
void node_close(search_node *node);

/* ---- Branching ---- */

/* For a brancher: splits the node on a free element, and searches the side `first` first. */
static inline void node_split_on(search_node *node, int32_t element, int32_t first)
{
    node->split = (split){.element = element, .first = first, .bound = {INFINITY, INFINITY}};
}

/* For a divider: splits the node on whether a detail has a value (DC_IN) or not. */
static inline void node_split_on_detail(search_node *node, int32_t detail, int32_t value,
                                        int32_t first)
{
    node_split_on(node, SPLIT_ON_DETAIL, first);
    node->split.detail = detail;
    node->split.value = value;
}

/* For a bounder: splits on an element, if the method's brancher is "suggested". */
static inline void node_suggest(search_node *node, int32_t element, int32_t first)
{
    node_split_on(node, element, first);
    node->suggested = true;
}

/* For a brancher: whether node->split holds a suggestion that can still be followed. */
static inline bool node_has_suggestion(const search_node *node)
{
    return node->suggested && (node->split.element == SPLIT_ON_SIZE ||
                               interval_is_free(node->interval, node->split.element));
}

/* No set on one side of the latest split or suggestion scores above `bound`. */
static inline void node_bound_child(search_node *node, int32_t side, double bound)
{
    node->split.bound[side] = bound;
    node->split.rule = node->part;
}

/* For the search: passes that claim through the gate, and returns the child's dual bound. */
double node_child_dual_bound(search_node *node, int32_t side);

#endif
