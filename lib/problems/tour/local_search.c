/* Good tours: by a descent from a given or a greedy order, and by the iterated search of Martin,
   Otto and Felten (1991), which kicks the tour and descends again. */
#include "numeric/reals.h"
#include "problems/tour/route.h"

enum {
    KICKS_A_CITY = 8, /* at least; larger problems repay more, as their proofs cost more */
    MOST_KICKS = 50000
};

/* A kicked tour is kept if it is longer than the best by at most so many mean arcs. */
static const double DRIFT = 1;

typedef struct searcher {
    arena memory;
    route path;
    int32_t *items; /* scratch */

    /* A descent from a new order. */
    int64_t working_at;
    int32_t placed;
    double *best_share; /* by city, while rounding */

    /* The iterated search. */
    int32_t *kept; /* the order before the kick */
    double kept_gain;
    double best_gain;
    int32_t kicks_left;
    int64_t searched_at;
} searcher;

static dc_status open_searcher(void *workspace, search_node *node)
{
    searcher *state = workspace;
    int32_t n = tour_of(node)->cities;
    state->items = ARENA_NEW(&state->memory, int32_t, n);
    state->best_share = ARENA_NEW(&state->memory, double, n);
    state->kept = ARENA_NEW(&state->memory, int32_t, n);
    return route_open(&state->path, &state->memory, node);
}

static dc_status searcher_of(search_node *node, searcher **out)
{
    static const workspace_type type = {sizeof(searcher), open_searcher, NULL};
    TRY(node_workspace(node, &type, out));
    return route_prepare(&(*out)->path, node);
}

static dc_status descend(route *path, search_node *node)
{
    while (!route_descend(path, ROWS_A_POLL)) {
        TRY(node_poll(node));
    }
    return DC_OK;
}

static dc_status descend_and_offer(searcher *state, search_node *node)
{
    TRY(descend(&state->path, node));
    state->working_at = 0;
    return tour_offer(node, state->path.order, state->items);
}

dc_status tour_polish(search_node *node, const int32_t *cities)
{
    searcher *state = NULL;
    TRY(searcher_of(node, &state));
    if (!job_resumes(node, state->working_at)) {
        state->working_at = node->number;
        route_load(&state->path, cities);
        route_activate_all(&state->path);
    }
    return descend_and_offer(state, node);
}

/* Among the cities from `place` on, the one with the highest share, and then the nearest. */
static int32_t best_successor(const route *path, const double *best_share, int32_t place)
{
    int32_t city = path->order[place - 1];
    int32_t best = path->order[place];
    while (++place < path->n) {
        int32_t other = path->order[place];
        double lead = best_share[other] - best_share[best];
        if (lead > 0 ||
            (lead == 0 && route_weight(path, city, other) < route_weight(path, city, best))) {
            best = other;
        }
    }
    return best;
}

dc_status tour_round(search_node *node, const int32_t *elements, const double *shares,
                     int32_t count)
{
    searcher *state = NULL;
    TRY(searcher_of(node, &state));
    route *path = &state->path;
    if (!job_resumes(node, state->working_at)) {
        state->working_at = node->number;
        state->placed = 1;
        permutation_move(path->order, path->place, random_below(&node->random, path->n), 0);
        route_activate_all(path);
    }
    for (; state->placed < path->n; state->placed++) {
        TRY(poll_every(node, state->placed, ROWS_A_POLL));
        int32_t city = path->order[state->placed - 1];
        memset(state->best_share, 0, (size_t)path->n * sizeof(double));
        for (int32_t i = 0; i < count; i++) {
            link_ends ends = tour_of(node)->ends[elements[i]];
            if (ends.from == city || (path->on_edges && ends.to == city)) {
                state->best_share[ends.from + ends.to - city] = shares[i];
            }
        }
        permutation_move(path->order, path->place,
                         best_successor(path, state->best_share, state->placed), state->placed);
    }
    return descend_and_offer(state, node);
}

static dc_status begin_search(searcher *state, search_node *node)
{
    route *path = &state->path;
    int32_t n = path->n;
    TRY(tour_round(node, NULL, NULL, 0));
    if (node->best.score > -INFINITY &&
        tour_trace(tour_of(node), node->best.items, node->best.count, state->kept)) {
        route_load(path, state->kept);
    }
    memcpy(state->kept, path->order, (size_t)n * sizeof(int32_t));
    path->gained = state->kept_gain = state->best_gain = 0;
    int64_t kicks = (int64_t)n * (KICKS_A_CITY + n * n / 256);
    state->kicks_left = n < 4 ? 0 : (int32_t)(kicks < MOST_KICKS ? kicks : MOST_KICKS);
    state->searched_at = node->number;
    return DC_OK;
}

static dc_status keep_or_take_back(searcher *state, search_node *node)
{
    route *path = &state->path;
    if (path->gained > state->best_gain) {
        state->best_gain = path->gained;
        TRY(tour_offer(node, path->order, state->items));
    }
    double mean_arc = node->best.score > -INFINITY ? fabs(node->best.score) / path->n : 0;
    if (path->gained >= lesser(state->kept_gain, state->best_gain - DRIFT * mean_arc)) {
        state->kept_gain = path->gained;
        memcpy(state->kept, path->order, (size_t)path->n * sizeof(int32_t));
    } else {
        path->gained = state->kept_gain;
        route_load(path, state->kept);
    }
    return DC_OK;
}

dc_status tour_iterate_search(search_node *node)
{
    searcher *state = NULL;
    TRY(searcher_of(node, &state));
    if (state->searched_at != node->number) {
        TRY(begin_search(state, node));
    }
    for (; state->kicks_left > 0 && !node_within_accuracy(node, node->dual_bound);
         state->kicks_left--) {
        if (state->path.active_count == 0) { /* or else the last kick's descent was paused */
            TRY(node_poll(node));
            route_kick(&state->path, &node->random);
        }
        TRY(descend(&state->path, node));
        TRY(keep_or_take_back(state, node));
    }
    return DC_OK;
}
