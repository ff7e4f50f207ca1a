/* Keeps the figures of the fast interchange (Whitaker, 1983). With c1 and c2 a client's two least
   costs, and c its cost at a site that opens,

       the opening saves   the sum of max(c1 - c, 0),
       a closing loses     the sum over the site's clients of c2 - c1,
       of which the opening regains the sum of max(c2 - max(c, c1), 0).

   Only clients with c < c2 count, and each node of their tree knows how far those may be. */
#include "problems/location/heuristics/cells.h"

#include "engine/shared_loop.h"

enum {
    CLIENTS_A_TURN = 2048
};

static dc_status open_cells(void *workspace, search_node *node)
{
    cells *plan = workspace;
    arena *memory = &plan->memory;
    const location *problem = plan->problem = (const location *)node->oracle;
    const geometry *space = plan->space = problem->space;
    const point_tree *sites = &space->site_tree;
    int32_t n = node->oracle->n;
    plan->interval = node->interval;
    plan->clients = ARENA_NEW(memory, cell_client, problem->client_count);
    plan->node_reaches = ARENA_NEW(memory, double, 2 * space->client_tree.first_leaf);
    plan->is_open = ARENA_NEW(memory, bool, n);
    plan->losses = ARENA_NEW(memory, double, n);
    plan->leaf_of = ARENA_NEW(memory, int32_t, n);
    plan->summaries = ARENA_NEW(memory, cell_summary, 2 * sites->first_leaf);
    tree_open(&plan->open_tree, memory, n);
    plan->regained = ARENA_NEW(memory, double, n);
    plan->is_touched = ARENA_NEW(memory, bool, n);
    plan->touched = ARENA_NEW(memory, int32_t, n);
    plan->visited_leaves = ARENA_NEW(memory, int32_t, space->client_tree.first_leaf);
    plan->neighbours = ARENA_NEW(memory, heap_entry, n);
    plan->items = ARENA_NEW(memory, int32_t, n);
    TRY(arena_check(memory));
    for (int32_t client = 0; client < problem->client_count; client++) {
        plan->clients[client].weight = space->weights[space->client_tree.points[client].index];
    }
    for (int32_t leaf = sites->first_leaf; leaf < 2 * sites->first_leaf; leaf++) {
        for (int32_t site = sites->nodes[leaf].begin; site < sites->nodes[leaf].end; site++) {
            plan->leaf_of[site] = leaf;
        }
    }
    return DC_OK;
}

const workspace_type cells_type = {sizeof(cells), open_cells, NULL};

/* ---- The two trees ---- */

/* Returns whether the node's summary has changed. */
static bool summarise(cells *plan, int32_t node)
{
    const point_tree *sites = &plan->space->site_tree;
    cell_summary made = {0, -1, INFINITY};
    if (!tree_is_leaf(sites, node)) {
        const cell_summary *children = &plan->summaries[2 * (size_t)node];
        made = children[children[1].loss < children[0].loss];
        made.open_count = children[0].open_count + children[1].open_count;
    } else {
        for (int32_t site = sites->nodes[node].begin; site < sites->nodes[node].end; site++) {
            made.open_count += plan->is_open[site];
            if (plan->is_open[site] &&
                site_membership(plan->space, plan->interval, site) == DC_FREE) {
                double loss = plan->losses[site] - site_fixed_cost(plan->problem, site);
                made = loss < made.loss ? (cell_summary){made.open_count, site, loss} : made;
            }
        }
    }
    cell_summary before = plan->summaries[node];
    plan->summaries[node] = made;
    return made.open_count != before.open_count || made.cheapest != before.cheapest ||
           made.loss != before.loss;
}

/* Returns whether the node's reach has changed. */
static bool measure_reach(cells *plan, int32_t node)
{
    const point_tree *clients = &plan->space->client_tree;
    double reach = 0;
    if (!tree_is_leaf(clients, node)) {
        const double *children = &plan->node_reaches[2 * (size_t)node];
        reach = greater(children[0], children[1]);
    } else {
        for (int32_t place = clients->nodes[node].begin; place < clients->nodes[node].end;
             place++) {
            reach = greater(reach, plan->clients[place].square[1]);
        }
    }
    bool changes = reach != plan->node_reaches[node];
    plan->node_reaches[node] = reach;
    return changes;
}

