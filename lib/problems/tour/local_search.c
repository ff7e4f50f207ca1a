/* Good tours: by a descent from a given or a greedy order, and by the iterated search of Martin,
   Otto and Felten (1991), which kicks the tour and descends again.

   A descent swaps two neighbouring stretches of the tour, which includes the moves of Or (1976) and
   turns no arc round. On edges it also reverses a stretch, as 2-opt does.

   Linear constraints are priced into the weights. The iterated search then goes in rounds, and each
   moves the prices toward those at which its tour meets the limits. */
#include "numeric/reals.h"
#include "problems/tour/tour.h"

/* A move must gain this share of the weights that it touches, so that rounding cannot cycle. */
static const double LEAST_GAIN = 1e-13;

/* An order of the cities under local search. */
typedef struct route {
    arena memory;
    int32_t n;
    bool on_edges;

    /* Costs less multipliers, with the prices, and penalties for what the whole problem fixes. */
    constraint_prices prices;
    bool has_weights;
    double *weights;
    double *multipliers; /* as in the warm start */
    double largest;      /* the size of a weight without a penalty, at most */
    int32_t width;       /* neighbours a city */
    int32_t *neighbours;

    int32_t *order;
    int32_t *place;
    int32_t *active; /* a stack of the cities to try moves from */
    bool *is_active;
    int32_t active_count;
    double gained; /* by all moves and kicks */

    int32_t *items;      /* scratch for an offer */
    double *share;       /* by city, while rounding */
    int32_t *kept;       /* the order before a kick */
    int64_t kicked_node; /* so that the iterated search runs once at a node */
} route;

static dc_status open_route(void *workspace, search_node *node)
{
    route *path = workspace;
    arena *memory = &path->memory;
    int32_t n = path->n = tour_of(node)->cities;
    path->on_edges = tour_of(node)->on_edges;
    path->width = n - 1 < tuning.tour_neighbours ? n - 1 : tuning.tour_neighbours;
    path->largest = DBL_MIN;
    path->weights = ARENA_NEW(memory, double, n *n);
    path->multipliers = ARENA_NEW(memory, double, 2 * n);
    path->neighbours = ARENA_NEW(memory, int32_t, n * path->width);
    path->order = ARENA_NEW(memory, int32_t, n);
    path->place = ARENA_NEW(memory, int32_t, n);
    path->active = ARENA_NEW(memory, int32_t, n);
    path->is_active = ARENA_NEW(memory, bool, n);
    path->items = ARENA_NEW(memory, int32_t, n);
    path->share = ARENA_NEW(memory, double, n);
    path->kept = ARENA_NEW(memory, int32_t, n);
    TRY(arena_check(memory));
    if (node->has_warm_start && !path->on_edges) {
        memcpy(path->multipliers, tour_warm_start_of(node).multipliers,
               2 * (size_t)n * sizeof(double));
    }
    for (int32_t city = 0; city < n; city++) {
        path->order[city] = path->place[city] = city;
    }
    return DC_OK;
}

static const workspace_type route_type = {sizeof(route), open_route, NULL};

/* ---- Weights ---- */

static inline double route_weight(const route *path, int32_t from, int32_t to)
{
    return path->weights[from * path->n + to];
}

static void weigh_row(route *path, const tour_oracle *tour, int32_t from)
{
    int32_t n = path->n;
    double largest = path->largest;
    for (int32_t to = 0, arc = from * n; to < n; to++, arc++) {
        path->weights[arc] =
            tour->costs[arc] - (path->multipliers[from] + path->multipliers[n + to]);
        if (path->prices.count > 0 && to != from) {
            path->weights[arc] += constraint_prices_of(&path->prices, tour_element(tour, from, to));
        }
        largest = greater(largest, tour->costs[arc] < INFINITY ? fabs(path->weights[arc]) : 0);
    }
    path->largest = largest;
}

static void penalise_row(route *path, const search_node *node, int32_t from)
{
    const tour_oracle *tour = tour_of(node);
    double penalty = 2 * path->n * path->largest;
    for (int32_t to = 0, arc = from * path->n; to < path->n; to++, arc++) {
        int32_t side = tour->costs[arc] < INFINITY
                           ? interval_membership(node->root, tour_element(tour, from, to))
                           : DC_OUT;
        if (side != DC_FREE) {
            path->weights[arc] = side == DC_IN ? -penalty : penalty;
        }
    }
}

