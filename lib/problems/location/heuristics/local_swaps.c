/* Takes the first improving move of each candidate, and looks again only at the candidates near a
   change. Kicks make that an iterated local search, whose gains add up over the regions of a map.
 */
#include "problems/location/heuristics/local_swaps.h"

#include "core/tuning.h"

/* A smaller share of the cost may be the drift of the running sums. */
static const double LEAST_GAIN = 1e-11;

enum {
    MOST_KICK_MOVES = 64
};

static dc_status open_swaps(void *workspace, search_node *node)
{
    local_swaps *search = workspace;
    search->is_candidate = ARENA_NEW(&search->memory, bool, node->oracle->n);
    search->is_waiting = ARENA_NEW(&search->memory, bool, node->oracle->n);
    search->waiting = ARENA_NEW(&search->memory, int32_t, node->oracle->n);
    search->trail = ARENA_NEW(&search->memory, cell_move, MOST_KICK_MOVES);
    return node_workspace(node, &cells_type, &search->plan);
}

const workspace_type local_swaps_type = {sizeof(local_swaps), open_swaps, NULL};

static bool may_open(const cells *plan, int32_t site)
{
    return !plan->is_open[site] && site_membership(plan->space, plan->interval, site) == DC_FREE;
}

static bool improves(const cells *plan, cell_move move)
{
    return move.gain > LEAST_GAIN * fabs(plan->cost);
}

static void let_wait(local_swaps *search, int32_t site)
{
    if (search->is_candidate[site] && !search->is_waiting[site]) {
        int64_t place = (int64_t)search->first_waiting + search->waiting_count++;
        search->waiting[place % search->plan->problem->base.n] = site;
        search->is_waiting[site] = true;
    }
}

static int32_t next_waiting(local_swaps *search)
{
    int32_t site = search->waiting[search->first_waiting];
    search->first_waiting = (search->first_waiting + 1) % search->plan->problem->base.n;
    search->waiting_count--;
    search->is_waiting[site] = false;
    return site;
}

static void forget_waiting(local_swaps *search)
{
    while (search->waiting_count > 0) {
        next_waiting(search);
    }
}

static void wake_around(local_swaps *search, int32_t site)
{
    cells *plan = search->plan;
    const point_tree *sites = &plan->space->site_tree;
    const double *at = sites->points[site].at;
    double square = tuning.location_wake_area * plan->moved_reach;
    tree_walk walk;
    tree_walk_begin(&walk);
    for (const tree_node *leaf; (leaf = tree_walk_next(&walk, sites, at, square)) != NULL;) {
        for (int32_t other = leaf->begin; other < leaf->end; other++) {
            if (search->is_candidate[other] &&
                square_between(sites->points[other].at, at) <= square) {
                let_wait(search, other);
            }
        }
        plan->work += 60;
    }
}

static void make_move(local_swaps *search, cell_move move, bool wakes)
{
    if (move.opens >= 0) {
        cells_open(search->plan, move.opens);
        if (wakes) {
            wake_around(search, move.opens);
        }
    }
    if (move.closes >= 0) {
        cells_close(search->plan, move.closes);
        if (wakes) {
            wake_around(search, move.closes);
        }
    }
}

/* The better of closing some site and opening this one. */
static cell_move best_move(cells *plan, int32_t site)
{
    cell_move closing = cells_weigh_closing(plan);
    plan->work += 8;
    if (!may_open(plan, site)) {
        return closing;
    }
    cell_move opening = cells_weigh(plan, site);
    return opening.gain > closing.gain ? opening : closing;
}

/* Sites that are near in the order of the tree are mostly near on the map. */
static int32_t random_site_near(const cells *plan, int32_t site, random_source *random)
{
    int32_t n = plan->problem->base.n;
    int32_t scales = 1;
    while ((int64_t)plan->open_count << scales < n && scales < 6) {
        scales++;
    }
    int32_t span = 2 + ((n / plan->open_count) >> random_below(random, scales));
    int32_t other = site - span + random_below(random, 2 * span + 1);
    return other >= 0 && other < n ? other : random_below(random, n);
}

