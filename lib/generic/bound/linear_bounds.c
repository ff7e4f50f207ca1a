/* Adds up a linear bound of each term (dual/linear_bound.h), and maximises the sum by the knapsack
   bound, so that it holds under any constraints.

   The terms agree on a fractional set x by the method of Frank and Wolfe (1956): each draws its
   bound near x, and x moves toward the sum's maximiser. A mean of linear bounds is one too, and the
   rounds' mean converges also where a term has kinks. */
#include "generic/bound/linear_bounds.h"

#include "core/tuning.h"
#include "dual/knapsack.h"
#include "oracle/sum.h"

typedef struct bounded_term {
    sum_term term;
    const linear_bound_ops *ops;
    void *state;
} bounded_term;

typedef struct linear_function {
    double constant;
    double *gains; /* by element of T */
} linear_function;

typedef struct bound_descent {
    arena memory;
    knapsack_bound *knapsack;
    bounded_term *terms;
    size_t term_count;

    linear_bound line; /* of one term */
    linear_function latest;
    linear_function mean;
    double *shares;
    int32_t *chosen;

    double bound;   /* of the function that was maximised last */
    double lowest;  /* of all rounds */
    double earlier; /* and what that was at the last stall test */
    int64_t bounded_node;
} bound_descent;

static size_t count_terms(const dc_oracle *oracle)
{
    return oracle->family == &sum_family ? ((const sum_oracle *)oracle)->count : 1;
}

static sum_term term_at(dc_oracle *oracle, size_t index)
{
    return oracle->family == &sum_family ? ((const sum_oracle *)oracle)->terms[index]
                                         : (sum_term){oracle, 1};
}

bool linear_bounds_suit(const search_node *node)
{
    if (!node->is_root || interval_free_count(node->interval) < tuning.linear_bounds_fewest_free ||
        interval_most_to_add(node->interval) < tuning.linear_bounds_fewest_picks) {
        return false;
    }
    bool any = false;
    for (size_t i = 0; i < count_terms(node->oracle); i++) {
        any |= term_at(node->oracle, i).oracle->family->linear_bound != NULL;
    }
    return any;
}

static dc_status open_descent(void *workspace, search_node *node)
{
    bound_descent *descent = workspace;
    arena *memory = &descent->memory;
    int32_t n = node->oracle->n;
    descent->line.gains = ARENA_NEW(memory, double, n);
    descent->latest.gains = ARENA_NEW(memory, double, n);
    descent->mean.gains = ARENA_NEW(memory, double, n);
    descent->line.shares = descent->shares = ARENA_NEW(memory, double, n);
    descent->line.chosen = descent->chosen = ARENA_NEW(memory, int32_t, n);
    descent->terms = ARENA_NEW(memory, bounded_term, count_terms(node->oracle));
    TRY(arena_check(memory));
    while (descent->term_count < count_terms(node->oracle)) {
        sum_term term = term_at(node->oracle, descent->term_count);
        const linear_bound_ops *own = term.oracle->family->linear_bound;
        const linear_bound_ops *ops = own != NULL ? own : &gains_linear_bound;
        void *state = arena_allocate(memory, 1, ops->size);
        TRY(arena_check(memory));
        descent->terms[descent->term_count++] = (bounded_term){term, ops, state};
        TRY(ops->open(state, memory, term.oracle, node->unit));
    }
    return node_workspace(node, &knapsack_bound_type, &descent->knapsack);
}

static void close_descent(void *workspace)
{
    const bound_descent *descent = workspace;
    for (size_t i = 0; i < descent->term_count; i++) {
        if (descent->terms[i].ops->close != NULL) {
            descent->terms[i].ops->close(descent->terms[i].state);
        }
    }
}

static const workspace_type descent_type = {sizeof(bound_descent), open_descent, close_descent};

/* target = kept * target + added * source, rounded up. Nothing is kept of a weight of 0. */
static void combine(linear_function *target, double kept, linear_function source, double added,
                    const dc_interval *interval)
{
    double before = kept > 0 ? kept * target->constant : 0;
    double magnitude = fabs(before) + fabs(added * source.constant);
    target->constant = before + added * source.constant;
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        int32_t element = interval->order[place];
        before = kept > 0 ? kept * target->gains[element] : 0;
        magnitude += fabs(before) + fabs(added * source.gains[element]);
        target->gains[element] = before + added * source.gains[element];
    }
    target->constant += rounding_error(4, magnitude);
}

/* Returns whether the line shows an element that no set with a value has. */
static bool rule_out_valueless(const linear_bound *line, search_node *node)
{
    const dc_interval *interval = node->interval;
    bool any = false;
    for (int32_t element = 0; element < interval->n && !node->closed; element++) {
        int32_t membership = interval_membership(interval, element);
        if (membership != DC_OUT && line->gains[element] == -INFINITY) {
            any = true;
            if (membership == DC_IN) {
                node_bound(node, -INFINITY);
            } else {
                node_fix_by_bound(node, element, DC_OUT, -INFINITY);
            }
        }
    }
    return any;
}

/* Sums the terms' lines. The constant is not finite if one has none, or the interval has changed.
 */
