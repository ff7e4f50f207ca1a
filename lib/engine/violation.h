/* What a search does when a host's function turns out not to be submodular, or a host's bound not
   to hold. The size of the violation, relative to the scores, decides:

     up to 1e-9                           rounding: nothing happens
     up to `noise`, in single precision   rounding: the proof stands, with a note
     up to `noise`, beyond that           the search goes on, but proves nothing
     beyond `noise`                       a heuristic goes on likewise, and an exact search fails */
#ifndef DC_ENGINE_VIOLATION_H
#define DC_ENGINE_VIOLATION_H

#include "engine/node.h"
#include "oracle/cursor.h"

/* The relative size above which a violation would be news. */
double violation_threshold(const search_node *node);

/* Whether to call node_refute. `size` is that of the scores behind the gains. */
static inline bool node_gain_grew(const search_node *node, double smaller_gain, double larger_gain,
                                  double size)
{
    return node->oracle->declared_submodular && larger_gain > smaller_gain &&
           gain_grew(node->oracle, smaller_gain, larger_gain, size, violation_threshold(node));
}

/* Records that a gain grew. Returns DC_ERROR_NOT_SUBMODULAR if the part must stop. */
dc_status node_refute(search_node *node, const witness *found, double size);

/* Records that a score beat a bound on it, if that is more than rounding. */
void node_check_bound(search_node *node, double bound, double score, double size);

/* Keeps the best feasible set among those whose gains these are, to be held to the search's bound.
   It is no incumbent, as a heuristic's answer is to be its own. */
void node_note_neighbours(search_node *node, const set_cursor *cursor, const int32_t *candidates,
                          int32_t count, const double *gains);

/* Sets the message for a violation beyond `noise`, and returns DC_ERROR_NOT_SUBMODULAR. */
dc_status violation_failure(const violation *seen);

/* Keeps the graver of two records in `kept`. */
void violation_merge(violation *kept, violation *other);

#endif
