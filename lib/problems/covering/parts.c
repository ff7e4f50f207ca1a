/* The bounders of the covering models, and their methods. */
#include "engine/scoring.h"
#include "generic/branch/branch.h"
#include "numeric/reals.h"
#include "problems/covering/models.h"
#include "problems/covering/rounds.h"

/* A call that could not open the workspace is resumed without having begun. */
static bool must_begin(const rounds *own, const node *at)
{
    return !at->resumed || own->node_number != at->number;
}

static dc_status bound_cover(node *at)
{
    rounds *own = NULL;
    TRY(rounds_workspace(at, &own));
    if (must_begin(own, at)) {
        rounds_enter(own, at);
        rounds_begin(own, at, INFINITY, true);
    }
    return rounds_run(own, at);
}

/* Tries the radius half way to the cutoff, or, once none lies between, the cutoff itself. Only
   that last try may fix sites: it asks for just the sets that still matter. */
static void begin_next_radius(rounds *own, node *at)
{
    double reach = -at->cutoff;
    bool bisects = own->open_from < reach && reach < INFINITY;
    if (bisects) {
        reach = greater(own->open_from / 2 + reach / 2, just_above(own->open_from));
    }
    rounds_begin(own, at, reach, !bisects);
}

/* Any solution gives a first radius. Without one, the first try would load every pair. */
static dc_status offer_spread(rounds *own, node *at)
{
    const dc_interval *interval = at->interval;
    int32_t forced = interval->now.in_count;
    int64_t added = interval_most_to_add(interval);
    memcpy(own->items, interval->order, (size_t)forced * sizeof *own->items);
    for (int64_t i = 0; i < added; i++) {
        own->items[forced + i] =
            interval_free_items(interval)[i * interval_free_count(interval) / added];
    }
    return node_offer(at, own->items, forced + (int32_t)added, INFINITY);
}

/* A set has a radius below r only if it covers every client within r (Minieka, 1970). */
static dc_status bound_center(node *at)
{
    rounds *own = NULL;
    TRY(rounds_workspace(at, &own));
    if (must_begin(own, at)) {
        double top_score = -INFINITY;
        own->node_number = -1; /* until it has begun, as scoring may pause */
        if (at->best.score == -INFINITY && at->is_root) {
            TRY(offer_spread(own, at));
        }
        if (!at->has_memo) {
            const dc_interval *all = at->interval;
            TRY(node_score(at, all->order, all->now.top_count, &top_score));
            node_bound(at, top_score);
        }
        own->open_from = -top_score;
        rounds_enter(own, at);
        begin_next_radius(own, at);
    }
    while (!at->closed) {
        TRY(rounds_run(own, at));
        if (own->may_fix && !own->found) {
            break;
        }
        if (own->found) {
            node_bound(at, INFINITY); /* the new solution may have met the ceiling */
        } else {
            own->open_from = own->left.beyond;
        }
        own->warm = !own->thorough;
        begin_next_radius(own, at);
    }
    return DC_OK;
}

static const part cover_part = {.name = "covering", .role = PART_BOUNDER, .run = bound_cover};
static const method cover_method = {
    .name = "auto", .stages = {&cover_part}, .brancher = &suggested_part};
static const part *const cover_parts[] = {&cover_part, NULL};
static const method *const cover_methods[] = {&cover_method, NULL};
const toolkit covering_toolkit = {cover_parts, cover_methods};

static const part center_part = {.name = "covering", .role = PART_BOUNDER, .run = bound_center};
static const method center_method = {
    .name = "auto", .stages = {&center_part}, .brancher = &suggested_part};
static const part *const center_parts[] = {&center_part, NULL};
static const method *const center_methods[] = {&center_method, NULL};
const toolkit center_toolkit = {center_parts, center_methods};
