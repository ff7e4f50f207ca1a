/* Rules that take time linear in the pairs, and hold for any signs and constraints. */
#include "numeric/reals.h"
#include "problems/quadratic/quadratic.h"

static void complement(const search_node *node, const void *context, int32_t element, solution *set)
{
    (void)context;
    (void)element;
    int32_t n = node->oracle->n;
    for (int32_t i = set->count; i < n; i++) {
        set->items[i] = 0;
    }
    /* A member v is marked by the sign at place v, and the complement is then read off. */
    for (int32_t i = 0; i < set->count; i++) {
        int32_t member = set->items[i] < 0 ? ~set->items[i] : set->items[i];
        set->items[member] = ~set->items[member];
    }
    set->count = 0;
    for (int32_t vertex = 0; vertex < n; vertex++) {
        if (set->items[vertex] >= 0) {
            set->items[set->count++] = vertex;
        }
    }
}

/* The complement of a set on one side lies on the other, and scores the same. */
static dc_status break_symmetry(search_node *node)
{
    const quadratic *problem = quadratic_of(node);
    if (!quadratic_is_symmetric(problem, node->interval)) {
        return DC_OK;
    }
    int32_t busiest = 0;
    for (int32_t vertex = 1; vertex < problem->base.n; vertex++) {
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

static gain_range range_of(const search_node *node, const quadratic_view *view, int32_t element)
{
    const compressed_matrix *pairs = &quadratic_of(node)->pairs;
    double falls = 0;
    double rises = 0;
    for (int64_t entry = pairs->starts[element]; entry < pairs->starts[element + 1]; entry++) {
        double pair = view->place_of[pairs->indices[entry]] >= 0 ? pairs->values[entry] : 0;
        falls += lesser(pair, 0);
        rises += greater(pair, 0);
    }
    double gain = view->gains[element];
    double steps = node->oracle->unit != 0 ? 0 : matrix_line_length(pairs, element) + 2;
    return (gain_range){gain + falls - rounding_error(steps, fabs(gain) - falls),
                        gain + rises + rounding_error(steps, fabs(gain) + rises)};
}

/* The preservation rules, with each pair at its worst. A range that is older than the latest fixing
   is only wider than the true one. */
static dc_status fix_by_first_order(search_node *node)
{
    view_pass *pass = NULL;
    TRY(quadratic_pass_of(node, &pass));
    const quadratic_view *view = pass->view;
    for (; pass->next < view->count; pass->next++) {
        TRY(poll_every(node, pass->next, LINES_A_POLL));
        int32_t element = view->elements[pass->next];
        bool may_drop = interval_may_drop(node->interval, element);
        bool may_take = interval_may_take(node->interval, element);
        if (!may_drop && !may_take) {
            continue;
        }
        gain_range range = range_of(node, view, element);
        if (may_drop && range.most <= 0) {
            node_fix_by_dominance(node, element, DC_OUT, 0);
        } else if (may_take && range.least >= 0) {
            node_fix_by_dominance(node, element, DC_IN, 0);
        }
    }
    pass->working_at = 0;
    return DC_OK;
}

const part first_order_part = {
    .name = "first-order", .role = PART_REDUCER, .run = fix_by_first_order};

/* Failing a suggestion, takes the element whose gain is furthest from having one sign. */
static dc_status branch_on_heaviest(search_node *node)
{
    if (node_has_suggestion(node)) {
        return DC_OK;
    }
    view_pass *pass = NULL;
    TRY(quadratic_pass_of(node, &pass));
    for (; pass->next < pass->view->count; pass->next++) {
        TRY(poll_every(node, pass->next, LINES_A_POLL));
        int32_t element = pass->view->elements[pass->next];
        gain_range range = range_of(node, pass->view, element);
        double weight = lesser(range.most, -range.least);
        if (weight > pass->highest) {
            pass->highest = weight;
            node_split_on(node, element, range.most > -range.least ? DC_IN : DC_OUT);
        }
    }
    pass->working_at = 0;
    return DC_OK;
}

const part heaviest_part = {.name = "heaviest", .role = PART_BRANCHER, .run = branch_on_heaviest};
