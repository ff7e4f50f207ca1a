/* The assignment relaxation, and the tour that patching makes of its cycles (Karp, 1979).

   "patching" is the data correcting step of DCA-ATSP (Ghosh, Goldengorin and Sierksma, section 4).
   Lowering each arc of the patched tour by its reduced cost makes that tour an optimal assignment.
   No row or column has two such arcs, so the chapter's proximity measures (2) and (3) are equal,
   and the tour's length less either is the assignment's cost: that is the bound.

   "assignment" adds the penalties of Smith, Srinivasan and Thompson (1977), and fixes elements. */
#include "numeric/assignment.h"
#include "numeric/reals.h"
#include "problems/tour/tour.h"

/* Cycles that compete for each join: more give shorter tours, at that multiple of the work. */
enum {
    PATCHING_CHOICES = 4
};

typedef struct patcher {
    arena memory;
    int32_t n;
    assignment matching;
    double *costs;     /* INFINITY for what the interval rules out */
    double length;     /* a lower bound */
    int32_t *cycle_of; /* by city: the lowest city of its cycle */
    int32_t *size;     /* by that lowest city */
    int32_t *next;     /* the patched tour */
    int32_t *cities;
    int32_t *items;
    double *penalty; /* by city: the least that doing without its assigned arc adds */
    int64_t begun_at;
} patcher;

static dc_status open_patcher(void *workspace, node *at)
{
    patcher *state = workspace;
    int32_t n = state->n = tour_of(at)->cities;
    assignment_allocate(&state->matching, &state->memory, n);
    state->costs = ARENA_NEW(&state->memory, double, n *n);
    state->cycle_of = ARENA_NEW(&state->memory, int32_t, n);
    state->size = ARENA_NEW(&state->memory, int32_t, n);
    state->next = ARENA_NEW(&state->memory, int32_t, n);
    state->cities = ARENA_NEW(&state->memory, int32_t, n);
    state->items = ARENA_NEW(&state->memory, int32_t, n);
    state->penalty = ARENA_NEW(&state->memory, double, n);
    return DC_OK;
}

static const workspace_type patcher_type = {sizeof(patcher), open_patcher, NULL};

/* A chosen edge has no direction, so the relaxation leaves it free. */
static void restrict_costs(patcher *state, const tour_oracle *tour, const dc_interval *interval)
{
    int32_t n = state->n;
    for (int32_t arc = 0; arc < n * n; arc++) {
        state->costs[arc] = INFINITY;
    }
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        link_ends ends = tour->ends[interval->order[place]];
        state->costs[ends.from * n + ends.to] = tour_cost(tour, interval->order[place]);
        if (tour->on_edges) {
            state->costs[ends.to * n + ends.from] = state->costs[ends.from * n + ends.to];
        }
    }
    for (int32_t place = 0; !tour->on_edges && place < interval->now.in_count; place++) {
        link_ends ends = tour->ends[interval->order[place]];
        for (int32_t city = 0; city < n; city++) {
            state->costs[ends.from * n + city] = state->costs[city * n + ends.to] = INFINITY;
        }
        state->costs[ends.from * n + ends.to] = tour_cost(tour, interval->order[place]);
    }
}

/* The parent's assignment loses only what branching took from it: as a rule, one arc. */
static void start_from_memo(patcher *state, node *at)
{
    tour_ensure_memo(at);
    restrict_costs(state, tour_of(at), at->interval);
    assignment_clear(&state->matching, state->n);
    for (int32_t city = 0; city < state->n; city++) {
        int32_t successor = memo_successors(at)[city];
        state->matching.column_price[city] = memo_prices(at)[state->n + city];
        if (successor >= 0 && successor < state->n && state->matching.row_of[successor] < 0) {
            state->matching.column_of[city] = successor;
            state->matching.row_of[successor] = city;
        }
    }
    assignment_reprice(&state->matching, state->costs);
    state->begun_at = at->number;
}

