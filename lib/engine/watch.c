/* A rule may cut the followed solution off only if its own claim holds for that solution. */
#include "engine/watch.h"

#include "core/text.h"

/* The documented tolerance of a bound. */
static const double WATCH_TOLERANCE = 1e-9;

static int32_t place_of(const solution *followed, int32_t element)
{
    for (int32_t i = 0; i < followed->count; i++) {
        if (followed->items[i] == element) {
            return i;
        }
    }
    return -1;
}

static bool is_concerned(const search_node *node, int32_t element, int32_t side)
{
    const solution *followed = &node->watch->followed;
    return node->failure == DC_OK &&
           interval_holds(node->interval, followed->items, followed->count) &&
           (element < 0 || (place_of(followed, element) >= 0) == (side == DC_IN));
}

static bool falls_short(double figure, double score)
{
    return figure < score - WATCH_TOLERANCE * fabs(score);
}

static const char *rule_name(const search_node *node)
{
    return node->part != NULL ? node->part->name : "search";
}

void watch_bound(search_node *node, int32_t element, int32_t side, double bound)
{
    const solution *followed = &node->watch->followed;
    if (is_concerned(node, element, side) && falls_short(bound, followed->score)) {
        node->failure = FAIL(DC_ERROR_CUT_OFF,
                             "rule \"%s\" cut off the watched set %s of value %s with the bound %s",
                             rule_name(node), set_text(followed->items, followed->count),
                             number_text(oracle_signed(node->oracle, followed->score)),
                             number_text(oracle_signed(node->oracle, bound)));
    }
}

void watch_child_bound(search_node *node, int32_t side)
{
    const split *chosen = &node->split;
    bool by_size = chosen->element == SPLIT_ON_SIZE;
    if (by_size && (node->watch->followed.count > chosen->size) != (side == DC_IN)) {
        return;
    }
    const part *brancher = node->part;
    node->part = chosen->bounder != NULL ? chosen->bounder : brancher;
    watch_bound(node, by_size ? -1 : chosen->element, side, chosen->bound[side]);
    node->part = brancher;
}

static void toggle(solution *followed, int32_t element)
{
    int32_t place = place_of(followed, element);
    if (place < 0) {
        followed->items[followed->count++] = element;
    } else {
        followed->items[place] = followed->items[--followed->count];
    }
}

/* Flips an element of the followed set. Returns its score, or -INFINITY if it is infeasible. */
static double flip_followed(search_node *node, int32_t element)
{
    solution *followed = &node->watch->followed;
    toggle(followed, element);
    double score = -INFINITY;
    if (node->failure == DC_OK &&
        interval_holds(node->interval, followed->items, followed->count)) {
        node->failure =
            node->oracle->family->score(node->oracle, followed->items, followed->count, &score);
    }
    return score;
}

void watch_enumeration(search_node *node, int32_t element, int32_t side)
{
    if (!is_concerned(node, element, opposite_side(side))) {
        return;
    }
    solution *followed = &node->watch->followed;
    for (int32_t i = 0; i < interval_free_count(node->interval); i++) {
        int32_t other = interval_free_items(node->interval)[i];
        if (other == element || !is_concerned(node, other, opposite_side(side))) {
            continue;
        }
        double score = flip_followed(node, other);
        if (score == -INFINITY || falls_short(score, followed->score)) {
            flip_followed(node, other);
        } else {
            followed->score = score;
            i = -1; /* an earlier element may now be spare */
        }
    }
    if (!falls_short(node->best.score, followed->score)) {
        followed->score = -INFINITY;
    }
}

/* Flips the element in the followed set, after adding `substitute` unless that is -1. */
static void follow_flip(search_node *node, int32_t element, int32_t side, int32_t substitute,
                        double loss)
{
    solution *followed = &node->watch->followed;
    set_buffer before = set_format(followed->items, followed->count);
    if (substitute >= 0) {
        followed->items[followed->count++] = substitute;
    }
    double score = flip_followed(node, element);
    if (node->failure == DC_OK && falls_short(score + loss, followed->score)) {
        node->failure = FAIL(
            DC_ERROR_CUT_OFF,
            "rule \"%s\" cut off the watched set %s of value %s by %s element %d, which gives %s",
            rule_name(node), before.text, number_text(oracle_signed(node->oracle, followed->score)),
            side == DC_IN ? "taking" : "dropping", element,
            number_text(oracle_signed(node->oracle, score)));
    }
    followed->score = score;
}

void watch_dominance(search_node *node, int32_t element, int32_t side, double loss)
{
    if (is_concerned(node, element, opposite_side(side))) {
        follow_flip(node, element, side, -1, loss);
    }
}

void watch_together(search_node *node, const int32_t *elements, const int32_t *sides, int32_t count,
                    double loss)
{
    if (!is_concerned(node, -1, DC_FREE)) {
        return;
    }
    solution *followed = &node->watch->followed;
    followed->score -= loss;
    for (int32_t i = 0; i < count; i++) {
        if ((place_of(followed, elements[i]) >= 0) != (sides[i] == DC_IN)) {
            toggle(followed, elements[i]);
        }
    }
}

void watch_complement(search_node *node, int32_t element, int32_t side)
{
    if (!is_concerned(node, element, opposite_side(side))) {
        return;
    }
    /* Follows the complement, of which the element's flip is the last and the one that is checked.
     */
    solution *followed = &node->watch->followed;
    for (int32_t other = 0; other < node->oracle->n; other++) {
        if (other != element) {
            toggle(followed, other);
        }
    }
    follow_flip(node, element, side, -1, 0);
}

void watch_exchange(search_node *node, int32_t element, int32_t substitute)
{
    if (!is_concerned(node, element, DC_IN)) {
        return;
    }
    const solution *followed = &node->watch->followed;
    const dc_interval *interval = node->interval;
    substitute = place_of(followed, substitute) < 0 ? substitute : -1;
    bool needs_one = followed->count == interval->now.at_least;
    for (int32_t i = 0; needs_one && substitute < 0 && i < interval_free_count(interval); i++) {
        int32_t other = interval_free_items(interval)[i];
        substitute = place_of(followed, other) < 0 ? other : -1;
    }
    follow_flip(node, element, DC_OUT, substitute, 0);
}
