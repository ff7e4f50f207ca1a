/* The linear program of Dantzig, Fulkerson and Johnson (1954): the degrees, and for sets S of
   cities, at most |S| - 1 elements within S. Every row holds for every tour, so one program serves
   all nodes. Its columns are only the elements that some node has had left. */
#include "problems/tour/subtours.h"

#include "problems/tour/separation.h"

#include <stdlib.h>

enum {
    MOST_ROUNDS = 200, /* of cuts at a node; it guards against a program that stalls */
    SPARE_CUTS = 20,   /* so many slack cuts stay, as deleting and finding them again costs */

    /* The simplex code cannot be paused while it starts, which takes time of this order. */
    MOST_COLUMNS = 1 << 15,
    MOST_ENTRIES = 1 << 18,

    LONG_CUT = 1024 /* a longer one is written by the elements that cross it, if they are fewer */
};

typedef enum phase {
    PHASE_SOLVING,
    PHASE_SEPARATING,
    PHASE_ROUNDING
} phase;

typedef struct subtours {
    arena memory;
    subtour_program latest;
    cut_finder finder;
    int32_t column_count;
    bool *has_column; /* by element */
    bool complete;    /* the program has these columns, and all its degree rows */
    int64_t solved_at;

    /* Scratch for rows. */
    int32_t *row_columns; /* with room for each column twice */
    int32_t *row_ends;    /* by port */
    double *ones;

    /* The node in hand. */
    int64_t deferring_at; /* to the 1-tree bound */
    int64_t working_at;
    phase phase;
    int32_t rounds;
    int32_t cuts_added; /* of those that the finder holds */
} subtours;

static dc_status open_subtours(void *workspace, search_node *node)
{
    subtours *state = workspace;
    arena *memory = &state->memory;
    int32_t columns = node->oracle->n < MOST_COLUMNS ? node->oracle->n : MOST_COLUMNS;
    cut_finder_allocate(&state->finder, memory, tour_of(node)->cities);
    state->latest.element_of = ARENA_NEW(memory, int32_t, columns);
    state->latest.support = ARENA_NEW(memory, int32_t, columns);
    state->latest.support_columns = ARENA_NEW(memory, int32_t, columns);
    state->latest.shares = ARENA_NEW(memory, double, columns);
    state->has_column = ARENA_NEW(memory, bool, node->oracle->n);
    state->row_columns = ARENA_NEW(memory, int32_t, 2 * columns);
    state->row_ends = ARENA_NEW(memory, int32_t, tour_port_count(tour_of(node)) + 2);
    state->ones = ARENA_NEW(memory, double, columns);
    return DC_OK;
}

static void close_subtours(void *workspace)
{
    lp_destroy(((subtours *)workspace)->latest.program);
}

static const workspace_type subtours_type = {sizeof(subtours), open_subtours, close_subtours};

static link_ends ends_of(const subtours *state, const tour_oracle *tour, int32_t column)
{
    return tour->ends[state->latest.element_of[column]];
}

static dc_status add_degree_rows(subtours *state, const tour_oracle *tour)
{
    int32_t *places = state->row_ends;
    memset(places, 0, (size_t)(tour_port_count(tour) + 2) * sizeof *places);
    for (int32_t column = 0; column < state->column_count; column++) {
        link_ends ends = ends_of(state, tour, column);
        places[ends.from + 2]++;
        places[tour_arrival(tour, ends.to) + 2]++;
    }
    for (int32_t port = 0; port < tour_port_count(tour); port++) {
        places[port + 2] += places[port + 1];
    }
    for (int32_t column = 0; column < state->column_count; column++) {
        link_ends ends = ends_of(state, tour, column);
        state->row_columns[places[ends.from + 1]++] = column;
        state->row_columns[places[tour_arrival(tour, ends.to) + 1]++] = column;
    }
    double degree = tour_port_degree(tour);
    for (int32_t port = 0; port < tour_port_count(tour); port++) {
        TRY(lp_add_row(state->latest.program, state->row_columns + places[port], state->ones,
                       places[port + 1] - places[port], degree, degree));
    }
    return DC_OK;
}

