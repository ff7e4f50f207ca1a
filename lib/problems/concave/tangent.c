/* The tangent bound: one linear function that lies above the oracle on all the supersets of S.

   Beyond S, a row gains h(t) from a further amount t, and h is concave with h(0) = 0. Take its
   tangent c + slope * t at some point, and let b(t) be slope * t up to that point and h(t) - c from
   there on. Then h <= c + b, and b is concave with b(0) = 0, hence subadditive. So columns with
   amounts a_j gain at most c + sum b(a_j). At the point 0 this is the sum of their gains, and for
   coverage it is the Lagrangean bound; it is convex in the intercepts c.

   The volume algorithm (Barahona and Anbil, 2000) lowers the bound by moving the intercepts along
   an averaged subgradient, starting from the parent's. Each round maximises the linear function by
   the knapsack bound, so its bound and its fixing hold under any constraints. */
#include "problems/concave/concave.h"

#include "dual/knapsack.h"
#include "dual/step.h"

/* Bounds the roundings behind one term of a price. */
enum {
    TERM_ROUNDINGS = 16
};

/* For curves that grow without end. */
static const double MOST_MULTIPLIER = 1e4;

/* The step size grows after a round that lowers the bound, and decays after any other. */
static const step_control FIRST_STEP = {
    .size = 0.5, .growth = 1.1, .largest = 2, .decay = 0.8, .patience = 1};

/* The newest round's weight in the averages: less is steadier, more forgets the start sooner. */
static const double LEAST_WEIGHT = 0.1;

/* A step aims at no more than this share of the gain, however poor the incumbent is. */
static const double MOST_GAP = 0.2;

typedef struct tangent_descent {
    arena memory;
    const concave_oracle *data;
    concave_cursor *bottom; /* stands on S */
    double bottom_score;

    /* By entry. */
    const double *amounts; /* its term of the row's linear form */
    double *converted;     /* the same array if it is not the oracle's; filled as columns come up */
    double *entry_gains;   /* at S */

    /* By element. */
    bool *is_converted;
    double *gain;           /* at S */
    double *frequency;      /* with which the rounds took it, on a fading average */
    double *side_bounds[2]; /* by side: the lowest bound on the sets that have it there */

    /* The latest round. Round 0 uses plain gains. */
    int32_t round;
    tangent_lines lines;
    tangent_sums sums;
    knapsack_bound *linear;
    double bound;
    int32_t *chosen; /* S, then what the round took */
    int32_t chosen_count;

    tangent_multipliers multipliers;
    step_control step;
    double lowest;  /* the best bound from tangents */
    double earlier; /* and what it was at the last stall test */
} tangent_descent;

static dc_status open_descent(void *workspace, search_node *node)
{
    tangent_descent *descent = workspace;
    descent->data = (const concave_oracle *)node->oracle;
    int32_t n = node->oracle->n;
    int64_t entry_count = descent->data->columns.starts[n];
    tangent_lines *lines = &descent->lines;
    tangent_multipliers *multipliers = &descent->multipliers;
    lines->length = multipliers->length = descent->data->empty.length;
    double **by_row[] = {&lines->point,       &lines->slope,          &lines->intercept,
                         &multipliers->scale, &multipliers->limit,    &multipliers->best,
                         &multipliers->trial, &multipliers->activity, &multipliers->direction};
    for (size_t i = 0; i < sizeof by_row / sizeof *by_row; i++) {
        *by_row[i] = ARENA_NEW(&descent->memory, double, lines->length);
    }
    descent->gain = ARENA_NEW(&descent->memory, double, n);
    descent->frequency = ARENA_NEW(&descent->memory, double, n);
    descent->side_bounds[DC_IN] = ARENA_NEW(&descent->memory, double, n);
    descent->side_bounds[DC_OUT] = ARENA_NEW(&descent->memory, double, n);
    descent->chosen = ARENA_NEW(&descent->memory, int32_t, n);
    descent->entry_gains = ARENA_NEW(&descent->memory, double, entry_count);
    descent->amounts = descent->data->columns.values;
    if (descent->data->empty.shape == SHAPE_INFLUENCE) {
        descent->amounts = descent->converted = ARENA_NEW(&descent->memory, double, entry_count);
        descent->is_converted = ARENA_NEW(&descent->memory, bool, n);
    }
    TRY(arena_check(&descent->memory));
    set_cursor *opened = NULL;
    TRY(cursor_open(node->oracle, descent->memory.meter, node->unit, &opened));
    descent->bottom = (concave_cursor *)opened;
    return node_workspace(node, &knapsack_bound_type, &descent->linear);
}

