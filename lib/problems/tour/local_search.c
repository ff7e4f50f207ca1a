/* Good tours. A descent swaps two neighbouring stretches of the tour, which includes the moves of
   Or (1976) and turns no arc round; on edges it also reverses a stretch. The iterated search kicks
   the tour with a double bridge (Martin, Otto and Felten, 1991) and descends again. */
#include "numeric/reals.h"
#include "problems/tour/tour.h"

#include <dc/tour.h>

enum {
    NEIGHBOURS = 7,   /* candidates for a city's new arc: more find more, and take longer */
    KICK_SPAN = 16,   /* the longest stretch that a kick moves; short ones heal quickly */
    KICKS_A_CITY = 8, /* at least; larger problems repay more, as their proofs cost more */
    MOST_KICKS = 50000
};

/* A move must gain this share of the weights that it touches, so that rounding cannot cycle. */
static const double LEAST_GAIN = 1e-13;

/* A kicked tour is kept if it is longer than the best by at most so many mean arcs. */
static const double DRIFT = 1;

typedef struct searcher {
    arena memory;
    int32_t n;
    int32_t width; /* neighbours a city */
    bool on_edges;
    double *weights; /* costs less prices, with penalties for what the whole problem fixes */
    int32_t *neighbours;
    int32_t *order;
    int32_t *place;
    int32_t *kept; /* the order before the kick */
    int32_t *scratch;
    int32_t *active; /* a stack of the cities to try moves from */
    bool *is_active;
    int32_t active_count;
    double *best_share; /* by city, while rounding */

    double gained; /* since the iterated search began */
    double kept_gain;
    double best_gain;
    int32_t kicks_left;
    int64_t searched_at;
} searcher;

static double weight(const searcher *state, int32_t from, int32_t to)
{
    return state->weights[from * state->n + to];
}

static void set_weights(searcher *state, const node *at)
{
    const tour_oracle *tour = tour_of(at);
    const double *prices = at->has_memo && !tour->on_edges ? memo_prices(at) : NULL;
    int32_t n = state->n;
    double largest = DBL_MIN;
    for (int32_t arc = 0; arc < n * n; arc++) {
        double price = prices != NULL ? prices[arc / n] + prices[n + arc % n] : 0;
        state->weights[arc] = tour->costs[arc] - price;
        largest = greater(largest, tour->costs[arc] < INFINITY ? fabs(state->weights[arc]) : 0);
    }
    double penalty = 2 * n * largest;
    for (int32_t arc = 0; arc < n * n; arc++) {
        int32_t side = tour->costs[arc] < INFINITY
                           ? interval_membership(at->root, tour_element(tour, arc / n, arc % n))
                           : DC_OUT;
        if (side != DC_FREE) {
            state->weights[arc] = side == DC_IN ? -penalty : penalty;
        }
    }
}

static void find_neighbours(searcher *state, int32_t city)
{
    int32_t *list = state->neighbours + (size_t)city * NEIGHBOURS;
    int32_t count = 0;
    for (int32_t step = 1; step < state->n; step++) {
        int32_t other = (city + step) % state->n;
        int32_t slot = count;
        for (; slot > 0 && weight(state, city, list[slot - 1]) > weight(state, city, other);
             slot--) {
            if (slot < state->width) {
                list[slot] = list[slot - 1];
            }
        }
        if (slot < state->width) {
            list[slot] = other;
        }
        count += count < state->width;
    }
}

static dc_status open_searcher(void *workspace, node *at)
{
    searcher *state = workspace;
    arena *memory = &state->memory;
    int32_t n = state->n = tour_of(at)->cities;
    state->on_edges = tour_of(at)->on_edges;
    state->width = n - 1 < NEIGHBOURS ? n - 1 : NEIGHBOURS;
    state->weights = ARENA_NEW(memory, double, n *n);
    state->neighbours = ARENA_NEW(memory, int32_t, n * NEIGHBOURS);
    state->order = ARENA_NEW(memory, int32_t, n);
    state->place = ARENA_NEW(memory, int32_t, n);
    state->kept = ARENA_NEW(memory, int32_t, n);
    state->scratch = ARENA_NEW(memory, int32_t, n);
    state->active = ARENA_NEW(memory, int32_t, n);
    state->is_active = ARENA_NEW(memory, bool, n);
    state->best_share = ARENA_NEW(memory, double, n);
    TRY(arena_check(memory));
    set_weights(state, at);
    for (int32_t city = 0; city < n; city++) {
        find_neighbours(state, city);
        state->order[city] = state->place[city] = city;
    }
    return DC_OK;
}