/* Given the degrees, it is the same to say that at least two elements cross the set. */
static dc_status add_cut(subtours *state, const tour_oracle *tour, const bool *set)
{
    int32_t size = 0;
    for (int32_t city = 0; city < tour->cities; city++) {
        size += set[city];
    }
    int32_t *within = state->row_columns;
    int32_t *across = within + state->column_count;
    int32_t within_count = 0;
    int32_t across_count = 0;
    for (int32_t column = 0; column < state->column_count; column++) {
        link_ends ends = ends_of(state, tour, column);
        within[within_count] = across[across_count] = column;
        within_count += set[ends.from] & set[ends.to];
        across_count += set[ends.from] != set[ends.to];
    }
    lp *program = state->latest.program;
    return within_count > LONG_CUT && across_count < within_count
               ? lp_add_row(program, across, state->ones, across_count, 2, INFINITY)
               : lp_add_row(program, within, state->ones, within_count, -INFINITY, size - 1);
}

static int compare_elements(const void *left, const void *right)
{
    return *(const int32_t *)left - *(const int32_t *)right;
}

static dc_status build(subtours *state, const tour_oracle *tour)
{
    subtour_program *latest = &state->latest;
    qsort(latest->element_of, (size_t)state->column_count, sizeof(int32_t), compare_elements);
    lp_destroy(latest->program);
    latest->program = NULL;
    TRY(lp_create(state->memory.meter, state->column_count, &latest->program));
    for (int32_t column = 0; column < state->column_count; column++) {
        state->ones[column] = 1;
        lp_add_column(latest->program, -tour_cost(tour, latest->element_of[column]), 0, 1);
    }
    TRY(add_degree_rows(state, tour));
    state->complete = true;
    return DC_OK;
}

static void drop_slack_cuts(lp *program, int32_t first_cut)
{
    int32_t slack = 0;
    for (int32_t row = program->row_count - 1; row >= first_cut; row--) {
        program->rows[row].doomed = program->rows[row].slack && ++slack > SPARE_CUTS;
    }
    lp_delete_rows(program);
}

static void drop_columns(subtours *state)
{
    while (state->column_count > 0) {
        state->has_column[state->latest.element_of[--state->column_count]] = false;
    }
    state->complete = false;
}

/* Returns false if there is no room for them all. */
static bool admit_columns(subtours *state, const search_node *node)
{
    for (int32_t place = 0; place < node->interval->now.top_count; place++) {
        int32_t element = node->interval->order[place];
        if (!state->has_column[element] && tour_cost(tour_of(node), element) < INFINITY) {
            if (state->column_count == MOST_COLUMNS) {
                return false;
            }
            state->has_column[element] = true;
            state->latest.element_of[state->column_count++] = element;
            state->complete = false;
        }
    }
    return true;
}

/* Makes the program that of this node. At the root it sheds columns, if many have gone. */
static dc_status load(subtours *state, const search_node *node)
{
    const dc_interval *interval = node->interval;
    bool sheds =
        state->complete && node->is_root && 3 * interval->now.top_count < 2 * state->column_count;
    if (sheds || !admit_columns(state, node)) {
        drop_columns(state);
        admit_columns(state, node);
    }
    if (!state->complete) {
        state->solved_at = 0;
        TRY(build(state, tour_of(node)));
    }
    for (int32_t column = 0; column < state->column_count; column++) {
        int32_t side = interval_membership(interval, state->latest.element_of[column]);
        lp_set_bounds(state->latest.program, column, side == DC_IN, side != DC_OUT);
    }
    return DC_OK;
}

static void read_support(subtour_program *latest)
{
    latest->support_count = 0;
    for (int32_t column = 0; column < latest->program->column_count; column++) {
        if (latest->program->columns[column].value > NEGLIGIBLE_SHARE) {
            latest->support_columns[latest->support_count] = column;
            latest->support[latest->support_count] = latest->element_of[column];
            latest->shares[latest->support_count++] = latest->program->columns[column].value;
        }
    }
}

static void fix_by_reduced_costs(const subtour_program *latest, search_node *node)
{
    for (int32_t column = 0; column < latest->program->column_count; column++) {
        int32_t element = latest->element_of[column];
        bool wanted = latest->program->columns[column].reduced > 0;
        double bound = lp_bound_at(latest->program, column, !wanted);
        if (bound <= node->cutoff && interval_is_free(node->interval, element)) {
            node_fix_by_bound(node, element, wanted ? DC_IN : DC_OUT, bound);
        }
    }
}

