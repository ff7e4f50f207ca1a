/* Rules that take time linear in the pairs, and hold for any signs and constraints. */
#include "core/sets.h"
#include "problems/quadratic/quadratic.h"

/* For the watch. The non-members are listed behind the members, and then moved to the front. */
static void complement(const search_node *node, const void *context, int32_t element, solution *set)
{
    (void)context;
    (void)element;
    sort_items(set->items, set->count);
    int32_t members = set->count;
    set->count = 0;
    for (int32_t vertex = 0; vertex < node->oracle->n; vertex++) {
        int32_t next = vertex - set->count;
        if (next == members || set->items[next] != vertex) {
            set->items[members + set->count++] = vertex;
        }
    }
    memmove(set->items, set->items + members, (size_t)set->count * sizeof *set->items);
}

/* In a cut a set scores as its complement does. So if the interval holds the complement of each of
   its sets, any one vertex may be fixed to either side. */
static dc_status break_symmetry(search_node *node)
{
    const quadratic *problem = quadratic_of(node);
    const dc_interval *interval = node->interval;
    int32_t n = interval->n;
    if (!problem->is_cut || interval->constraints.count > 0 || interval_free_count(interval) < n ||
        interval_fewest_to_add(interval) != n - interval_most_to_add(interval)) {
        return DC_OK;
    }
    int32_t busiest = 0;
    for (int32_t vertex = 1; vertex < n; vertex++) {
        if (matrix_line_length(&problem->pairs, vertex) >
            matrix_line_length(&problem->pairs, busiest)) {
            busiest = vertex;
        }
    }
    node_fix_by_symmetry(node, busiest, DC_OUT, complement, NULL);
    return DC_OK;
}

const part cut_symmetry_part = {
    .name = "cut-symmetry", .role = PART_REDUCER, .run = break_symmetry};

/* The range of a free element's gain over the sets of the interval. */
typedef struct gain_range {
    double least;
    double most;
} gain_range;

static gain_range range_of(const search_node *node, const quadratic_view *view, int32_t element,
                           bool signs_only)
{
    const compressed_matrix *pairs = &quadratic_of(node)->pairs;
    double gain = view->gains[element];
    double falls = 0;
    double rises = 0;
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        double pair = view->place_of[pairs->indices[entry]] >= 0 ? pairs->values[entry] : 0;
        falls += lesser(pair, 0);
        rises += greater(pair, 0);
        if (signs_only && gain + falls < 0 && !node->oracle->not_submodular) {
            falls = -INFINITY; /* no pair is positive, so the rest cannot matter */
            break;
        }
    }
    double steps = node->oracle->unit != 0 ? 0 : matrix_line_length(pairs, element) + 2;
    return (gain_range){falls > -INFINITY ? gain + falls - rounding_error(steps, fabs(gain) - falls)
                                          : falls,
                        gain + rises + rounding_error(steps, fabs(gain) + rises)};
}

/* The preservation rules, with each pair at its worst: an element that never gains is dropped, and
   one that never loses is taken, if the constraints allow that flip in every set. A range that is
   older than the latest fixing is only wider than the true one. */
static void fix_by_sign(search_node *node, const quadratic_view *view, int32_t element)
{
    bool may_drop = interval_may_drop(node->interval, element);
    bool may_take = interval_may_take(node->interval, element);
    if (!may_drop && !may_take) {
        return;
    }
    gain_range range = range_of(node, view, element, true);
    if (may_drop && range.most <= 0) {
        node_fix_by_dominance(node, element, DC_OUT, 0);
    } else if (may_take && range.least >= 0) {
        node_fix_by_dominance(node, element, DC_IN, 0);
    }
}

static dc_status fix_by_first_order(search_node *node)
{
    const quadratic_view *view = NULL;
    int32_t place = 0;
    TASK (node, view, place) {
        AWAIT(quadratic_view_of(node, &view));
        for (place = 0; place < view->count; place++) {
            fix_by_sign(node, view, view->elements[place]);
            YIELD_AFTER(node, quadratic_line_cost(node, view->elements[place]) +
                                  node->interval->constraints.count);
        }
    }
    return DC_OK;
}

const part first_order_part = {
    .name = "first-order", .role = PART_REDUCER, .run = fix_by_first_order};

/* Failing a suggestion, takes the element whose gain is furthest from having one sign. */
static dc_status branch_on_heaviest(search_node *node)
{
    const quadratic_view *view = NULL;
    int32_t place = 0;
    double heaviest = -INFINITY;
    gain_range range = {0};
    TASK (node, view, place, heaviest) {
        if (node_has_suggestion(node)) {
            return DC_OK;
        }
        AWAIT(quadratic_view_of(node, &view));
        for (place = 0; place < view->count; place++) {
            YIELD_AFTER(node, quadratic_line_cost(node, view->elements[place]));
            range = range_of(node, view, view->elements[place], false);
            if (lesser(range.most, -range.least) > heaviest) {
                heaviest = lesser(range.most, -range.least);
                node_split_on(node, view->elements[place],
                              range.most > -range.least ? DC_IN : DC_OUT);
            }
        }
    }
    return DC_OK;
}

const part heaviest_part = {.name = "heaviest", .role = PART_BRANCHER, .run = branch_on_heaviest};
