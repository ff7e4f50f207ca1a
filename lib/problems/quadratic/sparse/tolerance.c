/* A tolerance is the most that an element can gain in any set of the interval. */
#include "problems/quadratic/sparse/tolerance.h"

#include "numeric/reals.h"
#include "problems/quadratic/sparse/sparse.h"

static bool may_always_drop(const node *at, int32_t element)
{
    const dc_interval *root = at->root;
    return !at->alone && interval_is_free(root, element) &&
           root->now.in_count >= root->now.at_least && rows_first_entry(&root->rows, element) < 0;
}

static double tolerance_of(const node *at, const quadratic_view *view, int32_t element)
{
    if (!may_always_drop(at, element)) {
        return INFINITY;
    }
    const quadratic *problem = quadratic_of(at);
    const compressed_matrix *pairs = &problem->pairs;
    double most = view->gains[element] + at->corrections;
    if (at->oracle->arbitrary) {
        for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
            most +=
                view->place_of[pairs->indices[entry]] >= 0 ? greater(pairs->values[entry], 0) : 0;
        }
    }
    double degree = (double)(pairs->starts[element + 1] - pairs->starts[element]);
    return most + view->error + rounding_error(degree + 2, problem->magnitude + at->corrections);
}

double vertex_tolerance(const node *at, const free_graph *graph, int32_t vertex)
{
    /* At least 0, so that no positive pair, which is counted in it, is barred. */
    return greater(tolerance_of(at, graph->view, graph->view->elements[vertex]), 0);
}

/* Excludes the free elements that a member of S does not tolerate. */
static dc_status exclude_intolerable(node *at)
{
    view_pass *pass = NULL;
    TRY(quadratic_pass_of(at, &pass));
    const compressed_matrix *pairs = &quadratic_of(at)->pairs;
    for (; pass->next < at->interval->now.in_count; pass->next++) {
        TRY(poll_every(at, pass->next, LINES_A_POLL));
        int32_t member = at->interval->order[pass->next];
        double tolerance = tolerance_of(at, pass->view, member);
        if (tolerance < 0) {
            node_bound(at, -INFINITY);
            break;
        }
        for (int64_t entry = pairs->starts[member]; entry < pairs->starts[member + 1]; entry++) {
            int32_t other = pairs->indices[entry];
            if (-pairs->values[entry] > tolerance && interval_is_free(at->interval, other)) {
                node_fix_by_bound(at, other, DC_OUT, -INFINITY);
            }
        }
    }
    pass->working_at = 0;
    return DC_OK;
}

const part tolerance_part = {.name = "tolerance", .role = PART_BOUNDER, .run = exclude_intolerable};
