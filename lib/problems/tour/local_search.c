/* Good tours: by a descent from a given or a greedy order, and by the iterated search of Martin,
   Otto and Felten (1991), which kicks the tour and descends again. */
#include "numeric/reals.h"
#include "problems/tour/tour.h"

typedef struct route {
    int32_t n;
    int32_t width; /* neighbours a city */
    bool on_edges;

    /* Costs less prices, with penalties for what the whole problem fixes. */
    double *weights;
    double *prices; /* as in the warm start */
    double largest; /* the size of a weight without a penalty, at most */
    int32_t *neighbours;
    int32_t rows_priced;
    int32_t rows_ready;

    int32_t *order;
    int32_t *place;
    int32_t *active; /* a stack of the cities to try moves from */
    bool *is_active;
    int32_t active_count;
    double gained; /* by all moves and kicks */
} route;

static inline double route_weight(const route *path, int32_t from, int32_t to)
{
    return path->weights[from * path->n + to];
}

enum {
    NEIGHBOURS = 7, /* candidates for a city's new arc: more find more, and take longer */
    KICK_SPAN = 16  /* the longest stretch that a kick moves; short ones heal quickly */
};

/* A move must gain this share of the weights that it touches, so that rounding cannot cycle. */
static const double LEAST_GAIN = 1e-13;

/* Takes the prices of the node's warm start, if it has one. */
static dc_status route_open(route *path, arena *memory, const search_node *node)
{
    int32_t n = path->n = tour_of(node)->cities;
    path->on_edges = tour_of(node)->on_edges;
    path->width = n - 1 < NEIGHBOURS ? n - 1 : NEIGHBOURS;
    path->largest = DBL_MIN;
    path->weights = ARENA_NEW(memory, double, n *n);
    path->prices = ARENA_NEW(memory, double, 2 * n);
    path->neighbours = ARENA_NEW(memory, int32_t, n * NEIGHBOURS);
    path->order = ARENA_NEW(memory, int32_t, n);
    path->place = ARENA_NEW(memory, int32_t, n);
    path->active = ARENA_NEW(memory, int32_t, n);
    path->is_active = ARENA_NEW(memory, bool, n);
    TRY(arena_check(memory));
    if (node->has_warm_start && !path->on_edges) {
        memcpy(path->prices, warm_start_prices(node), 2 * (size_t)n * sizeof(double));
    }
    for (int32_t city = 0; city < n; city++) {
        path->order[city] = path->place[city] = city;
    }
    return DC_OK;
}

