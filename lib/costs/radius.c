/* A column comes from the leaves of the clients' tree that are near its site. */
#include "costs/radius.h"

#include "core/digest.h"
#include "core/tuning.h"
#include "costs/reach.h"
#include "costs/space/geometry.h"
#include "costs/stores.h"

enum {
    SAMPLED_SITES = 512
};

dc_status radius_is_wide(const location *distances, double radius, bool *is_wide)
{
    *is_wide = false;
    if (!distances->is_indexed) {
        return DC_OK;
    }
    arena memory = {0};
    reach_finder finder;
    reach_open_radius(&finder, &memory, distances, radius);
    dc_status status = arena_check(&memory);
    const point_tree *sites = &distances->space->site_tree;
    int32_t stride = 1 + sites->count / SAMPLED_SITES;
    int64_t pairs = 0;
    for (int32_t place = 0; status == DC_OK && !*is_wide && place < sites->count; place += stride) {
        pairs += (int64_t)stride * reach_column(&finder, sites->points[place].index).count;
        *is_wide = pairs > tuning.radius_listed_pairs;
    }
    arena_free(&memory);
    return status;
}

static bool is_within(const radius_model *radius, int32_t client, int32_t site)
{
    return geometry_cost(radius->distances->space, client, site) < radius->level;
}

void radius_offer_site(const location *model, int32_t site, int32_t *site_of, double *cost_of)
{
    const radius_model *radius = model->radius;
    const geometry *space = radius->distances->space;
    tree_point from = point_of(space->sites, site);
    tree_walk walk;
    tree_walk_begin(&walk);
    for (const tree_node *leaf;
         (leaf = tree_walk_next(&walk, &space->client_tree, from.at, radius->widest)) != NULL;) {
        for (int32_t place = leaf->begin; place < leaf->end; place++) {
            int32_t client = space->client_tree.points[place].index;
            double cost = radius->costs[client];
            bool gains = cost < cost_of[client] ||
                         (site_of != NULL && cost == cost_of[client] && site < site_of[client]);
            if (gains && is_within(radius, client, site)) {
                cost_of[client] = cost;
                if (site_of != NULL) {
                    site_of[client] = site;
                }
            }
        }
    }
}

static site_column radius_column(const location *problem, int32_t site, double *scratch)
{
    for (int32_t client = 0; client < problem->padded_count; client++) {
        scratch[client] = INFINITY;
    }
    radius_offer_site(problem, site, NULL, scratch);
    return (site_column){problem->client_count, NULL, scratch};
}

static void radius_nearest(const location *problem, int32_t client, const int32_t *open,
                           int32_t open_count, const int32_t *place, nearest_pair *nearest)
{
    (void)place;
    double cost = problem->radius->costs[client];
    for (int32_t i = 0; i < open_count && cost < nearest->cost[1]; i++) {
        if (is_within(problem->radius, client, open[i])) {
            nearest_consider(nearest, open[i], cost);
        }
    }
}

const cost_store radius_store = {radius_column, radius_nearest};

dc_status radius_attach(location *model, location_kind kind, const location *distances,
                        double radius, const double *weights)
{
    if (!distances->is_indexed) {
        return DC_OK;
    }
    radius_model *kept = ARENA_NEW(&model->base.memory, radius_model, 1);
    double *costs = ARENA_NEW(&model->base.memory, double, model->client_count);
    TRY(arena_check(&model->base.memory));
    double least_weight = INFINITY;
    for (int32_t client = 0; client < model->client_count; client++) {
        costs[client] = kind == KIND_COVER ? 0 : -(weights != NULL ? weights[client] : 1);
        least_weight = lesser(least_weight, distances->space->weights[client]);
    }
    kept->costs = costs;
    kept->level = isfinite(radius) ? just_above(radius) : radius;
    kept->widest = geometry_square_within(distances->space, least_weight, kept->level);
    TRY(store_points_copy(distances, &kept->distances));
    model->radius = kept;
    return DC_OK;
}

/* The pairs are not counted, so the model counts as a full matrix with gaps. */
dc_status radius_finish(location *model)
{
    const radius_model *radius = model->radius;
    for (int32_t client = 0; client < model->client_count; client++) {
        bool is_reached = radius->distances->least[client] < radius->level;
        model->most[client] = is_reached ? radius->costs[client] : -INFINITY;
        model->least[client] = is_reached ? radius->costs[client] : model->fallback[client];
        unit_finder_add(&model->pair_units, &radius->costs[client], is_reached);
    }
    model->pair_count = (int64_t)model->client_count * model->base.n - 1;
    TRY(location_finish_surveyed(model, model->client_count));
    model->pair_count++;
    return DC_OK;
}

void radius_release(dc_oracle *oracle)
{
    const radius_model *radius = ((const location *)oracle)->radius;
    if (radius != NULL) {
        dc_oracle_free(&radius->distances->base);
    }
}

dc_status radius_quick_digest(const dc_oracle *oracle, uint64_t *digest)
{
    const location *model = (const location *)oracle;
    if (model->store != &radius_store) {
        return location_quick_digest(oracle, digest);
    }
    TRY(location_quick_digest(&model->radius->distances->base, digest));
    if (*digest != 0) {
        *digest = digest_nest(*digest, 1) + digest_row(0, 0, model->fixed, oracle->n) +
                  digest_row(1, 0, model->radius->costs, model->client_count) +
                  digest_entry(2, 0, 0, model->radius->level);
    }
    return DC_OK;
}