static const workspace_type searcher_type = {sizeof(searcher), open_searcher, NULL};

/* For a place from -n to 2n - 1. */
static int32_t wrapped(const searcher *state, int32_t place)
{
    return place + (place < 0 ? state->n : 0) - (place >= state->n ? state->n : 0);
}

static int32_t beside(const searcher *state, int32_t city, int32_t steps)
{
    return state->order[wrapped(state, state->place[city] + steps)];
}

static int32_t steps_between(const searcher *state, int32_t from, int32_t to)
{
    return wrapped(state, state->place[to] - state->place[from]);
}

static void activate(searcher *state, int32_t city)
{
    if (!state->is_active[city]) {
        state->is_active[city] = true;
        state->active[state->active_count++] = city;
    }
}

static void reverse(searcher *state, int32_t start, int32_t length)
{
    for (int32_t low = start, high = start + length - 1; low < high; low++, high--) {
        permutation_move(state->order, state->place, state->order[wrapped(state, low)],
                         wrapped(state, high));
    }
}

/* Puts consecutive stretches in the opposite order, each still in its own direction. */
static void reorder(searcher *state, int32_t start, const int32_t *lengths, int32_t count)
{
    int32_t total = 0;
    for (int32_t i = 0; i < count; i++) {
        reverse(state, wrapped(state, start + total), lengths[i]);
        total += lengths[i];
    }
    reverse(state, start, total);
}

/* Whether replacing arcs gains; if so, books it. Arc i ran from tails[i] to heads[i], and is to run
   to the next head. */
static bool books_gain(searcher *state, const int32_t *tails, const int32_t *heads, int32_t count)
{
    double gain = 0;
    double size = 0;
    for (int32_t i = 0; i < count; i++) {
        double removed = weight(state, tails[i], heads[i]);
        double added = weight(state, tails[i], heads[i + 1 < count ? i + 1 : 0]);
        gain += removed - added;
        size += fabs(removed) + fabs(added);
    }
    if (gain <= LEAST_GAIN * size) {
        return false;
    }
    state->gained += gain;
    for (int32_t i = 0; i < count; i++) {
        activate(state, tails[i]);
        activate(state, heads[i]);
    }
    return true;
}

static bool try_swap(searcher *state, int32_t city)
{
    int32_t tails[3] = {city};
    int32_t heads[3] = {beside(state, city, 1)};
    for (int32_t i = 0; i < state->width; i++) {
        heads[1] = state->neighbours[city * NEIGHBOURS + i];
        double gain = weight(state, city, heads[0]) - weight(state, city, heads[1]);
        if (gain <= 0) {
            break;
        }
        tails[1] = beside(state, heads[1], -1);
        gain += weight(state, tails[1], heads[1]);
        int32_t first = steps_between(state, heads[0], heads[1]);
        for (int32_t j = 0; j < state->width; j++) {
            heads[2] = state->neighbours[tails[1] * NEIGHBOURS + j];
            if (gain <= weight(state, tails[1], heads[2])) {
                break;
            }
            int32_t both = steps_between(state, heads[0], heads[2]);
            tails[2] = beside(state, heads[2], -1);
            if (both > first && books_gain(state, tails, heads, 3)) {
                /* Swapping any two of the three stretches gives the same tour. */
                int32_t lengths[] = {first, both - first, state->n - both, first};
                int32_t pair = 2 * lengths[0] > state->n ? 1 : 2 * (2 * lengths[1] > state->n);
                reorder(state, state->place[heads[pair]], lengths + pair, 2);
                return true;
            }
        }
    }
    return false;
}

static bool try_reversal(searcher *state, int32_t city, int32_t direction)
{
    int32_t next = beside(state, city, direction);
    for (int32_t i = 0; i < state->width; i++) {
        int32_t other = state->neighbours[city * NEIGHBOURS + i];
        if (weight(state, city, other) >= weight(state, city, next)) {
            break;
        }
        int32_t past = beside(state, other, direction);
        if (books_gain(state, (int32_t[]){city, past}, (int32_t[]){next, other}, 2)) {
            int32_t first = direction > 0 ? next : other;
            int32_t length = steps_between(state, first, direction > 0 ? other : next) + 1;
            reverse(state, state->place[first], length);
            return true;
        }
    }
    return false;
}

static void descend(searcher *state)
{
    while (state->active_count > 0) {
        int32_t city = state->active[--state->active_count];
        state->is_active[city] = false;
        if (!(state->on_edges && (try_reversal(state, city, 1) || try_reversal(state, city, -1)))) {
            try_swap(state, city);
        }
    }
}

