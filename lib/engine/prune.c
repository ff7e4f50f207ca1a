/* The accuracy account: every decision to give up sets is made, and recorded, here. */
#include "engine/node.h"
#include "engine/scoring.h"
#include "engine/violation.h"
#include "engine/watch.h"
#include "numeric/reals.h"

#include <string.h>

/* A tenth of the documented tolerance, which leaves the rest to the rounding of scores. */
static const double TOLERANCE = 1e-10;

/* Below so many units, rounding errors stay under one unit, and whole data is solved exactly. */
static const double EXACT_UNITS = 1e13;

/* Scores lie well within this share of a grain from its multiples. */
static const double GRAIN_SLACK = 1e-3;

double node_tolerance(const search_node *node)
{
    double size = fabs(node->best.score);
    if (size == INFINITY || size < EXACT_UNITS * node->oracle->unit) {
        return 0;
    }
    return greater(TOLERANCE * size, GRAIN_SLACK * node->oracle->grain);
}

/* The highest dual bound that may be closed. It only rises as the best score does. */
static double closing_level(const search_node *node)
{
    if (node->best.score == -INFINITY) {
        return -INFINITY;
    }
    double allowed = greater(node->accuracy, node->relative_accuracy * fabs(node->best.score));
    return lesser(node->best.score + greater(allowed, node_tolerance(node)), DBL_MAX);
}

/* The highest score that is possible up to a figure. */
static double round_down(const search_node *node, double figure)
{
    const dc_oracle *oracle = node->oracle;
    if (oracle->unit != 0 && fabs(figure) < EXACT_LIMIT) {
        return oracle->unit * floor(figure / oracle->unit);
    }
    if (oracle->grain != 0 && fabs(figure) < MOST_GRAINS * oracle->grain) {
        return oracle->grain * floor(figure / oracle->grain + GRAIN_SLACK);
    }
    return figure;
}

void node_update_cutoff(search_node *node)
{
    const dc_oracle *oracle = node->oracle;
    double level = closing_level(node) - node->corrections;
    /* Any bound short of the next possible score closes. */
    if (oracle->unit != 0 && fabs(level) < EXACT_LIMIT) {
        double next = round_down(node, level) + oracle->unit;
        level = greater(level, next - DBL_EPSILON * greater(fabs(next), 1));
    } else if (oracle->grain != 0 && fabs(level) < MOST_GRAINS * oracle->grain) {
        level = oracle->grain * (floor(level / oracle->grain) + 1 - 2 * GRAIN_SLACK);
    }
    node->cutoff = level;
}

double node_dual_bound_from(const search_node *node, double bound)
{
    return lesser(node->dual_bound, round_down(node, bound) + node->corrections);
}

double node_child_dual_bound(search_node *node, int32_t side)
{
    if (node->watch != NULL) {
        watch_child_bound(node, side);
    }
    return node_dual_bound_from(node, node->split.bound[side]);
}

bool node_within_accuracy(const search_node *node, double dual_bound)
{
    return dual_bound <= closing_level(node);
}

bool node_proves_optimal(const search_node *node, double dual_bound)
{
    return dual_bound <= node->best.score + node_tolerance(node);
}

/* A relative accuracy must hold for whatever the best score turns out to be. If that is above the
   dual bound, nothing here matters. */
static double least_final_size(const search_node *node, double dual_bound)
{
    return greater(0, greater(node->best.score, -dual_bound));
}

static double affordable_total(const search_node *node, double dual_bound)
{
    return greater(node->accuracy, node->relative_accuracy * least_final_size(node, dual_bound));
}

static double negligible_total(const search_node *node, double dual_bound)
{
    return (node->oracle->unit != 0 ? 0 : TOLERANCE / 2) * least_final_size(node, dual_bound);
}

double node_affordable_loss(const search_node *node)
{
    return affordable_total(node, node->dual_bound) - node->corrections;
}

