/* The bounders of the covering models, and their methods. */
#include "engine/scoring.h"
#include "generic/branch/branch.h"
#include "numeric/reals.h"
#include "problems/covering/models.h"
#include "problems/covering/rounds.h"

/* A call that could not open the workspace is resumed without having begun. */
static bool must_begin(const rounds *own, const search_node *node)
{
    return !node->resumed || own->node_number != node->number;
}

static dc_status bound_cover(search_node *node)
{
    rounds *own = NULL;
    TRY(rounds_workspace(node, &own));
    if (must_begin(own, node)) {
        rounds_enter(own, node);
        rounds_begin(own, node, INFINITY, true);
    }
    return rounds_run(own, node);
}

/* Tries the radius half way to the cutoff, or, once none lies between, the cutoff itself. Only
   that last try may fix sites: it asks for just the sets that still matter. */
static void begin_next_radius(rounds *own, search_node *node)
{
    double reach = -node->cutoff;
    bool bisects = own->open_from < reach && reach < INFINITY;
    if (bisects) {
        reach = greater(own->open_from / 2 + reach / 2, just_above(own->open_from));
    }
    rounds_begin(own, node, reach, !bisects);
}

/* Any solution gives a first radius. Without one, the first try would load every pair. */
static dc_status offer_spread(rounds *own, search_node *node)
{
    const dc_interval *interval = node->interval;
    int32_t forced = interval->now.in_count;
    int64_t added = interval_most_to_add(interval);
    memcpy(own->items, interval->order, (size_t)forced * sizeof *own->items);
    for (int64_t i = 0; i < added; i++) {
        own->items[forced + i] =
            interval_free_items(interval)[i * interval_free_count(interval) / added];
    }
    return node_offer(node, own->items, forced + (int32_t)added, INFINITY);
}

/* A set has a radius below r only if it covers every client within r (Minieka, 1970). */
static dc_status bound_center(search_node *node)
{
    rounds *own = NULL;
    TRY(rounds_workspace(node, &own));
    if (must_begin(own, node)) {
        double top_score = -INFINITY;
        own->node_number = -1; /* until it has begun, as scoring may pause */
        if (node->best.score == -INFINITY && node->is_root) {
            TRY(offer_spread(own, node));
        }
        if (!node->has_warm_start) {
            const dc_interval *all = node->interval;
            TRY(node_score(node, all->order, all->now.top_count, &top_score));
            node_bound(node, top_score);
        }
        own->open_from = -top_score;
        rounds_enter(own, node);
        begin_next_radius(own, node);
    }
    while (!node->closed) {
        TRY(rounds_run(own, node));
        if (own->may_fix && !own->found) {
            break;
        }
        if (own->found) {
            node_bound(node, INFINITY); /* the new solution may have met the dual bound */
        } else {
            own->open_from = own->left.beyond;
        }
        own->warm = !own->thorough;
        begin_next_radius(own, node);
    }
    return DC_OK;
}

static const part cover_part = {.name = "covering", .role = PART_BOUNDER, .run = bound_cover};
static const method cover_method = {
    .name = "auto", .stages = {&cover_part}, .brancher = &suggested_part};
static const part *const cover_parts[] = {&cover_part, NULL};
static const method *const cover_methods[] = {&cover_method, NULL};
const registry covering_registry = {cover_parts, cover_methods};

static const part center_part = {.name = "covering", .role = PART_BOUNDER, .run = bound_center};
static const method center_method = {
    .name = "auto", .stages = {&center_part}, .brancher = &suggested_part};
static const part *const center_parts[] = {&center_part, NULL};
static const method *const center_methods[] = {&center_method, NULL};
const registry center_registry = {center_parts, center_methods};
