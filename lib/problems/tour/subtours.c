/* The linear program of Dantzig, Fulkerson and Johnson (1954): the degrees, and for sets S of
   cities, at most |S| - 1 elements within S. Every row holds for every tour, so one program serves
   all nodes. Its columns are only the elements that some node has had left. */
#include "problems/tour/subtours.h"

#include "problems/tour/separation.h"

#include <stdlib.h>

typedef struct subtour_relaxation {
    arena memory;
    subtour_program latest;
    cut_finder finder;
    int32_t column_count;
    bool *has_column;    /* by element */
    bool complete;       /* the program has these columns, and all its degree rows */
    int64_t solved_node; /* the node whose program `latest` solves, or 0 */

    /* Scratch for rows. */
    int32_t *row_columns; /* with room for each column twice */
    int32_t *row_ends;    /* by port */
    double *ones;
} subtour_relaxation;

static dc_status open_subtours(void *workspace, search_node *node)
{
    subtour_relaxation *relaxed = workspace;
    arena *memory = &relaxed->memory;
    int32_t columns =
        node->oracle->n < tuning.tour_lp_columns ? node->oracle->n : tuning.tour_lp_columns;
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

/* At most |S| - 1 elements lie within S. Given the degrees, it is the same to say that at least two
   cross it, and a long cut is written that way if it is shorter. */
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
    return within_count > tuning.tour_long_cut && across_count < within_count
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
        program->rows[row].doomed = program->rows[row].slack && ++slack > tuning.tour_spare_cuts;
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
            if (relaxed->column_count == tuning.tour_lp_columns) {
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
        relaxed->solved_node = 0;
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

/* Fixes a column if the same row multipliers bound its other value to the cutoff. */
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

/* Solves and cuts until no cut is violated, or the node closes. */
static dc_status solve_with_cuts(subtour_relaxation *relaxed, search_node *node)
{
    subtour_program *latest = &relaxed->latest;
    lp *program = latest->program;
    cut_finder *finder = &relaxed->finder;
    int32_t rounds = 0;
    int32_t cut = 0;
    TASK (node, rounds, cut) {
        do {
            do {
                YIELD(node);
                AWAIT(lp_solve(program, node->cutoff, lp_iterations_between_polls(program)));
                node_bound(node, program->bound);
                read_support(latest);
                if (node->closed || program->outcome == LP_STUCK ||
                    ++rounds > tuning.tour_cut_rounds) {
                    return DC_OK;
                }
            } while (program->outcome == LP_UNFINISHED);
            YIELD(node);
            AWAIT(find_violated_cuts(finder, node, latest->support, latest->shares,
                                     latest->support_count));
            for (cut = 0;
                 cut < finder->set_count && lp_entry_count(program) < tuning.tour_lp_entries;
                 cut++) {
                AWAIT(add_cut(relaxed, tour_of(node), finder->sets + (ptrdiff_t)cut * finder->n));
                YIELD_AFTER(node, relaxed->column_count);
            }
        } while (cut > 0);
    }
    return DC_OK;
}

/* Whether what was fixed since the last solve agrees with its solution. */
static bool still_solved(const subtour_relaxation *relaxed, const search_node *node)
{
    bool solved =
        relaxed->solved_node == node->number && relaxed->latest.program->outcome == LP_OPTIMAL;
    for (int32_t index = 0; solved && index < relaxed->latest.program->column_count; index++) {
        const lp_column *column = &relaxed->latest.program->columns[index];
        solved = column->value > column->lower - NEGLIGIBLE_SHARE &&
                 column->value < column->upper + NEGLIGIBLE_SHARE;
    }
    return solved;
}

static dc_status bound_by_program(search_node *node)
{
    const tour_oracle *tour = tour_of(node);
    subtour_relaxation *relaxed = NULL;
    TRY(node_workspace(node, &subtours_type, &relaxed));
    const subtour_program *latest = &relaxed->latest;
    TASK (node) {
        AWAIT(load(relaxed, node));
        if (!node->alone && still_solved(relaxed, node)) {
            return DC_OK;
        }
        relaxed->solved_node = 0;
        AWAIT(solve_with_cuts(relaxed, node));
        if (node->closed) {
            return DC_OK;
        }
        if (latest->support_count == tour->cities) {
            AWAIT(node_offer(node, latest->support, latest->support_count, INFINITY));
        }
        AWAIT(tour_round(node, latest->support, latest->shares, latest->support_count));
        node_bound(node, latest->program->bound); /* a shorter tour may have raised the cutoff */
        if (!node->closed) {
            fix_by_reduced_costs(latest, node);
            drop_slack_cuts(latest->program, tour_port_count(tour));
            relaxed->solved_node = node->number;
        }
    }
    return DC_OK;
}

static dc_status bound_by_subtours(search_node *node)
{
    TASK (node) {
        if (tour_of(node)->cities > tuning.tour_lp_cities ||
            node->interval->now.top_count > tuning.tour_lp_columns) {
            AWAIT(node_run_part(node, &tour_one_tree_part));
        } else {
            AWAIT(bound_by_program(node));
        }
    }
    return DC_OK;
}

const part tour_subtour_part = {
    .name = "subtour-lp", .role = PART_BOUNDER, .needs_lp = true, .run = bound_by_subtours};

dc_status subtour_program_of(search_node *node, subtour_program **out)
{
    subtour_relaxation *relaxed = NULL;
    if (tour_of(node)->cities <= tuning.tour_lp_cities) {
        TRY(node_workspace(node, &subtours_type, &relaxed));
    }
    *out = relaxed != NULL && relaxed->solved_node == node->number ? &relaxed->latest : NULL;
    return DC_OK;
}
