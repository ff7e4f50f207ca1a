/* The moves of the local search. A descent swaps two neighbouring stretches of the tour, which
   includes the moves of Or (1976) and turns no arc round; on edges it also reverses a stretch. */
#include "problems/tour/route.h"

#include "numeric/reals.h"

enum {
    NEIGHBOURS = 7, /* candidates for a city's new arc: more find more, and take longer */
    KICK_SPAN = 16  /* the longest stretch that a kick moves; short ones heal quickly */
};

/* A move must gain this share of the weights that it touches, so that rounding cannot cycle. */
static const double LEAST_GAIN = 1e-13;

dc_status route_open(route *state, arena *memory, const search_node *node)
{
    int32_t n = state->n = tour_of(node)->cities;
    state->on_edges = tour_of(node)->on_edges;
    state->width = n - 1 < NEIGHBOURS ? n - 1 : NEIGHBOURS;
    state->largest = DBL_MIN;
    state->weights = ARENA_NEW(memory, double, n *n);
    state->prices = ARENA_NEW(memory, double, 2 * n);
    state->neighbours = ARENA_NEW(memory, int32_t, n * NEIGHBOURS);
    state->order = ARENA_NEW(memory, int32_t, n);
    state->place = ARENA_NEW(memory, int32_t, n);
    state->active = ARENA_NEW(memory, int32_t, n);
    state->is_active = ARENA_NEW(memory, bool, n);
    TRY(arena_check(memory));
    if (node->has_warm_start && !state->on_edges) {
        memcpy(state->prices, warm_start_prices(node), 2 * (size_t)n * sizeof(double));
    }
    for (int32_t city = 0; city < n; city++) {
        state->order[city] = state->place[city] = city;
    }
    return DC_OK;
}

static void price_row(route *state, const tour_oracle *tour, int32_t from)
{
    int32_t n = state->n;
    double largest = state->largest;
    for (int32_t to = 0, arc = from * n; to < n; to++, arc++) {
        state->weights[arc] = tour->costs[arc] - (state->prices[from] + state->prices[n + to]);
        largest = greater(largest, tour->costs[arc] < INFINITY ? fabs(state->weights[arc]) : 0);
    }
    state->largest = largest;
}

static void penalise_row(route *state, const search_node *node, int32_t from)
{
    const tour_oracle *tour = tour_of(node);
    double penalty = 2 * state->n * state->largest;
    for (int32_t to = 0, arc = from * state->n; to < state->n; to++, arc++) {
        int32_t side = tour->costs[arc] < INFINITY
                           ? interval_membership(node->root, tour_element(tour, from, to))
                           : DC_OUT;
        if (side != DC_FREE) {
            state->weights[arc] = side == DC_IN ? -penalty : penalty;
        }
    }
}

static void find_neighbours(route *state, int32_t city)
{
    int32_t *list = state->neighbours + (size_t)city * NEIGHBOURS;
    int32_t count = 0;
    for (int32_t step = 1; step < state->n; step++) {
        int32_t other = (city + step) % state->n;
        int32_t slot = count;
        for (; slot > 0 &&
               route_weight(state, city, list[slot - 1]) > route_weight(state, city, other);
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

/* Does its work once. */
dc_status route_prepare(route *state, search_node *node)
{
    for (; state->rows_priced < state->n; state->rows_priced++) {
        TRY(poll_every(node, state->rows_priced, ROWS_A_POLL));
        price_row(state, tour_of(node), state->rows_priced);
    }
    for (; state->rows_ready < state->n; state->rows_ready++) {
        TRY(poll_every(node, state->rows_ready, ROWS_A_POLL));
        penalise_row(state, node, state->rows_ready);
        find_neighbours(state, state->rows_ready);
    }
    return DC_OK;
}

/* For a place from -n to 2n - 1. */
static int32_t wrapped(const route *state, int32_t place)
{
    return place + (place < 0 ? state->n : 0) - (place >= state->n ? state->n : 0);
}

static int32_t beside(const route *state, int32_t city, int32_t steps)
{
    return state->order[wrapped(state, state->place[city] + steps)];
}

static int32_t steps_between(const route *state, int32_t from, int32_t to)
{
    return wrapped(state, state->place[to] - state->place[from]);
}

static void activate(route *state, int32_t city)
{
    if (!state->is_active[city]) {
        state->is_active[city] = true;
        state->active[state->active_count++] = city;
    }
}

static void reverse(route *state, int32_t start, int32_t length)
{
    for (int32_t low = start, high = start + length - 1; low < high; low++, high--) {
        permutation_move(state->order, state->place, state->order[wrapped(state, low)],
                         wrapped(state, high));
    }
}

/* Puts consecutive stretches in the opposite order, each still in its own direction. */
static void reorder(route *state, int32_t start, const int32_t *lengths, int32_t count)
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
static bool books_gain(route *state, const int32_t *tails, const int32_t *heads, int32_t count)
{
    double gain = 0;
    double size = 0;
    for (int32_t i = 0; i < count; i++) {
        double removed = route_weight(state, tails[i], heads[i]);
        double added = route_weight(state, tails[i], heads[i + 1 < count ? i + 1 : 0]);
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

static bool try_swap(route *state, int32_t city)
{
    int32_t tails[3] = {city};
    int32_t heads[3] = {beside(state, city, 1)};
    for (int32_t i = 0; i < state->width; i++) {
        heads[1] = state->neighbours[city * NEIGHBOURS + i];
        double gain = route_weight(state, city, heads[0]) - route_weight(state, city, heads[1]);
        if (gain <= 0) {
            break;
        }
        tails[1] = beside(state, heads[1], -1);
        gain += route_weight(state, tails[1], heads[1]);
        int32_t first = steps_between(state, heads[0], heads[1]);
        for (int32_t j = 0; j < state->width; j++) {
            heads[2] = state->neighbours[tails[1] * NEIGHBOURS + j];
            if (gain <= route_weight(state, tails[1], heads[2])) {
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

static bool try_reversal(route *state, int32_t city, int32_t direction)
{
    int32_t next = beside(state, city, direction);
    for (int32_t i = 0; i < state->width; i++) {
        int32_t other = state->neighbours[city * NEIGHBOURS + i];
        if (route_weight(state, city, other) >= route_weight(state, city, next)) {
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

bool route_descend(route *state, int32_t most_cities)
{
    for (int32_t tried = 0; tried < most_cities && state->active_count > 0; tried++) {
        int32_t city = state->active[--state->active_count];
        state->is_active[city] = false;
        if (!(state->on_edges && (try_reversal(state, city, 1) || try_reversal(state, city, -1)))) {
            try_swap(state, city);
        }
    }
    return state->active_count == 0;
}

void route_activate_all(route *state)
{
    for (int32_t city = 0; city < state->n; city++) {
        activate(state, city);
    }
}

void route_load(route *state, const int32_t *cities)
{
    for (int32_t place = 0; place < state->n; place++) {
        state->order[place] = cities[place];
        state->place[cities[place]] = place;
    }
}

void route_kick(route *state, random_source *random)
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
        state->gained += route_weight(state, tails[i], heads[i]) -
                         route_weight(state, tails[i], heads[(i + 2) % 4]);
        activate(state, tails[i]);
        activate(state, heads[i]);
    }
    reorder(state, start, lengths, 3);
}