/* Lists the leaves that may have a client whose second site is no nearer than this one. */
static int32_t visit_leaves(cells *plan, int32_t site)
{
    const point_tree *clients = &plan->space->client_tree;
    const double *at = plan->space->site_tree.points[site].at;
    int32_t count = 0;
    tree_walk walk;
    tree_walk_begin(&walk);
    for (int32_t leaf = 0;
         (leaf = tree_walk_reaching(&walk, clients, plan->node_reaches, at)) > 0;) {
        plan->visited_leaves[count++] = leaf;
    }
    plan->work += 200 + 150 * (int64_t)count;
    return count;
}

static void touch(cells *plan, int32_t site)
{
    if (!plan->is_touched[site]) {
        plan->is_touched[site] = true;
        plan->touched[plan->touched_count++] = site;
    }
}

/* Brings both trees up to date after a change. */
static void settle(cells *plan, int32_t leaf_count)
{
    for (int32_t i = 0; i < leaf_count; i++) {
        for (int32_t node = plan->visited_leaves[i]; node > 0 && measure_reach(plan, node);) {
            node /= 2;
        }
    }
    plan->work += 100 * (int64_t)(leaf_count + plan->touched_count);
    while (plan->touched_count > 0) {
        int32_t site = plan->touched[--plan->touched_count];
        plan->is_touched[site] = false;
        for (int32_t node = plan->leaf_of[site]; node > 0 && summarise(plan, node);) {
            node /= 2;
        }
    }
}

/* ---- A client ---- */

static void set_option(cells *plan, int32_t place, int rank, int32_t site, double square)
{
    cell_client *client = &plan->clients[place];
    client->site[rank] = site;
    client->square[rank] = square;
    client->cost[rank] =
        site >= 0 ? client->weight * geometry_distance(plan->space, square)
                  : plan->problem->unserved[plan->space->client_tree.points[place].index];
}

static void copy_option(cell_client *client, int from)
{
    client->site[1 - from] = client->site[from];
    client->square[1 - from] = client->square[from];
    client->cost[1 - from] = client->cost[from];
}

/* Adds a client to the totals, or with the sign -1 takes it out. */
static void count_client(cells *plan, const cell_client *client, double sign)
{
    plan->cost += sign * client->cost[0];
    plan->losses[client->site[0]] += sign * (client->cost[1] - client->cost[0]);
    plan->moved_reach = greater(plan->moved_reach, client->square[1]);
    touch(plan, client->site[0]);
}

/* ---- A new set ---- */

dc_status node_build_tree(search_node *node, point_tree *tree, int32_t count)
{
    int32_t next = 0;
    TASK (node, next) {
        tree_begin(tree, count);
        for (next = 1; next < 2 * tree->first_leaf; next++) {
            YIELD_AFTER(node, tree_split(tree, next));
        }
    }
    return DC_OK;
}

static int64_t serve_some(void *context, int32_t turn)
{
    cells *plan = context;
    const point_tree *clients = &plan->space->client_tree;
    const tree_point *open = plan->open_tree.points;
    int32_t places[2] = {0, plan->open_count > 1};
    int32_t place = turn * CLIENTS_A_TURN;
    for (; place < clients->count && place / CLIENTS_A_TURN == turn; place++) {
        const double *at = clients->points[place].at;
        double squares[2] = {square_between(open[places[0]].at, at),
                             square_between(open[places[1]].at, at)};
        tree_nearest near = {2, 0, places, squares};
        tree_find_nearest(&plan->open_tree, at, just_above(greater(squares[0], squares[1])), &near);
        set_option(plan, place, 0, open[places[0]].index, squares[0]);
        set_option(plan, place, 1, near.count > 1 ? open[places[1]].index : -1,
                   near.count > 1 ? squares[1] : INFINITY);
    }
    return 400 * (int64_t)(place - turn * CLIENTS_A_TURN);
}

static void list_open_sites(cells *plan)
{
    const point_tree *sites = &plan->space->site_tree;
    plan->open_count = 0;
    plan->cost = 0;
    for (int32_t site = 0; site < sites->count; site++) {
        plan->losses[site] = 0;
        if (plan->is_open[site]) {
            plan->cost += site_fixed_cost(plan->problem, site);
            plan->open_tree.points[plan->open_count] = sites->points[site];
            plan->open_tree.points[plan->open_count++].index = site;
        }
    }
    ASSERT(plan->open_count > 0);
}