double node_negligible_loss(const search_node *node)
{
    return greater(negligible_total(node, node->dual_bound) - node->corrections, 0);
}

bool node_allows_corrections(const search_node *node, double dual_bound, double corrections)
{
    return corrections <=
           greater(affordable_total(node, dual_bound), negligible_total(node, dual_bound));
}

void node_begin(search_node *node, double dual_bound, double corrections)
{
    node->number++;
    node->dual_bound = dual_bound;
    node->corrections = corrections;
    node->closed = false;
    node->resumed = false;
    node->part = NULL;
    node_update_cutoff(node);
}

static void give_up(search_node *node, double dual_bound)
{
    node->closed_bound = greater(node->closed_bound, dual_bound);
}

static void close_node(search_node *node)
{
    const solution *best = &node->best;
    if (node->oracle->declared_submodular && best->score > node->dual_bound &&
        node->dual_bound > -INFINITY && interval_holds(node->interval, best->items, best->count)) {
        node_check_bound(node, node->dual_bound, best->score,
                         fabs(node->dual_bound) + fabs(best->score));
    }
    node->closed = true;
    give_up(node, node->dual_bound);
    node_emit(node, DC_EVENT_FATHOMED, -1, -1, oracle_signed(node->oracle, node->dual_bound));
}

void node_bound(search_node *node, double bound)
{
    /* A false bound would only cut a heuristic short. */
    if (node->closed || (node_proves_nothing(node) && node_only_guesses(node))) {
        return;
    }
    if (node->watch != NULL) {
        watch_bound(node, -1, DC_FREE, bound);
    }
    node->dual_bound = node_dual_bound_from(node, bound);
    if (bound <= node->cutoff || node_within_accuracy(node, node->dual_bound)) {
        close_node(node);
    }
}

void node_abandon(search_node *node)
{
    if (!node->closed) {
        close_node(node);
    }
}

void node_fix_by_bound(search_node *node, int32_t element, int32_t side, double bound)
{
    if (node->watch != NULL) {
        watch_bound(node, element, opposite_side(side), bound);
    }
    double dual_bound = node_dual_bound_from(node, bound);
    give_up(node, dual_bound);
    interval_fix(node->interval, element, side);
    node_emit(node, DC_EVENT_FIXED, element, side, oracle_signed(node->oracle, dual_bound));
}

void node_fix_by_dominance(search_node *node, int32_t element, int32_t side, double loss)
{
    loss = greater(loss, 0);
    bool corrects = loss > 0 && loss > node_negligible_loss(node);
    if (node->watch != NULL) {
        watch_dominance(node, element, side, loss);
    }
    interval_fix(node->interval, element, side);
    if (loss > 0) {
        node->corrections += loss;
        node_update_cutoff(node);
    }
    node_emit(node, corrects ? DC_EVENT_CORRECTED : DC_EVENT_PRESERVED, element, side,
              corrects ? loss : 0);
}

void node_fix_by_enumeration(search_node *node, int32_t element, int32_t side, double loss,
                             double offered)
{
    if (node->watch != NULL) {
        watch_enumeration(node, element, side);
    }
    /* The offered sets also stand for those that earlier corrections gave up. */
    give_up(node, node_dual_bound_from(node, lesser(offered, node->best.score)));
    node_fix_by_dominance(node, element, side, loss);
}

void node_fix_together(search_node *node, const int32_t *elements, const int32_t *sides,
                       int32_t count, double loss)
{
    if (loss > greater(node_negligible_loss(node), node_affordable_loss(node))) {
        return;
    }
    for (int32_t i = 0; i < count; i++) {
        if (sides[i] == DC_IN ? !interval_may_take(node->interval, elements[i])
                              : !interval_may_drop(node->interval, elements[i])) {
            return;
        }
    }
    if (node->watch != NULL && count > 0) {
        watch_together(node, elements, sides, count, loss);
    }
    for (int32_t i = 0; i < count; i++) {
        node_fix_by_dominance(node, elements[i], sides[i], i == 0 ? loss : 0);
    }
}

