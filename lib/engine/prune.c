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

double node_tolerance(const node *at)
{
    double size = fabs(at->best.score);
    if (size == INFINITY || size < EXACT_UNITS * at->oracle->unit) {
        return 0;
    }
    return greater(TOLERANCE * size, GRAIN_SLACK * at->oracle->grain);
}

/* The highest ceiling that may be closed. It only rises as the best score does. */
static double closing_level(const node *at)
{
    if (at->best.score == -INFINITY) {
        return -INFINITY;
    }
    double allowed = greater(at->accuracy, at->relative_accuracy * fabs(at->best.score));
    return lesser(at->best.score + greater(allowed, node_tolerance(at)), DBL_MAX);
}

/* The highest score that is possible up to a figure. */
static double round_down(const node *at, double figure)
{
    const dc_oracle *oracle = at->oracle;
    if (oracle->unit != 0 && fabs(figure) < EXACT_LIMIT) {
        return oracle->unit * floor(figure / oracle->unit);
    }
    if (oracle->grain != 0 && fabs(figure) < MOST_GRAINS * oracle->grain) {
        return oracle->grain * floor(figure / oracle->grain + GRAIN_SLACK);
    }
    return figure;
}

void node_update_cutoff(node *at)
{
    const dc_oracle *oracle = at->oracle;
    double level = closing_level(at) - at->corrections;
    /* Any bound short of the next possible score closes. */
    if (oracle->unit != 0 && fabs(level) < EXACT_LIMIT) {
        double next = round_down(at, level) + oracle->unit;
        level = greater(level, next - DBL_EPSILON * greater(fabs(next), 1));
    } else if (oracle->grain != 0 && fabs(level) < MOST_GRAINS * oracle->grain) {
        level = oracle->grain * (floor(level / oracle->grain) + 1 - 2 * GRAIN_SLACK);
    }
    at->cutoff = level;
}

double node_ceiling_from(const node *at, double bound)
{
    return lesser(at->ceiling, round_down(at, bound) + at->corrections);
}

double node_child_ceiling(node *at, int32_t side)
{
    if (at->watch != NULL) {
        watch_child_bound(at, side);
    }
    return node_ceiling_from(at, at->split.bound[side]);
}

bool node_within_accuracy(const node *at, double ceiling)
{
    return ceiling <= closing_level(at);
}

bool node_proves_optimal(const node *at, double ceiling)
{
    return ceiling <= at->best.score + node_tolerance(at);
}

/* A relative accuracy must hold for whatever the best score turns out to be. If that is above the
   ceiling, nothing here matters. */
static double least_final_size(const node *at, double ceiling)
{
    return greater(0, greater(at->best.score, -ceiling));
}

static double affordable_total(const node *at, double ceiling)
{
    return greater(at->accuracy, at->relative_accuracy * least_final_size(at, ceiling));
}

static double negligible_total(const node *at, double ceiling)
{
    return (at->oracle->unit != 0 ? 0 : TOLERANCE / 2) * least_final_size(at, ceiling);
}

double node_affordable_loss(const node *at)
{
    return affordable_total(at, at->ceiling) - at->corrections;
}

double node_negligible_loss(const node *at)
{
    return greater(negligible_total(at, at->ceiling) - at->corrections, 0);
}

bool node_allows_corrections(const node *at, double ceiling, double corrections)
{
    return corrections <= greater(affordable_total(at, ceiling), negligible_total(at, ceiling));
}

void node_begin(node *at, double ceiling, double corrections)
{
    at->number++;
    at->ceiling = ceiling;
    at->corrections = corrections;
    at->closed = false;
    at->resumed = false;
    at->part = NULL;
    node_update_cutoff(at);
}

static void give_up(node *at, double ceiling)
{
    at->closed_ceiling = greater(at->closed_ceiling, ceiling);
}

static void close_node(node *at)
{
    const solution *best = &at->best;
    if (at->oracle->unproven && best->score > at->ceiling && at->ceiling > -INFINITY &&
        interval_holds(at->interval, best->items, best->count)) {
        node_check_bound(at, at->ceiling, best->score, fabs(at->ceiling) + fabs(best->score));
    }
    at->closed = true;
    give_up(at, at->ceiling);
    node_emit(at, DC_EVENT_FATHOMED, -1, -1, oracle_signed(at->oracle, at->ceiling));
}

void node_bound(node *at, double bound)
{
    /* A false bound would only cut a heuristic short. */
    if (at->closed || (node_proves_nothing(at) && node_only_guesses(at))) {
        return;
    }
    if (at->watch != NULL) {
        watch_bound(at, -1, DC_FREE, bound);
    }
    at->ceiling = node_ceiling_from(at, bound);
    if (bound <= at->cutoff || node_within_accuracy(at, at->ceiling)) {
        close_node(at);
    }
}

void node_abandon(node *at)
{
    if (!at->closed) {
        close_node(at);
    }
}

void node_fix_by_bound(node *at, int32_t element, int32_t side, double bound)
{
    if (at->watch != NULL) {
        watch_bound(at, element, opposite_side(side), bound);
    }
    double ceiling = node_ceiling_from(at, bound);
    give_up(at, ceiling);
    interval_fix(at->interval, element, side);
    node_emit(at, DC_EVENT_FIXED, element, side, oracle_signed(at->oracle, ceiling));
}

