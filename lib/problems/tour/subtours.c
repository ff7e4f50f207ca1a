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

typedef struct subtour_relaxation {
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
} subtour_relaxation;

static dc_status open_subtours(void *workspace, search_node *node)
{
    subtour_relaxation *relaxed = workspace;
    arena *memory = &relaxed->memory;
    int32_t columns = node->oracle->n < MOST_COLUMNS ? node->oracle->n : MOST_COLUMNS;
    cut_finder_allocate(&relaxed->finder, memory, tour_of(node)->cities);
    relaxed->latest.element_of = ARENA_NEW(memory, int32_t, columns);
    relaxed->latest.support = ARENA_NEW(memory, int32_t, columns);
    relaxed->latest.support_columns = ARENA_NEW(memory, int32_t, columns);
    relaxed->latest.shares = ARENA_NEW(memory, double, columns);
    relaxed->has_column = ARENA_NEW(memory, bool, node->oracle->n);
    relaxed->row_columns = ARENA_NEW(memory, int32_t, 2 * columns);
    relaxed->row_ends = ARENA_NEW(memory, int32_t, tour_port_count(tour_of(node)) + 2);
    relaxed->ones = ARENA_NEW(memory, double, columns);
    return DC_OK;
}

static void close_subtours(void *workspace)
{
    lp_destroy(((subtour_relaxation *)workspace)->latest.program);
}

static const workspace_type subtours_type = {sizeof(subtour_relaxation), open_subtours,
                                             close_subtours};

static link_ends ends_of(const subtour_relaxation *relaxed, const tour_oracle *tour, int32_t column)
{
    return tour->ends[relaxed->latest.element_of[column]];
}

static dc_status add_degree_rows(subtour_relaxation *relaxed, const tour_oracle *tour)
{
    int32_t *places = relaxed->row_ends;
    memset(places, 0, (size_t)(tour_port_count(tour) + 2) * sizeof *places);
    for (int32_t column = 0; column < relaxed->column_count; column++) {
        link_ends ends = ends_of(relaxed, tour, column);
        places[ends.from + 2]++;
        places[tour_arrival(tour, ends.to) + 2]++;
    }
    for (int32_t port = 0; port < tour_port_count(tour); port++) {
        places[port + 2] += places[port + 1];
    }
    for (int32_t column = 0; column < relaxed->column_count; column++) {
        link_ends ends = ends_of(relaxed, tour, column);
        relaxed->row_columns[places[ends.from + 1]++] = column;
        relaxed->row_columns[places[tour_arrival(tour, ends.to) + 1]++] = column;
    }
    double degree = tour_port_degree(tour);
    for (int32_t port = 0; port < tour_port_count(tour); port++) {
        TRY(lp_add_row(relaxed->latest.program, relaxed->row_columns + places[port], relaxed->ones,
                       places[port + 1] - places[port], degree, degree));
    }
    return DC_OK;
}

/* Given the degrees, it is the same to say that at least two elements cross the set. */
static dc_status add_cut(subtour_relaxation *relaxed, const tour_oracle *tour, const bool *set)
{
    int32_t size = 0;
    for (int32_t city = 0; city < tour->cities; city++) {
        size += set[city];
    }
    int32_t *within = relaxed->row_columns;
    int32_t *across = within + relaxed->column_count;
    int32_t within_count = 0;
    int32_t across_count = 0;
    for (int32_t column = 0; column < relaxed->column_count; column++) {
        link_ends ends = ends_of(relaxed, tour, column);
        within[within_count] = across[across_count] = column;
        within_count += set[ends.from] & set[ends.to];
        across_count += set[ends.from] != set[ends.to];
    }
    lp *program = relaxed->latest.program;
    return within_count > LONG_CUT && across_count < within_count
               ? lp_add_row(program, across, relaxed->ones, across_count, 2, INFINITY)
               : lp_add_row(program, within, relaxed->ones, within_count, -INFINITY, size - 1);
}

static int compare_elements(const void *left, const void *right)
{
    return *(const int32_t *)left - *(const int32_t *)right;
}