static dc_status draw_lines(bound_descent *descent, search_node *node)
{
    linear_bound *line = &descent->line;
    size_t i = 0;
    TASK (node, i) {
        for (i = 0; i < descent->term_count; i++) {
            YIELD_AFTER(node, node->oracle->n);
            line->oracle = descent->terms[i].term.oracle;
            AWAIT(descent->terms[i].ops->draw(descent->terms[i].state, node, line));
            if (!isfinite(line->constant) || rule_out_valueless(line, node)) {
                descent->latest.constant = INFINITY;
                return DC_OK;
            }
            combine(&descent->latest, i > 0, (linear_function){line->constant, line->gains},
                    descent->terms[i].term.factor, node->interval);
        }
    }
    return DC_OK;
}

static dc_status maximise(bound_descent *descent, search_node *node,
                          const linear_function *function)
{
    const dc_interval *interval = node->interval;
    knapsack_bound *knapsack = descent->knapsack;
    TASK (node) {
        YIELD_AFTER(node, 16 * (int64_t)interval->n);
        knapsack->count = interval_free_count(interval);
        for (int32_t i = 0; i < knapsack->count; i++) {
            knapsack->elements[i] = interval_free_items(interval)[i];
            knapsack->gains[i] = function->gains[knapsack->elements[i]];
        }
        AWAIT(knapsack_bound_solve(knapsack, interval));
    }
    double bound = function->constant + knapsack->bound;
    double magnitude = fabs(function->constant) + fabs(knapsack->bound);
    for (int32_t place = 0; place < interval->now.in_count; place++) {
        bound += function->gains[interval->order[place]];
        magnitude += fabs(function->gains[interval->order[place]]);
    }
    descent->bound =
        bound > -INFINITY ? bound + rounding_error(interval->now.in_count + 2, magnitude) : bound;
    descent->lowest = lesser(descent->lowest, descent->bound);
    node_bound(node, descent->bound);
    return DC_OK;
}

/* Spreads as many picks as the incumbent has over the free elements. */
static void start_descent(bound_descent *descent, const search_node *node)
{
    const dc_interval *interval = node->interval;
    int32_t picks =
        selection_size(node->best.count - interval->now.in_count, interval_fewest_to_add(interval),
                       interval_most_to_add(interval));
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        descent->shares[interval->order[place]] =
            place < interval->now.in_count ? 1 : (double)picks / interval_free_count(interval);
    }
    descent->line.round = 0;
    descent->line.chosen_count = 0;
    descent->lowest = descent->earlier = INFINITY;
}

/* The latest round's weight in the means. */
static double round_weight(const bound_descent *descent)
{
    return 2.0 / (descent->line.round + 3);
}

static void add_to_mean(bound_descent *descent, const dc_interval *interval)
{
    double weight = descent->line.round == 0 ? 1 : round_weight(descent);
    combine(&descent->mean, 1 - weight, descent->latest, weight, interval);
}

static void move_to_maximiser(bound_descent *descent, const dc_interval *interval)
{
    const knapsack_bound *knapsack = descent->knapsack;
    double weight = round_weight(descent);
    double edge = knapsack->best.weakest_taken;
    int32_t ties = knapsack->best.count;
    for (int32_t i = 0; i < knapsack->count; i++) {
        ties -= knapsack->reduced[i] > edge;
    }
    int32_t count = interval->now.in_count;
    memcpy(descent->chosen, interval->order, (size_t)count * sizeof *descent->chosen);
    for (int32_t i = 0; i < knapsack->count; i++) {
        int32_t element = knapsack->elements[i];
        bool taken = knapsack->reduced[i] > edge || (knapsack->reduced[i] == edge && ties-- > 0);
        descent->shares[element] += weight * (taken - descent->shares[element]);
        if (taken) {
            descent->chosen[count++] = element;
        }
    }
    descent->line.chosen_count = count;
}

static bool is_stall_test_due(const bound_descent *descent)
{
    return descent->line.round % tuning.linear_bounds_stall_period == 0;
}

static bool is_worth_a_round(bound_descent *descent, const search_node *node)
{
    if (!is_stall_test_due(descent)) {
        return true;
    }
    double progress = descent->earlier - descent->lowest;
    descent->earlier = descent->lowest;
    return descent->line.round < tuning.linear_bounds_most_rounds &&
           progress >= tuning.linear_bounds_stall_share * (descent->lowest - node->cutoff);
}

static dc_status bound_by_lines(search_node *node)
{
    bound_descent *descent = NULL;
    TRY(node_workspace(node, &descent_type, &descent));
    const dc_interval *interval = node->interval;
    TASK (node) {
        if (descent->bounded_node == node->number) {
            return DC_OK;
        }
        start_descent(descent, node);
        do {
            AWAIT(draw_lines(descent, node));
            if (!isfinite(descent->latest.constant)) {
                return DC_OK;
            }
            AWAIT(maximise(descent, node, &descent->latest));
            if (node->closed) {
                return DC_OK;
            }
            move_to_maximiser(descent, interval);
            if (is_stall_test_due(descent)) {
                AWAIT(
                    node_offer(node, descent->chosen, descent->line.chosen_count, descent->bound));
            }
            add_to_mean(descent, interval);
            AWAIT(maximise(descent, node, &descent->mean));
            descent->line.round++;
        } while (!node->closed && is_worth_a_round(descent, node));
        descent->bounded_node = node->number;
        if (!node->closed) {
            knapsack_bound_fix(descent->knapsack, node, descent->bound);
        }
    }
    return DC_OK;
}

const part linear_bounds_part = {
    .name = "linear-bounds", .role = PART_BOUNDER, .repeats = true, .run = bound_by_lines};
