/* Lowers the bound of pricing.h by moving the tangents along an averaged subgradient (the volume
   algorithm of Barahona and Anbil, 2000), starting from the parent's. Each round bounds a linear
   function under the interval's own constraints, so its bound and its fixing hold under any. */
#include "problems/concave/tangent.h"

#include "dual/knapsack.h"
#include "engine/scoring.h"
#include "problems/concave/pricing.h"
#include "problems/concave/prospects.h"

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
    FEW_CANDIDATES = 40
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

/* A round may pause between its phases, and inside those that go through columns. */
typedef enum round_phase {
    ROUND_DRAW,
    ROUND_PRICE,
    ROUND_SOLVE,
    ROUND_OFFER,
    ROUND_APPLY,
    ROUND_STEP
} round_phase;

typedef struct descent {
    arena memory;
    pricing *prices;
    knapsack_bound *linear;

    int64_t number;  /* of the node that the rest describes */
    int32_t round;   /* round 0 uses plain gains */
    double at_set;   /* the score of S */
    double lowest;   /* the best bound from tangents */
    double earlier;  /* and what it was when progress was last checked */
    double boldness; /* the share of the gap that a step aims to close */

    round_phase phase;
    int32_t progress; /* columns done in this phase */
    tangent_sums sums;
    double bound; /* of this round */
    bool is_last; /* one element is to be added, so the gains are exact */

    prospects elements;
    int32_t *chosen; /* S, then what the latest round took */
    int32_t chosen_count;
} descent;

static dc_status open_descent(void *workspace, search_node *node)
{
    descent *own = workspace;
    own->number = -1;
    prospects_open(&own->elements, &own->memory, node->oracle->n);
    own->chosen = ARENA_NEW(&own->memory, int32_t, node->oracle->n);
    return DC_OK;
}

static const workspace_type descent_type = {sizeof(descent), open_descent, NULL};

static dc_status find_descent(search_node *node, descent **out)
{
    TRY(node_workspace(node, &descent_type, out));
    TRY(node_workspace(node, &pricing_type, &(*out)->prices));
    return node_workspace(node, &knapsack_bound_type, &(*out)->linear);
}

static void enter(descent *own, round_phase phase)
{
    own->phase = phase;
    own->progress = 0;
}

static dc_status begin(descent *own, search_node *node)
{
    const dc_interval *interval = node->interval;
    set_cursor *at_set = &own->prices->at_set->base;
    cursor_move(at_set, interval->order, interval->now.in_count);
    own->number = -1;
    TRY(node_cursor_score(node, at_set, &own->at_set));
    prospects_reset(&own->elements, interval);
    own->number = node->number;
    own->round = 0;
    own->lowest = INFINITY;
    own->earlier = INFINITY;
    own->boldness = FIRST_BOLDNESS;
    enter(own, ROUND_DRAW);
    return DC_OK;
}

static void draw(descent *own)
{
    pricing *prices = own->prices;
    const concave_cursor *at_set = prices->at_set;
    own->sums = own->round == 0
                    ? (tangent_sums){0}
                    : at_set->kernels->draw(&at_set->rows, &prices->descent, &prices->lines);
    enter(own, ROUND_PRICE);
}

/* Where the next slice of so many columns ends. */
static int32_t slice_end(const descent *own, int32_t count)
{
    int32_t most = own->prices->at_set->base.add_batch;
    return count - own->progress > most ? own->progress + most : count;
}

static void price_slice(descent *own, const dc_interval *interval)
{
    knapsack_bound *linear = own->linear;
    linear->count = interval_free_count(interval);
    int32_t end = slice_end(own, linear->count);
    for (int32_t i = own->progress; i < end; i++) {
        int32_t element = interval_free_items(interval)[i];
        linear->elements[i] = element;
        if (own->round == 0) {
            own->elements.gain[element] = pricing_prepare(own->prices, element);
        }
        linear->gains[i] =
            own->round == 0 ? own->elements.gain[element] : pricing_price(own->prices, element);
    }
    own->progress = end;
    if (end == linear->count) {
        enter(own, ROUND_SOLVE);
    }
}