static double reduced_cost(const patcher *state, int32_t from, int32_t to)
{
    return assignment_reduced_cost(&state->matching, state->costs, from, to);
}

/* Takes the rows' prices afresh, so that the bound rests on nothing but weak duality. */
static void certify(patcher *state, node *at)
{
    assignment *matching = &state->matching;
    accurate_sum length = {0};
    double magnitude = 2 * tour_of(at)->refunds;
    for (int32_t city = 0; city < state->n; city++) {
        double least = INFINITY;
        for (int32_t to = 0; to < state->n; to++) {
            least = lesser(least, state->costs[city * state->n + to] - matching->column_price[to]);
        }
        memo_prices(at)[city] = matching->row_price[city] = least;
        memo_prices(at)[state->n + city] = matching->column_price[city];
        memo_successors(at)[city] = matching->column_of[city];
        accurate_add(&length, least);
        accurate_add(&length, matching->column_price[city]);
        magnitude += fabs(least) + fabs(matching->column_price[city]);
    }
    state->length = accurate_total(length) - rounding_error(8, magnitude);
}

static void find_cycles(patcher *state)
{
    memset(state->cycle_of, -1, (size_t)state->n * sizeof(int32_t));
    for (int32_t first = 0; first < state->n; first++) {
        state->next[first] = state->matching.column_of[first];
        state->size[first] = 0;
        for (int32_t city = first; state->cycle_of[city] < 0;
             city = state->matching.column_of[city]) {
            state->cycle_of[city] = first;
            state->size[first]++;
        }
    }
}

/* Two cities exchange their successors, which joins their cycles. */
typedef struct exchange {
    int32_t left;
    int32_t right;
    double cost;
} exchange;

static exchange cheapest_exchange(const patcher *state, const double *costs, int32_t first,
                                  int32_t second)
{
    int32_t n = state->n;
    const int32_t *next = state->next;
    exchange best = {first, second, INFINITY};
    int32_t left = first;
    do {
        int32_t right = second;
        do {
            double added = costs[left * n + next[right]] + costs[right * n + next[left]];
            double removed = costs[left * n + next[left]] + costs[right * n + next[right]];
            if (added < INFINITY && added - removed < best.cost) {
                best = (exchange){left, right, added - removed};
            }
            right = next[right];
        } while (right != second);
        left = next[left];
    } while (left != first);
    return best;
}

/* Grows the longest cycle by whichever of the next longest joins it most cheaply, and lists the
   cities. */
static void patch(patcher *state, const tour_oracle *tour)
{
    find_cycles(state);
    int32_t *cycles = state->cities;
    int32_t count = 0;
    for (int32_t size = state->n; size > 0; size--) {
        for (int32_t city = 0; city < state->n; city++) {
            if (state->size[city] == size) {
                cycles[count++] = city;
            }
        }
    }
    for (int32_t joined = 1; joined < count; joined++) {
        exchange best = {0};
        int32_t chosen = joined;
        for (int32_t i = joined; i < count && i < joined + PATCHING_CHOICES; i++) {
            exchange tried = cheapest_exchange(state, tour->costs, cycles[0], cycles[i]);
            if (i == joined || tried.cost < best.cost) {
                best = tried;
                chosen = i;
            }
        }
        cycles[chosen] = cycles[joined];
        int32_t displaced = state->next[best.left];
        state->next[best.left] = state->next[best.right];
        state->next[best.right] = displaced;
    }
    for (int32_t step = 0, city = 0; step < state->n; step++, city = state->next[city]) {
        state->cities[step] = city;
    }
}

static dc_status relax_and_patch(patcher *state, node *at)
{
    if (!at->resumed || state->begun_at != at->number) {
        start_from_memo(state, at);
    }
    for (int32_t city = 0; city < state->n; city++) {
        TRY(state->matching.column_of[city] < 0 ? node_poll(at) : DC_OK);
        if (state->matching.column_of[city] < 0 &&
            !assignment_augment(&state->matching, state->costs, city)) {
            node_bound(at, -INFINITY);
            return DC_OK;
        }
    }
    certify(state, at);
    if (-state->length > at->cutoff) {
        patch(state, tour_of(at));
        TRY(tour_offer(at, state->cities, state->items));
    }
    node_bound(at, -state->length);
    return DC_OK;
}