void node_fix_by_exchange(search_node *node, int32_t element, int32_t substitute)
{
    if (node->watch != NULL) {
        watch_exchange(node, element, substitute);
    }
    interval_fix(node->interval, element, DC_OUT);
    node_emit(node, DC_EVENT_PRESERVED, element, DC_OUT, 0);
}

void node_fix_by_symmetry(search_node *node, int32_t element, int32_t side)
{
    if (node->watch != NULL) {
        watch_complement(node, element, side);
    }
    interval_fix(node->interval, element, side);
    node_emit(node, DC_EVENT_PRESERVED, element, side, 0);
}

void node_keep(search_node *node, const int32_t *items, int32_t count, double score)
{
    if (score > node->best.score) {
        memcpy(node->best.items, items, (size_t)count * sizeof *items);
        node->best.count = count;
        node->best.score = score;
        node_update_cutoff(node);
        node_emit(node, DC_EVENT_SOLUTION, -1, -1, oracle_signed(node->oracle, score));
    }
}

void solution_copy(solution *target, const solution *source)
{
    memcpy(target->items, source->items, (size_t)source->count * sizeof *source->items);
    target->count = source->count;
    target->score = source->score;
}

void node_adopt(search_node *node, const solution *found)
{
    if (found->score > node->best.score) {
        solution_copy(&node->best, found);
    }
    node_update_cutoff(node);
}

static dc_status score_and_keep(search_node *node, const int32_t *items, int32_t count,
                                double *score)
{
    TRY(node_score(node, items, count, score));
    node->evaluations++;
    node_keep(node, items, count, *score);
    return DC_OK;
}

dc_status node_offer(search_node *node, const int32_t *items, int32_t count, double estimate)
{
    if (estimate <= node->best.score || !interval_holds(node->root, items, count)) {
        return DC_OK;
    }
    return score_and_keep(node, items, count, &estimate);
}

/* Returns false if the rows leave no set. */
static bool propagate(search_node *node)
{
    static const part constraints = {.name = "constraints"};
    dc_interval *interval = node->interval;
    interval_mark before = interval->now;
    bool feasible = constraints_propagate(interval) < 0;
    const part *running = node->part;
    node->part = &constraints;
    double none = oracle_signed(node->oracle, -INFINITY);
    for (int32_t place = before.in_count; place < interval->now.in_count; place++) {
        node_emit(node, DC_EVENT_FIXED, interval->order[place], DC_IN, none);
    }
    for (int32_t place = interval->now.top_count; place < before.top_count; place++) {
        node_emit(node, DC_EVENT_FIXED, interval->order[place], DC_OUT, none);
    }
    node->part = running;
    return feasible;
}

static dc_status close_single_set(search_node *node, int32_t count)
{
    double score = -INFINITY;
    if (interval_holds(node->interval, node->interval->order, count)) {
        TRY(score_and_keep(node, node->interval->order, count, &score));
    }
    node_bound(node, score);
    if (!node->closed) {
        close_node(node); /* the corrections used up the accuracy to the last bit */
    }
    return DC_OK;
}

dc_status node_settle(search_node *node)
{
    if (node->closed) {
        return DC_OK;
    }
    if (node_within_accuracy(node, node->dual_bound)) {
        close_node(node);
        return DC_OK;
    }
    const dc_interval *interval = node->interval;
    bool feasible = interval->constraints.count == 0 || propagate(node);
    int32_t fewest = interval_fewest_to_add(interval);
    int32_t most = interval_most_to_add(interval);
    if (!feasible || most < fewest) {
        node_bound(node, -INFINITY);
    } else if (most == 0 || fewest == interval_free_count(interval)) {
        return close_single_set(node, interval->now.in_count + most);
    }
    return DC_OK;
}
