/* A rule may cut the followed solution off only if its own claim holds for that solution. */
#include "engine/watch.h"

#include "core/text.h"
#include "engine/details.h"

#include <stdio.h>

/* The documented tolerance of a bound. */
static const double WATCH_TOLERANCE = 1e-9;

static int32_t place_of(const solution *set, int32_t element)
{
    for (int32_t i = 0; i < set->count; i++) {
        if (set->items[i] == element) {
            return i;
        }
    }
    return -1;
}

static int32_t side_of(const solution *set, int32_t element)
{
    return place_of(set, element) >= 0 ? DC_IN : DC_OUT;
}

static void toggle(solution *set, int32_t element)
{
    int32_t place = place_of(set, element);
    if (place < 0) {
        set->items[set->count++] = element;
    } else {
        set->items[place] = set->items[--set->count];
    }
}

static bool falls_short(double figure, double score)
{
    return figure < score - WATCH_TOLERANCE * fabs(score);
}

/* -INFINITY for a set that lies outside the interval. */
static double score_within(search_node *node, const dc_interval *interval, const solution *set)
{
    double score = -INFINITY;
    if (node->failure == DC_OK && interval_holds(interval, set->items, set->count)) {
        node->failure = node->oracle->family->score(node->oracle, set->items, set->count, &score);
    }
    return score;
}

/* Fails the node if `figure` and the claim's loss do not make up the followed score. */
static void hold_to(search_node *node, const claim *made, const char *set, const char *how,
                    double figure)
{
    double score = node->watch->followed.score;
    if (node->failure == DC_OK && falls_short(figure + made->loss, score)) {
        node->failure =
            FAIL(DC_ERROR_CUT_OFF,
                 "rule \"%s\" cut off the watched set %s of value %s %s %s, at node %lld",
                 part_name(made->rule), set, number_text(node_host_value(node, score)), how,
                 number_text(node_host_value(node, figure)), (long long)made->node_number);
    }
}

static bool is_about(const search_node *node, const claim *made, const solution *set)
{
    if (node->failure != DC_OK || !interval_holds(node->interval, set->items, set->count) ||
        !node_allows_details(node, set->details)) {
        return false;
    }
    if (made->kind == CLAIM_CHILD_BOUND && made->element == SPLIT_ON_DETAIL) {
        return (set->details[node->split.detail] == node->split.value) == (made->side == DC_IN);
    }
    if (made->kind == CLAIM_NODE_BOUND || made->kind == CLAIM_TOGETHER) {
        return true;
    }
    int32_t side = made->element != SPLIT_ON_SIZE  ? side_of(set, made->element)
                   : set->count > node->split.size ? DC_IN
                                                   : DC_OUT;
    return (side == made->side) == (made->kind == CLAIM_CHILD_BOUND);
}

/* Follows a set as good with fewer elements to spare, and asks nothing more for one that is no
   better than the best solution. */
static void flip_spare_elements(search_node *node, const claim *made, solution *followed)
{
    for (int32_t i = 0; i < interval_free_count(node->interval); i++) {
        int32_t other = interval_free_items(node->interval)[i];
        if (other == made->element || side_of(followed, other) == made->side) {
            continue;
        }
        toggle(followed, other);
        double score = score_within(node, node->interval, followed);
        if (score == -INFINITY || falls_short(score, followed->score)) {
            toggle(followed, other);
        } else {
            followed->score = score;
            i = -1; /* an earlier element may now be spare */
        }
    }
    if (!falls_short(node->best.score, followed->score)) {
        followed->score = -INFINITY;
    }
}

static void add_substitute(const dc_interval *interval, int32_t substitute, solution *followed)
{
    substitute = place_of(followed, substitute) < 0 ? substitute : -1;
    bool needs_one = followed->count == interval->now.at_least;
    for (int32_t i = 0; needs_one && substitute < 0 && i < interval_free_count(interval); i++) {
        int32_t other = interval_free_items(interval)[i];
        substitute = place_of(followed, other) < 0 ? other : -1;
    }
    if (substitute >= 0) {
        toggle(followed, substitute);
    }
}

/* Replaces the followed set by the one that the rule keeps, and returns that one's score. */
static double follow(search_node *node, const claim *made, solution *followed)
{
    if (made->kind == CLAIM_SYMMETRY) {
        made->mirror(node, made->context, made->element, followed);
        return is_about(node, made, followed) ? -INFINITY
                                              : score_within(node, node->root, followed);
    }
    if (made->kind == CLAIM_ENUMERATION) {
        flip_spare_elements(node, made, followed);
    } else if (made->kind == CLAIM_EXCHANGE) {
        add_substitute(node->interval, made->substitute, followed);
    }
    for (int32_t i = 1; i < made->count; i++) {
        if (side_of(followed, made->elements[i]) != made->sides[i]) {
            toggle(followed, made->elements[i]);
        }
    }
    if (side_of(followed, made->element) != made->side) {
        toggle(followed, made->element);
    }
    return score_within(node, node->interval, followed);
}

void watch_check(search_node *node, const claim *made)
{
    solution *followed = &node->watch->followed;
    if (!is_about(node, made, followed)) {
        return;
    }
    set_buffer before = set_format(followed->items, followed->count);
    if (made->kind <= CLAIM_BOUND) {
        hold_to(node, made, before.text, "with the bound", made->bound);
        return;
    }
    char how[64];
    (void)snprintf(how, sizeof how, "by %s element %d, which gives",
                   made->side == DC_IN ? "taking" : "dropping", made->element);
    double score = follow(node, made, followed);
    hold_to(node, made, before.text, how, score);
    followed->score = score;
    node->watch->last_move = (claim){.rule = made->rule, .node_number = made->node_number};
}

void watch_check_search(search_node *node, double bound)
{
    const solution *followed = &node->watch->followed;
    if (falls_short(bound, followed->score)) {
        hold_to(node, &node->watch->last_move, set_text(followed->items, followed->count),
                "by leaving it to a search whose bound is", bound);
    }
}
