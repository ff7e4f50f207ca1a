/* Lays the clients out for the kernels, and finds those near a box. */
#include "problems/location/priced/discs.h"

static dc_status open_discs(void *workspace, search_node *node)
{
    discs *clients = workspace;
    arena *memory = &clients->memory;
    const location *problem = clients->problem = (const location *)node->oracle;
    const point_tree *tree = &problem->space->client_tree;
    disc_arrays *arrays = &clients->arrays;
    clients->kernels = CHOOSE_KERNELS(priced_kernels, node->unit);
    clients->tile_count = (tree->count + TILE - 1) / TILE;
    arrays->space = problem->space;
    int axis_count = problem->space->diameter > 0 ? 3 : 2;
    for (int axis = 0; axis < axis_count; axis++) {
        arrays->axes[axis] = ARENA_NEW(memory, double, problem->padded_count);
    }
    arrays->weights = ARENA_NEW(memory, double, problem->padded_count);
    arrays->radii = ARENA_NEW(memory, double, problem->padded_count);
    clients->node_reaches = ARENA_NEW(memory, double, 2 * tree->first_leaf);
    TRY(arena_check(memory));
    for (int32_t client = 0; client < tree->count; client++) {
        for (int axis = 0; axis < axis_count; axis++) {
            arrays->axes[axis][client] = tree->points[client].at[axis];
        }
        arrays->weights[client] = problem->space->weights[tree->points[client].index];
        clients->total_weight += arrays->weights[client];
    }
    return DC_OK;
}

const workspace_type discs_type = {sizeof(discs), open_discs, NULL};

/* Beyond any distance, and far from overflow. */
static const double LARGEST_RADIUS = 1e102;

void discs_set_levels(discs *clients, const float *levels, double unit)
{
    const geometry *space = clients->arrays.space;
    const point_tree *tree = &space->client_tree;
    double *reaches = clients->node_reaches;
    accurate_sum total = {0};
    for (int32_t node = tree->first_leaf; node < 2 * tree->first_leaf; node++) {
        double longest = 0;
        for (int32_t client = tree->nodes[node].begin; client < tree->nodes[node].end; client++) {
            double weight = clients->arrays.weights[client];
            double radius = weight > 0 ? lesser(unit * levels[client] / weight, LARGEST_RADIUS) : 0;
            clients->arrays.radii[client] = radius;
            accurate_add(&total, weight * radius);
            longest = greater(longest, radius);
        }
        reaches[node] = geometry_square_within(space, 1, longest);
    }
    tree_gather_highest(tree, reaches);
    clients->total = accurate_total(total);
}

double discs_radius_near(const discs *clients, const double at[3])
{
    const point_tree *tree = &clients->arrays.space->client_tree;
    int32_t node = 1;
    while (!tree_is_leaf(tree, node)) {
        const tree_node *children = &tree->nodes[2 * (size_t)node];
        node = 2 * node + (square_to_node(&children[1], at) < square_to_node(&children[0], at));
    }
    double reach = clients->node_reaches[node];
    return sqrt(lesser(reach, square_across_node(&tree->nodes[1], at)));
}

void runs_begin(disc_runs *runs, const tree_node *box)
{
    tree_walk_begin(&runs->walk);
    runs->box = box;
    runs->begin = runs->end = runs->waiting = 0;
}

/* The next node to take whole: a leaf, or one that lies well within reach. 0 if there is none. */
static int32_t next_node(disc_runs *runs, const discs *clients)
{
    const point_tree *tree = &clients->arrays.space->client_tree;
    tree_walk *walk = &runs->walk;
    while (walk->count > 0) {
        int32_t node = walk->waiting[--walk->count];
        const tree_node *box = &tree->nodes[node];
        double reach = clients->node_reaches[node];
        if (square_between_nodes(box, runs->box) >= reach) {
            continue;
        }
        if (tree_is_leaf(tree, node) || square_across_node(box, runs->box->low) < 0.8 * reach) {
            return node;
        }
        walk->waiting[walk->count++] = 2 * node + 1;
        walk->waiting[walk->count++] = 2 * node;
    }
    return 0;
}

bool runs_next(disc_runs *runs, const discs *clients)
{
    const tree_node *nodes = clients->arrays.space->client_tree.nodes;
    int32_t node = runs->waiting > 0 ? runs->waiting : next_node(runs, clients);
    if (node == 0) {
        return false;
    }
    runs->begin = runs->end = nodes[node].begin / TILE * TILE;
    for (; node > 0 && nodes[node].begin / TILE * TILE <= runs->end;
         node = next_node(runs, clients)) {
        runs->end = (nodes[node].end + TILE - 1) / TILE * TILE;
    }
    runs->waiting = node;
    return true;
}