/* A column's price is a sum of terms of 0 or more, each off by a few roundings of its row's tangent
   and of itself; the levels are off by one rounding for each member of S. */
static double bound_with_margin(const descent *own, const search_node *node, tangent_sums sums)
{
    const concave_oracle *data = own->prices->data;
    double bound = own->at_set + sums.intercepts + own->linear->bound;
    double members = node->interval->now.in_count;
    double columns = interval_most_to_add(node->interval) + 1;
    double additions = data->longest_column + data->empty.length / 8.0;
    return bound + rounding_error(additions + 2 * members + TERM_ROUNDINGS, fabs(bound)) +
           rounding_error(TERM_ROUNDINGS * columns, fabs(sums.intercepts) + sums.cancelled);
}

/* Lists the solution of the linear function, taking ties only while there is room. */
static void list_chosen(descent *own, const dc_interval *interval)
{
    const knapsack_bound *linear = own->linear;
    int32_t count = interval->now.in_count;
    int32_t most = count + interval_most_to_add(interval);
    memcpy(own->chosen, interval->order, (size_t)count * sizeof *own->chosen);
    for (int32_t i = 0; i < linear->count; i++) {
        if (linear->reduced[i] > linear->best.weakest_taken) {
            own->chosen[count++] = linear->elements[i];
        }
    }
    for (int32_t i = 0; i < linear->count && count < most; i++) {
        if (linear->reduced[i] == linear->best.weakest_taken) {
            own->chosen[count++] = linear->elements[i];
        }
    }
    own->chosen_count = count;
}

static dc_status solve(descent *own, search_node *node)
{
    TRY(knapsack_bound_solve(own->linear, node->interval));
    if (own->linear->bound == -INFINITY) {
        node_bound(node, -INFINITY);
        return DC_OK;
    }
    own->bound = bound_with_margin(own, node, own->sums);
    own->is_last = interval_most_to_add(node->interval) <= 1;
    list_chosen(own, node->interval);
    bool offers = own->bound > node->cutoff && (own->is_last || own->round % OFFER_EVERY == 1);
    enter(own, offers ? ROUND_OFFER : ROUND_APPLY);
    return DC_OK;
}

static dc_status offer_chosen(descent *own, search_node *node)
{
    set_cursor *at_set = &own->prices->at_set->base;
    double score = 0;
    cursor_move(at_set, own->chosen, own->chosen_count);
    TRY(node_cursor_score(node, at_set, &score));
    TRY(node_offer(node, own->chosen, own->chosen_count, score));
    cursor_move(at_set, own->chosen, node->interval->now.in_count);
    enter(own, ROUND_APPLY);
    return DC_OK;
}

static void average_chosen(descent *own, const search_node *node, double weight)
{
    int32_t forced = node->interval->now.in_count;
    prospects_average(&own->elements, own->linear, own->chosen + forced, own->chosen_count - forced,
                      weight);
}

/* Counts a slice of the chosen columns into the usage. Returns whether it was the last. */
static bool use_slice(descent *own, const dc_interval *interval)
{
    int32_t count = own->chosen_count - interval->now.in_count;
    for (int32_t end = slice_end(own, count); own->progress < end; own->progress++) {
        pricing_use(own->prices, own->chosen[interval->now.in_count + own->progress]);
    }
    return own->progress == count;
}

static void step(descent *own, const search_node *node, double bound)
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
    double weight = greater(1.0 / own->round, LEAST_WEIGHT);
    average_chosen(own, node, weight);
    double norm = prices->at_set->kernels->steer(arrays, prices->lines.point, weight);
    double gap = lesser(own->lowest - node->cutoff, MOST_GAP * (own->lowest - own->at_set));
    prices->at_set->kernels->move(arrays,
                                  norm > 0 ? lesser(own->boldness * gap / norm, FLT_MAX) : 0);
}