static void load(searcher *state, const int32_t *cities)
{
    for (int32_t place = 0; place < state->n; place++) {
        state->order[place] = cities[place];
        state->place[cities[place]] = place;
    }
}

static dc_status descend_everywhere(searcher *state, node *at)
{
    for (int32_t city = 0; city < state->n; city++) {
        activate(state, city);
    }
    descend(state);
    return tour_offer(at, state->order, state->scratch);
}

dc_status tour_polish(node *at, const int32_t *cities)
{
    searcher *state = NULL;
    TRY(node_workspace(at, &searcher_type, &state));
    load(state, cities);
    return descend_everywhere(state, at);
}

/* Among the cities from `place` on, the one with the highest share, and then the nearest. */
static int32_t best_successor(const searcher *state, int32_t place)
{
    int32_t city = state->order[place - 1];
    int32_t best = state->order[place];
    while (++place < state->n) {
        int32_t other = state->order[place];
        double lead = state->best_share[other] - state->best_share[best];
        if (lead > 0 || (lead == 0 && weight(state, city, other) < weight(state, city, best))) {
            best = other;
        }
    }
    return best;
}

dc_status tour_round(node *at, const int32_t *elements, const double *shares, int32_t count)
{
    searcher *state = NULL;
    TRY(node_workspace(at, &searcher_type, &state));
    permutation_move(state->order, state->place, random_below(&at->random, state->n), 0);
    for (int32_t place = 1; place < state->n; place++) {
        int32_t city = state->order[place - 1];
        memset(state->best_share, 0, (size_t)state->n * sizeof(double));
        for (int32_t i = 0; i < count; i++) {
            link_ends ends = tour_of(at)->ends[elements[i]];
            if (ends.from == city || (state->on_edges && ends.to == city)) {
                state->best_share[ends.from + ends.to - city] = shares[i];
            }
        }
        permutation_move(state->order, state->place, best_successor(state, place), place);
    }
    return descend_everywhere(state, at);
}

static void kick(searcher *state, random_source *random)
{
    int32_t span = (state->n - 1) / 3;
    span = span > KICK_SPAN && random_below(random, 2) ? KICK_SPAN : span;
    int32_t start = random_below(random, state->n);
    int32_t lengths[3] = {0};
    int32_t tails[4];
    int32_t heads[4];
    for (int32_t i = 0, place = start; i < 4; i++) {
        tails[i] = state->order[wrapped(state, place - 1)];
        heads[i] = state->order[wrapped(state, place)];
        if (i < 3) {
            lengths[i] = 1 + random_below(random, span);
            place += lengths[i];
        }
    }
    for (int32_t i = 0; i < 4; i++) {
        state->gained +=
            weight(state, tails[i], heads[i]) - weight(state, tails[i], heads[(i + 2) % 4]);
        activate(state, tails[i]);
        activate(state, heads[i]);
    }
    reorder(state, start, lengths, 3);
}

static dc_status begin_search(searcher *state, node *at)
{
    int32_t n = state->n;
    TRY(tour_round(at, NULL, NULL, 0));
    if (at->best.score > -INFINITY) {
        TRY(dc_tour_order(at->oracle, at->best.items, at->best.count, state->kept));
        load(state, state->kept);
    }
    memcpy(state->kept, state->order, (size_t)n * sizeof(int32_t));
    state->gained = state->kept_gain = state->best_gain = 0;
    int64_t kicks = (int64_t)n * (KICKS_A_CITY + n * n / 256);
    state->kicks_left = n < 4 ? 0 : (int32_t)(kicks < MOST_KICKS ? kicks : MOST_KICKS);
    state->searched_at = at->number;
    return DC_OK;
}

dc_status tour_iterate_search(node *at)
{
    searcher *state = NULL;
    TRY(node_workspace(at, &searcher_type, &state));
    if (state->searched_at != at->number) {
        TRY(begin_search(state, at));
    }
    for (; state->kicks_left > 0 && !node_within_accuracy(at, at->ceiling); state->kicks_left--) {
        TRY(node_poll(at));
        kick(state, &at->random);
        descend(state);
        if (state->gained > state->best_gain) {
            state->best_gain = state->gained;
            TRY(tour_offer(at, state->order, state->scratch));
        }
        double mean_arc = at->best.score > -INFINITY ? fabs(at->best.score) / state->n : 0;
        if (state->gained >= lesser(state->kept_gain, state->best_gain - DRIFT * mean_arc)) {
            state->kept_gain = state->gained;
            memcpy(state->kept, state->order, (size_t)state->n * sizeof(int32_t));
        } else {
            state->gained = state->kept_gain;
            load(state, state->kept);
        }
    }
    return DC_OK;
}