static void close_descent(void *workspace)
{
    cursor_close((set_cursor *)((tangent_descent *)workspace)->bottom);
}

static const workspace_type descent_type = {sizeof(tangent_descent), open_descent, close_descent};

/* Where the slice of columns ends that starts at `first`. */
static int32_t end_of_slice(const tangent_descent *descent, int32_t first, int32_t count)
{
    int32_t most = descent->bottom->base.add_batch;
    return count - first > most ? first + most : count;
}

/* ---- One round's bound ---- */

static void convert_probabilities(tangent_descent *descent, int32_t column)
{
    column_view view = column_of(descent->data, column);
    for (int32_t i = 0; i < view.length; i++) {
        descent->converted[view.start + i] = entry_amount(SHAPE_INFLUENCE, view.entries[i]);
    }
    descent->is_converted[column] = true;
}

/* Returns a column's gain at S, and readies its entries for the later rounds. */
static double measure_column(tangent_descent *descent, int32_t column)
{
    if (descent->converted != NULL && !descent->is_converted[column]) {
        convert_probabilities(descent, column);
    }
    return concave_column_gain(descent->bottom, column,
                               descent->entry_gains + descent->data->columns.starts[column]);
}

/* The sum of b over a column, and its linear term. */
static double price_column(const tangent_descent *descent, int32_t column)
{
    column_view view = column_of(descent->data, column);
    const tangent_lines *lines = &descent->lines;
    const double *amounts = descent->amounts + view.start;
    const double *gains = descent->entry_gains + view.start;
    double sum = concave_linear(descent->data, column);
    if (view.rows == NULL) {
        return sum + descent->bottom->kernels->price(lines, amounts, gains);
    }
    for (int32_t i = 0; i < view.length; i++) {
        int32_t row = view.rows[i];
        sum += greater(lines->slope[row] * lesser(amounts[i], lines->point[row]),
                       gains[i] - lines->intercept[row]);
    }
    return sum;
}

static void price_slice(tangent_descent *descent, const dc_interval *interval, int32_t first,
                        int32_t end)
{
    knapsack_bound *linear = descent->linear;
    for (int32_t i = first; i < end; i++) {
        int32_t element = interval_free_items(interval)[i];
        linear->elements[i] = element;
        if (descent->round == 0) {
            descent->gain[element] = measure_column(descent, element);
        }
        linear->gains[i] =
            descent->round == 0 ? descent->gain[element] : price_column(descent, element);
    }
}

/* A column's price is a sum of terms of 0 or more, each off by a few roundings of its row's tangent
   and of itself; the levels are off by one rounding for each member of S. Linear terms may cancel
   a part of that sum. */
static double bound_with_margin(const tangent_descent *descent, const search_node *node)
{
    const concave_oracle *data = descent->data;
    tangent_sums sums = descent->sums;
    double bound = descent->bottom_score + sums.intercepts + descent->linear->bound;
    double members = node->interval->now.in_count;
    double columns = interval_most_to_add(node->interval) + 1;
    double additions = data->longest_column + data->empty.length / 8.0;
    return bound +
           rounding_error(additions + 2 * members + TERM_ROUNDINGS,
                          fabs(bound) + 2 * data->base.cancelled) +
           rounding_error(TERM_ROUNDINGS * columns, fabs(sums.intercepts) + sums.cancelled);
}

