/* The linear program of Dantzig, Fulkerson and Johnson (1954): the degrees, the linear constraints,
   and for sets S of cities, at most |S| - 1 elements within S. Every row holds for every tour, so
   one program serves all nodes. Its columns are only the elements that some node has had left. */
#include "problems/tour/subtours.h"

#include <stdlib.h>

/* ---- Separation ---- */

/* Finds sets of cities that a fractional tour crosses less than twice. It merges cities into
   groups, each named after one of its cities, until a least cut has been one of the groups: first
   along whole edges (Padberg and Rinaldi, 1990), and then in the order of Stoer and Wagner (1997).
 */
typedef struct cut_finder {
    int32_t n;
    double *between;    /* n by n: the flow between two groups, in both directions */
    double *attachment; /* by group: its flow to those that are ordered before it */
    int32_t *group_of;
    int32_t *groups;
    int32_t group_count;
    bool *sets; /* what was found: n flags a set, for at most half of the cities */
    int32_t set_count;
} cut_finder;

/* Cuts that are violated by less would hardly move the bound. */
static const double LEAST_VIOLATION = 1e-4;
static const double WHOLE = 1 - 1e-7;

/* The caller checks the arena. */
static void cut_finder_allocate(cut_finder *finder, arena *memory, int32_t cities)
{
    finder->n = cities;
    finder->between = ARENA_NEW(memory, double, cities *cities);
    finder->attachment = ARENA_NEW(memory, double, cities);
    finder->group_of = ARENA_NEW(memory, int32_t, cities);
    finder->groups = ARENA_NEW(memory, int32_t, cities);
    finder->sets = ARENA_NEW(memory, bool, cities *cities);
}

static double *flows_of(const cut_finder *finder, int32_t group)
{
    return finder->between + (size_t)group * (size_t)finder->n;
}

static void record(cut_finder *finder, int32_t group)
{
    int32_t size = 0;
    for (int32_t city = 0; city < finder->n; city++) {
        size += finder->group_of[city] == group;
    }
    bool *set = finder->sets + (size_t)finder->set_count++ * (size_t)finder->n;
    for (int32_t city = 0; city < finder->n; city++) {
        set[city] = (finder->group_of[city] == group) == (2 * size <= finder->n);
    }
}

/* Merges the group at one place of the list into that at an earlier one. */
static void merge(cut_finder *finder, int32_t kept_place, int32_t lost_place)
{
    int32_t kept = finder->groups[kept_place];
    int32_t lost = finder->groups[lost_place];
    finder->groups[lost_place] = finder->groups[--finder->group_count];
    double crossing = 0;
    for (int32_t i = 0; i < finder->group_count; i++) {
        int32_t other = finder->groups[i];
        if (other != kept) {
            flows_of(finder, kept)[other] += flows_of(finder, lost)[other];
            flows_of(finder, other)[kept] = flows_of(finder, kept)[other];
            crossing += flows_of(finder, kept)[other];
        }
    }
    for (int32_t city = 0; city < finder->n; city++) {
        finder->group_of[city] = finder->group_of[city] == lost ? kept : finder->group_of[city];
    }
    if (crossing < 2 - LEAST_VIOLATION) {
        record(finder, kept);
    }
}

static void merge_whole_edges(cut_finder *finder)
{
    for (int32_t i = 0; i < finder->group_count; i++) {
        for (int32_t j = i + 1; j < finder->group_count && finder->group_count > 2; j++) {
            if (flows_of(finder, finder->groups[i])[finder->groups[j]] >= WHOLE) {
                merge(finder, i, j);
                j = i;
            }
        }
    }
}

/* Lists next the group with the most flow to those before it. The last one is then a least cut
   between itself and the one before. */
static void order_by_adjacency(cut_finder *finder)
{
    int32_t *groups = finder->groups;
    memset(finder->attachment, 0, (size_t)finder->n * sizeof(double));
    for (int32_t place = 1; place < finder->group_count; place++) {
        const double *flows = flows_of(finder, groups[place - 1]);
        int32_t best = place;
        for (int32_t i = place; i < finder->group_count; i++) {
            finder->attachment[groups[i]] += flows[groups[i]];
            best = finder->attachment[groups[i]] > finder->attachment[groups[best]] ? i : best;
        }
        int32_t displaced = groups[place];
        groups[place] = groups[best];
        groups[best] = displaced;
    }
}

