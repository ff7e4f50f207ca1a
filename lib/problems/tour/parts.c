/* The methods for the travelling salesperson. */
#include "numeric/reals.h"
#include "problems/tour/tour.h"

/* Each edge has two ends, and each city two edges: at best its two shortest. */
static dc_status bound_by_nearest_cities(search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    double length = tour->nearest;
    double margin = rounding_error(2 * tour->cities, fabs(length) + 2 * tour->refunds);
    node_bound(node, length < INFINITY ? margin - length : -INFINITY);
    return DC_OK;
}

static const part nearest_part = {
    .name = "nearest-cities", .role = PART_BOUNDER, .run = bound_by_nearest_cities};

/* A first bound serves a search that stops early. On arcs it is the assignment; on edges that is
   mostly cycles of two cities, and not worth its cost. */
static bool is_cold_root_on_arcs(const search_node *node)
{
    return node->is_root && !node->has_warm_start && !tour_of(node)->on_edges;
}

static bool is_cold_root_on_edges(const search_node *node)
{
    return node->is_root && !node->has_warm_start && tour_of(node)->on_edges;
}

static const method dca_method = {
    .name = "dca-atsp",
    .stages = {&tour_degrees_part, &tour_patching_part},
    .brancher = &tour_suggested_part,
    .depth_first = true,
};

static const method assignment_method = {
    .name = "assignment",
    .stages = {&tour_degrees_part, &tour_assignment_part, &tour_or_opt_part},
    .when = {[2] = node_is_root},
    .brancher = &tour_suggested_part,
};

static const method one_tree_method = {
    .name = "one-tree",
    .stages = {&tour_degrees_part, &nearest_part, &tour_assignment_part, &tour_or_opt_part,
               &tour_one_tree_part},
    .when = {[1] = is_cold_root_on_edges, [2] = is_cold_root_on_arcs, [3] = node_is_root},
    .brancher = &tour_suggested_part,
};

/* At the root, the 1-tree bound leaves the linear program few columns. */
static const method subtour_method = {
    .name = "subtour-lp",
    .stages = {&tour_twins_part, &tour_degrees_part, &nearest_part, &tour_assignment_part,
               &tour_or_opt_part, &tour_one_tree_part, &tour_subtour_part},
    .when = {[2] = is_cold_root_on_edges,
             [3] = is_cold_root_on_arcs,
             [4] = node_is_root,
             [5] = node_is_root},
    .brancher = &tour_orbital_part,
};

static const method *choose(const dc_oracle *oracle, const dc_interval *root)
{
    (void)root;
#ifdef DC_WITH_CLP
    bool has_lp = true;
#else
    bool has_lp = false;
#endif
    bool small = ((const tour_oracle *)oracle)->cities <= tuning.tour_lp_cities;
    return has_lp && small ? &subtour_method : &one_tree_method;
}

static const method auto_method = {.name = "auto", .choose = choose};

static const part *const parts[] = {
    &tour_degrees_part, &tour_patching_part,  &tour_assignment_part, &tour_one_tree_part,
    &tour_subtour_part, &tour_suggested_part, &tour_strong_part,     NULL};
static const method *const methods[] = {&auto_method,     &dca_method,     &assignment_method,
                                        &one_tree_method, &subtour_method, NULL};

const registry tour_registry = {parts, methods};
