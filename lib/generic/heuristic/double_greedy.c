/* The deterministic double greedy algorithm (Buchbinder, Feldman, Naor and Schwartz, 2012): close
   the interval one element at a time, toward the end at which that gains more.

   Each step is a correction in the sense of the 1999 paper: taking an element loses at most what
   its removal gains at T, and dropping it at most what it gains at S. So the last set's score plus
   those losses bounds every set between the ends, feasible or not. */
#include "engine/scoring.h"
#include "engine/violation.h"
#include "generic/bound/bound.h"
#include "generic/heuristic/heuristic.h"
#include "generic/heuristic/walk.h"
#include "numeric/reals.h"

typedef enum double_phase {
    DOUBLE_BOUND,
    DOUBLE_BEGIN,
    DOUBLE_CLOSE_IN,
    DOUBLE_RESCUE
} double_phase;

typedef struct double_greedy {
    arena memory;
    int64_t number;
    double_phase phase;
    dc_interval *path;
    set_cursor *end[2]; /* by the side that moves it: DC_IN the smaller, DC_OUT the larger */
    int32_t element;
    double losses;
    double *scratch;
    walk *walker;
} double_greedy;

static dc_status open_double(void *workspace, search_node *node)
{
    double_greedy *own = workspace;
    own->scratch = ARENA_NEW(&own->memory, double, node->oracle->n);
    TRY(node_workspace(node, &walk_type, &own->walker));
    TRY(interval_create(own->memory.meter, node->oracle->n, &own->path));
    TRY(cursor_open(node->oracle, own->memory.meter, node->unit, &own->end[DC_IN]));
    return cursor_open(node->oracle, own->memory.meter, node->unit, &own->end[DC_OUT]);
}

static void close_double(void *workspace)
{
    double_greedy *own = workspace;
    interval_destroy(own->path);
    cursor_close(own->end[DC_IN]);
    cursor_close(own->end[DC_OUT]);
}

static const workspace_type double_type = {sizeof(double_greedy), open_double, close_double};

static dc_status begin(double_greedy *own, search_node *node)
{
    TRY(move_to_top(node, own->end[DC_OUT], node->interval));
    TRY(interval_assign(own->path, node->interval));
    cursor_move(own->end[DC_IN], node->interval->order, node->interval->now.in_count);
    own->element = 0;
    own->losses = 0;
    own->phase = DOUBLE_CLOSE_IN;
    return DC_OK;
}

/* Writes what each end gains by the flip: INFINITY if it has no value. Adds up the sizes. */
static dc_status weigh(const double_greedy *own, search_node *node, double *gain, double *size)
{
    for (int side = DC_OUT; side <= DC_IN; side++) {
        double score = 0;
        gain[side] = INFINITY;
        TRY(node_cursor_score(node, own->end[side], &score));
        if (score > -INFINITY) {
            TRY(node_cursor_gains(node, own->end[side], &own->element, 1, &gain[side]));
            *size += fabs(score) + (isfinite(gain[side]) ? fabs(gain[side]) : 0);
        }
    }
    node_count_evaluations(node, 2);
    const set_cursor *smaller = own->end[DC_IN];
    const set_cursor *larger = own->end[DC_OUT];
    if (node_gain_grew(node, gain[DC_IN], -gain[DC_OUT], *size)) {
        return node_refute(node,
                           &(witness){smaller->items, smaller->count, larger->items, larger->count,
                                      own->element, gain[DC_IN], -gain[DC_OUT]},
                           *size);
    }
    return DC_OK;
}

/* The constraints overrule the gains. At a dead end the steps go on, for the sake of the bound. */
static int32_t allowed_side(double_greedy *own, int32_t preferred)
{
    if (!interval_is_free(own->path, own->element)) {
        return interval_membership(own->path, own->element);
    }
    if (dive_fix(own->path, own->element, preferred, own->scratch)) {
        return preferred;
    }
    int32_t other = opposite_side(preferred);
    return dive_fix(own->path, own->element, other, own->scratch) ? other : preferred;
}

static dc_status close_in(double_greedy *own, search_node *node)
{
    for (; own->element < node->oracle->n; own->element++) {
        if (interval_is_free(node->interval, own->element)) {
            double gain[2];
            double size = 0;
            TRY(node_poll(node));
            TRY(weigh(own, node, gain, &size));
            int32_t side = allowed_side(own, gain[DC_IN] >= gain[DC_OUT] ? DC_IN : DC_OUT);
            cursor_flip(own->end[side], own->element);
            own->losses += greater(gain[opposite_side(side)], 0);
            own->losses += rounding_error(2, size + own->losses);
        }
    }
    set_cursor *last = own->end[DC_IN];
    double score = 0;
    TRY(cursor_score(last, &score));
    TRY(node_offer(node, last->items, last->count, score));
    if (score > -INFINITY) {
        node_bound(node, score + own->losses + rounding_error(1, fabs(score)));
    }
    if (score == -INFINITY || !interval_holds(node->interval, last->items, last->count)) {
        fitting_greedy_start(own->walker, node, WALK_THOROUGH);
        own->phase = DOUBLE_RESCUE;
    }
    return DC_OK;
}

static dc_status run_double_greedy(search_node *node)
{
    double_greedy *own = NULL;
    TRY(node_workspace(node, &double_type, &own));
    if (starts_afresh(node, &own->number)) {
        own->phase = DOUBLE_BOUND;
    }
    if (own->phase == DOUBLE_BOUND) {
        TRY(node_run_part(node, &khachaturov_part));
        own->phase = DOUBLE_BEGIN;
    }
    if (own->phase == DOUBLE_BEGIN) {
        TRY(begin(own, node));
    }
    if (own->phase == DOUBLE_CLOSE_IN && !node->closed) {
        TRY(close_in(own, node));
    }
    return own->phase == DOUBLE_RESCUE ? fitting_greedy_continue(own->walker, node) : DC_OK;
}

const part double_greedy_part = {
    .name = "double-greedy", .role = PART_HEURISTIC, .run = run_double_greedy};
