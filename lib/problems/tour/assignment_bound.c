/* The two bounders that relax a tour to an assignment.

   "patching" is the data correcting step of DCA-ATSP (Ghosh, Goldengorin and Sierksma, section 4).
   Lowering each arc of the patched tour by its reduced cost makes that tour an optimal assignment.
   No row or column has two such arcs, so the chapter's proximity measures (2) and (3) are equal,
   and the tour's length less either is the assignment's cost: that is the bound.

   "assignment" adds the penalties of Smith, Srinivasan and Thompson (1977), and fixes elements. */
#include "numeric/assignment.h"
#include "numeric/reals.h"
#include "problems/tour/patching.h"

typedef struct progress {
    int32_t rows_cleared;
    int32_t listed;
    int32_t chosen;
    int32_t rows_priced;
    int32_t rows_matched;
    bool on_path; /* of the next row to be matched */
    int32_t rows_certified;
    bool patching;
    bool relaxed;
    bool polished;
    int32_t penalties;
    int32_t place; /* the next to be tried for removal, from the top down */
} progress;

typedef struct relaxation {
    arena memory;
    int32_t n;
    assignment matching;
    double *costs; /* INFINITY for what the interval rules out */
    double length; /* a lower bound */
    patcher patches;
    int32_t *items;
    double *penalty; /* by city: the least that doing without its assigned arc adds */
    int64_t working_at;
    progress done;
} relaxation;

static dc_status open_relaxation(void *workspace, search_node *node)
{
    relaxation *state = workspace;
    int32_t n = state->n = tour_of(node)->cities;
    assignment_allocate(&state->matching, &state->memory, n);
    patcher_allocate(&state->patches, &state->memory, n);
    state->costs = ARENA_NEW(&state->memory, double, n *n);
    state->items = ARENA_NEW(&state->memory, int32_t, n);
    state->penalty = ARENA_NEW(&state->memory, double, n);
    return DC_OK;
}

static const workspace_type relaxation_type = {sizeof(relaxation), open_relaxation, NULL};

/* The parent's assignment loses only what branching took from it: as a rule, one arc. */
static void start_from_warm_start(relaxation *state, search_node *node)
{
    tour_ensure_warm_start(node);
    assignment_clear(&state->matching, state->n);
    for (int32_t city = 0; city < state->n; city++) {
        int32_t successor = warm_start_successors(node)[city];
        state->matching.column_price[city] = warm_start_prices(node)[state->n + city];
        if (successor >= 0 && successor < state->n && state->matching.row_of[successor] < 0) {
            state->matching.column_of[city] = successor;
            state->matching.row_of[successor] = city;
        }
    }
    state->working_at = node->number;
    state->done = (progress){.place = node->interval->now.top_count - 1};
}

static dc_status copy_usable_costs(relaxation *state, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    progress *done = &state->done;
    int32_t n = state->n;
    for (; done->rows_cleared < n; done->rows_cleared++) {
        TRY(poll_every(node, done->rows_cleared, ROWS_A_POLL));
        for (int32_t to = 0; to < n; to++) {
            state->costs[done->rows_cleared * n + to] = INFINITY;
        }
    }
    while (done->listed < node->interval->now.top_count) {
        TRY(poll_between(node, done->listed));
        int32_t place = done->listed;
        done->listed = slice_end(place, node->interval->now.top_count);
        for (; place < done->listed; place++) {
            link_ends ends = tour->ends[node->interval->order[place]];
            state->costs[ends.from * n + ends.to] = tour->costs[ends.from * n + ends.to];
            if (tour->on_edges) {
                state->costs[ends.to * n + ends.from] = state->costs[ends.from * n + ends.to];
            }
        }
    }
    return DC_OK;
}

