/* Lowers the bound of pricing.h by moving the tangents along an averaged subgradient (the volume
   algorithm of Barahona and Anbil, 2000), starting from the parent's. Each round bounds a linear
   function under the interval's own constraints, so its bound and its fixing hold under any. */
#include "problems/concave/tangent.h"

#include "bound/linear.h"
#include "problems/concave/pricing.h"

enum {
    /* Rounds are cheaper than nodes only while they gain ground, which is checked this often. */
    CHECK_EVERY = 5,
    PATIENCE = 5,

    /* Without a parent's tangents the descent starts slowly, and many nodes will profit from it. */
    COLD_ROUNDS = 30,
    COLD_PATIENCE = 200,
    MOST_ROUNDS = 300,

    /* Scoring a round's set costs a few columns, and seldom finds a better one. */
    OFFER_EVERY = 10,

    /* Candidates a pick that a search by gains can go through sooner than tangents would. */
    FEW_CANDIDATES = 40,

    /* Bounds the roundings behind one term of a price. */
    TERM_ROUNDINGS = 16
};

/* Steps grow after a round that lowers the bound, and shrink after any other. */
static const double FIRST_BOLDNESS = 0.5;
static const double MOST_BOLDNESS = 2;
static const double BOLDER = 1.1;
static const double MEEKER = 0.8;

/* The newest round's weight in the averages: less is steadier, more forgets the start sooner. */
static const double LEAST_WEIGHT = 0.1;

/* A step aims at no more than this share of the gain, however poor the best solution is. */
static const double MOST_GAP = 0.2;

/* In average gains. More favours sparse data with few picks, where gains barely overlap. */
static const double SMALL_EXCESS = 1.5;

typedef struct descent {
    arena memory;
    pricing *prices;
    linear_bound *linear;

    int64_t number;  /* of the node that the rest describes */
    int32_t round;   /* round 0 uses plain gains */
    double at_set;   /* the score of S */
    double lowest;   /* the best bound from tangents */
    double earlier;  /* and what it was when progress was last checked */
    double boldness; /* the share of the gap that a step aims to close */

    double *without; /* by element: a bound on the sets that lack it */
    double *with;    /* and on those that hold it */
    double *gain;    /* at S */
    double *taken;   /* how often the rounds took it, on a fading average */
    int32_t *chosen; /* S, then what the latest round took */
    int32_t chosen_count;
} descent;

static dc_status open_descent(void *workspace, node *at)
{
    descent *own = workspace;
    own->number = -1;
    own->without = ARENA_NEW(&own->memory, double, at->oracle->n);
    own->with = ARENA_NEW(&own->memory, double, at->oracle->n);
    own->gain = ARENA_NEW(&own->memory, double, at->oracle->n);
    own->taken = ARENA_NEW(&own->memory, double, at->oracle->n);
    own->chosen = ARENA_NEW(&own->memory, int32_t, at->oracle->n);
    return DC_OK;
}

static const workspace_type descent_type = {sizeof(descent), open_descent, NULL};

static dc_status find_descent(node *at, descent **out)
{
    TRY(node_workspace(at, &descent_type, out));
    TRY(node_workspace(at, &pricing_type, &(*out)->prices));
    return node_workspace(at, &linear_bound_type, &(*out)->linear);
}

static dc_status begin(descent *own, node *at)
{
    const dc_interval *interval = at->interval;
    cursor *at_set = &own->prices->at_set->base;
    cursor_move(at_set, interval->order, interval->now.in_count);
    TRY(cursor_score(at_set, &own->at_set));
    for (int32_t i = 0; i < interval_free_count(interval); i++) {
        int32_t element = interval_free_items(interval)[i];
        own->without[element] = INFINITY;
        own->with[element] = INFINITY;
        own->taken[element] = 0;
    }
    own->number = at->number;
    own->round = 0;
    own->lowest = INFINITY;
    own->earlier = INFINITY;
    own->boldness = FIRST_BOLDNESS;
    return DC_OK;
}

/* Prices the free elements, and returns the constant of the linear function. */
static tangent_sums price_free(descent *own, node *at)
{
    pricing *prices = own->prices;
    linear_bound *linear = own->linear;
    tangent_sums sums = {0};
    if (own->round > 0) {
        sums =
            prices->at_set->kernels->draw(&prices->at_set->rows, &prices->descent, &prices->lines);
    }
    linear->count = interval_free_count(at->interval);
    for (int32_t i = 0; i < linear->count; i++) {
        int32_t element = interval_free_items(at->interval)[i];
        linear->elements[i] = element;
        if (own->round == 0) {
            own->gain[element] = pricing_prepare(prices, element);
        }
        linear->gains[i] = own->round == 0 ? own->gain[element] : pricing_price(prices, element);
    }
    return sums;
}

