/* Selection by quickselect, on a negated copy. */
#include "dual/selection.h"

selection select_best(const double *reduced, int32_t count, int32_t fewest, int32_t most,
                      double *scratch)
{
    int32_t positive = 0;
    for (int32_t place = 0; place < count; place++) {
        scratch[place] = -reduced[place];
        positive += reduced[place] > 0;
    }
    int32_t taken = selection_size(positive, fewest, most);
    double weakest_taken = taken > 0 ? -select_least(scratch, count, taken, 0) : INFINITY;
    double best_left = -INFINITY;
    for (int32_t i = taken; i < count; i++) {
        best_left = greater(best_left, -scratch[i]);
    }
    selection best = selection_of(taken, fewest, most, weakest_taken, best_left);
    for (int32_t i = 0; i < taken; i++) {
        best.sum -= scratch[i];
        best.magnitude += fabs(scratch[i]);
    }
    return best;
}

void fix_by_reduced_cost(search_node *node, const selection *best, double bound,
                         const int32_t *elements, const double *reduced, int32_t count)
{
    for (int32_t place = 0; place < count; place++) {
        double if_taken = penalty_if_taken(best, reduced[place]);
        double if_left = penalty_if_left(best, reduced[place]);
        double penalty = greater(if_taken, if_left) * PENALTY_SHARE;
        if (penalty > 0 && bound - penalty <= node->cutoff) {
            node_fix_by_bound(node, elements[place], if_taken > if_left ? DC_OUT : DC_IN,
                              bound - penalty);
        }
    }
}
