/* Names the parts of the travelling salesperson, and puts its methods together. */
#include "numeric/reals.h"
#include "problems/tour/twins.h"

/* Each edge has two ends, and each city two edges: at best its two shortest. */
static void bound_by_nearest_cities(search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    double length = tour->nearest;
    double margin = rounding_error(2 * tour->cities, fabs(length) + 2 * tour->refunds);
    node_bound(node, length < INFINITY ? margin - length : -INFINITY);
}

/* A first bound, for a run that stops early. On edges the assignment is mostly cycles of two
   cities, and not worth its cost. */
static dc_status open_with_assignment(search_node *node)
{
    if (!node->is_root || (node->has_warm_start && !node->resumed)) {
        return DC_OK;
    }
    if (tour_of(node)->on_edges) {
        bound_by_nearest_cities(node);
        return DC_OK;
    }
    return tour_assignment_bound(node);
}

static dc_status open_with_search(search_node *node)
{
    return node->is_root ? tour_iterate_search(node) : DC_OK;
}

/* It leaves the linear program few columns. */
static dc_status open_with_one_tree(search_node *node)
{
    return node->is_root ? tour_one_tree_bound(node) : DC_OK;
}

static const part degrees_part = {.name = "degrees", .role = PART_REDUCER, .run = tour_propagate};
static const part patching_part = {.name = "patching", .role = PART_BOUNDER, .run = tour_correct};
static const part assignment_part = {
    .name = "assignment", .role = PART_BOUNDER, .run = tour_assignment_bound};
static const part one_tree_part = {
    .name = "one-tree", .role = PART_BOUNDER, .run = tour_one_tree_bound};
static const part subtour_part = {
    .name = "subtour-lp", .role = PART_BOUNDER, .needs_lp = true, .run = tour_subtour_bound};
static const part suggestion_part = {
    .name = "suggested", .role = PART_BRANCHER, .run = tour_branch};
static const part strong_part = {
    .name = "strong", .role = PART_BRANCHER, .needs_lp = true, .run = tour_branch_strongly};

static const part twins_part = {.name = "twins", .role = PART_REDUCER, .run = twins_remove_images};
static const part orbits_part = {
    .name = "strong", .role = PART_BRANCHER, .needs_lp = true, .run = tour_branch_on_orbits};
static const part root_assignment_part = {
    .name = "assignment", .role = PART_BOUNDER, .run = open_with_assignment};
static const part root_search_part = {
    .name = "or-opt", .role = PART_BOUNDER, .run = open_with_search};
static const part root_one_tree_part = {
    .name = "one-tree", .role = PART_BOUNDER, .run = open_with_one_tree};

static const method dca_method = {
    .name = "dca-atsp",
    .stages = {&degrees_part, &patching_part},
    .brancher = &suggestion_part,
    .depth_first = true,
};

static const method assignment_method = {
    .name = "assignment",
    .stages = {&degrees_part, &assignment_part, &root_search_part},
    .brancher = &suggestion_part,
};

static const method one_tree_method = {
    .name = "one-tree",
    .stages = {&degrees_part, &root_assignment_part, &root_search_part, &one_tree_part},
    .brancher = &suggestion_part,
};

static const method subtour_method = {
    .name = "subtour-lp",
    .stages = {&twins_part, &degrees_part, &root_assignment_part, &root_search_part,
               &root_one_tree_part, &subtour_part},
    .brancher = &orbits_part,
};

static const method *choose(const dc_oracle *oracle, const dc_interval *root)
{
    (void)root;
#ifdef DC_WITH_CLP
    bool has_lp = true;
#else
    bool has_lp = false;
#endif
    bool small = ((const tour_oracle *)oracle)->cities <= MOST_CITIES_FOR_LP;
    return has_lp && small ? &subtour_method : &one_tree_method;
}

static const method auto_method = {.name = "auto", .choose = choose};

static const part *const parts[] = {
    &degrees_part, &patching_part,   &assignment_part, &one_tree_part,
    &subtour_part, &suggestion_part, &strong_part,     NULL};
static const method *const methods[] = {&auto_method,     &dca_method,     &assignment_method,
                                        &one_tree_method, &subtour_method, NULL};

const registry tour_registry = {parts, methods};
