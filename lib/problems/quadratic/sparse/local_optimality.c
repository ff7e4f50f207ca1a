/* Gives up the sets that are plainly no local optimum, as they would gain by dropping a member.

   Proof. Let f* be the whole problem's optimum, and c the node's corrections. The search is right
   as long as one open interval holds a set X with f(X) + c >= f* (engine/accuracy.h). Let v be a
   member of X that every feasible set may drop. Then f(X - v) <= f*, so

       f(X) - f(X - v) >= -c.

   The left side is at most g(v), the gain of v with S and with all its positive free pairs. If X
   also holds a free u whose pair with v is negative, it is at most g(v) + pair(u, v). So X holds no
   v with g(v) + c < 0, and no u and v with -pair(u, v) > g(v) + c.

   Limits. The sets given up pass the gate with a bound of minus infinity, as if they were
   infeasible. That is false of their scores, and the better set X - v may lie in another interval.
   - A node's dual bound then covers only the sets within c of f*. Only the highest dual bound of
   the whole search is a true bound, so a part that a host applies alone does not use the rule.
   - The search keeps an optimum, but not the runners-up: the watch may report a followed set that
   is not optimal as cut off.
   - v must be free in the root and in no constraint, and the root's forced elements must reach its
     least size. */
#include "problems/quadratic/sparse/sparse.h"

static bool may_always_drop(const search_node *node, int32_t element)
{
    const dc_interval *root = node->root;
    return !node->alone && interval_is_free(root, element) &&
           root->now.in_count >= root->now.at_least &&
           constraints_first_entry(&root->constraints, element) < 0;
}

/* g(v) + c, rounded up. */
double highest_gain_of(const search_node *node, const quadratic_view *view, int32_t element)
{
    if (!may_always_drop(node, element)) {
        return INFINITY;
    }
    const quadratic *problem = quadratic_of(node);
    const compressed_matrix *pairs = &problem->pairs;
    double most = view->gains[element] + node->corrections;
    if (node->oracle->not_submodular) {
        for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
            most +=
                view->place_of[pairs->indices[entry]] >= 0 ? greater(pairs->values[entry], 0) : 0;
        }
    }
    double steps = matrix_line_length(pairs, element) + 2;
    return most + view->error + rounding_error(steps, problem->magnitude + node->corrections);
}

static void test_member(search_node *node, const quadratic_view *view, int32_t member)
{
    const compressed_matrix *pairs = &quadratic_of(node)->pairs;
    double highest_gain = highest_gain_of(node, view, member);
    if (highest_gain < 0) {
        node_bound(node, -INFINITY);
        return;
    }
    for (int64_t entry = pairs->starts[member]; entry < pairs->starts[member + 1]; entry++) {
        int32_t other = pairs->indices[entry];
        if (-pairs->values[entry] > highest_gain && interval_is_free(node->interval, other)) {
            node_fix_by_bound(node, other, DC_OUT, -INFINITY);
        }
    }
}

static dc_status fix_by_local_optimality(search_node *node)
{
    const dc_interval *interval = node->interval;
    const quadratic_view *view = NULL;
    int32_t place = 0;
    TASK (node, view, place) {
        AWAIT(quadratic_view_of(node, &view));
        for (place = 0; place < interval->now.in_count && !node->closed; place++) {
            YIELD_AFTER(node, quadratic_line_cost(node, interval->order[place]));
            test_member(node, view, interval->order[place]);
        }
    }
    return DC_OK;
}

const part local_optimality_part = {
    .name = "local-optimality", .role = PART_BOUNDER, .run = fix_by_local_optimality};