/* Goes on while the latest rounds' progress, kept up for a while, would close the node. */
static bool worth_going_on(descent *own, const search_node *node)
{
    if (own->round % CHECK_EVERY != 1) {
        return true;
    }
    double progress = own->earlier - own->lowest;
    double gap = lesser(own->lowest - node->cutoff, own->lowest - own->at_set);
    own->earlier = own->lowest;
    if (!node->has_warm_start) {
        return own->round < COLD_ROUNDS ||
               (own->round < MOST_ROUNDS && progress * COLD_PATIENCE > gap);
    }
    return own->round < MOST_ROUNDS && progress * PATIENCE > gap;
}

static void apply_bound(descent *own, search_node *node)
{
    node_count_evaluations(node, own->round == 0 ? own->linear->count : 0);
    node_bound(node, own->bound);
    if (!node->closed) {
        prospects_weigh(&own->elements, own->linear, own->bound, node);
    }
    enter(own, ROUND_STEP);
}

static void end_round(descent *own, const search_node *node)
{
    if (own->round == 0) {
        average_chosen(own, node, 1);
        pricing_start(own->prices, node->has_warm_start ? node->warm_start : NULL);
    } else {
        step(own, node, own->bound);
    }
    own->is_last = own->is_last || !worth_going_on(own, node);
    own->round++;
    enter(own, ROUND_DRAW);
}

static dc_status advance(descent *own, search_node *node)
{
    switch (own->phase) {
    case ROUND_DRAW:
        draw(own);
        break;
    case ROUND_PRICE:
        price_slice(own, node->interval);
        break;
    case ROUND_SOLVE:
        return solve(own, node);
    case ROUND_OFFER:
        return offer_chosen(own, node);
    case ROUND_APPLY:
        apply_bound(own, node);
        break;
    default:
        TRY(node_prepare_cursor(node, &own->prices->at_set->base, false)); /* back from an offer */
        if (own->round == 0 || use_slice(own, node->interval)) {
            end_round(own, node);
        }
    }
    return DC_OK;
}

static dc_status run_round(descent *own, search_node *node)
{
    for (int32_t round = own->round; own->round == round && !node->closed;) {
        TRY(node_poll(node));
        TRY(advance(own, node));
    }
    return DC_OK;
}

static void hand_down(const descent *own, search_node *node)
{
    const descent_arrays *arrays = &own->prices->descent;
    for (int32_t row = 0; row < arrays->length; row++) {
        ((float *)node->warm_start)[row] = (float)arrays->best[row];
    }
    node->has_warm_start = true;
}

/* A search by gains is short if their bound exceeds the cutoff by only a piece of one gain, and has
 * left few candidates. */
static bool gains_will_do(const descent *own, const search_node *node)
{
    double picks = own->chosen_count - node->interval->now.in_count;
    double excess = own->at_set + own->linear->bound - node->cutoff;
    return excess * picks <= SMALL_EXCESS * own->linear->bound &&
           interval_free_count(node->interval) <= FEW_CANDIDATES * picks;
}

static dc_status descend(descent *own, search_node *node)
{
    if (!node->resumed || own->number != node->number) {
        TRY(begin(own, node));
    }
    do {
        TRY(run_round(own, node));
        if (node->has_successor && own->round == 1 && !node->closed && gains_will_do(own, node)) {
            node_hand_over(node);
            return DC_OK;
        }
    } while (!own->is_last && !node->closed);
    if (!node->closed) {
        prospects_take_needed(&own->elements, own->linear, node);
        prospects_suggest(&own->elements, node);
        hand_down(own, node);
    }
    return DC_OK;
}

dc_status tangent_bound(search_node *node)
{
    descent *own = NULL;
    TRY(find_descent(node, &own));
    return descend(own, node);
}
