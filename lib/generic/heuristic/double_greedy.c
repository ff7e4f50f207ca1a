/* The deterministic double greedy algorithm (Buchbinder, Feldman, Naor and Schwartz, 2012): close
   the interval one element at a time, toward the end at which that gains more.

   Each step is a correction in the sense of the 1999 paper: taking an element loses at most what
   its removal gains at T, and dropping it at most what it gains at S. So the last set's score plus
   those losses bounds every set between the ends, feasible or not. */
#include "engine/violation.h"
#include "generic/bound/bound.h"
#include "generic/heuristic/greedy.h"
#include "generic/heuristic/heuristic.h"
#include "generic/heuristic/moves.h"
#include "numeric/reals.h"

/* Arrays go by the side that moves an end: DC_IN for the smaller, DC_OUT for the larger. */
typedef struct double_greedy {
    arena memory;
    dc_interval *decided; /* the steps so far, and what the constraints make of them */
    set_cursor *end[2];
    double gain[2];   /* of flipping the present element; INFINITY if the end has no value */
    double magnitude; /* of those gains and the ends' scores */
    double *scratch;
} double_greedy;

static dc_status open_double(void *workspace, search_node *node)
{
    double_greedy *pair = workspace;
    pair->scratch = ARENA_NEW(&pair->memory, double, node->oracle->n);
    TRY(interval_create(pair->memory.meter, node->oracle->n, &pair->decided));
    TRY(cursor_open(node->oracle, pair->memory.meter, node->unit, &pair->end[DC_IN]));
    return cursor_open(node->oracle, pair->memory.meter, node->unit, &pair->end[DC_OUT]);
}

static void close_double(void *workspace)
{
    double_greedy *pair = workspace;
    interval_destroy(pair->decided);
    cursor_close(pair->end[DC_IN]);
    cursor_close(pair->end[DC_OUT]);
}

static const workspace_type double_type = {sizeof(double_greedy), open_double, close_double};

static dc_status weigh_at_both_ends(double_greedy *pair, search_node *node, int32_t element)
{
    const set_cursor *smaller = pair->end[DC_IN];
    const set_cursor *larger = pair->end[DC_OUT];
    double *gain = pair->gain;
    int32_t side = 0;
    double score = 0;
    TASK (node, side, score) {
        pair->magnitude = 0;
        for (side = DC_OUT; side <= DC_IN; side++) {
            gain[side] = INFINITY;
            AWAIT(node_cursor_score(node, pair->end[side], &score));
            if (score > -INFINITY) {
                AWAIT(node_cursor_gains(node, pair->end[side], &element, 1, &gain[side]));
                pair->magnitude += fabs(score) + (isfinite(gain[side]) ? fabs(gain[side]) : 0);
            }
        }
        node_count_evaluations(node, 2);
        if (node_gain_grew(node, gain[DC_IN], -gain[DC_OUT], pair->magnitude)) {
            AWAIT(node_refute(node,
                              &(witness){smaller->items, smaller->count, larger->items,
                                         larger->count, element, gain[DC_IN], -gain[DC_OUT]},
                              pair->magnitude));
        }
    }
    return DC_OK;
}

/* The constraints overrule the gains. At a dead end the steps go on, for the sake of the bound. */
static int32_t choose_side(double_greedy *pair, int32_t element)
{
    if (!interval_is_free(pair->decided, element)) {
        return interval_membership(pair->decided, element);
    }
    int32_t preferred = pair->gain[DC_IN] >= pair->gain[DC_OUT] ? DC_IN : DC_OUT;
    if (fix_if_feasible(pair->decided, element, preferred, pair->scratch)) {
        return preferred;
    }
    int32_t other = opposite_side(preferred);
    return fix_if_feasible(pair->decided, element, other, pair->scratch) ? other : preferred;
}

static dc_status run_double_greedy(search_node *node)
{
    double_greedy *pair = NULL;
    TRY(node_workspace(node, &double_type, &pair));
    const dc_interval *interval = node->interval;
    set_cursor *set = pair->end[DC_IN];
    int32_t element = 0;
    double losses = 0;
    double score = 0;
    TASK (node, element, losses, score) {
        AWAIT(node_run_part(node, &khachaturov_part));
        if (node->closed) {
            return DC_OK;
        }
        AWAIT(move_to_top(node, pair->end[DC_OUT]));
        AWAIT(interval_assign(pair->decided, interval));
        cursor_move(set, interval->order, interval->now.in_count);
        for (element = 0; element < interval->n; element++) {
            if (interval_is_free(interval, element)) {
                YIELD(node);
                AWAIT(weigh_at_both_ends(pair, node, element));
                int32_t side = choose_side(pair, element);
                cursor_flip(pair->end[side], element);
                losses += greater(pair->gain[opposite_side(side)], 0);
                losses += rounding_error(2, pair->magnitude + losses);
            }
        }
        ASSERT(set->count == pair->end[DC_OUT]->count);
        AWAIT(cursor_score(set, &score));
        AWAIT(node_offer(node, set->items, set->count, score));
        if (score > -INFINITY) {
            node_bound(node, score + losses + rounding_error(1, fabs(score)));
        }
        /* If the ends have met at no solution, plain greedy looks for one. */
        if (!node->closed &&
            (score == -INFINITY || !interval_holds(interval, set->items, set->count))) {
            AWAIT(
                greedy_solve(node, interval, GREEDY_LAZY | GREEDY_BY_COST | GREEDY_THOROUGH, NULL));
        }
    }
    return DC_OK;
}

const part double_greedy_part = {
    .name = "double-greedy", .role = PART_HEURISTIC, .run = run_double_greedy};
