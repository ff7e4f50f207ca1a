/* The bound at a set P on the greedy path (Nemhauser and Wolsey 1981, sections 2 and 5).

   For any X of [S, T], f(X + P) is at most f(P) plus the gains at P of the rest of X. Going back
   from X + P to X loses, for each member of P that X lacks, at least what it adds last of all to T;
   for a monotone function, at least 0. So f(X) has a bound that is linear in X. */
#include "generic/heuristic/walk_bound.h"

#include "dual/knapsack.h"
#include "engine/scoring.h"
#include "engine/violation.h"
#include "numeric/reals.h"

enum {
    /* Evaluating a larger T can cost more than the walk, so is done only if there is no bound. */
    CHEAP_TOP = 1024
};

typedef struct top_end {
    arena memory;
    set_cursor *set;
    int64_t number; /* of the node that the rest belongs to */
    double score;
    double *last_gain; /* by element; NaN until it is needed */
} top_end;

static dc_status open_top(void *workspace, search_node *node)
{
    top_end *top = workspace;
    top->number = -1;
    top->last_gain = ARENA_NEW(&top->memory, double, node->oracle->n);
    return cursor_open(node->oracle, top->memory.meter, node->unit, &top->set);
}

static void close_top(void *workspace)
{
    cursor_close(((top_end *)workspace)->set);
}

static const workspace_type top_type = {sizeof(top_end), open_top, close_top};

dc_status walk_check_gain(const walk *own, search_node *node, int32_t element,
                          const set_cursor *larger, double gain, double size)
{
    double before = own->gain[element];
    if ((own->style & WALK_SILENT) || !node_gain_grew(node, before, gain, size + fabs(gain))) {
        return DC_OK;
    }
    return node_refute(node,
                       &(witness){own->set->items, own->measured_at[element], larger->items,
                                  larger->count, element, before, gain},
                       size + fabs(gain));
}

static dc_status reach_top(top_end *top, search_node *node)
{
    if (top->number != node->number) {
        TRY(move_to_top(node, top->set, node->interval));
        TRY(node_cursor_score(node, top->set, &top->score));
        node_count_evaluations(node, 1);
        for (int32_t element = 0; element < node->oracle->n; element++) {
            top->last_gain[element] = NAN;
        }
        top->number = node->number;
    }
    return DC_OK;
}

static dc_status measure_last_gains(const walk *own, top_end *top, search_node *node)
{
    TRY(reach_top(top, node));
    for (int32_t i = own->scope->now.in_count; top->score > -INFINITY && i < own->set->count; i++) {
        int32_t element = own->set->items[i];
        if (isnan(top->last_gain[element])) {
            double change = 0;
            TRY(node_poll(node));
            TRY(node_cursor_gains(node, top->set, &element, 1, &change));
            node_count_evaluations(node, 1);
            TRY(walk_check_gain(own, node, element, top->set, -change,
                                own->size + fabs(top->score)));
            /* If T needs the element to have a value, so does X, and any figure will do. */
            top->last_gain[element] = change > -INFINITY ? -change : 0;
        }
    }
    return DC_OK;
}

/* Lists the terms of the bound, or returns false if one is not known. `top` may be null. */
static bool list_terms(const walk *own, const top_end *top, knapsack_bound *linear)
{
    bool at_start = own->set->count == own->scope->now.in_count;
    linear->count = 0;
    for (int32_t i = 0; i < interval_free_count(own->scope); i++) {
        int32_t element = interval_free_items(own->scope)[i];
        double gain = own->gain[element];
        if (cursor_holds(own->set, element)) {
            gain = top != NULL ? top->last_gain[element] : 0;
        }
        if (isfinite(gain)) {
            linear->elements[linear->count] = element;
            linear->gains[linear->count++] = gain;
        } else if (gain > 0 || !at_start) {
            return false;
        }
    }
    return true;
}

static dc_status bound_with(walk *own, const top_end *top, search_node *node)
{
    knapsack_bound *linear = NULL;
    TRY(node_workspace(node, &knapsack_bound_type, &linear));
    if (!list_terms(own, top, linear)) {
        return DC_OK;
    }
    TRY(knapsack_bound_solve(linear, own->scope));
    double score = 0; /* the walk's own is a running sum */
    TRY(cursor_score(own->set, &score));
    double bound = score + linear->bound;
    double size = own->size + fabs(score) + (top != NULL ? fabs(top->score) : 0);
    int32_t taken = own->set->count - own->scope->now.in_count;
    for (int32_t i = own->set->count - taken; top != NULL && i < own->set->count; i++) {
        bound -= top->last_gain[own->set->items[i]];
        size += fabs(top->last_gain[own->set->items[i]]);
    }
    if (score == -INFINITY) {
        return DC_OK;
    }
    if (bound > -INFINITY) {
        int32_t differences = own->set->subtracts ? interval_most_to_add(own->scope) + taken : 0;
        bound += rounding_error(2.0 * differences + taken + 2, size + fabs(linear->bound));
    }
    own->bound = lesser(own->bound, bound);
    if (own->scope == node->interval) {
        node_bound(node, bound);
    }
    return DC_OK;
}

dc_status walk_bound(walk *own, search_node *node)
{
    if (node->oracle->monotone || own->set->count == own->scope->now.in_count) {
        return bound_with(own, NULL, node);
    }
    top_end *top = NULL;
    bool worthwhile = node->interval->now.top_count <= CHEAP_TOP || own->started_valueless;
    if (!(own->style & WALK_THOROUGH) || !worthwhile) {
        return DC_OK;
    }
    TRY(node_workspace(node, &top_type, &top));
    TRY(measure_last_gains(own, top, node));
    return top->score > -INFINITY ? bound_with(own, top, node) : DC_OK;
}