static dc_status build(subtour_relaxation *relaxed, const tour_oracle *tour)
{
    subtour_program *latest = &relaxed->latest;
    qsort(latest->element_of, (size_t)relaxed->column_count, sizeof(int32_t), compare_elements);
    lp_destroy(latest->program);
    latest->program = NULL;
    TRY(lp_create(relaxed->memory.meter, relaxed->column_count, &latest->program));
    for (int32_t column = 0; column < relaxed->column_count; column++) {
        relaxed->ones[column] = 1;
        lp_add_column(latest->program, -tour_cost(tour, latest->element_of[column]), 0, 1);
    }
    TRY(add_degree_rows(relaxed, tour));
    relaxed->complete = true;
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

static void drop_columns(subtour_relaxation *relaxed)
{
    while (relaxed->column_count > 0) {
        relaxed->has_column[relaxed->latest.element_of[--relaxed->column_count]] = false;
    }
    relaxed->complete = false;
}

/* Returns false if there is no room for them all. */
static bool admit_columns(subtour_relaxation *relaxed, const search_node *node)
{
    for (int32_t place = 0; place < node->interval->now.top_count; place++) {
        int32_t element = node->interval->order[place];
        if (!relaxed->has_column[element] && tour_cost(tour_of(node), element) < INFINITY) {
            if (relaxed->column_count == MOST_COLUMNS) {
                return false;
            }
            relaxed->has_column[element] = true;
            relaxed->latest.element_of[relaxed->column_count++] = element;
            relaxed->complete = false;
        }
    }
    return true;
}

/* Makes the program that of this node. At the root it sheds columns, if many have gone. */
static dc_status load(subtour_relaxation *relaxed, const search_node *node)
{
    const dc_interval *interval = node->interval;
    bool sheds = relaxed->complete && node->is_root &&
                 3 * interval->now.top_count < 2 * relaxed->column_count;
    if (sheds || !admit_columns(relaxed, node)) {
        drop_columns(relaxed);
        admit_columns(relaxed, node);
    }
    if (!relaxed->complete) {
        relaxed->solved_at = 0;
        TRY(build(relaxed, tour_of(node)));
    }
    for (int32_t column = 0; column < relaxed->column_count; column++) {
        int32_t side = interval_membership(interval, relaxed->latest.element_of[column]);
        lp_set_bounds(relaxed->latest.program, column, side == DC_IN, side != DC_OUT);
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

static dc_status solve(subtour_relaxation *relaxed, search_node *node)
{
    subtour_program *latest = &relaxed->latest;
    lp *program = latest->program;
    TRY(lp_solve(program, node->cutoff, lp_iterations_between_polls(program)));
    node_bound(node, program->bound);
    read_support(latest);
    if (node->closed || program->outcome == LP_STUCK || ++relaxed->rounds > MOST_ROUNDS) {
        relaxed->phase = PHASE_ROUNDING;
    } else if (program->outcome != LP_UNFINISHED) {
        cut_finder_start(&relaxed->finder, tour_of(node), latest->support, latest->shares,
                         latest->support_count);
        relaxed->cuts_added = 0;
        relaxed->phase = PHASE_SEPARATING;
    }
    return DC_OK;
}

static dc_status separate(subtour_relaxation *relaxed, search_node *node)
{
    const cut_finder *finder = &relaxed->finder;
    TRY(cut_finder_finish(&relaxed->finder, node));
    for (; relaxed->cuts_added < finder->set_count &&
           lp_entry_count(relaxed->latest.program) < MOST_ENTRIES;
         relaxed->cuts_added++) {
        TRY(poll_every(node, relaxed->cuts_added, ROWS_A_POLL));
        TRY(add_cut(relaxed, tour_of(node),
                    finder->sets + (ptrdiff_t)relaxed->cuts_added * finder->n));
    }
    relaxed->phase = relaxed->cuts_added > 0 ? PHASE_SOLVING : PHASE_ROUNDING;
    return DC_OK;
}

/* Solves and cuts until no cut is violated, or the node closes. */
static dc_status cut(subtour_relaxation *relaxed, search_node *node)
{
    const subtour_program *latest = &relaxed->latest;
    while (relaxed->phase != PHASE_ROUNDING) {
        TRY(node_poll(node));
        TRY(relaxed->phase == PHASE_SOLVING ? solve(relaxed, node) : separate(relaxed, node));
        if (relaxed->phase == PHASE_ROUNDING && !node->closed &&
            latest->support_count == tour_of(node)->cities) {
            TRY(node_offer(node, latest->support, latest->support_count, INFINITY));
        }
    }
    return DC_OK;
}

/* Whether what was fixed since the last solve agrees with its solution. */
static bool still_solved(const subtour_relaxation *relaxed, const search_node *node)
{
    bool solved =
        relaxed->solved_at == node->number && relaxed->latest.program->outcome == LP_OPTIMAL;
    for (int32_t index = 0; solved && index < relaxed->latest.program->column_count; index++) {
        const lp_column *column = &relaxed->latest.program->columns[index];
        solved = column->value > column->lower - NEGLIGIBLE_SHARE &&
                 column->value < column->upper + NEGLIGIBLE_SHARE;
    }
    return solved;
}

static dc_status bound_by_program(subtour_relaxation *relaxed, search_node *node)
{
    const subtour_program *latest = &relaxed->latest;
    if (!job_resumes(node, relaxed->working_at)) {
        relaxed->working_at = 0;
        TRY(load(relaxed, node));
        if (!node->alone && still_solved(relaxed, node)) {
            return DC_OK;
        }
        relaxed->working_at = node->number;
        relaxed->solved_at = 0;
        relaxed->phase = PHASE_SOLVING;
        relaxed->rounds = 0;
    }
    TRY(cut(relaxed, node));
    TRY(node->closed ? DC_OK
                     : tour_round(node, latest->support, latest->shares, latest->support_count));
    node_bound(node, latest->program->bound);
    if (!node->closed) {
        fix_by_reduced_costs(latest, node);
        drop_slack_cuts(latest->program, tour_port_count(tour_of(node)));
        relaxed->solved_at = node->number;
    }
    relaxed->working_at = 0;
    return DC_OK;
}

dc_status tour_subtour_bound(search_node *node)
{
    if (tour_of(node)->cities > MOST_CITIES_FOR_LP) {
        return tour_one_tree_bound(node);
    }
    subtour_relaxation *relaxed = NULL;
    TRY(node_workspace(node, &subtours_type, &relaxed));
    /* A 1-tree bound that was paused goes on, even if it has removed enough elements by now. */
    if (node->interval->now.top_count > MOST_COLUMNS || job_resumes(node, relaxed->deferring_at)) {
        relaxed->deferring_at = node->number;
        TRY(tour_one_tree_bound(node));
        relaxed->deferring_at = 0;
        return DC_OK;
    }
    return bound_by_program(relaxed, node);
}

dc_status subtour_program_of(search_node *node, subtour_program **out)
{
    subtour_relaxation *relaxed = NULL;
    if (tour_of(node)->cities <= MOST_CITIES_FOR_LP) {
        TRY(node_workspace(node, &subtours_type, &relaxed));
    }
    *out = relaxed != NULL && relaxed->solved_at == node->number ? &relaxed->latest : NULL;
    return DC_OK;
}
