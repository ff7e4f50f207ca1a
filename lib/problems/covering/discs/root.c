/* Rounds of growing length, in which the walk looks for covers and the packing bounds them. For a
   center each has its own radius: a little below the best solution's, and a little above the bound.
 */
#include "problems/covering/discs/root.h"

#include "core/tuning.h"
#include "costs/radius.h"

/* Shares of a center's best radius. */
static const double MOST_SHRINK = 0.3;
static const double LEAST_SHRINK = 0.001;
static const double FIRST_GUESS = 0.8;

static const double SHRINK_GROWTH = 1.1; /* after a success */
static const double FAR_LEVEL = 1.25;    /* multipliers are of no use so many radii away */

void disc_root_open(disc_root *root, arena *memory, const location *distances, vector_unit unit)
{
    sample_open(&root->sample, memory, distances, unit);
    walk_open(&root->walk, &root->sample);
    packing_open(&root->dual, &root->sample);
    root->items = ARENA_NEW(memory, int32_t, distances->base.n);
    root->listed = ARENA_NEW(memory, bool, distances->base.n);
}

static void begin(disc_root *root, const dc_interval *interval, const double *costs)
{
    sample_set_sites(&root->sample, interval, costs);
    disc_rounds_begin(&root->rounds, root->sample.index.space);
    walk_reset(&root->walk);
    packing_reset(&root->dual);
}

/* A gap that is worth about one site is soon closed by the search. */
static bool goes_on(disc_root *root, const search_node *node)
{
    double gap = node->dual_bound - node->best.score;
    bool is_near = root->rounds.count >= tuning.discs_least_rounds &&
                   gap * root->walk.chosen_count < tuning.discs_near_sites * fabs(node->best.score);
    return !is_near && disc_rounds_go_on(&root->rounds, node, &root->sample.rows);
}

/* The given sites and some chosen ones, filled up to the least size. */
static dc_status offer_sites(disc_root *root, search_node *node, const int32_t *chosen,
                             int32_t chosen_count)
{
    const client_sample *sample = &root->sample;
    const tree_point *sites = sample->index.space->site_tree.points;
    const dc_interval *interval = node->interval;
    int32_t count = 0;
    TASK (node, count) {
        memset(root->listed, 0, (size_t)interval->n * sizeof *root->listed);
        for (; count < sample->given_count + chosen_count; count++) {
            int32_t site =
                count < chosen_count ? chosen[count] : sample->given[count - chosen_count];
            root->items[count] = sites[site].index;
            root->listed[sites[site].index] = true;
        }
        for (int32_t i = 0; i < interval->now.top_count && count < interval->now.at_least; i++) {
            root->items[count] = interval->order[i];
            count += !root->listed[interval->order[i]];
        }
        AWAIT(node_offer(node, root->items, count, INFINITY));
        node_bound(node, INFINITY); /* the solution may have met the dual bound */
    }
    return DC_OK;
}

bool disc_root_needs(const disc_root *root, int32_t client)
{
    return root->sample.row_of[client] >= 0 && !root->sample.is_stranded &&
           (root->walk.weights[client] > FIRST_WEIGHT || packing_needs(&root->dual, client));
}

/* The clients that are needed stay in the sample. */
static dc_status change_level(disc_root *root, search_node *node, double level)
{
    client_sample *sample = &root->sample;
    TASK (node) {
        for (int32_t row = 0; row < sample->rows.count; row++) {
            int32_t client = sample->rows.owners[row];
            uint32_t *weight = &root->walk.weights[client];
            sample->matters[client] = disc_root_needs(root, client);
            *weight = (FIRST_WEIGHT + *weight) / 2;
        }
        AWAIT(sample_set_level(sample, node, level));
    }
    return DC_OK;
}

/* ---- A cover ---- */