static dc_status solve(subtours *state, search_node *node)
{
    subtour_program *latest = &state->latest;
    lp *program = latest->program;
    TRY(lp_solve(program, node->cutoff, lp_iterations_between_polls(program)));
    node_bound(node, program->bound);
    read_support(latest);
    if (node->closed || program->outcome == LP_STUCK || ++state->rounds > MOST_ROUNDS) {
        state->phase = PHASE_ROUNDING;
    } else if (program->outcome != LP_UNFINISHED) {
        cut_finder_start(&state->finder, tour_of(node), latest->support, latest->shares,
                         latest->support_count);
        state->cuts_added = 0;
        state->phase = PHASE_SEPARATING;
    }
    return DC_OK;
}

static dc_status separate(subtours *state, search_node *node)
{
    const cut_finder *finder = &state->finder;
    TRY(cut_finder_finish(&state->finder, node));
    for (; state->cuts_added < finder->set_count &&
           lp_entry_count(state->latest.program) < MOST_ENTRIES;
         state->cuts_added++) {
        TRY(poll_every(node, state->cuts_added, ROWS_A_POLL));
        TRY(add_cut(state, tour_of(node), finder->sets + (ptrdiff_t)state->cuts_added * finder->n));
    }
    state->phase = state->cuts_added > 0 ? PHASE_SOLVING : PHASE_ROUNDING;
    return DC_OK;
}

/* Solves and cuts until no cut is violated, or the node closes. */
static dc_status cut(subtours *state, search_node *node)
{
    const subtour_program *latest = &state->latest;
    while (state->phase != PHASE_ROUNDING) {
        TRY(node_poll(node));
        TRY(state->phase == PHASE_SOLVING ? solve(state, node) : separate(state, node));
        if (state->phase == PHASE_ROUNDING && !node->closed &&
            latest->support_count == tour_of(node)->cities) {
            TRY(node_offer(node, latest->support, latest->support_count, INFINITY));
        }
    }
    return DC_OK;
}

/* Whether what was fixed since the last solve agrees with its solution. */
static bool still_solved(const subtours *state, const search_node *node)
{
    bool solved = state->solved_at == node->number && state->latest.program->outcome == LP_OPTIMAL;
    for (int32_t index = 0; solved && index < state->latest.program->column_count; index++) {
        const lp_column *column = &state->latest.program->columns[index];
        solved = column->value > column->lower - NEGLIGIBLE_SHARE &&
                 column->value < column->upper + NEGLIGIBLE_SHARE;
    }
    return solved;
}

static dc_status bound_by_program(subtours *state, search_node *node)
{
    const subtour_program *latest = &state->latest;
    if (!job_resumes(node, state->working_at)) {
        state->working_at = 0;
        TRY(load(state, node));
        if (!node->alone && still_solved(state, node)) {
            return DC_OK;
        }
        state->working_at = node->number;
        state->solved_at = 0;
        state->phase = PHASE_SOLVING;
        state->rounds = 0;
    }
    TRY(cut(state, node));
    TRY(node->closed ? DC_OK
                     : tour_round(node, latest->support, latest->shares, latest->support_count));
    node_bound(node, latest->program->bound);
    if (!node->closed) {
        fix_by_reduced_costs(latest, node);
        drop_slack_cuts(latest->program, tour_port_count(tour_of(node)));
        state->solved_at = node->number;
    }
    state->working_at = 0;
    return DC_OK;
}

dc_status tour_subtour_bound(search_node *node)
{
    if (tour_of(node)->cities > MOST_CITIES_FOR_LP) {
        return tour_one_tree_bound(node);
    }
    subtours *state = NULL;
    TRY(node_workspace(node, &subtours_type, &state));
    /* A 1-tree bound that was paused goes on, even if it has removed enough elements by now. */
    if (node->interval->now.top_count > MOST_COLUMNS || job_resumes(node, state->deferring_at)) {
        state->deferring_at = node->number;
        TRY(tour_one_tree_bound(node));
        state->deferring_at = 0;
        return DC_OK;
    }
    return bound_by_program(state, node);
}

dc_status subtour_program_of(search_node *node, subtour_program **out)
{
    subtours *state = NULL;
    if (tour_of(node)->cities <= MOST_CITIES_FOR_LP) {
        TRY(node_workspace(node, &subtours_type, &state));
    }
    *out = state != NULL && state->solved_at == node->number ? &state->latest : NULL;
    return DC_OK;
}