dc_status cells_serve(cells *plan, search_node *node)
{
    int32_t client_count = plan->problem->client_count;
    TASK (node) {
        list_open_sites(plan);
        AWAIT(node_build_tree(node, &plan->open_tree, plan->open_count));
        AWAIT(node_share_loop(node, serve_some, plan, 1 + (client_count - 1) / CLIENTS_A_TURN));
        for (int32_t client = 0; client < client_count; client++) {
            count_client(plan, &plan->clients[client], 1);
        }
        while (plan->touched_count > 0) {
            plan->is_touched[plan->touched[--plan->touched_count]] = false;
        }
        YIELD(node);
        for (int32_t i = 2 * plan->space->client_tree.first_leaf - 1; i > 0; i--) {
            measure_reach(plan, i);
        }
        for (int32_t i = 2 * plan->space->site_tree.first_leaf - 1; i > 0; i--) {
            summarise(plan, i);
        }
    }
    return DC_OK;
}

dc_status cells_offer(cells *plan, search_node *node, double cost)
{
    const point_tree *sites = &plan->space->site_tree;
    int32_t count = 0;
    TASK (node, count) {
        for (int32_t site = 0; site < sites->count; site++) {
            if (plan->is_open[site]) {
                plan->items[count++] = sites->points[site].index;
            }
        }
        AWAIT(node_offer(node, plan->items, count, -cost));
    }
    return DC_OK;
}

/* ---- Moves ---- */

/* Returns what the site saves, and adds to `regained`. */
static double weigh_leaf(cells *plan, const tree_node *leaf, const double at[3])
{
    const tree_point *points = plan->space->client_tree.points;
    double saving = 0;
    for (int32_t place = leaf->begin; place < leaf->end; place++) {
        const cell_client *client = &plan->clients[place];
        double square = square_between(points[place].at, at);
        if (square < client->square[1]) {
            double cost = client->weight * geometry_distance(plan->space, square);
            double kept = greater(cost, client->cost[0]);
            saving += kept - cost;
            plan->regained[client->site[0]] += client->cost[1] - kept;
            touch(plan, client->site[0]);
        }
    }
    return saving;
}

cell_move cells_weigh(cells *plan, int32_t site)
{
    const geometry *space = plan->space;
    double gain = -site_fixed_cost(plan->problem, site);
    int32_t leaf_count = visit_leaves(plan, site);
    for (int32_t i = 0; i < leaf_count; i++) {
        gain += weigh_leaf(plan, &space->client_tree.nodes[plan->visited_leaves[i]],
                           space->site_tree.points[site].at);
    }
    cell_move best = {site, plan->summaries[1].cheapest, gain - plan->summaries[1].loss};
    while (plan->touched_count > 0) {
        int32_t other = plan->touched[--plan->touched_count];
        double swapped = gain + site_fixed_cost(plan->problem, other) -
                         (plan->losses[other] - plan->regained[other]);
        if (swapped > best.gain && site_membership(space, plan->interval, other) == DC_FREE) {
            best = (cell_move){site, other, swapped};
        }
        plan->regained[other] = 0;
        plan->is_touched[other] = false;
    }
    bool has_room = plan->open_count < plan->interval->now.at_most;
    return has_room && gain > best.gain ? (cell_move){site, -1, gain} : best;
}

cell_move cells_weigh_closing(const cells *plan)
{
    bool may_close = plan->open_count > plan->interval->now.at_least && plan->open_count > 1;
    const cell_summary *all = &plan->summaries[1];
    return (cell_move){-1, all->cheapest, may_close ? -all->loss : -INFINITY};
}

static int32_t begin_change(cells *plan, int32_t site, bool opens)
{
    plan->is_open[site] = opens;
    plan->open_count += opens ? 1 : -1;
    plan->cost += (opens ? 1 : -1) * site_fixed_cost(plan->problem, site);
    plan->losses[site] = 0;
    plan->moved_reach = 0;
    touch(plan, site);
    return visit_leaves(plan, site);
}