/* A column's price is a sum of terms of 0 or more, each off by a few roundings of its row's tangent
   and of itself; the levels are off by one rounding for each member of S. */
static double bound_with_margin(const descent *own, const node *at, tangent_sums sums)
{
    const concave_oracle *data = own->prices->data;
    double bound = own->at_set + sums.intercepts + own->linear->bound;
    double members = at->interval->now.in_count;
    double columns = interval_most_to_add(at->interval) + 1;
    double additions = data->longest_column + data->empty.length / 8.0;
    return bound + rounding_error(additions + 2 * members + TERM_ROUNDINGS, fabs(bound)) +
           rounding_error(TERM_ROUNDINGS * columns, fabs(sums.intercepts) + sums.cancelled);
}

/* Lists the solution of the linear function, taking ties only while there is room. */
static void list_chosen(descent *own, const dc_interval *interval)
{
    const linear_bound *linear = own->linear;
    int32_t count = interval->now.in_count;
    int32_t most = count + interval_most_to_add(interval);
    memcpy(own->chosen, interval->order, (size_t)count * sizeof *own->chosen);
    for (int32_t i = 0; i < linear->count; i++) {
        if (linear->reduced[i] > linear->taken_from) {
            own->chosen[count++] = linear->elements[i];
        }
    }
    for (int32_t i = 0; i < linear->count && count < most; i++) {
        if (linear->reduced[i] == linear->taken_from) {
            own->chosen[count++] = linear->elements[i];
        }
    }
    own->chosen_count = count;
}

static dc_status offer_chosen(descent *own, node *at)
{
    cursor *at_set = &own->prices->at_set->base;
    double score = 0;
    cursor_move(at_set, own->chosen, own->chosen_count);
    dc_status status = cursor_score(at_set, &score);
    cursor_move(at_set, own->chosen, at->interval->now.in_count);
    TRY(status);
    return node_offer(at, own->chosen, own->chosen_count, score);
}

/* Notes what forcing each element would leave of the bound, and drops the hopeless ones. */
static void weigh_elements(descent *own, node *at, double bound)
{
    const linear_bound *linear = own->linear;
    for (int32_t i = 0; i < linear->count; i++) {
        int32_t element = linear->elements[i];
        double reduced = linear->reduced[i];
        double margin = rounding_error(TERM_ROUNDINGS, 2 * linear->gains[i] - lesser(reduced, 0));
        double with = bound + lesser(reduced - linear->entry_charge + margin, 0);
        double without = bound + lesser(linear->exit_credit - reduced + margin, 0);
        own->with[element] = lesser(own->with[element], with);
        own->without[element] = lesser(own->without[element], without);
        if (with <= at->cutoff) {
            node_fix_by_bound(at, element, DC_OUT, with);
        }
    }
}

/* Taking an element moves S, so it waits for the end of the descent. */
static void take_needed(const descent *own, node *at)
{
    const linear_bound *linear = own->linear;
    for (int32_t i = 0; i < linear->count; i++) {
        int32_t element = linear->elements[i];
        if (own->without[element] <= at->cutoff && interval_is_free(at->interval, element)) {
            node_fix_by_bound(at, element, DC_IN, own->without[element]);
        }
    }
}

static void average_chosen(descent *own, const node *at, double weight)
{
    for (int32_t i = 0; i < own->linear->count; i++) {
        own->taken[own->linear->elements[i]] *= 1 - weight;
    }
    for (int32_t i = at->interval->now.in_count; i < own->chosen_count; i++) {
        own->taken[own->chosen[i]] += weight;
    }
}

static void step(descent *own, const node *at, double bound)
{
    pricing *prices = own->prices;
    const descent_arrays *arrays = &prices->descent;
    if (bound < own->lowest) {
        own->lowest = bound;
        own->boldness = lesser(own->boldness * BOLDER, MOST_BOLDNESS);
        memcpy(arrays->best, arrays->trial, (size_t)arrays->length * sizeof *arrays->best);
    } else {
        own->boldness *= MEEKER;
    }
    for (int32_t i = at->interval->now.in_count; i < own->chosen_count; i++) {
        pricing_use(prices, own->chosen[i]);
    }
    double weight = greater(1.0 / own->round, LEAST_WEIGHT);
    average_chosen(own, at, weight);
    double norm = prices->at_set->kernels->steer(arrays, prices->lines.point, weight);
    double gap = lesser(own->lowest - at->cutoff, MOST_GAP * (own->lowest - own->at_set));
    prices->at_set->kernels->move(arrays,
                                  norm > 0 ? lesser(own->boldness * gap / norm, FLT_MAX) : 0);
}

