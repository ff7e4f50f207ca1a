/* A rule may cut the followed solution off only if its own claim holds for that solution. */
#include "node/watch.h"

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

void watch_dominance(node *at, int32_t element, int32_t side, double loss)
{
    if (!is_concerned(at, element, opposite_side(side))) {
        return;
    }
    solution *followed = &at->watch->followed;
    set_buffer before = set_format(followed->items, followed->count);
    if (side == DC_IN) {
        followed->items[followed->count++] = element;
    } else {
        followed->items[place_of(followed, element)] = followed->items[followed->count - 1];
        followed->count--;
    }
    double score = -INFINITY;
    if (interval_holds(at->interval, followed->items, followed->count)) {
        at->failure =
            at->oracle->family->score(at->oracle, followed->items, followed->count, &score);
    }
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
