/* Missed clients lie in patches, and one of each patch is enough for the next try. */
#include "problems/covering/subset.h"

#include "costs/space/geometry.h"

/* Clients that are further than so many radii from a cover all count as furthest. */
static const double FURTHEST = 1.25;

void subset_open(client_subset *subset, arena *memory, const location *distances, vector_unit unit)
{
    subset->distances = distances;
    subset->holds = ARENA_NEW(memory, bool, distances->client_count);
    subset->levels = ARENA_NEW(memory, double, distances->padded_count);
    subset->nearest = ARENA_NEW(memory, double, distances->client_count);
    reach_open(&subset->finder, memory, distances, unit);
}

void subset_set_level(client_subset *subset, double level)
{
    for (int32_t client = 0; client < subset->distances->client_count; client++) {
        subset->levels[client] = subset->holds[client] ? level : 0;
    }
    reach_set_levels(&subset->finder, subset->levels);
}

static void approach(client_subset *subset, int32_t site)
{
    site_column column = reach_column(&subset->finder, site);
    for (int32_t i = 0; i < column.count; i++) {
        double *nearest = &subset->nearest[column.clients[i]];
        *nearest = lesser(*nearest, column.costs[i]);
    }
}

/* Cuts the missed clients, in the order of their tree, into groups of one size. */
static void add_furthest(client_subset *subset, double radius, int32_t groups)
{
    const point_tree *tree = &subset->distances->space->client_tree;
    const double *nearest = subset->nearest;
    int32_t left = 0;
    for (int32_t client = 0; client < tree->count; client++) {
        left += nearest[client] >= radius;
    }
    int32_t size = 1 + left / groups;
    int32_t furthest = -1;
    for (int32_t place = 0; left > 0; place++) {
        int32_t client = tree->points[place].index;
        if (nearest[client] < radius) {
            continue;
        }
        furthest = furthest < 0 || nearest[client] > nearest[furthest] ? client : furthest;
        if (--left % size == 0) {
            subset_add(subset, furthest);
            furthest = -1;
        }
    }
}

dc_status subset_add_missed(client_subset *subset, search_node *node, const int32_t *sites,
                            int32_t count, double radius)
{
    int32_t i = 0;
    TASK (node, i) {
        for (int32_t client = 0; client < subset->distances->client_count; client++) {
            subset->levels[client] = greater(radius, FURTHEST * radius);
            subset->nearest[client] = INFINITY;
        }
        reach_set_levels(&subset->finder, subset->levels);
        for (i = 0; i < count; i++) {
            approach(subset, sites[i]);
            YIELD_AFTER(node, subset->finder.work);
        }
        add_furthest(subset, radius, 1 + count + subset->count / 16);
    }
    return DC_OK;
}
