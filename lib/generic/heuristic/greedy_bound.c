/* The bound that greedy proves at a set P on its way, with r_j(P) = f(P + j) - f(P).

   By Proposition 2 of Nemhauser and Wolsey, every X of [S, T] has

       f(X) <= f(P) + the sum over X - P of r_j(P) - the sum over P - X of r_j(T - j),

   where 0 may stand for the last gains r_j(T - j) of a monotone function. That is linear in X, so
   the knapsack bound maximises it under any constraints. */
#include "core/tuning.h"
#include "dual/knapsack.h"
#include "generic/heuristic/greedy_path.h"
#include "generic/heuristic/moves.h"

typedef struct top_end {
    arena memory;
    set_cursor *set;
    int64_t number; /* of the node for which the rest is cached */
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

static dc_status measure_last_gains(const greedy_path *path, top_end *top, search_node *node)
{
    const int32_t *items = path->set->items;
    int32_t i = 0;
    double change = 0;
    TASK (node, i, change) {
        if (top->number != node->number) {
            AWAIT(move_to_top(node, top->set));
            AWAIT(node_cursor_score(node, top->set, &top->score));
            node_count_evaluations(node, 1);
            for (int32_t element = 0; element < node->oracle->n; element++) {
                top->last_gain[element] = NAN;
            }
            top->number = node->number;
        }
        for (i = path->scope->now.in_count; top->score > -INFINITY && i < path->set->count; i++) {
            if (isnan(top->last_gain[items[i]])) {
                YIELD(node);
                AWAIT(node_cursor_gains(node, top->set, &items[i], 1, &change));
                node_count_evaluations(node, 1);
                AWAIT(greedy_check_gain(path, node, items[i], top->set, -change,
                                        path->magnitude + fabs(top->score)));
                /* If T needs the element to have a value, so does X, and any figure will do. */
                top->last_gain[items[i]] = change > -INFINITY ? -change : 0;
            }
        }
    }
    return DC_OK;
}

/* Lists the coefficients of X, or returns false if one is not known. `top` may be null. */
static bool list_coefficients(const greedy_path *path, const top_end *top, knapsack_bound *linear)
{
    linear->count = 0;
    for (int32_t i = 0; i < interval_free_count(path->scope); i++) {
        int32_t element = interval_free_items(path->scope)[i];
        double gain = path->gain[element];
        if (cursor_holds(path->set, element)) {
            gain = top != NULL ? top->last_gain[element] : 0;
        }
        if (isfinite(gain)) {
            linear->elements[linear->count] = element;
            linear->gains[linear->count++] = gain;
        } else if (gain > 0 || pick_count(path) > 0) {
            return false;
        }
    }
    return true;
}

/* Adds the constant terms, and the rounding error, to the most that the linear ones can be. */
static double complete_bound(const greedy_path *path, const top_end *top, double score,
                             double linear)
{
    double bound = score + linear;
    double magnitude = path->magnitude + fabs(score) + (top != NULL ? fabs(top->score) : 0);
    for (int32_t i = path->scope->now.in_count; top != NULL && i < path->set->count; i++) {
        bound -= top->last_gain[path->set->items[i]];
        magnitude += fabs(top->last_gain[path->set->items[i]]);
    }
    ASSERT(!isnan(bound));
    int32_t picks = pick_count(path);
    int32_t differences = path->set->subtracts ? interval_most_to_add(path->scope) + picks : 0;
    double error = rounding_error(2.0 * differences + picks + 2, magnitude + fabs(linear));
    return bound > -INFINITY ? bound + error : bound;
}

dc_status greedy_bound_by_gains(greedy_path *path, search_node *node)
{
    top_end *top = NULL;
    if (!node->oracle->monotone && pick_count(path) > 0) {
        bool cheap = node->interval->now.top_count <= tuning.greedy_cheap_top;
        if (!(path->style & GREEDY_THOROUGH) || !(cheap || path->met_no_value)) {
            return DC_OK;
        }
        TRY(node_workspace(node, &top_type, &top));
    }
    knapsack_bound *linear = NULL;
    TRY(node_workspace(node, &knapsack_bound_type, &linear));
    double score = 0;
    TASK (node) {
        if (top != NULL) {
            AWAIT(measure_last_gains(path, top, node));
        }
        if ((top != NULL && top->score == -INFINITY) || !list_coefficients(path, top, linear)) {
            return DC_OK;
        }
        AWAIT(knapsack_bound_solve(linear, path->scope));
        AWAIT(cursor_score(path->set, &score)); /* free of the running sum's errors */
        double bound =
            score > -INFINITY ? complete_bound(path, top, score, linear->bound) : INFINITY;
        path->bound = lesser(path->bound, bound);
        if (score > -INFINITY && path->scope == node->interval) {
            node_bound(node, bound);
        }
    }
    return DC_OK;
}
