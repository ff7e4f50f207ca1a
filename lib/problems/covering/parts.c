/* The bounders of the covering models, and their methods. */
#include "engine/scoring.h"
#include "generic/branch/branch.h"
#include "numeric/reals.h"
#include "problems/covering/bounder.h"
#include "problems/covering/models.h"

/* A call that could not open the workspace is resumed without having begun. */
static bool must_begin(const cover_bounder *bounder, const search_node *node)
{
    return !node->resumed || bounder->node_number != node->number;
}

static dc_status bound_cover(search_node *node)
{
    cover_bounder *bounder = NULL;
    TRY(rounds_workspace(node, &bounder));
    if (must_begin(bounder, node)) {
        rounds_enter(bounder, node);
        rounds_begin(bounder, node, INFINITY, true);
    }
    return rounds_run(bounder, node);
}

/* Tries the radius half way to the cutoff, or, once none lies between, the cutoff itself. Only
   that last try may fix sites: it asks for just the sets that still matter. */
static void begin_next_radius(cover_bounder *bounder, search_node *node)
{
    double radius = -node->cutoff;
    bool bisects = bounder->open_from < radius && radius < INFINITY;
    if (bisects) {
        radius = greater(bounder->open_from / 2 + radius / 2, just_above(bounder->open_from));
    }
    rounds_begin(bounder, node, radius, !bisects);
}

/* Any solution gives a first radius. Without one, the first try would load every pair. */
static dc_status offer_spread(cover_bounder *bounder, search_node *node)
{
    const dc_interval *interval = node->interval;
    int32_t forced = interval->now.in_count;
    int64_t added = interval_most_to_add(interval);
    memcpy(bounder->items, interval->order, (size_t)forced * sizeof *bounder->items);
    for (int64_t i = 0; i < added; i++) {
        bounder->items[forced + i] =
            interval_free_items(interval)[i * interval_free_count(interval) / added];
    }
    return node_offer(node, bounder->items, forced + (int32_t)added, INFINITY);
}

/* A set has a radius below r only if it covers every client within r (Minieka, 1970). */
static dc_status bound_center(search_node *node)
{
    cover_bounder *bounder = NULL;
    TRY(rounds_workspace(node, &bounder));
    if (must_begin(bounder, node)) {
        double top_score = -INFINITY;
        bounder->node_number = -1; /* until it has begun, as scoring may pause */
        if (node->best.score == -INFINITY && node->is_root) {
            TRY(offer_spread(bounder, node));
        }
        if (!node->has_warm_start) {
            const dc_interval *all = node->interval;
            TRY(node_score(node, all->order, all->now.top_count, &top_score));
            node_bound(node, top_score);
        }
        bounder->open_from = -top_score;
        rounds_enter(bounder, node);
        begin_next_radius(bounder, node);
    }
    while (!node->closed) {
        TRY(rounds_run(bounder, node));
        if (bounder->may_fix && !bounder->found) {
            break;
        }
        if (bounder->found) {
            node_bound(node, INFINITY); /* the new solution may have met the dual bound */
        } else {
            bounder->open_from = bounder->residual.next_distance;
        }
        bounder->warm = !bounder->from_scratch;
        begin_next_radius(bounder, node);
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