static void price_row(route *path, const tour_oracle *tour, int32_t from)
{
    int32_t n = path->n;
    double largest = path->largest;
    for (int32_t to = 0, arc = from * n; to < n; to++, arc++) {
        path->weights[arc] = tour->costs[arc] - (path->prices[from] + path->prices[n + to]);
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
    int32_t *list = path->neighbours + (size_t)city * NEIGHBOURS;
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

/* Does its work once. */
/* Must succeed once before the functions below. It may be paused. */
static dc_status route_prepare(route *path, search_node *node)
{
    for (; path->rows_priced < path->n; path->rows_priced++) {
        TRY(poll_every(node, path->rows_priced, ROWS_A_POLL));
        price_row(path, tour_of(node), path->rows_priced);
    }
    for (; path->rows_ready < path->n; path->rows_ready++) {
        TRY(poll_every(node, path->rows_ready, ROWS_A_POLL));
        penalise_row(path, node, path->rows_ready);
        find_neighbours(path, path->rows_ready);
    }
    return DC_OK;
}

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

/* Whether replacing arcs gains; if so, books it. Arc i ran from tails[i] to heads[i], and is to run
   to the next head. */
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
        heads[1] = path->neighbours[city * NEIGHBOURS + i];
        double gain = route_weight(path, city, heads[0]) - route_weight(path, city, heads[1]);
        if (gain <= 0) {
            break;
        }
        tails[1] = beside(path, heads[1], -1);
        gain += route_weight(path, tails[1], heads[1]);
        int32_t first = steps_between(path, heads[0], heads[1]);
        for (int32_t j = 0; j < path->width; j++) {
            heads[2] = path->neighbours[tails[1] * NEIGHBOURS + j];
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
        int32_t other = path->neighbours[city * NEIGHBOURS + i];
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

/* Tries moves from up to so many active cities. Returns whether none is left. */
static bool route_descend(route *path, int32_t most_cities)
{
    for (int32_t tried = 0; tried < most_cities && path->active_count > 0; tried++) {
        int32_t city = path->active[--path->active_count];
        path->is_active[city] = false;
        if (!(path->on_edges && (try_reversal(path, city, 1) || try_reversal(path, city, -1)))) {
            try_swap(path, city);
        }
    }
    return path->active_count == 0;
}

/* Makes every city active. */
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

/* A double bridge, which activates the cities at its ends. It needs four cities. */
static void route_kick(route *path, random_source *random)
{
    int32_t span = (path->n - 1) / 3;
    span = span > KICK_SPAN && random_below(random, 2) ? KICK_SPAN : span;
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

enum {
    KICKS_A_CITY = 8, /* at least; larger problems repay more, as their proofs cost more */
    MOST_KICKS = 50000
};

/* A kicked tour is kept if it is longer than the best by at most so many mean arcs. */
static const double DRIFT = 1;

typedef struct tour_searcher {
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
} tour_searcher;

static dc_status open_searcher(void *workspace, search_node *node)
{
    tour_searcher *searcher = workspace;
    int32_t n = tour_of(node)->cities;
    searcher->items = ARENA_NEW(&searcher->memory, int32_t, n);
    searcher->best_share = ARENA_NEW(&searcher->memory, double, n);
    searcher->kept = ARENA_NEW(&searcher->memory, int32_t, n);
    return route_open(&searcher->path, &searcher->memory, node);
}

static dc_status searcher_of(search_node *node, tour_searcher **out)
{
    static const workspace_type type = {sizeof(tour_searcher), open_searcher, NULL};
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

static dc_status descend_and_offer(tour_searcher *searcher, search_node *node)
{
    TRY(descend(&searcher->path, node));
    searcher->working_at = 0;
    return tour_offer(node, searcher->path.order, searcher->items);
}

dc_status tour_polish(search_node *node, const int32_t *cities)
{
    tour_searcher *searcher = NULL;
    TRY(searcher_of(node, &searcher));
    if (!job_resumes(node, searcher->working_at)) {
        searcher->working_at = node->number;
        route_load(&searcher->path, cities);
        route_activate_all(&searcher->path);
    }
    return descend_and_offer(searcher, node);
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
    tour_searcher *searcher = NULL;
    TRY(searcher_of(node, &searcher));
    route *path = &searcher->path;
    if (!job_resumes(node, searcher->working_at)) {
        searcher->working_at = node->number;
        searcher->placed = 1;
        permutation_move(path->order, path->place, random_below(&node->random, path->n), 0);
        route_activate_all(path);
    }
    for (; searcher->placed < path->n; searcher->placed++) {
        TRY(poll_every(node, searcher->placed, ROWS_A_POLL));
        int32_t city = path->order[searcher->placed - 1];
        memset(searcher->best_share, 0, (size_t)path->n * sizeof(double));
        for (int32_t i = 0; i < count; i++) {
            link_ends ends = tour_of(node)->ends[elements[i]];
            if (ends.from == city || (path->on_edges && ends.to == city)) {
                searcher->best_share[ends.from + ends.to - city] = shares[i];
            }
        }
        permutation_move(path->order, path->place,
                         best_successor(path, searcher->best_share, searcher->placed),
                         searcher->placed);
    }
    return descend_and_offer(searcher, node);
}

static dc_status begin_search(tour_searcher *searcher, search_node *node)
{
    route *path = &searcher->path;
    int32_t n = path->n;
    TRY(tour_round(node, NULL, NULL, 0));
    if (node->best.score > -INFINITY &&
        tour_trace(tour_of(node), node->best.items, node->best.count, searcher->kept)) {
        route_load(path, searcher->kept);
    }
    memcpy(searcher->kept, path->order, (size_t)n * sizeof(int32_t));
    path->gained = searcher->kept_gain = searcher->best_gain = 0;
    int64_t kicks = (int64_t)n * (KICKS_A_CITY + n * n / 256);
    searcher->kicks_left = n < 4 ? 0 : (int32_t)(kicks < MOST_KICKS ? kicks : MOST_KICKS);
    searcher->searched_at = node->number;
    return DC_OK;
}

static dc_status keep_or_take_back(tour_searcher *searcher, search_node *node)
{
    route *path = &searcher->path;
    if (path->gained > searcher->best_gain) {
        searcher->best_gain = path->gained;
        TRY(tour_offer(node, path->order, searcher->items));
    }
    double mean_arc = node->best.score > -INFINITY ? fabs(node->best.score) / path->n : 0;
    if (path->gained >= lesser(searcher->kept_gain, searcher->best_gain - DRIFT * mean_arc)) {
        searcher->kept_gain = path->gained;
        memcpy(searcher->kept, path->order, (size_t)path->n * sizeof(int32_t));
    } else {
        path->gained = searcher->kept_gain;
        route_load(path, searcher->kept);
    }
    return DC_OK;
}

dc_status tour_iterate_search(search_node *node)
{
    tour_searcher *searcher = NULL;
    TRY(searcher_of(node, &searcher));
    if (searcher->searched_at != node->number) {
        TRY(begin_search(searcher, node));
    }
    for (; searcher->kicks_left > 0 && !node_within_accuracy(node, node->dual_bound);
         searcher->kicks_left--) {
        if (searcher->path.active_count == 0) { /* or else the last kick's descent was paused */
            TRY(node_poll(node));
            route_kick(&searcher->path, &node->random);
        }
        TRY(descend(&searcher->path, node));
        TRY(keep_or_take_back(searcher, node));
    }
    return DC_OK;
}
