/* Filters a site's column by the clients' levels. Among indexed points, each node of the clients'
   tree knows how far any of its clients reaches, and a site visits only the nodes that reach it. */
#include "costs/reach.h"

#include "costs/space/geometry.h"

void reach_open(reach_finder *finder, arena *memory, const location *problem, vector_unit unit)
{
    *finder = (reach_finder){.problem = problem,
                             .kernels = CHOOSE_KERNELS(cost_kernels, unit),
                             .scratch = ARENA_NEW(memory, double, problem->padded_count),
                             .clients = ARENA_NEW(memory, int32_t, problem->padded_count),
                             .costs = ARENA_NEW(memory, double, problem->padded_count)};
    if (problem->is_indexed) {
        finder->node_reaches = ARENA_NEW(memory, double, tree_node_room(problem->client_count));
    }
}

void reach_set_levels(reach_finder *finder, const double *levels)
{
    finder->levels = levels;
    if (!finder->problem->is_indexed) {
        return;
    }
    const geometry *space = finder->problem->space;
    const point_tree *tree = &space->client_tree;
    double *reaches = finder->node_reaches;
    for (int32_t node = 2 * tree->first_leaf - 1; node >= tree->first_leaf; node--) {
        reaches[node] = 0;
        for (int32_t place = tree->nodes[node].begin; place < tree->nodes[node].end; place++) {
            int32_t client = tree->points[place].index;
            finder->scratch[place] =
                geometry_square_within(space, space->weights[client], levels[client]);
            reaches[node] = greater(reaches[node], finder->scratch[place]);
        }
    }
    tree_gather_highest(tree, reaches);
}

static int32_t add_leaf(reach_finder *finder, const tree_node *leaf, const double at[3],
                        int32_t count)
{
    const geometry *space = finder->problem->space;
    for (int32_t place = leaf->begin; place < leaf->end; place++) {
        const tree_point *client = &space->client_tree.points[place];
        double square = square_between(client->at, at);
        if (square < finder->scratch[place]) {
            finder->clients[count] = client->index;
            finder->costs[count] = space->weights[client->index] * geometry_distance(space, square);
            count += finder->costs[count] < finder->levels[client->index];
        }
    }
    return count;
}

static site_column indexed_column(reach_finder *finder, int32_t site)
{
    const geometry *space = finder->problem->space;
    const point_tree *tree = &space->client_tree;
    tree_point from = point_of(space->sites, site);
    int32_t count = 0;
    tree_walk walk;
    tree_walk_begin(&walk);
    finder->work = 200;
    for (int32_t leaf = 0;
         (leaf = tree_walk_reaching(&walk, tree, finder->node_reaches, from.at)) > 0;) {
        count = add_leaf(finder, &tree->nodes[leaf], from.at, count);
        finder->work += 80;
    }
    finder->work += (space->diameter > 0 ? 40 : 12) * (int64_t)count;
    return (site_column){count, finder->clients, finder->costs};
}

site_column reach_column(reach_finder *finder, int32_t site)
{
    if (finder->problem->is_indexed) {
        return indexed_column(finder, site);
    }
    site_column column = location_column(finder->problem, site, finder->scratch);
    int32_t count = column_places_below(finder->kernels, column, finder->levels, finder->clients);
    for (int32_t i = 0; i < count; i++) {
        int32_t place = finder->clients[i];
        finder->costs[i] = column.costs[place];
        finder->clients[i] = column_client(column, place);
    }
    finder->work = 16 + column.count + 4 * (int64_t)count;
    return (site_column){count, finder->clients, finder->costs};
}

void reach_open_radius(reach_finder *finder, arena *memory, const location *problem, double radius)
{
    reach_open(finder, memory, problem, vector_unit_available(VECTOR_BEST));
    double *levels = ARENA_NEW(memory, double, problem->padded_count);
    if (memory->status != DC_OK) {
        return;
    }
    /* An unusable pair is within no radius. */
    double level = isfinite(radius) ? just_above(radius) : radius;
    for (int32_t client = 0; client < problem->client_count; client++) {
        levels[client] = level;
    }
    reach_set_levels(finder, levels);
}
