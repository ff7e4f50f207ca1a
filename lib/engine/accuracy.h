/* The error budget: how much a node may give up under the accuracy that was asked for.

   It is Theorem 4 of Goldengorin, Sierksma, Tijssen and Tso (1999) without recursion. An interval
   stands for its own sets, and for those that correcting rules gave up on the way to it. The best
   of those beats the interval's best by at most `corrections`. So

       dual bound = a bound on the interval + corrections

   holds for them all, and the node closes once its dual bound is within the accuracy of the best
   solution. The cutoff is the highest bound for which that happens. */
#ifndef DC_ENGINE_ACCURACY_H
#define DC_ENGINE_ACCURACY_H

#include "engine/node.h"

/* Call it after the best score, the corrections or an accuracy has changed. */
void node_update_cutoff(search_node *node);

/* The highest score that is possible up to a figure. */
double node_round_down(const search_node *node, double figure);

/* The dual bound that a bound on the interval, or on a piece of it, gives. */
double node_dual_bound_from(const search_node *node, double bound);

/* Whether a dual bound is low enough to close what it covers. */
bool node_within_accuracy(const search_node *node, double dual_bound);

/* Whether the present accuracy allows the corrections of an interval with this dual bound. */
bool node_allows_corrections(const search_node *node, double dual_bound, double corrections);

/* Whether a dual bound is above the best score by no more than the tolerance. */
bool node_proves_optimal(const search_node *node, double dual_bound);

/* The largest correction that the accuracy still allows. */
double node_affordable_loss(const search_node *node);

/* The largest loss that is mere rounding: any accuracy, even 0, affords it. */
double node_negligible_loss(const search_node *node);

/* How small an error is too small to matter. */
double node_tolerance(const search_node *node);

#endif