static void try_site(local_swaps *search, int32_t site)
{
    cell_move move = best_move(search->plan, site);
    if (improves(search->plan, move)) {
        make_move(search, move, false);
    }
}

/* Tries the sites of clients that are drawn by their cost, as k-means++ does. */
static dc_status sample_costly(local_swaps *search, search_node *node, int32_t tries)
{
    cells *plan = search->plan;
    const geometry *space = plan->space;
    int32_t client = 0;
    double stride = 0;
    double credit = 0;
    TASK (node, client, stride, credit) {
        for (client = 0; client < space->client_tree.count; client++) {
            stride += plan->clients[client].cost[0] / plan->open_count / tries;
        }
        credit = stride * random_fraction(&node->random);
        for (client = 0; client < space->client_tree.count; client++) {
            credit += plan->clients[client].cost[0];
            if (credit > stride) {
                credit = lesser(credit - stride, stride);
                try_site(search, tree_nearest_place(&space->site_tree,
                                                    space->client_tree.points[client].at, 0));
                YIELD_AFTER(node, 400 + cells_take_work(plan));
            }
        }
    }
    return DC_OK;
}

dc_status swaps_sample(local_swaps *search, search_node *node, int32_t tries)
{
    cells *plan = search->plan;
    int32_t site = 0;
    int32_t tried = 0;
    TASK (node, site, tried) {
        AWAIT(sample_costly(search, node, tries));
        for (int32_t other = 0; other < node->oracle->n; other++) {
            search->is_candidate[other] = plan->is_open[other];
        }
        for (site = 0; site < node->oracle->n; site++) {
            for (tried = 0; search->is_candidate[site] && tried < tries; tried++) {
                try_site(search, random_site_near(plan, site, &node->random));
                YIELD_AFTER(node, cells_take_work(plan));
            }
        }
    }
    return DC_OK;
}

/* The limit on the moves also ends a cycle that only the drift of the sums keeps up. */
static dc_status empty_queue(local_swaps *search, search_node *node, int64_t most_moves)
{
    cells *plan = search->plan;
    int64_t moves = 0;
    TASK (node, moves) {
        while (search->waiting_count > 0 && moves < most_moves) {
            {
                cell_move move = best_move(plan, next_waiting(search));
                if (improves(plan, move) && (search->kicked < 0 || move.closes != search->kicked)) {
                    make_move(search, move, true);
                    moves++;
                    if (search->kicked >= 0) {
                        search->trail[search->trail_count++] = move;
                    }
                }
            }
            YIELD_AFTER(node, cells_take_work(plan));
        }
        forget_waiting(search);
    }
    return DC_OK;
}

dc_status swaps_descend(local_swaps *search, search_node *node)
{
    TASK (node) {
        search->kicked = -1;
        forget_waiting(search);
        for (int32_t site = 0; site < node->oracle->n; site++) {
            let_wait(search, site);
        }
        AWAIT(empty_queue(search, node, 4 * (int64_t)node->oracle->n));
    }
    return DC_OK;
}

dc_status swaps_kick(local_swaps *search, search_node *node, int32_t site)
{
    cells *plan = search->plan;
    double before = plan->cost;
    TASK (node, before) {
        if (!may_open(plan, site)) {
            return DC_OK;
        }
        search->trail[0] = cells_weigh(plan, site);
        if (search->trail[0].gain == -INFINITY) {
            return DC_OK;
        }
        search->trail_count = 1;
        search->kicked = site;
        make_move(search, search->trail[0], true);
        AWAIT(empty_queue(search, node, MOST_KICK_MOVES - 1));
        while (plan->cost > before && search->trail_count > 0) {
            {
                cell_move move = search->trail[--search->trail_count];
                make_move(search, (cell_move){move.closes, move.opens, 0}, false);
            }
            YIELD_AFTER(node, cells_take_work(plan));
        }
    }
    return DC_OK;
}