void node_fix_by_dominance(node *at, int32_t element, int32_t side, double loss)
{
    loss = greater(loss, 0);
    bool corrects = loss > 0 && loss > node_negligible_loss(at);
    if (at->watch != NULL) {
        watch_dominance(at, element, side, loss);
    }
    interval_fix(at->interval, element, side);
    if (loss > 0) {
        at->corrections += loss;
        node_update_cutoff(at);
    }
    node_emit(at, corrects ? DC_EVENT_CORRECTED : DC_EVENT_PRESERVED, element, side,
              corrects ? loss : 0);
}

void node_fix_by_enumeration(node *at, int32_t element, int32_t side, double loss, double offered)
{
    if (at->watch != NULL) {
        watch_enumeration(at, element, side);
    }
    /* The offered sets also stand for those that earlier corrections gave up. */
    give_up(at, node_ceiling_from(at, lesser(offered, at->best.score)));
    node_fix_by_dominance(at, element, side, loss);
}

void node_fix_together(node *at, const int32_t *elements, const int32_t *sides, int32_t count,
                       double loss)
{
    if (loss > greater(node_negligible_loss(at), node_affordable_loss(at))) {
        return;
    }
    for (int32_t i = 0; i < count; i++) {
        if (sides[i] == DC_IN ? !interval_may_take(at->interval, elements[i])
                              : !interval_may_drop(at->interval, elements[i])) {
            return;
        }
    }
    if (at->watch != NULL && count > 0) {
        watch_together(at, elements, sides, count, loss);
    }
    for (int32_t i = 0; i < count; i++) {
        node_fix_by_dominance(at, elements[i], sides[i], i == 0 ? loss : 0);
    }
}

void node_fix_by_exchange(node *at, int32_t element, int32_t substitute)
{
    if (at->watch != NULL) {
        watch_exchange(at, element, substitute);
    }
    interval_fix(at->interval, element, DC_OUT);
    node_emit(at, DC_EVENT_PRESERVED, element, DC_OUT, 0);
}

void node_fix_by_symmetry(node *at, int32_t element, int32_t side)
{
    if (at->watch != NULL) {
        watch_complement(at, element, side);
    }
    interval_fix(at->interval, element, side);
    node_emit(at, DC_EVENT_PRESERVED, element, side, 0);
}

void node_keep(node *at, const int32_t *items, int32_t count, double score)
{
    if (score > at->best.score) {
        memcpy(at->best.items, items, (size_t)count * sizeof *items);
        at->best.count = count;
        at->best.score = score;
        node_update_cutoff(at);
        node_emit(at, DC_EVENT_SOLUTION, -1, -1, oracle_signed(at->oracle, score));
    }
}

void solution_copy(solution *target, const solution *source)
{
    memcpy(target->items, source->items, (size_t)source->count * sizeof *source->items);
    target->count = source->count;
    target->score = source->score;
}

void node_adopt(node *at, const solution *found)
{
    if (found->score > at->best.score) {
        solution_copy(&at->best, found);
    }
    node_update_cutoff(at);
}

static dc_status score_and_keep(node *at, const int32_t *items, int32_t count, double *score)
{
    TRY(node_score(at, items, count, score));
    at->evaluations++;
    node_keep(at, items, count, *score);
    return DC_OK;
}

dc_status node_offer(node *at, const int32_t *items, int32_t count, double estimate)
{
    if (estimate <= at->best.score || !interval_holds(at->root, items, count)) {
        return DC_OK;
    }
    return score_and_keep(at, items, count, &estimate);
}

/* Returns false if the rows leave no set. */
static bool propagate(node *at)
{
    static const part constraints = {.name = "constraints"};
    dc_interval *interval = at->interval;
    interval_mark before = interval->now;
    bool feasible = rows_propagate(interval) < 0;
    const part *running = at->part;
    at->part = &constraints;
    double none = oracle_signed(at->oracle, -INFINITY);
    for (int32_t place = before.in_count; place < interval->now.in_count; place++) {
        node_emit(at, DC_EVENT_FIXED, interval->order[place], DC_IN, none);
    }
    for (int32_t place = interval->now.top_count; place < before.top_count; place++) {
        node_emit(at, DC_EVENT_FIXED, interval->order[place], DC_OUT, none);
    }
    at->part = running;
    return feasible;
}

static dc_status close_single_set(node *at, int32_t count)
{
    double score = -INFINITY;
    if (interval_holds(at->interval, at->interval->order, count)) {
        TRY(score_and_keep(at, at->interval->order, count, &score));
    }
    node_bound(at, score);
    if (!at->closed) {
        close_node(at); /* the corrections used up the accuracy to the last bit */
    }
    return DC_OK;
}

dc_status node_settle(node *at)
{
    if (at->closed) {
        return DC_OK;
    }
    if (node_within_accuracy(at, at->ceiling)) {
        close_node(at);
        return DC_OK;
    }
    const dc_interval *interval = at->interval;
    bool feasible = interval->rows.count == 0 || propagate(at);
    int32_t fewest = interval_fewest_to_add(interval);
    int32_t most = interval_most_to_add(interval);
    if (!feasible || most < fewest) {
        node_bound(at, -INFINITY);
    } else if (most == 0 || fewest == interval_free_count(interval)) {
        return close_single_set(at, interval->now.in_count + most);
    }
    return DC_OK;
}