dc_status bound_cover_by_discs(disc_root *root, search_node *node)
{
    const location *problem = (const location *)node->oracle;
    client_sample *sample = &root->sample;
    disc_walk *walk = &root->walk;
    double goal = INFINITY;
    TASK (node, goal) {
        begin(root, node->interval, problem->fixed);
        AWAIT(sample_set_level(sample, node, problem->radius->level));
        while (goes_on(root, node)) {
            AWAIT(walk_load(walk, node));
            AWAIT(walk_run(walk, node, goal, -node->dual_bound - sample->paid,
                           root->rounds.search_work));
            if (sample->is_stranded) {
                node_bound(node, -INFINITY);
                return DC_OK;
            }
            if (walk->has_cover) {
                goal = walk->cover_cost * (1 - 1e-9);
                AWAIT(offer_sites(root, node, walk->cover, walk->cover_count));
            }
            if (!node->closed) {
                AWAIT(packing_run(&root->dual, node, -node->cutoff, root->rounds.bound_work));
                node_bound(node, -root->dual.bound);
            }
            if (sample_is_full(sample)) {
                AWAIT(change_level(root, node, problem->radius->level));
            }
        }
    }
    return DC_OK;
}

/* ---- A center ---- */

/* Each success moves the radius on, and each failure moves it back toward the best. */
static dc_status shrink_radius(disc_root *root, search_node *node, int64_t work)
{
    disc_walk *walk = &root->walk;
    double most = interval_most_to_add(node->interval);
    int64_t end = node_work_done(node) + work;
    double level = 0;
    TASK (node, end, level) {
        while (node_work_done(node) < end && !node->closed) {
            level = greater(-node->best.score * (1 - root->shrink),
                            lesser(root->refuted / 2 - node->cutoff / 2, -node->cutoff));
            AWAIT(change_level(root, node, level));
            AWAIT(walk_load(walk, node));
            AWAIT(walk_run(walk, node, most + 0.5, most, work / tuning.discs_tries));
            if (root->sample.is_stranded) {
                root->refuted = level;
                node_bound(node, -level);
            } else if (walk->has_cover) {
                AWAIT(offer_sites(root, node, walk->cover, walk->cover_count));
            }
            root->shrink = walk->has_cover ? lesser(root->shrink * SHRINK_GROWTH, MOST_SHRINK)
                                           : greater(root->shrink / 2, LEAST_SHRINK);
        }
    }
    return DC_OK;
}

/* The sites that a radius needs go about as its inverse square, which gives the next guess. */
static dc_status refute_radius(disc_root *root, search_node *node, int64_t work)
{
    const client_sample *sample = &root->sample;
    double most = node->interval->now.in_count + interval_most_to_add(node->interval);
    int32_t tries = 0;
    double level = 0;
    TASK (node, tries, level) {
        for (tries = 0; tries < tuning.discs_bound_tries && !node->closed; tries++) {
            level = root->guess > 0 ? root->guess : -FIRST_GUESS * node->best.score;
            level = lesser(greater(level, root->refuted * (1 + LEAST_SHRINK)), -node->cutoff);
            AWAIT(change_level(root, node, level));
            if (level > FAR_LEVEL * root->packed || root->packed > FAR_LEVEL * level) {
                packing_reset(&root->dual);
            }
            root->packed = level;
            if (!sample->is_stranded) {
                AWAIT(packing_run(&root->dual, node, 1.1 * most + 1,
                                  work / tuning.discs_bound_tries));
            }
            if (sample->is_stranded || root->dual.bound > most) {
                root->refuted = greater(root->refuted, level);
                node_bound(node, -level);
            }
            double ratio = sample->is_stranded ? 1.1 : greater(root->dual.bound / most, 0.4);
            root->guess = level * (ratio > 1 ? sqrt(ratio) : pow(ratio, 0.6) * (1 - LEAST_SHRINK));
        }
    }
    return DC_OK;
}

dc_status bound_center_by_discs(disc_root *root, search_node *node)
{
    TASK (node) {
        begin(root, node->interval, NULL);
        root->shrink = MOST_SHRINK;
        root->refuted = greater(-node->dual_bound, 0);
        root->guess = root->packed = 0;
        while (goes_on(root, node)) {
            AWAIT(shrink_radius(root, node, root->rounds.search_work));
            AWAIT(refute_radius(root, node, root->rounds.bound_work));
        }
    }
    return DC_OK;
}