/* Lists the solution of the linear function, taking ties only while there is room. */
static void list_chosen(tangent_descent *descent, const dc_interval *interval)
{
    const knapsack_bound *linear = descent->linear;
    int32_t count = interval->now.in_count;
    int32_t most = count + interval_most_to_add(interval);
    memcpy(descent->chosen, interval->order, (size_t)count * sizeof *descent->chosen);
    for (int32_t i = 0; i < linear->count; i++) {
        if (linear->reduced[i] > linear->best.weakest_taken) {
            descent->chosen[count++] = linear->elements[i];
        }
    }
    for (int32_t i = 0; i < linear->count && count < most; i++) {
        if (linear->reduced[i] == linear->best.weakest_taken) {
            descent->chosen[count++] = linear->elements[i];
        }
    }
    descent->chosen_count = count;
}

/* Bounds both sides of each element by its reduced gain, and drops those that cannot be taken. */
static void bound_both_sides(tangent_descent *descent, search_node *node)
{
    const knapsack_bound *linear = descent->linear;
    for (int32_t i = 0; i < linear->count; i++) {
        int32_t element = linear->elements[i];
        double reduced = linear->reduced[i];
        double margin =
            rounding_error(TERM_ROUNDINGS, 2 * fabs(linear->gains[i]) - lesser(reduced, 0));
        double with = descent->bound + lesser(margin - penalty_if_taken(&linear->best, reduced), 0);
        double without =
            descent->bound + lesser(margin - penalty_if_left(&linear->best, reduced), 0);
        descent->side_bounds[DC_IN][element] = lesser(descent->side_bounds[DC_IN][element], with);
        descent->side_bounds[DC_OUT][element] =
            lesser(descent->side_bounds[DC_OUT][element], without);
        if (with <= node->cutoff) {
            node_fix_by_bound(node, element, DC_OUT, with);
        }
    }
}

static dc_status offer_chosen(tangent_descent *descent, search_node *node)
{
    set_cursor *set = &descent->bottom->base;
    double score = 0;
    TASK (node, score) {
        YIELD(node);
        cursor_move(set, descent->chosen, descent->chosen_count);
        AWAIT(node_cursor_score(node, set, &score));
        AWAIT(node_offer(node, descent->chosen, descent->chosen_count, score));
        cursor_move(set, descent->chosen, node->interval->now.in_count);
    }
    return DC_OK;
}

/* Draws the tangents, prices the columns, and maximises their sum. An `exact` round's set is the
   best of the interval. */
static dc_status bound_by_tangents(tangent_descent *descent, search_node *node, bool exact)
{
    const concave_cursor *bottom = descent->bottom;
    knapsack_bound *linear = descent->linear;
    int32_t first = 0;
    TASK (node, first) {
        YIELD(node);
        ASSERT(bottom->base.count == node->interval->now.in_count);
        descent->sums =
            descent->round == 0
                ? (tangent_sums){0}
                : bottom->kernels->draw(&bottom->rows, &descent->multipliers, &descent->lines);
        linear->count = interval_free_count(node->interval);
        for (; first < linear->count; first = end_of_slice(descent, first, linear->count)) {
            YIELD(node);
            price_slice(descent, node->interval, first,
                        end_of_slice(descent, first, linear->count));
        }
        YIELD(node);
        AWAIT(knapsack_bound_solve(linear, node->interval));
        if (linear->bound == -INFINITY) {
            node_bound(node, -INFINITY);
            return DC_OK;
        }
        descent->bound = bound_with_margin(descent, node);
        list_chosen(descent, node->interval);
        if (descent->bound > node->cutoff &&
            (exact || (descent->round - 1) % tuning.tangent_offer_period == 0)) {
            AWAIT(offer_chosen(descent, node));
        }
        YIELD(node);
        node_count_evaluations(node, descent->round == 0 ? linear->count : 0);
        node_bound(node, descent->bound);
        if (!node->closed) {
            bound_both_sides(descent, node);
        }
    }
    return DC_OK;
}

/* ---- The step ---- */

/* The multiplier at which the intercept is all that the row can still gain. */
static double multiplier_limit(const row_levels *rows, int32_t row, double scale)
{
    if (scale == 0) {
        return LEAST_MULTIPLIER;
    }
    switch (rows->shape) {
    case SHAPE_INFLUENCE:
        return lesser(rows->levels[row] / scale, FLT_MAX);
    case SHAPE_SATURATED:
        return lesser(rows->weights[row] * (rows->caps[row] - rows->levels[row]) / scale, FLT_MAX);
    default:
        return MOST_MULTIPLIER;
    }
}