/* Goes on while the latest rounds' progress, kept up for a while, would close the node. */
static bool worth_going_on(descent *own, const node *at)
{
    if (own->round % CHECK_EVERY != 1) {
        return true;
    }
    double progress = own->earlier - own->lowest;
    double gap = lesser(own->lowest - at->cutoff, own->lowest - own->at_set);
    own->earlier = own->lowest;
    if (!at->has_memo) {
        return own->round < COLD_ROUNDS ||
               (own->round < MOST_ROUNDS && progress * COLD_PATIENCE > gap);
    }
    return own->round < MOST_ROUNDS && progress * PATIENCE > gap;
}

/* All that can fail comes before the first change, so a round may be repeated. */
static dc_status run_round(descent *own, node *at, bool *goes_on)
{
    const dc_interval *interval = at->interval;
    tangent_sums sums = price_free(own, at);
    TRY(linear_bound_solve(own->linear, interval));
    if (own->linear->bound == -INFINITY) {
        node_bound(at, -INFINITY);
        return DC_OK;
    }
    double bound = bound_with_margin(own, at, sums);
    bool gains_are_exact = interval_most_to_add(interval) <= 1;
    list_chosen(own, interval);
    if (bound > at->cutoff && (gains_are_exact || own->round % OFFER_EVERY == 1)) {
        TRY(offer_chosen(own, at));
    }
    at->evaluations += own->round == 0 ? own->linear->count : 0;
    node_bound(at, bound);
    if (at->closed) {
        return DC_OK;
    }
    weigh_elements(own, at, bound);
    if (own->round == 0) {
        average_chosen(own, at, 1);
        pricing_start(own->prices, at->has_memo ? at->memo : NULL);
    } else {
        step(own, at, bound);
    }
    *goes_on = !gains_are_exact && worth_going_on(own, at);
    own->round++;
    return DC_OK;
}

/* Splits on a large gain that the rounds often took, as losing it lowers the bound most. */
static void suggest_split(const descent *own, node *at)
{
    int32_t best = -1;
    double best_merit = -INFINITY;
    for (int32_t i = 0; i < interval_free_count(at->interval); i++) {
        int32_t element = interval_free_items(at->interval)[i];
        double merit = own->gain[element] * own->taken[element];
        if (merit > best_merit) {
            best = element;
            best_merit = merit;
        }
    }
    if (best >= 0) {
        split *halves = node_suggest(at, best, DC_IN);
        halves->bound[DC_IN] = own->with[best];
        halves->bound[DC_OUT] = own->without[best];
    }
}

static void hand_down(const descent *own, node *at)
{
    const descent_arrays *arrays = &own->prices->descent;
    for (int32_t row = 0; row < arrays->length; row++) {
        ((float *)at->memo)[row] = (float)arrays->best[row];
    }
    at->has_memo = true;
}

/* A search by gains is short if their bound exceeds the cutoff by only a piece of one gain, and has
 * left few candidates. */
static bool gains_will_do(const descent *own, const node *at)
{
    double picks = own->chosen_count - at->interval->now.in_count;
    double excess = own->at_set + own->linear->bound - at->cutoff;
    return excess * picks <= SMALL_EXCESS * own->linear->bound &&
           interval_free_count(at->interval) <= FEW_CANDIDATES * picks;
}

static dc_status descend(descent *own, node *at)
{
    if (!at->resumed || own->number != at->number) {
        TRY(begin(own, at));
    }
    for (bool goes_on = true; goes_on && !at->closed;) {
        TRY(node_poll(at));
        TRY(run_round(own, at, &goes_on));
        if (at->has_successor && own->round == 1 && !at->closed && gains_will_do(own, at)) {
            node_hand_over(at);
            return DC_OK;
        }
    }
    if (!at->closed) {
        take_needed(own, at);
        suggest_split(own, at);
        hand_down(own, at);
    }
    return DC_OK;
}

dc_status tangent_bound(node *at)
{
    descent *own = NULL;
    TRY(find_descent(at, &own));
    return descend(own, at);
}
