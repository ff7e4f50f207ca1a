/* Spreads sites as a continuum of clients would have them (Newell, 1973). Where the weight has the
   density p, a round cell of area A costs f + 0.376 p A^1.5, which is least for its area when

       1 / A = (0.188 p / f)^(2/3).

   So a client of weight w, whose neighbours are l apart, has the quota (0.188 w l / f)^(2/3) of a
   site. The quotas are scaled to an allowed size, and sampled systematically in the order of the
   clients' tree, which spaces the picks evenly. */
#include "problems/location/heuristics/spread.h"

static const double CELL_FACTOR = 0.188;

enum {
    SCALING_PASSES = 8,
    NEIGHBOURS_TRIED = 4
};

/* (w l)^(2/3), for the mean weight of the leaf's clients. */
static double quota_in_leaf(const cells *plan, const tree_node *leaf)
{
    int32_t count = leaf->end - leaf->begin;
    double weight = 0;
    for (int32_t place = leaf->begin; place < leaf->end; place++) {
        weight += plan->clients[place].weight / count;
    }
    double side = geometry_arc(plan->space, sqrt(square_between(leaf->low, leaf->high) / 2));
    double root = count > 0 ? cbrt(weight * side / sqrt(count)) : 0;
    return root * root;
}

/* The sum of the scaled quotas, of which none is above 1. */
static double total_quota(const point_tree *clients, const double *quotas, double scale)
{
    double total = 0;
    for (int32_t node = clients->first_leaf; node < 2 * clients->first_leaf; node++) {
        const tree_node *leaf = &clients->nodes[node];
        total += (leaf->end - leaf->begin) * lesser(scale * quotas[node], 1);
    }
    return total;
}

/* Returns the scale of the quotas, and writes how many sites to open. */
static double choose_scale(const cells *plan, const dc_interval *interval, const double *quotas,
                           int32_t *wanted)
{
    const point_tree *clients = &plan->space->client_tree;
    double fixed = 0;
    for (int32_t site = 0; site < interval->n; site++) {
        fixed += plan->problem->fixed[site] / interval->n;
    }
    double root = fixed > 0 ? cbrt(CELL_FACTOR / fixed) : 0;
    double size = fixed > 0 ? total_quota(clients, quotas, root * root) : interval->n;
    size = greater(size, greater(interval->now.in_count + interval_fewest_to_add(interval), 1));
    *wanted = (int32_t)lesser(size, interval->now.in_count + interval_most_to_add(interval));
    double highest = DBL_MIN;
    for (int32_t node = clients->first_leaf; node < 2 * clients->first_leaf; node++) {
        highest = greater(highest, quotas[node]);
    }
    double scale = 1 / highest;
    for (int32_t pass = 0; pass < SCALING_PASSES; pass++) {
        double total = total_quota(clients, quotas, scale);
        scale = total > 0 ? lesser(scale * (*wanted - interval->now.in_count) / total, DBL_MAX) : 0;
    }
    return scale;
}

static bool try_to_open(cells *plan, const dc_interval *interval, int32_t site)
{
    bool opens = !plan->is_open[site] && site_membership(plan->space, interval, site) == DC_FREE;
    plan->is_open[site] |= opens;
    return opens;
}

static bool open_near(cells *plan, const dc_interval *interval, int32_t client)
{
    const geometry *space = plan->space;
    if (space->site_tree.points == space->client_tree.points &&
        try_to_open(plan, interval, client)) {
        return true;
    }
    int32_t sites[NEIGHBOURS_TRIED];
    double squares[NEIGHBOURS_TRIED];
    tree_nearest near = {NEIGHBOURS_TRIED, 0, sites, squares};
    tree_find_nearest(&space->site_tree, space->client_tree.points[client].at, INFINITY, &near);
    for (int32_t i = 0; i < near.count; i++) {
        if (try_to_open(plan, interval, sites[i])) {
            return true;
        }
    }
    return false;
}

/* Takes sites at even intervals among those that are left. */
static void fill_up(cells *plan, const dc_interval *interval, int32_t count, int32_t wanted)
{
    int64_t left = interval->now.top_count - count;
    int64_t credit = 0;
    for (int32_t site = 0; site < interval->n && count < wanted; site++) {
        if (try_to_open(plan, interval, site)) {
            credit += wanted - count;
            plan->is_open[site] = credit >= left;
            credit -= credit >= left ? left : 0;
        }
    }
}

dc_status spread_sites(cells *plan, search_node *node)
{
    const dc_interval *interval = node->interval;
    const point_tree *clients = &plan->space->client_tree;
    double *quotas = plan->node_reaches; /* nobody is served yet */
    int32_t leaf = 0;
    int32_t wanted = 0;
    int32_t client = 0;
    double scale = 0;
    double credit = 0.5;
    TASK (node, leaf, wanted, client, scale, credit) {
        for (leaf = clients->first_leaf; leaf < 2 * clients->first_leaf; leaf++) {
            quotas[leaf] = quota_in_leaf(plan, &clients->nodes[leaf]);
            YIELD_AFTER(node, 200);
        }
        scale = choose_scale(plan, interval, quotas, &wanted);
        plan->open_count = interval->now.in_count;
        for (int32_t site = 0; site < interval->n; site++) {
            plan->is_open[site] = site_membership(plan->space, interval, site) == DC_IN;
        }
        for (leaf = clients->first_leaf; leaf < 2 * clients->first_leaf; leaf++) {
            for (; client < clients->nodes[leaf].end && plan->open_count < wanted; client++) {
                credit += lesser(scale * quotas[leaf], 1);
                if (credit >= 1) {
                    credit--;
                    plan->open_count += open_near(plan, interval, client);
                    YIELD_AFTER(node, 500);
                }
            }
        }
        fill_up(plan, interval, plan->open_count, wanted);
    }
    return DC_OK;
}