/* Sets the scales and limits for S, and starts from the parent's multipliers or the least. */
static void start_multipliers(tangent_descent *descent, const search_node *node)
{
    const tangent_multipliers *multipliers = &descent->multipliers;
    const row_levels *rows = &descent->bottom->rows;
    descent->bottom->kernels->gain(rows, descent->data->largest, multipliers->scale);
    for (int32_t row = 0; row < multipliers->length; row++) {
        multipliers->limit[row] = multiplier_limit(rows, row, multipliers->scale[row]);
        multipliers->best[row] = node->has_warm_start ? ((const float *)node->warm_start)[row] : 0;
        multipliers->activity[row] = 0;
        multipliers->direction[row] = 0;
    }
    descent->bottom->kernels->move(multipliers, 0);
}

static void add_to_activities(tangent_descent *descent, int32_t column)
{
    column_view view = column_of(descent->data, column);
    const double *amounts = descent->amounts + view.start;
    if (view.rows == NULL) {
        descent->bottom->kernels->add_activity(&descent->lines, amounts,
                                               descent->multipliers.activity);
        return;
    }
    for (int32_t i = 0; i < view.length; i++) {
        descent->multipliers.activity[view.rows[i]] +=
            lesser(amounts[i], descent->lines.point[view.rows[i]]);
    }
}

static void average_chosen(tangent_descent *descent, const search_node *node, double weight)
{
    for (int32_t i = 0; i < descent->linear->count; i++) {
        descent->frequency[descent->linear->elements[i]] *= 1 - weight;
    }
    for (int32_t i = node->interval->now.in_count; i < descent->chosen_count; i++) {
        descent->frequency[descent->chosen[i]] += weight;
    }
}

/* About what the best bound has the rows gain beyond S. */
static double rows_gain(const tangent_descent *descent)
{
    double linear =
        concave_linear_total(descent->data, descent->chosen + descent->bottom->base.count,
                             descent->chosen_count - descent->bottom->base.count);
    return fabs(descent->lowest - descent->bottom_score - linear);
}

/* The volume algorithm steps from the best multipliers, along the averaged subgradient. */
static void take_step(tangent_descent *descent, const search_node *node)
{
    const tangent_multipliers *multipliers = &descent->multipliers;
    const concave_kernels *kernels = descent->bottom->kernels;
    if (descent->bound < descent->lowest) {
        descent->lowest = descent->bound;
        step_succeeded(&descent->step, true);
        memcpy(multipliers->best, multipliers->trial, (size_t)multipliers->length * sizeof(double));
    } else {
        step_failed(&descent->step);
    }
    double weight = greater(1.0 / descent->round, LEAST_WEIGHT);
    average_chosen(descent, node, weight);
    double norm = kernels->steer(multipliers, descent->lines.point, weight);
    double gap = lesser(descent->lowest - node->cutoff, MOST_GAP * rows_gain(descent));
    kernels->move(multipliers,
                  norm > 0 ? lesser(step_length(&descent->step, gap, norm), FLT_MAX) : 0);
}

static dc_status move_tangents(tangent_descent *descent, search_node *node)
{
    int32_t first = node->interval->now.in_count;
    TASK (node, first) {
        YIELD(node);
        AWAIT(node_prepare_cursor(node, &descent->bottom->base, false)); /* back from an offer */
        if (descent->round == 0) {
            average_chosen(descent, node, 1);
            start_multipliers(descent, node);
            return DC_OK;
        }
        while (first < descent->chosen_count) {
            for (int32_t end = end_of_slice(descent, first, descent->chosen_count); first < end;
                 first++) {
                add_to_activities(descent, descent->chosen[first]);
            }
            YIELD(node);
        }
        take_step(descent, node);
    }
    return DC_OK;
}

/* ---- The descent ---- */

static void start_descent(tangent_descent *descent, const dc_interval *interval)
{
    for (int32_t i = 0; i < interval_free_count(interval); i++) {
        int32_t element = interval_free_items(interval)[i];
        descent->side_bounds[DC_IN][element] = descent->side_bounds[DC_OUT][element] = INFINITY;
        descent->frequency[element] = 0;
    }
    descent->lowest = descent->earlier = INFINITY;
    descent->step = FIRST_STEP;
}

