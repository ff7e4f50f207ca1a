/* The p-center problem: minimise the largest distance from a client to its nearest site. A set has
   a radius below r only if it covers every client within r, so the bound bisects on r and solves a
   covering problem for each (Minieka, 1970). Among indexed points, discs/root.h comes first, and
   the covering problems have only a subset of the clients. */
#include "costs/assign.h"
#include "costs/derived.h"
#include "generic/branch/branch.h"
#include "oracle/fingerprint.h"
#include "oracle/scoring.h"
#include "problems/covering/bounder.h"

#include <dc/covering.h>

typedef struct center {
    dc_oracle base;
    location *distances;
} center;

/* ---- The bound ---- */

static dc_status open_bounder(void *workspace, search_node *node)
{
    cover_bounder *bounder = workspace;
    bounder->residual.is_center = true;
    cover_bounder_open(bounder, ((const center *)node->oracle)->distances, node->unit);
    return DC_OK;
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

static dc_status bound_center(search_node *node)
{
    static const workspace_type type = {.size = sizeof(cover_bounder), .open = open_bounder};
    cover_bounder *bounder = NULL;
    TRY(node_workspace(node, &type, &bounder));
    const dc_interval *interval = node->interval;
    double top_score = -INFINITY;
    double least = INFINITY; /* smaller radii are refuted, or were given up */
    double radius = 0;
    bool bisects = false;
    TASK (node, least, radius, bisects) {
        if (node->best.score == -INFINITY && node->is_root) {
            AWAIT(offer_spread(bounder, node));
        }
        if (!node->has_warm_start) {
            /* No set does better than all the sites together. */
            AWAIT(node_score(node, interval->order, interval->now.top_count, &top_score));
            node_bound(node, top_score);
            least = -top_score;
        }
        if (cover_bounder_has_discs(bounder, node) && node->best.score > -INFINITY) {
            AWAIT(cover_bounder_run_discs(bounder, node));
            least = greater(least, -node->dual_bound);
        }
        cover_bounder_enter(bounder, node);
        while (!node->closed) {
            /* Tries the radius half way to the cutoff or, once none lies between, the cutoff's.
               Only that last try may fix sites, as it asks for just the sets that still matter. */
            radius = -node->cutoff;
            bisects = least < radius && radius < INFINITY;
            if (bisects) {
                radius = greater(least / 2 + radius / 2, just_above(least));
            }
            AWAIT(cover_bounder_run(bounder, node, radius, !bisects));
            if (bounder->found) {
                node_bound(node, INFINITY); /* the new solution may have met the dual bound */
            } else if (bisects) {
                least = bounder->residual.next_distance;
            } else {
                break;
            }
            bounder->warm = !bounder->from_scratch;
        }
    }
    return DC_OK;
}

static const part center_part = {.name = "covering", .role = PART_BOUNDER, .run = bound_center};
static const method center_method = {
    .name = "auto", .stages = {&center_part}, .brancher = &suggested_part};
static const part *const center_parts[] = {&center_part, NULL};
static const method *const center_methods[] = {&center_method, NULL};
static const registry center_registry = {center_parts, center_methods};

/* ---- The oracle ---- */

static dc_status score_slice(const dc_oracle *oracle, score_job *job)
{
    const location *problem = ((const center *)oracle)->distances;
    double *distance = NULL;
    TRY(location_assign_slice(problem, job, &distance));
    job->score = problem->client_count > 0 ? INFINITY : 0;
    for (int32_t client = 0; job->done && client < problem->client_count; client++) {
        job->score = lesser(job->score, -distance[client]);
    }
    return DC_OK;
}

static bool explain_infeasible(const dc_oracle *oracle, const struct dc_interval *interval,
                               char *reason, size_t size)
{
    const dc_oracle *distances = &((const center *)oracle)->distances->base;
    return distances->family->explain_infeasible(distances, interval, reason, size);
}

static dc_status center_digest(const dc_oracle *oracle, uint64_t *digest)
{
    return oracle_digest(&((const center *)oracle)->distances->base, digest);
}

static dc_status center_quick_digest(const dc_oracle *oracle, uint64_t *digest)
{
    return oracle_quick_digest(&((const center *)oracle)->distances->base, digest);
}

static void release(dc_oracle *oracle)
{
    dc_oracle_free(&((center *)oracle)->distances->base);
}

static const oracle_family center_family = {
    .kind = "center",
    .score = oracle_score_by_slices,
    .score_slice = score_slice,
    .cursor = &scoring_cursor_ops,
    .registry = &center_registry,
    .explain_infeasible = explain_infeasible,
    .no_solution = "no choice within the constraints serves every client",
    .digest = center_digest,
    .quick_digest = center_quick_digest,
    .release = release,
};

dc_status dc_center_create(dc_oracle *distances, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(distances);
    const location *problem = NULL;
    TRY(model_cast(distances, &problem));
    center *made = NULL;
    TRY(oracle_create(&center_family, sizeof *made, distances->n, DC_MINIMIZE, &made));
    made->distances = (location *)oracle_retain(distances);
    made->base.not_submodular = true;
    made->base.monotone = true;
    made->base.warm_start_size = cover_warm_start_size(problem->client_count);
    dc_status status = model_inherit(&made->base, problem, "The center minimises the largest");
    if (status == DC_OK) {
        status = model_ignore_fixed_costs(&made->base, problem);
    }
    return oracle_finish(&made->base, status, out);
}
