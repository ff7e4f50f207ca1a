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

static bool is_concerned(const node *at, int32_t element, int32_t side)
{
    const solution *followed = &at->watch->followed;
    return at->failure == DC_OK && interval_holds(at->interval, followed->items, followed->count) &&
           (element < 0 || (place_of(followed, element) >= 0) == (side == DC_IN));
}

static bool falls_short(double figure, double score)
{
    return figure < score - WATCH_TOLERANCE * fabs(score);
}

static const char *rule_name(const node *at)
{
    return at->part != NULL ? at->part->name : "search";
}

void watch_bound(node *at, int32_t element, int32_t side, double bound)
{
    const solution *followed = &at->watch->followed;
    if (is_concerned(at, element, side) && falls_short(bound, followed->score)) {
        at->failure = FAIL(DC_ERROR_CUT_OFF,
                           "rule \"%s\" cut off the watched set %s of value %s with the bound %s",
                           rule_name(at), set_text(followed->items, followed->count),
                           number_text(oracle_signed(at->oracle, followed->score)),
                           number_text(oracle_signed(at->oracle, bound)));
    }
}

void watch_child_bound(node *at, int32_t side)
{
    const split *chosen = &at->split;
    bool by_size = chosen->element == SPLIT_ON_SIZE;
    if (by_size && (at->watch->followed.count > chosen->size) != (side == DC_IN)) {
        return;
    }
    const part *brancher = at->part;
    at->part = chosen->bounder != NULL ? chosen->bounder : brancher;
    watch_bound(at, by_size ? -1 : chosen->element, side, chosen->bound[side]);
    at->part = brancher;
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
static double flip_followed(node *at, int32_t element)
{
    solution *followed = &at->watch->followed;
    toggle(followed, element);
    double score = -INFINITY;
    if (at->failure == DC_OK && interval_holds(at->interval, followed->items, followed->count)) {
        at->failure =
            at->oracle->family->score(at->oracle, followed->items, followed->count, &score);
    }
    return score;
}

void watch_enumeration(node *at, int32_t element, int32_t side)
{
    if (!is_concerned(at, element, opposite_side(side))) {
        return;
    }
    solution *followed = &at->watch->followed;
    for (int32_t i = 0; i < interval_free_count(at->interval); i++) {
        int32_t other = interval_free_items(at->interval)[i];
        if (other == element || !is_concerned(at, other, opposite_side(side))) {
            continue;
        }
        double score = flip_followed(at, other);
        if (score == -INFINITY || falls_short(score, followed->score)) {
            flip_followed(at, other);
        } else {
            followed->score = score;
            i = -1; /* an earlier element may now be spare */
        }
    }
    if (!falls_short(at->best.score, followed->score)) {
        followed->score = -INFINITY;
    }
}

/* Flips the element in the followed set, after adding `substitute` unless that is -1. */
static void follow_flip(node *at, int32_t element, int32_t side, int32_t substitute, double loss)
{
    solution *followed = &at->watch->followed;
    set_buffer before = set_format(followed->items, followed->count);
    if (substitute >= 0) {
        followed->items[followed->count++] = substitute;
    }
    double score = flip_followed(at, element);
    if (at->failure == DC_OK && falls_short(score + loss, followed->score)) {
        at->failure = FAIL(
            DC_ERROR_CUT_OFF,
            "rule \"%s\" cut off the watched set %s of value %s by %s element %d, which gives %s",
            rule_name(at), before.text, number_text(oracle_signed(at->oracle, followed->score)),
            side == DC_IN ? "taking" : "dropping", element,
            number_text(oracle_signed(at->oracle, score)));
    }
    followed->score = score;
}

void watch_dominance(node *at, int32_t element, int32_t side, double loss)
{
    if (is_concerned(at, element, opposite_side(side))) {
        follow_flip(at, element, side, -1, loss);
    }
}

void watch_together(node *at, const int32_t *elements, const int32_t *sides, int32_t count,
                    double loss)
{
    if (!is_concerned(at, -1, DC_FREE)) {
        return;
    }
    solution *followed = &at->watch->followed;
    followed->score -= loss;
    for (int32_t i = 0; i < count; i++) {
        if ((place_of(followed, elements[i]) >= 0) != (sides[i] == DC_IN)) {
            toggle(followed, elements[i]);
        }
    }
}

void watch_complement(node *at, int32_t element, int32_t side)
{
    if (!is_concerned(at, element, opposite_side(side))) {
        return;
    }
    /* Follows the complement, of which the element's flip is the last and the one that is checked.
     */
    solution *followed = &at->watch->followed;
    for (int32_t other = 0; other < at->oracle->n; other++) {
        if (other != element) {
            toggle(followed, other);
        }
    }
    follow_flip(at, element, side, -1, 0);
}

void watch_exchange(node *at, int32_t element, int32_t substitute)
{
    if (!is_concerned(at, element, DC_IN)) {
        return;
    }
    const solution *followed = &at->watch->followed;
    const dc_interval *interval = at->interval;
    substitute = place_of(followed, substitute) < 0 ? substitute : -1;
    bool needs_one = followed->count == interval->now.at_least;
    for (int32_t i = 0; needs_one && substitute < 0 && i < interval_free_count(interval); i++) {
        int32_t other = interval_free_items(interval)[i];
        substitute = place_of(followed, other) < 0 ? other : -1;
    }
    follow_flip(at, element, DC_OUT, substitute, 0);
}