/* Rounds are cheaper than nodes only while they gain ground. */
static bool is_worth_a_round(tangent_descent *descent, const search_node *node)
{
    if ((descent->round - 1) % tuning.tangent_stall_period != 0) {
        return true;
    }
    double progress = descent->earlier - descent->lowest;
    double gap = lesser(descent->lowest - node->cutoff, rows_gain(descent));
    descent->earlier = descent->lowest;
    if (!node->has_warm_start && descent->round < tuning.tangent_fewest_cold_rounds) {
        return true;
    }
    double horizon = node->has_warm_start ? tuning.tangent_horizon : tuning.tangent_cold_horizon;
    return descent->round < tuning.tangent_most_rounds && !has_stalled(progress, horizon, gap);
}

/* A search by gains is short if their bound exceeds the cutoff by only a piece of one gain, and has
 * left few candidates. */
static bool gains_will_do(const tangent_descent *descent, const search_node *node)
{
    double picks = descent->chosen_count - node->interval->now.in_count;
    double excess = descent->bottom_score + descent->linear->bound - node->cutoff;
    return excess * picks <= tuning.tangent_handover_excess * descent->linear->bound &&
           interval_free_count(node->interval) <= tuning.tangent_handover_candidates * picks;
}

/* Takes the elements without which no set beats the cutoff. That moves S, so it comes last. */
static void take_needed(const tangent_descent *descent, search_node *node)
{
    for (int32_t i = 0; i < descent->linear->count; i++) {
        int32_t element = descent->linear->elements[i];
        double without = descent->side_bounds[DC_OUT][element];
        if (without <= node->cutoff && interval_is_free(node->interval, element)) {
            node_fix_by_bound(node, element, DC_IN, without);
        }
    }
}

/* Splits on a large gain that the rounds often took, as losing it lowers the bound most. */
static void suggest_split(const tangent_descent *descent, search_node *node)
{
    int32_t best = -1;
    double best_merit = -INFINITY;
    for (int32_t i = 0; i < interval_free_count(node->interval); i++) {
        int32_t element = interval_free_items(node->interval)[i];
        double merit = descent->gain[element] * descent->frequency[element];
        if (merit > best_merit) {
            best = element;
            best_merit = merit;
        }
    }
    if (best >= 0) {
        node_suggest(node, best, DC_IN);
        node_bound_child(node, DC_IN, descent->side_bounds[DC_IN][best]);
        node_bound_child(node, DC_OUT, descent->side_bounds[DC_OUT][best]);
    }
}

static void save_warm_start(const tangent_descent *descent, search_node *node)
{
    for (int32_t row = 0; row < descent->multipliers.length; row++) {
        ((float *)node->warm_start)[row] = (float)descent->multipliers.best[row];
    }
    node->has_warm_start = true;
}

dc_status tangent_bound(search_node *node)
{
    tangent_descent *descent = NULL;
    TRY(node_workspace(node, &descent_type, &descent));
    const dc_interval *interval = node->interval;
    bool exact = false; /* at most one element is to be added, so plain gains tell all */
    TASK (node, exact) {
        cursor_move(&descent->bottom->base, interval->order, interval->now.in_count);
        AWAIT(node_cursor_score(node, &descent->bottom->base, &descent->bottom_score));
        start_descent(descent, interval);
        for (descent->round = 0;; descent->round++) {
            exact = interval_most_to_add(interval) <= 1;
            AWAIT(bound_by_tangents(descent, node, exact));
            if (node->closed) {
                return DC_OK;
            }
            AWAIT(move_tangents(descent, node));
            if (descent->round == 0 && node->has_successor && gains_will_do(descent, node)) {
                node_hand_over(node);
                return DC_OK;
            }
            if (exact || !is_worth_a_round(descent, node)) {
                break;
            }
        }
        take_needed(descent, node);
        suggest_split(descent, node);
        save_warm_start(descent, node);
    }
    return DC_OK;
}