static void find_neighbours(route *path, int32_t city)
{
    int32_t *list = path->neighbours + (ptrdiff_t)city * path->width;
    int32_t count = 0;
    for (int32_t step = 1; step < path->n; step++) {
        int32_t other = (city + step) % path->n;
        int32_t slot = count;
        for (;
             slot > 0 && route_weight(path, city, list[slot - 1]) > route_weight(path, city, other);
             slot--) {
            if (slot < path->width) {
                list[slot] = list[slot - 1];
            }
        }
        if (slot < path->width) {
            list[slot] = other;
        }
        count += count < path->width;
    }
}

/* Does its work once for each set of prices. */
static dc_status ensure_weights(route *path, search_node *node)
{
    int32_t city = 0;
    TASK (node, city) {
        if (path->has_weights) {
            return DC_OK;
        }
        if (path->prices.interval != node->root ||
            path->prices.count != node->root->constraints.count) {
            AWAIT(constraint_prices_load(&path->prices, &path->memory, node->root, true));
        }
        for (city = 0; city < path->n; city++) {
            weigh_row(path, tour_of(node), city);
            YIELD_AFTER(node, INT64_C(2) * path->n);
        }
        for (city = 0; city < path->n; city++) {
            penalise_row(path, node, city);
            find_neighbours(path, city);
            YIELD_AFTER(node, INT64_C(4) * path->n);
        }
        path->has_weights = true;
    }
    return DC_OK;
}

/* ---- Moves ---- */

/* For a place from -n to 2n - 1. */
static int32_t wrapped(const route *path, int32_t place)
{
    return place + (place < 0 ? path->n : 0) - (place >= path->n ? path->n : 0);
}

static int32_t beside(const route *path, int32_t city, int32_t steps)
{
    return path->order[wrapped(path, path->place[city] + steps)];
}

static int32_t steps_between(const route *path, int32_t from, int32_t to)
{
    return wrapped(path, path->place[to] - path->place[from]);
}

static void activate(route *path, int32_t city)
{
    if (!path->is_active[city]) {
        path->is_active[city] = true;
        path->active[path->active_count++] = city;
    }
}

static void reverse(route *path, int32_t start, int32_t length)
{
    for (int32_t low = start, high = start + length - 1; low < high; low++, high--) {
        permutation_move(path->order, path->place, path->order[wrapped(path, low)],
                         wrapped(path, high));
    }
}

/* Puts consecutive stretches in the opposite order, each still in its own direction. */
static void reorder(route *path, int32_t start, const int32_t *lengths, int32_t count)
{
    int32_t total = 0;
    for (int32_t i = 0; i < count; i++) {
        reverse(path, wrapped(path, start + total), lengths[i]);
        total += lengths[i];
    }
    reverse(path, start, total);
}

/* Whether replacing arcs gains; if so, counts the gain. Arc i ran from tails[i] to heads[i], and is
   to run to the next head. */
static bool accepts_move(route *path, const int32_t *tails, const int32_t *heads, int32_t count)
{
    double gain = 0;
    double size = 0;
    for (int32_t i = 0; i < count; i++) {
        double removed = route_weight(path, tails[i], heads[i]);
        double added = route_weight(path, tails[i], heads[i + 1 < count ? i + 1 : 0]);
        gain += removed - added;
        size += fabs(removed) + fabs(added);
    }
    if (gain <= LEAST_GAIN * size) {
        return false;
    }
    path->gained += gain;
    for (int32_t i = 0; i < count; i++) {
        activate(path, tails[i]);
        activate(path, heads[i]);
    }
    return true;
}

static bool try_swap(route *path, int32_t city)
{
    int32_t tails[3] = {city};
    int32_t heads[3] = {beside(path, city, 1)};
    for (int32_t i = 0; i < path->width; i++) {
        heads[1] = path->neighbours[city * path->width + i];
        double gain = route_weight(path, city, heads[0]) - route_weight(path, city, heads[1]);
        if (gain <= 0) {
            break;
        }
        tails[1] = beside(path, heads[1], -1);
        gain += route_weight(path, tails[1], heads[1]);
        int32_t first = steps_between(path, heads[0], heads[1]);
        for (int32_t j = 0; j < path->width; j++) {
            heads[2] = path->neighbours[tails[1] * path->width + j];
            if (gain <= route_weight(path, tails[1], heads[2])) {
                break;
            }
            int32_t both = steps_between(path, heads[0], heads[2]);
            tails[2] = beside(path, heads[2], -1);
            if (both > first && accepts_move(path, tails, heads, 3)) {
                /* Swapping any two of the three stretches gives the same tour. */
                int32_t lengths[] = {first, both - first, path->n - both, first};
                int32_t pair = 2 * lengths[0] > path->n ? 1 : 2 * (2 * lengths[1] > path->n);
                reorder(path, path->place[heads[pair]], lengths + pair, 2);
                return true;
            }
        }
    }
    return false;
}

