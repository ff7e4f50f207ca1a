/* Grows the longest cycle by whichever of the next longest joins it most cheaply. */
#include "problems/tour/patching.h"

/* Cycles that compete for each join: more give shorter tours, at that multiple of the work. */
enum {
    PATCHING_CHOICES = 4
};

void patcher_allocate(patcher *state, arena *memory, int32_t cities)
{
    state->n = cities;
    state->cycle_of = ARENA_NEW(memory, int32_t, cities);
    state->size = ARENA_NEW(memory, int32_t, cities);
    state->next = ARENA_NEW(memory, int32_t, cities);
    state->cities = ARENA_NEW(memory, int32_t, cities + 1);
    state->cycles = ARENA_NEW(memory, int32_t, cities);
}

/* By counting, so that equal ones stay in the order of their cities. */
static void sort_cycles(patcher *state)
{
    int32_t *places = state->cities; /* by size */
    memset(places, 0, ((size_t)state->n + 1) * sizeof *places);
    for (int32_t city = 0; city < state->n; city++) {
        places[state->size[city]]++;
    }
    state->cycle_count = 0;
    for (int32_t size = state->n; size > 0; size--) {
        int32_t count = places[size];
        places[size] = state->cycle_count;
        state->cycle_count += count;
    }
    for (int32_t city = 0; city < state->n; city++) {
        if (state->size[city] > 0) {
            state->cycles[places[state->size[city]]++] = city;
        }
    }
}

static void begin_join(patcher *state, int32_t joined)
{
    state->joined = state->candidate = state->chosen = joined;
    state->left = state->cycles[0];
    if (joined < state->cycle_count) {
        state->best = (exchange){state->cycles[0], state->cycles[joined], INFINITY};
    }
}

void patcher_start(patcher *state, const int32_t *successors)
{
    memset(state->cycle_of, -1, (size_t)state->n * sizeof(int32_t));
    for (int32_t first = 0; first < state->n; first++) {
        state->next[first] = successors[first];
        state->size[first] = 0;
        for (int32_t city = first; state->cycle_of[city] < 0; city = successors[city]) {
            state->cycle_of[city] = first;
            state->size[first]++;
        }
    }
    sort_cycles(state);
    state->rows = 0;
    begin_join(state, 1);
}

static void try_exchanges(patcher *state, const double *costs)
{
    int32_t n = state->n;
    const int32_t *next = state->next;
    int32_t left = state->left;
    int32_t first = state->cycles[state->candidate];
    int32_t right = first;
    do {
        double added = costs[left * n + next[right]] + costs[right * n + next[left]];
        double removed = costs[left * n + next[left]] + costs[right * n + next[right]];
        if (added < INFINITY && added - removed < state->best.cost) {
            state->best = (exchange){left, right, added - removed};
            state->chosen = state->candidate;
        }
        right = next[right];
    } while (right != first);
}

static void join(patcher *state)
{
    int32_t displaced = state->next[state->best.left];
    state->next[state->best.left] = state->next[state->best.right];
    state->next[state->best.right] = displaced;
    state->cycles[state->chosen] = state->cycles[state->joined];
    begin_join(state, state->joined + 1);
}

dc_status patcher_finish(patcher *state, search_node *node)
{
    for (; state->joined < state->cycle_count; state->rows++) {
        TRY(poll_every(node, state->rows, 4 * ROWS_A_POLL));
        try_exchanges(state, tour_of(node)->costs);
        state->left = state->next[state->left];
        state->candidate += state->left == state->cycles[0];
        if (state->candidate == state->cycle_count ||
            state->candidate == state->joined + PATCHING_CHOICES) {
            join(state);
        }
    }
    for (int32_t step = 0, city = 0; step < state->n; step++, city = state->next[city]) {
        state->cities[step] = city;
    }
    return DC_OK;
}
