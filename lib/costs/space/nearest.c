/* Clients come in the order of their tree, so the site of one is a good guess for the next. */
#include "costs/space/nearest.h"

void nearest_list_sites(const geometry *space, const int32_t *sites, int32_t count,
                        point_tree *open)
{
    for (int32_t i = 0; i < count; i++) {
        open->points[i] = point_of(space->sites, sites[i]);
    }
}

/* After rounding, a site that is further may cost the same. */
static int32_t lowest_at_cost(const geometry *space, const point_tree *open,
                              const tree_point *client, double cost, int32_t lowest)
{
    double weight = space->weights[client->index];
    double within = geometry_square_within(space, weight, just_above(cost));
    tree_walk walk;
    tree_walk_begin(&walk);
    for (const tree_node *leaf; (leaf = tree_walk_next(&walk, open, client->at, within)) != NULL;) {
        for (int32_t place = leaf->begin; place < leaf->end; place++) {
            const tree_point *site = &open->points[place];
            double square = square_between(client->at, site->at);
            if (site->index < lowest && square < within &&
                weight * geometry_distance(space, square) == cost) {
                lowest = site->index;
            }
        }
    }
    return lowest;
}

void nearest_assign(const geometry *space, const point_tree *open, int32_t begin, int32_t end,
                    int32_t *site_of, double *cost_of)
{
    int32_t lowest = INT32_MAX; /* is the site of a client without weight */
    for (int32_t place = 0; site_of != NULL && place < open->count; place++) {
        lowest = open->points[place].index < lowest ? open->points[place].index : lowest;
    }
    int32_t nearest = 0;
    for (int32_t place = begin; place < end; place++) {
        const tree_point *client = &space->client_tree.points[place];
        nearest = tree_nearest_place(open, client->at, nearest);
        const tree_point *site = &open->points[nearest];
        double weight = space->weights[client->index];
        double cost = weight * geometry_distance(space, square_between(client->at, site->at));
        cost_of[client->index] = cost;
        if (site_of != NULL) {
            site_of[client->index] =
                weight == 0 ? lowest : lowest_at_cost(space, open, client, cost, site->index);
        }
    }
}
