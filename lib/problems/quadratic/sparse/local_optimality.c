/* A tolerance is the most that an element can gain in any set of the interval. */

#include "numeric/reals.h"
#include "problems/quadratic/sparse/sparse.h"

static bool may_always_drop(const search_node *node, int32_t element)
{
    const dc_interval *root = node->root;
    return !node->alone && interval_is_free(root, element) &&
           root->now.in_count >= root->now.at_least &&
           constraints_first_entry(&root->constraints, element) < 0;
}

static double highest_gain_of(const search_node *node, const quadratic_view *view, int32_t element)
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
    double degree = (double)(pairs->starts[element + 1] - pairs->starts[element]);
    return most + view->error + rounding_error(degree + 2, problem->magnitude + node->corrections);
}

double vertex_highest_gain(const search_node *node, const free_graph *graph, int32_t vertex)
{
    /* At least 0, so that no positive pair, which is counted in it, is barred. */
    return greater(highest_gain_of(node, graph->view, graph->view->elements[vertex]), 0);
}

/* Excludes the free elements that a member of S does not tolerate. */
static dc_status fix_by_local_optimality(search_node *node)
{
    view_pass *pass = NULL;
    TRY(quadratic_pass_of(node, &pass));
    const compressed_matrix *pairs = &quadratic_of(node)->pairs;
    for (; pass->next < node->interval->now.in_count; pass->next++) {
        TRY(poll_every(node, pass->next, LINES_A_POLL));
        int32_t member = node->interval->order[pass->next];
        double highest_gain = highest_gain_of(node, pass->view, member);
        if (highest_gain < 0) {
            node_bound(node, -INFINITY);
            break;
        }
        for (int64_t entry = pairs->starts[member]; entry < pairs->starts[member + 1]; entry++) {
            int32_t other = pairs->indices[entry];
            if (-pairs->values[entry] > highest_gain && interval_is_free(node->interval, other)) {
                node_fix_by_bound(node, other, DC_OUT, -INFINITY);
            }
        }
    }
    pass->working_at = 0;
    return DC_OK;
}

const part local_optimality_part = {
    .name = "tolerance", .role = PART_BOUNDER, .run = fix_by_local_optimality};