/* A chosen edge has no direction, so the relaxation leaves it free. */
static dc_status enforce_chosen_arcs(relaxation *state, search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    progress *done = &state->done;
    int32_t n = state->n;
    for (; !tour->on_edges && done->chosen < node->interval->now.in_count; done->chosen++) {
        TRY(poll_every(node, done->chosen, ROWS_A_POLL));
        link_ends ends = tour->ends[node->interval->order[done->chosen]];
        for (int32_t city = 0; city < n; city++) {
            state->costs[ends.from * n + city] = state->costs[city * n + ends.to] = INFINITY;
        }
        state->costs[ends.from * n + ends.to] = tour->costs[ends.from * n + ends.to];
    }
    return DC_OK;
}

/* Closes the node if there is no assignment. */
static dc_status match(relaxation *state, search_node *node)
{
    progress *done = &state->done;
    assignment *matching = &state->matching;
    for (; done->rows_priced < state->n; done->rows_priced++) {
        TRY(poll_every(node, done->rows_priced, ROWS_A_POLL));
        assignment_reprice_row(matching, state->costs, done->rows_priced);
    }
    for (; done->rows_matched < state->n; done->rows_matched++) {
        while (matching->column_of[done->rows_matched] < 0) {
            TRY(node_poll(node));
            if (!done->on_path) {
                assignment_begin_path(matching, done->rows_matched);
            }
            path_outcome outcome = assignment_extend_path(matching, state->costs, ROWS_A_POLL);
            done->on_path = outcome == PATH_UNFINISHED;
            if (outcome == PATH_NONE) {
                node_bound(node, -INFINITY);
                return DC_OK;
            }
        }
    }
    return DC_OK;
}

/* Takes the rows' prices afresh, so that the bound rests on nothing but weak duality. */
static dc_status certify(relaxation *state, search_node *node)
{
    assignment *matching = &state->matching;
    for (progress *done = &state->done; done->rows_certified < state->n; done->rows_certified++) {
        int32_t from = done->rows_certified;
        TRY(poll_every(node, from, ROWS_A_POLL));
        double least = INFINITY;
        for (int32_t to = 0; to < state->n; to++) {
            least = lesser(least, state->costs[from * state->n + to] - matching->column_price[to]);
        }
        matching->row_price[from] = least;
    }
    accurate_sum length = {0};
    double magnitude = 2 * tour_of(node)->refunds;
    for (int32_t city = 0; city < state->n; city++) {
        warm_start_prices(node)[city] = matching->row_price[city];
        warm_start_prices(node)[state->n + city] = matching->column_price[city];
        warm_start_successors(node)[city] = matching->column_of[city];
        accurate_add(&length, matching->row_price[city]);
        accurate_add(&length, matching->column_price[city]);
        magnitude += fabs(matching->row_price[city]) + fabs(matching->column_price[city]);
    }
    state->length = accurate_total(length) - rounding_error(8, magnitude);
    return DC_OK;
}

static dc_status patch(relaxation *state, search_node *node)
{
    if (!state->done.patching) {
        patcher_start(&state->patches, state->matching.column_of);
        state->done.patching = true;
    }
    TRY(patcher_finish(&state->patches, node));
    return tour_offer(node, state->patches.cities, state->items);
}

static dc_status relax_and_patch(relaxation *state, search_node *node)
{
    if (!job_resumes(node, state->working_at)) {
        start_from_warm_start(state, node);
    }
    if (state->done.relaxed) {
        return DC_OK;
    }
    TRY(copy_usable_costs(state, node));
    TRY(enforce_chosen_arcs(state, node));
    TRY(match(state, node));
    if (node->closed) {
        return DC_OK;
    }
    TRY(certify(state, node));
    TRY(-state->length > node->cutoff ? patch(state, node) : DC_OK);
    node_bound(node, -state->length);
    state->done.relaxed = true;
    return DC_OK;
}

static double reduced_cost(const relaxation *state, int32_t from, int32_t to)
{
    return assignment_reduced_cost(&state->matching, state->costs, from, to);
}