static void start_groups(cut_finder *finder, const tour_oracle *tour, const int32_t *elements,
                         const double *shares, int32_t count)
{
    int32_t n = finder->group_count = finder->n;
    finder->set_count = 0;
    memset(finder->between, 0, (size_t)n * (size_t)n * sizeof(double));
    for (int32_t city = 0; city < n; city++) {
        finder->groups[city] = finder->group_of[city] = city;
    }
    for (int32_t i = 0; i < count; i++) {
        link_ends ends = tour->ends[elements[i]];
        flows_of(finder, ends.from)[ends.to] += shares[i];
        flows_of(finder, ends.to)[ends.from] += shares[i];
    }
}

/* The shares must give each city its degree. If any set is violated, at least one is found. It may
   pause. */
static dc_status find_violated_cuts(cut_finder *finder, search_node *node, const int32_t *elements,
                                    const double *shares, int32_t count)
{
    TASK (node) {
        start_groups(finder, tour_of(node), elements, shares, count);
        merge_whole_edges(finder);
        while (finder->group_count > 2) {
            YIELD_AFTER(node, (int64_t)finder->group_count * finder->n);
            order_by_adjacency(finder);
            merge(finder, finder->group_count - 2, finder->group_count - 1);
        }
    }
    return DC_OK;
}

/* ---- The program ---- */

typedef struct subtour_relaxation {
    arena memory;
    subtour_program latest;
    cut_finder finder;
    int32_t column_count;
    bool *has_column;           /* by element */
    bool complete;              /* the program has these columns, and all its rows but cuts */
    uint64_t constraint_digest; /* of the constraints that it has */
    int64_t solved_node;        /* the node whose program `latest` solves, or 0 */

    /* Scratch for rows. */
    int32_t *row_columns; /* with room for each column twice */
    int32_t *row_ends;    /* by port */
    double *ones;
    double *row_values;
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
    relaxed->row_values = ARENA_NEW(memory, double, columns);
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

/* An element without a column is in no tour of the node. */
static dc_status add_constraint_row(subtour_relaxation *relaxed, const constraint_list *list,
                                    const linear_constraint *limits)
{
    const int32_t *element_of = relaxed->latest.element_of;
    int32_t count = 0;
    for (int32_t i = limits->start; i < limits->end; i++) {
        const constraint_entry *entry = &list->entries[i];
        if (relaxed->has_column[entry->element]) {
            const int32_t *found =
                bsearch(&entry->element, element_of, (size_t)relaxed->column_count,
                        sizeof *element_of, compare_elements);
            relaxed->row_columns[count] = (int32_t)(found - element_of);
            relaxed->row_values[count++] = entry->coefficient;
        }
    }
    return lp_add_row(relaxed->latest.program, relaxed->row_columns, relaxed->row_values, count,
                      limits->lower, limits->upper);
}

static dc_status build(subtour_relaxation *relaxed, const tour_oracle *tour,
                       const constraint_list *constraints)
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
    for (int32_t index = 0; index < constraints->count; index++) {
        TRY(add_constraint_row(relaxed, constraints, &constraints->items[index]));
    }
    relaxed->constraint_digest = constraints_digest(constraints);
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
    /* A host may have changed the constraints since the last search. */
    relaxed->complete &= relaxed->constraint_digest == constraints_digest(&interval->constraints);
    if (!relaxed->complete) {
        relaxed->solved_node = 0;
        TRY(build(relaxed, tour_of(node), &interval->constraints));
    }
    for (int32_t column = 0; column < relaxed->column_count; column++) {
        int32_t side = interval_membership(interval, relaxed->latest.element_of[column]);
        lp_set_bounds(relaxed->latest.program, column, side == DC_IN, side != DC_OUT);
    }
    return DC_OK;
}

/* ---- The bounder ---- */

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
            drop_slack_cuts(latest->program,
                            tour_port_count(tour) + node->interval->constraints.count);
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