void cells_open(cells *plan, int32_t site)
{
    const point_tree *clients = &plan->space->client_tree;
    const double *at = plan->space->site_tree.points[site].at;
    int32_t leaf_count = begin_change(plan, site, true);
    for (int32_t i = 0; i < leaf_count; i++) {
        const tree_node *leaf = &clients->nodes[plan->visited_leaves[i]];
        for (int32_t place = leaf->begin; place < leaf->end; place++) {
            cell_client *client = &plan->clients[place];
            double square = square_between(clients->points[place].at, at);
            if (square < client->square[1]) {
                count_client(plan, client, -1);
                bool is_first = square < client->square[0];
                if (is_first) {
                    copy_option(client, 0);
                }
                set_option(plan, place, !is_first, site, square);
                count_client(plan, client, 1);
            }
        }
    }
    settle(plan, leaf_count);
}

/* Lists the open sites around a site that has closed, nearest first, for as long as one of them may
   be among the two nearest of a client within `radius`. Their keys are minus their distances. */
static int32_t list_neighbours(cells *plan, int32_t site, double radius)
{
    const point_tree *sites = &plan->space->site_tree;
    const double *at = sites->points[site].at;
    double nearest[2] = {INFINITY, INFINITY};
    double limit = INFINITY;
    heap found = {plan->neighbours, 0};
    tree_walk walk;
    tree_walk_begin(&walk);
    while (walk.count > 0) {
        int32_t node = walk.waiting[--walk.count];
        const tree_node *box = &sites->nodes[node];
        plan->work += 20;
        if (plan->summaries[node].open_count == 0 || square_to_node(box, at) > limit * limit) {
            continue;
        }
        if (!tree_is_leaf(sites, node)) {
            int32_t nearer = 2 * node + (site >= sites->nodes[2 * (size_t)node].end);
            walk.waiting[walk.count++] = nearer ^ 1;
            walk.waiting[walk.count++] = nearer;
            continue;
        }
        for (int32_t other = box->begin; other < box->end; other++) {
            if (plan->is_open[other]) {
                double distance = sqrt(square_between(sites->points[other].at, at));
                heap_push(&found, (heap_entry){-distance, other, 0});
                nearest[1] = lesser(nearest[1], greater(nearest[0], distance));
                nearest[0] = lesser(nearest[0], distance);
                limit = nearest[1] + 2 * radius;
            }
        }
    }
    int32_t count = found.count;
    while (found.count > 0) {
        heap_entry next = heap_pop(&found);
        plan->neighbours[found.count] = next;
    }
    return count;
}

/* Finds a client's second site anew. The one that has closed was `distance` away. */
static void find_second(cells *plan, int32_t place, double distance, int32_t neighbour_count)
{
    const double *at = plan->space->client_tree.points[place].at;
    int32_t second = -1;
    double least = INFINITY;
    for (int32_t i = neighbour_count - 1; i >= 0; i--) {
        heap_entry next = plan->neighbours[i];
        double apart = -next.key - distance;
        if (apart > 0 && apart * apart > least) {
            break;
        }
        double square = square_between(at, plan->space->site_tree.points[next.element].at);
        if (square < least && next.element != plan->clients[place].site[0]) {
            least = square;
            second = next.element;
        }
        plan->work += 8;
    }
    set_option(plan, place, 1, second, least);
}

/* The distance to the site of a client that has it as an option; otherwise -1. */
static double distance_if_used(const cell_client *client, int32_t site)
{
    bool uses = client->site[0] == site || client->site[1] == site;
    return uses ? sqrt(client->square[client->site[1] == site]) : -1;
}

void cells_close(cells *plan, int32_t site)
{
    const tree_node *nodes = plan->space->client_tree.nodes;
    int32_t leaf_count = begin_change(plan, site, false);
    double radius = 0;
    for (int32_t i = 0; i < leaf_count; i++) {
        const tree_node *leaf = &nodes[plan->visited_leaves[i]];
        for (int32_t place = leaf->begin; place < leaf->end; place++) {
            radius = greater(radius, distance_if_used(&plan->clients[place], site));
        }
    }
    int32_t neighbour_count = list_neighbours(plan, site, radius);
    for (int32_t i = 0; i < leaf_count; i++) {
        const tree_node *leaf = &nodes[plan->visited_leaves[i]];
        for (int32_t place = leaf->begin; place < leaf->end; place++) {
            cell_client *client = &plan->clients[place];
            double distance = distance_if_used(client, site);
            if (distance >= 0) {
                count_client(plan, client, -1);
                if (client->site[0] == site) {
                    copy_option(client, 1);
                }
                find_second(plan, place, distance, neighbour_count);
                count_client(plan, client, 1);
            }
        }
    }
    settle(plan, leaf_count);
}
