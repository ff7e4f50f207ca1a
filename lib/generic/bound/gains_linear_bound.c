/* Linear bounds from gains alone. By Proposition 2 of Nemhauser and Wolsey (1981), every X of
   [S, T] has, for any P of that interval,

       f(X) <= f(P) + the sum over X - P of r_j(P) - the sum over P - X of r_j(T - j),

   where 0 may stand for the last gains r_j(T - j) of a monotone function. This takes P = S or the
   incumbent, whichever is lower at the fractional set. */
#include "core/tuning.h"
#include "engine/scoring.h"
#include "generic/bound/linear_bounds.h"
#include "numeric/reals.h"
#include "oracle/linear.h"

enum {
    AT_BOTTOM,
    AT_INCUMBENT,
    INEQUALITIES
};

typedef struct gain_inequalities {
    set_cursor *set;
    double constants[INEQUALITIES]; /* INFINITY if there is none */
    double *gains[INEQUALITIES];
    double *flips;    /* by element: what flipping it gains at the latest set */
    double score;     /* of that set */
    int32_t *members; /* of the incumbent */
    int32_t member_count;
} gain_inequalities;

static dc_status open_inequalities(void *state, arena *memory, const dc_oracle *oracle,
                                   vector_unit unit)
{
    gain_inequalities *known = state;
    known->gains[AT_BOTTOM] = ARENA_NEW(memory, double, oracle->n);
    known->gains[AT_INCUMBENT] = ARENA_NEW(memory, double, oracle->n);
    known->flips = ARENA_NEW(memory, double, oracle->n);
    known->members = ARENA_NEW(memory, int32_t, oracle->n);
    return cursor_open(oracle, memory->meter, unit, &known->set);
}

static void close_inequalities(void *state)
{
    cursor_close(((gain_inequalities *)state)->set);
}

/* Scores the cursor's set, and measures the flips of those elements that are free and on `side`. */
static dc_status measure_flips(gain_inequalities *known, search_node *node, const int32_t *elements,
                               int32_t count, int32_t side)
{
    set_cursor *set = known->set;
    int32_t i = 0;
    TASK (node, i) {
        AWAIT(node_prepare_cursor(node, set, side == DC_IN));
        AWAIT(cursor_score(set, &known->score));
        for (i = 0; known->score > -INFINITY && i < count; i++) {
            YIELD(node);
            if (interval_is_free(node->interval, elements[i]) &&
                cursor_holds(set, elements[i]) == (side == DC_IN)) {
                AWAIT(cursor_gains(set, &elements[i], 1, &known->flips[elements[i]]));
                node_count_evaluations(node, 1);
            }
        }
    }
    return DC_OK;
}

/* A gain may be the difference of two scores. */
static double margin_of(const gain_inequalities *known, const search_node *node, double magnitude)
{
    return rounding_error(16 + 4.0 * interval_most_to_add(node->interval),
                          magnitude + fabs(known->score) + known->set->oracle->cancelled);
}

/* The inequality at the cursor's set, with 0 for its members. */
static void write_inequality(gain_inequalities *known, const search_node *node, int which)
{
    const dc_interval *interval = node->interval;
    double largest = 0;
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        int32_t element = interval->order[place];
        double gain = cursor_holds(known->set, element) ? 0 : known->flips[element];
        known->gains[which][element] = gain;
        if (gain > -INFINITY) {
            largest = greater(largest, fabs(gain));
        } else if (which == AT_INCUMBENT) {
            largest = INFINITY; /* a smaller set may have a value with it */
        }
    }
    known->constants[which] =
        known->score > -INFINITY ? known->score + margin_of(known, node, largest) : INFINITY;
}

static void charge_last_gains(gain_inequalities *known, const search_node *node)
{
    double *constant = &known->constants[AT_INCUMBENT];
    double magnitude = fabs(*constant);
    for (int32_t i = 0; i < known->member_count; i++) {
        int32_t element = known->members[i];
        /* If T needs the element to have a value, so does X, and any figure will do. */
        if (interval_is_free(node->interval, element) && known->flips[element] > -INFINITY) {
            known->gains[AT_INCUMBENT][element] = -known->flips[element];
            *constant += known->flips[element];
            magnitude += fabs(known->flips[element]);
        }
    }
    *constant = known->score > -INFINITY ? *constant + margin_of(known, node, magnitude) : INFINITY;
}

static dc_status measure_inequalities(gain_inequalities *known, search_node *node)
{
    const dc_interval *interval = node->interval;
    const solution *best = &node->best;
    const dc_oracle *oracle = known->set->oracle;
    TASK (node) {
        known->constants[AT_INCUMBENT] = INFINITY;
        cursor_move(known->set, interval->order, interval->now.in_count);
        AWAIT(measure_flips(known, node, interval->order, interval->now.top_count, DC_OUT));
        write_inequality(known, node, AT_BOTTOM);
        /* A linear term, which may have a negative factor, is exact at S. */
        if (oracle->family == &linear_family || best->score == -INFINITY ||
            !interval_holds(interval, best->items, best->count) ||
            (!oracle->monotone && interval->now.top_count > tuning.greedy_cheap_top)) {
            return DC_OK;
        }
        known->member_count = best->count; /* the incumbent may change during a pause */
        memcpy(known->members, best->items, (size_t)best->count * sizeof *best->items);
        cursor_move(known->set, best->items, best->count);
        AWAIT(measure_flips(known, node, interval->order, interval->now.top_count, DC_OUT));
        write_inequality(known, node, AT_INCUMBENT);
        if (!oracle->monotone && known->constants[AT_INCUMBENT] < INFINITY) {
            cursor_move(known->set, interval->order, interval->now.top_count);
            AWAIT(measure_flips(known, node, known->members, known->member_count, DC_IN));
            charge_last_gains(known, node);
        }
    }
    return DC_OK;
}

static double value_at_shares(const gain_inequalities *known, int which,
                              const dc_interval *interval, const double *shares)
{
    double value = known->constants[which];
    for (int32_t place = 0; value < INFINITY && place < interval->now.top_count; place++) {
        value += shares[interval->order[place]] *
                 greater(known->gains[which][interval->order[place]], -DBL_MAX);
    }
    return value;
}

static dc_status draw_inequality(void *state, search_node *node, linear_bound *line)
{
    gain_inequalities *known = state;
    TASK (node) {
        if (line->round == 0) {
            AWAIT(measure_inequalities(known, node));
        }
    }
    double at_bottom = value_at_shares(known, AT_BOTTOM, node->interval, line->shares);
    double at_incumbent = value_at_shares(known, AT_INCUMBENT, node->interval, line->shares);
    int lower = at_incumbent < at_bottom ? AT_INCUMBENT : AT_BOTTOM;
    line->constant = known->constants[lower];
    memcpy(line->gains, known->gains[lower], (size_t)line->oracle->n * sizeof *line->gains);
    return DC_OK;
}

const linear_bound_ops gains_linear_bound = {sizeof(gain_inequalities), open_inequalities,
                                             draw_inequality, close_inequalities};