static bool try_reversal(route *path, int32_t city, int32_t direction)
{
    int32_t next = beside(path, city, direction);
    for (int32_t i = 0; i < path->width; i++) {
        int32_t other = path->neighbours[city * path->width + i];
        if (route_weight(path, city, other) >= route_weight(path, city, next)) {
            break;
        }
        int32_t past = beside(path, other, direction);
        if (accepts_move(path, (int32_t[]){city, past}, (int32_t[]){next, other}, 2)) {
            int32_t first = direction > 0 ? next : other;
            int32_t length = steps_between(path, first, direction > 0 ? other : next) + 1;
            reverse(path, path->place[first], length);
            return true;
        }
    }
    return false;
}

/* ---- Descents ---- */

/* Tries moves from the active cities until none is left. */
static dc_status descend(route *path, search_node *node)
{
    TASK (node) {
        while (path->active_count > 0) {
            YIELD_AFTER(node, path->n + 64);
            int32_t city = path->active[--path->active_count];
            path->is_active[city] = false;
            if (!(path->on_edges &&
                  (try_reversal(path, city, 1) || try_reversal(path, city, -1)))) {
                try_swap(path, city);
            }
        }
    }
    return DC_OK;
}

static dc_status descend_and_offer(route *path, search_node *node)
{
    TASK (node) {
        AWAIT(descend(path, node));
        AWAIT(tour_offer(node, path->order, path->items));
    }
    return DC_OK;
}

static void route_activate_all(route *path)
{
    for (int32_t city = 0; city < path->n; city++) {
        activate(path, city);
    }
}

static void route_load(route *path, const int32_t *cities)
{
    for (int32_t place = 0; place < path->n; place++) {
        path->order[place] = cities[place];
        path->place[cities[place]] = place;
    }
}

dc_status tour_polish(search_node *node, const int32_t *cities)
{
    route *path = NULL;
    TRY(node_workspace(node, &route_type, &path));
    TASK (node) {
        AWAIT(ensure_weights(path, node));
        route_load(path, cities);
        route_activate_all(path);
        AWAIT(descend_and_offer(path, node));
    }
    return DC_OK;
}