static int32_t assigned_element(const relaxation *state, const search_node *node, int32_t city)
{
    return tour_element(tour_of(node), city, state->matching.column_of[city]);
}

/* The chapter branches on each arc of the cycle at the tail of the largest correction. Here that is
   a chain of splits: without the first free arc, or else with it and on to the next. */
dc_status tour_correct(search_node *node)
{
    relaxation *state = NULL;
    TRY(node_workspace(node, &relaxation_type, &state));
    TRY(relax_and_patch(state, node));
    double largest = -INFINITY;
    for (int32_t city = 0; !node->closed && city < state->n; city++) {
        double correction = assignment_reduced_cost(&state->matching, tour_of(node)->costs, city,
                                                    state->patches.next[city]);
        int32_t tail = state->patches.cycle_of[city];
        for (int32_t step = 0;
             correction > largest && step < state->patches.size[state->patches.cycle_of[city]];
             step++, tail = state->matching.column_of[tail]) {
            if (interval_is_free(node->interval, assigned_element(state, node, tail))) {
                largest = correction;
                node_suggest(node, assigned_element(state, node, tail), DC_OUT);
            }
        }
    }
    state->working_at = 0;
    return DC_OK;
}

static double bound_with(const relaxation *state, double rise)
{
    return -(state->length + rise * (1 - 8 * DBL_EPSILON));
}

/* Without an arc, its tail leaves and its head is reached by two other arcs. */
static double penalty_of(const relaxation *state, int32_t from)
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
static dc_status bound_by_cycles(relaxation *state, search_node *node)
{
    for (progress *done = &state->done; done->penalties < state->n; done->penalties++) {
        TRY(poll_every(node, done->penalties, ROWS_A_POLL));
        state->penalty[done->penalties] = penalty_of(state, done->penalties);
    }
    for (int32_t first = 0; first < state->n; first++) {
        double least = INFINITY;
        for (int32_t step = 0, city = first; step < state->patches.size[first];
             step++, city = state->matching.column_of[city]) {
            least = lesser(least, state->penalty[city]);
        }
        if (state->patches.size[first] > 0 && state->patches.size[first] < state->n) {
            node_bound(node, bound_with(state, least));
        }
    }
    return DC_OK;
}

/* A tour on edges can be travelled either way, so one direction speaks for an edge. */
static dc_status remove_hopeless(relaxation *state, search_node *node)
{
    for (progress *done = &state->done; done->place >= node->interval->now.in_count;
         done->place--) {
        TRY(poll_every(node, done->place, ITEMS_A_POLL));
        int32_t element = node->interval->order[done->place];
        link_ends ends = tour_of(node)->ends[element];
        double bound = bound_with(state, reduced_cost(state, ends.from, ends.to));
        if (bound <= node->cutoff) {
            node_fix_by_bound(node, element, DC_OUT, bound);
        }
    }
    return DC_OK;
}

static void suggest_dearest_to_lose(const relaxation *state, search_node *node)
{
    double highest = -INFINITY;
    for (int32_t city = 0; city < state->n; city++) {
        int32_t element = assigned_element(state, node, city);
        if (state->penalty[city] > highest && interval_is_free(node->interval, element)) {
            highest = state->penalty[city];
            node_suggest(node, element, DC_IN);
            node_bound_child(node, DC_OUT, bound_with(state, highest));
        }
    }
}

dc_status tour_assignment_bound(search_node *node)
{
    relaxation *state = NULL;
    TRY(node_workspace(node, &relaxation_type, &state));
    TRY(relax_and_patch(state, node));
    if (!node->closed && node->is_root && !state->done.polished) {
        TRY(tour_polish(node, state->patches.cities));
        state->done.polished = true;
    }
    TRY(node->closed ? DC_OK : bound_by_cycles(state, node));
    if (!node->closed) {
        TRY(remove_hopeless(state, node));
        suggest_dearest_to_lose(state, node);
    }
    state->working_at = 0;
    return DC_OK;
}
