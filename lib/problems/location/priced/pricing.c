/* Goes down the sites' tree. For a node that is small beside the discs, one pass over the clients
   gives a plane above the savings of all its sites, with an error of the order (size / radius)^2.
   A node whose plane is low enough, or close enough, is done. So the passes for each cell of the
   map depend on the tolerance, and not on how many sites it has. The rest are priced one by one. */
#include "problems/location/priced/pricing.h"

#include "core/tuning.h"
#include "engine/shared_loop.h"

/* The pairs that a turn of the loop should have. */
static const double PAIRS_A_TURN = 1 << 16;

static dc_status open_pricing(void *workspace, search_node *node)
{
    pricing *prices = workspace;
    int32_t leaf_count = ((const location *)node->oracle)->space->site_tree.first_leaf;
    prices->interval = node->interval;
    prices->gains = ARENA_NEW(&prices->memory, double, node->oracle->n);
    prices->estimates = ARENA_NEW(&prices->memory, double, node->oracle->n);
    prices->frontier = ARENA_NEW(&prices->memory, int32_t, leaf_count);
    prices->next_frontier = ARENA_NEW(&prices->memory, int32_t, leaf_count);
    return node_workspace(node, &discs_type, &prices->clients);
}

const workspace_type pricing_type = {sizeof(pricing), open_pricing, NULL};

static int64_t work_a_pair(const discs *clients)
{
    return clients->arrays.space->diameter > 0 ? 4 : 2;
}

/* Takes a saving whose `terms` add up to `size`. Each has the errors of a difference from a radius,
   which are small beside that radius, and of underflow. */
static void set_gain(pricing *prices, int32_t site, double saving, double terms, double size)
{
    const discs *clients = prices->clients;
    const geometry *space = clients->arrays.space;
    double fixed = clients->problem->fixed[space->site_tree.points[site].index];
    double radii = clients->total + (space->rounding != ROUND_NONE ? clients->total_weight : 0);
    prices->gains[site] = saving - fixed + rounding_error(terms + 16, size) +
                          rounding_error(2, fabs(fixed)) + rounding_error(16, radii) +
                          LEAST_LENGTH * clients->total_weight + DBL_MIN;
}

/* Whether the gain that the site has so far says enough. */
static bool is_settled(const pricing *prices, int32_t site)
{
    const point_tree *sites = &prices->clients->arrays.space->site_tree;
    int32_t membership = interval_membership(prices->interval, sites->points[site].index);
    return membership == DC_OUT ||
           (membership == DC_FREE && prices->gains[site] <= prices->threshold);
}

/* Returns whether the node is done. */
static bool try_plane(pricing *prices, const tree_node *box, const double centre[3], double spread,
                      int64_t *work)
{
    const discs *clients = prices->clients;
    const tree_point *sites = clients->arrays.space->site_tree.points;
    saving_plane plane = {0};
    int32_t terms = 0;
    disc_runs runs;
    for (runs_begin(&runs, box); runs_next(&runs, clients);) {
        clients->kernels->add_to_plane(&clients->arrays, runs.begin, runs.end, centre, spread,
                                       &plane);
        terms += runs.end - runs.begin;
    }
    *work += 3 * work_a_pair(clients) * terms + 16 * (int64_t)(box->end - box->begin);
    double slack = plane.ceiling - plane.at_centre;
    bool is_low = true;
    for (int32_t site = box->begin; site < box->end; site++) {
        double saving = plane.ceiling;
        double bend = plane.bend * square_between(sites[site].at, centre) / (spread * spread);
        for (int axis = 0; axis < 3; axis++) {
            saving += plane.slope[axis] * (sites[site].at[axis] - centre[axis]);
        }
        set_gain(prices, site, isfinite(saving) ? saving : INFINITY, terms, 4 * plane.ceiling);
        prices->estimates[site] = prices->gains[site] - slack - bend;
        is_low &= is_settled(prices, site);
    }
    return is_low || slack + plane.bend <= prices->tolerance;
}

static void price_leaf(pricing *prices, const tree_node *leaf, int64_t *work)
{
    const discs *clients = prices->clients;
    const tree_point *sites = clients->arrays.space->site_tree.points;
    double *savings = prices->estimates;
    for (int32_t site = leaf->begin; site < leaf->end; site++) {
        savings[site] = is_settled(prices, site) ? savings[site] : 0;
    }
    int32_t terms = 0;
    disc_runs runs;
    for (runs_begin(&runs, leaf); runs_next(&runs, clients);) {
        for (int32_t site = leaf->begin; site < leaf->end; site++) {
            if (!is_settled(prices, site)) {
                savings[site] += clients->kernels->saving(&clients->arrays, runs.begin, runs.end,
                                                          sites[site].at);
                *work += 16 + work_a_pair(clients) * (runs.end - runs.begin);
            }
        }
        terms += runs.end - runs.begin;
    }
    for (int32_t site = leaf->begin; site < leaf->end; site++) {
        if (!is_settled(prices, site)) {
            set_gain(prices, site, savings[site], terms, savings[site]);
            prices->estimates[site] = prices->gains[site];
        }
    }
}

/* Returns whether the node is done. */
static bool price_node(pricing *prices, int32_t node, int64_t *work)
{
    const point_tree *sites = &prices->clients->arrays.space->site_tree;
    const tree_node *box = &sites->nodes[node];
    if (box->end - box->begin >= tuning.location_fewest_plane_sites) {
        double centre[3];
        tree_node_centre(box, centre);
        double spread = sqrt(square_across_node(box, centre)) * (1 + 1e-12) + LEAST_LENGTH;
        if (spread <= tuning.location_plane_spread * discs_radius_near(prices->clients, centre) &&
            try_plane(prices, box, centre, spread, work)) {
            return true;
        }
    }
    if (tree_is_leaf(sites, node) && box->begin < box->end) {
        price_leaf(prices, box, work);
    }
    return tree_is_leaf(sites, node);
}

static int64_t price_some(void *context, int32_t turn)
{
    pricing *prices = context;
    int64_t work = 0;
    for (int32_t i = turn * prices->nodes_a_turn;
         i < prices->frontier_count && i / prices->nodes_a_turn == turn; i++) {
        work += 400;
        prices->frontier[i] *= !price_node(prices, prices->frontier[i], &work);
    }
    return work;
}

static void descend(pricing *prices)
{
    int32_t *children = prices->next_frontier;
    int32_t count = 0;
    for (int32_t i = 0; i < prices->frontier_count; i++) {
        if (prices->frontier[i] > 0) {
            children[count++] = 2 * prices->frontier[i];
            children[count++] = 2 * prices->frontier[i] + 1;
        }
    }
    prices->next_frontier = prices->frontier;
    prices->frontier = children;
    prices->frontier_count = count;
}

dc_status price_sites(pricing *prices, search_node *node, double threshold, double tolerance,
                      double column_length)
{
    const point_tree *sites = &prices->clients->arrays.space->site_tree;
    TASK (node) {
        for (int32_t site = 0; site < sites->count; site++) {
            prices->gains[site] = INFINITY;
        }
        prices->threshold = threshold;
        prices->tolerance = tolerance;
        prices->nodes_a_turn = 1 + (int32_t)(PAIRS_A_TURN / (16 * (column_length + 64)));
        prices->frontier[0] = prices->frontier_count = 1;
        while (prices->frontier_count > 0) {
            AWAIT(node_share_loop(node, price_some, prices,
                                  1 + (prices->frontier_count - 1) / prices->nodes_a_turn));
            descend(prices);
        }
    }
    return DC_OK;
}