/* Among the cities from `place` on, the one with the highest share, and then the nearest. */
static int32_t best_successor(const route *path, int32_t place)
{
    int32_t city = path->order[place - 1];
    int32_t best = path->order[place];
    while (++place < path->n) {
        int32_t other = path->order[place];
        double lead = path->share[other] - path->share[best];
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
    route *path = NULL;
    TRY(node_workspace(node, &route_type, &path));
    int32_t place = 0;
    TASK (node, place) {
        AWAIT(ensure_weights(path, node));
        permutation_move(path->order, path->place, random_below(&node->random, path->n), 0);
        route_activate_all(path);
        for (place = 1; place < path->n; place++) {
            YIELD_AFTER(node, INT64_C(2) * path->n + count);
            int32_t city = path->order[place - 1];
            memset(path->share, 0, (size_t)path->n * sizeof(double));
            for (int32_t i = 0; i < count; i++) {
                link_ends ends = tour_of(node)->ends[elements[i]];
                if (ends.from == city || (path->on_edges && ends.to == city)) {
                    path->share[ends.from + ends.to - city] = shares[i];
                }
            }
            permutation_move(path->order, path->place, best_successor(path, place), place);
        }
        if (node->root->constraints.count > 0) {
            AWAIT(tour_offer(node, path->order, path->items)); /* the descent may break one */
        }
        AWAIT(descend_and_offer(path, node));
    }
    return DC_OK;
}

/* ---- The iterated search ---- */

/* A double bridge, which activates the cities at its ends. It needs four cities. */
static void route_kick(route *path, random_source *random)
{
    int32_t span = (path->n - 1) / 3;
    span = span > tuning.tour_kick_span && random_below(random, 2) ? tuning.tour_kick_span : span;
    int32_t start = random_below(random, path->n);
    int32_t lengths[3] = {0};
    int32_t tails[4];
    int32_t heads[4];
    for (int32_t i = 0, place = start; i < 4; i++) {
        tails[i] = path->order[wrapped(path, place - 1)];
        heads[i] = path->order[wrapped(path, place)];
        if (i < 3) {
            lengths[i] = 1 + random_below(random, span);
            place += lengths[i];
        }
    }
    for (int32_t i = 0; i < 4; i++) {
        path->gained += route_weight(path, tails[i], heads[i]) -
                        route_weight(path, tails[i], heads[(i + 2) % 4]);
        activate(path, tails[i]);
        activate(path, heads[i]);
    }
    reorder(path, start, lengths, 3);
}

/* Larger problems repay more kicks a city, as their proofs cost more. */
static int32_t kick_count(int32_t n)
{
    int64_t kicks = n < 4 ? 0 : (int64_t)n * (tuning.tour_kicks_a_city + n * n / 256);
    return (int32_t)(kicks < tuning.tour_most_kicks ? kicks : tuning.tour_most_kicks);
}

/* Keeps a kicked tour if it is no longer than the one before, or not much longer than the best.
   Otherwise goes back. Returns the gain of the tour that stays. */
static double accept_or_undo(route *path, const search_node *node, double kept_gain,
                             double best_gain)
{
    double mean_arc = node->best.score > -INFINITY ? fabs(node->best.score) / path->n : 0;
    if (path->gained >= lesser(kept_gain, best_gain - tuning.tour_drift * mean_arc)) {
        memcpy(path->kept, path->order, (size_t)path->n * sizeof(int32_t));
    } else {
        path->gained = kept_gain;
        route_load(path, path->kept);
    }
    return path->gained;
}

/* Under constraints any tour may be the best that meets them, so each is offered. */
static dc_status kick_and_descend(route *path, search_node *node, int32_t kicks)
{
    double kept_gain = 0;
    double best_gain = 0;
    TASK (node, kicks, kept_gain, best_gain) {
        memcpy(path->kept, path->order, (size_t)path->n * sizeof(int32_t));
        path->gained = 0;
        for (; kicks > 0 && !node_within_accuracy(node, node->dual_bound); kicks--) {
            YIELD(node);
            route_kick(path, &node->random);
            AWAIT(descend(path, node));
            if (path->gained > best_gain || node->root->constraints.count > 0) {
                best_gain = greater(best_gain, path->gained);
                AWAIT(tour_offer(node, path->order, path->items));
            }
            kept_gain = accept_or_undo(path, node, kept_gain, best_gain);
        }
    }
    return DC_OK;
}

static void reprice_route(route *path, const tour_oracle *tour)
{
    tour_list_items(tour, path->order, path->items);
    constraint_prices_measure(&path->prices, path->items, tour_size(tour));
    constraint_prices_blend(&path->prices, 1);
    if (constraint_prices_adapt(&path->prices,
                                tuning.tour_first_price * tour_typical_cost(tour, path->items))) {
        path->has_weights = false;
        route_activate_all(path);
    }
}

static dc_status search_at_prices(route *path, search_node *node)
{
    int32_t rounds = tuning.tour_price_rounds;
    TASK (node, rounds) {
        AWAIT(constraint_prices_load(&path->prices, &path->memory, node->root, false));
        for (; rounds > 0; rounds--) {
            reprice_route(path, tour_of(node));
            AWAIT(ensure_weights(path, node));
            AWAIT(descend_and_offer(path, node));
            AWAIT(kick_and_descend(path, node, kick_count(path->n) / tuning.tour_price_rounds));
        }
    }
    return DC_OK;
}

static dc_status search_by_kicks(search_node *node)
{
    route *path = NULL;
    TRY(node_workspace(node, &route_type, &path));
    TASK (node) {
        if (path->kicked_node == node->number) {
            return DC_OK;
        }
        path->kicked_node = node->number;
        AWAIT(tour_round(node, NULL, NULL, 0));
        if (node->best.score > -INFINITY &&
            tour_trace(tour_of(node), node->best.items, node->best.count, path->kept)) {
            route_load(path, path->kept);
        }
        if (node->root->constraints.count > 0) {
            AWAIT(search_at_prices(path, node));
        } else {
            AWAIT(kick_and_descend(path, node, kick_count(path->n)));
        }
    }
    return DC_OK;
}

const part tour_or_opt_part = {.name = "or-opt", .role = PART_HEURISTIC, .run = search_by_kicks};