static int32_t assigned_element(const patcher *state, const node *at, int32_t city)
{
    return tour_element(tour_of(at), city, state->matching.column_of[city]);
}

/* The chapter branches on each arc of the cycle at the tail of the largest correction. Here that is
   a chain of splits: without the first free arc, or else with it and on to the next. */
dc_status tour_correct(node *at)
{
    patcher *state = NULL;
    TRY(node_workspace(at, &patcher_type, &state));
    TRY(relax_and_patch(state, at));
    double largest = -INFINITY;
    for (int32_t city = 0; !at->closed && city < state->n; city++) {
        double correction =
            assignment_reduced_cost(&state->matching, tour_of(at)->costs, city, state->next[city]);
        int32_t tail = state->cycle_of[city];
        for (int32_t step = 0; correction > largest && step < state->size[state->cycle_of[city]];
             step++, tail = state->matching.column_of[tail]) {
            if (interval_is_free(at->interval, assigned_element(state, at, tail))) {
                largest = correction;
                node_suggest(at, assigned_element(state, at, tail), DC_OUT);
            }
        }
    }
    return DC_OK;
}

static double bound_with(const patcher *state, double rise)
{
    return -(state->length + rise * (1 - 8 * DBL_EPSILON));
}

/* Without an arc, its tail leaves and its head is reached by two other arcs. */
static double penalty_of(const patcher *state, int32_t from)
{
    int32_t to = state->matching.column_of[from];
    double leaving = INFINITY;
    double arriving = INFINITY;
    for (int32_t city = 0; city < state->n; city++) {
        leaving = city != to ? lesser(leaving, reduced_cost(state, from, city)) : leaving;
        arriving = city != from ? lesser(arriving, reduced_cost(state, city, to)) : arriving;
    }
    return leaving + arriving;
}

/* Every tour lacks an arc of each cycle that is too short. */
static void bound_by_cycles(patcher *state, node *at)
{
    for (int32_t first = 0; first < state->n; first++) {
        double least = INFINITY;
        for (int32_t step = 0, city = first; step < state->size[first];
             step++, city = state->matching.column_of[city]) {
            state->penalty[city] = penalty_of(state, city);
            least = lesser(least, state->penalty[city]);
        }
        if (state->size[first] > 0 && state->size[first] < state->n) {
            node_bound(at, bound_with(state, least));
        }
    }
}

/* A tour on edges can be travelled either way, so one direction speaks for an edge. */
static void remove_hopeless(const patcher *state, node *at)
{
    for (int32_t place = at->interval->now.top_count - 1; place >= at->interval->now.in_count;
         place--) {
        int32_t element = at->interval->order[place];
        link_ends ends = tour_of(at)->ends[element];
        double bound = bound_with(state, reduced_cost(state, ends.from, ends.to));
        if (bound <= at->cutoff) {
            node_fix_by_bound(at, element, DC_OUT, bound);
        }
    }
}

dc_status tour_assignment_bound(node *at)
{
    patcher *state = NULL;
    TRY(node_workspace(at, &patcher_type, &state));
    TRY(relax_and_patch(state, at));
    if (!at->closed) {
        TRY(at->is_root ? tour_polish(at, state->cities) : DC_OK);
        bound_by_cycles(state, at);
    }
    if (at->closed) {
        return DC_OK;
    }
    remove_hopeless(state, at);
    double highest = -INFINITY;
    for (int32_t city = 0; city < state->n; city++) {
        int32_t element = assigned_element(state, at, city);
        if (state->penalty[city] > highest && interval_is_free(at->interval, element)) {
            highest = state->penalty[city];
            node_suggest(at, element, DC_IN)->bound[DC_OUT] = bound_with(state, highest);
        }
    }
    return DC_OK;
}
