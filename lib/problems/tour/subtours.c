/* The linear program of Dantzig, Fulkerson and Johnson (1954): the degrees, and for sets S of
   cities, at most |S| - 1 elements within S. Every row holds for every tour, so one program serves
   all nodes. Its columns are only the elements that some node has had left. */
#include "numeric/lp.h"
#include "numeric/reals.h"
#include "problems/tour/separation.h"
#include "problems/tour/twins.h"

enum {
    MOST_ROUNDS = 200,    /* of cuts at a node; it guards against a program that stalls */
    SPARE_CUTS = 20,      /* so many slack cuts stay, as deleting and finding them again costs */
    CANDIDATES = 8,       /* that a branching tries: more make the tree smaller, and nodes dearer */
    TRIAL_ITERATIONS = 40 /* for each side of each */
};

static const double NEGLIGIBLE_SHARE = 1e-6;

typedef struct subtours {
    arena memory;
    lp *program;
    cut_finder finder;
    int32_t *element_of; /* by column */
    bool *has_column;    /* by element */
    int32_t *row_columns;
    double *ones;
    int32_t *support; /* the elements with a share in the latest solution */
    int32_t *support_columns;
    double *shares;
    int32_t support_count;
    const int32_t *kinds; /* of the cities, while branching */
    int32_t rounds;
    bool complete; /* the program has all its degree rows */
    int64_t solved_at;
} subtours;

static dc_status open_subtours(void *workspace, node *at)
{
    subtours *state = workspace;
    int32_t n = at->oracle->n;
    cut_finder_allocate(&state->finder, &state->memory, tour_of(at)->cities);
    state->element_of = ARENA_NEW(&state->memory, int32_t, n);
    state->has_column = ARENA_NEW(&state->memory, bool, n);
    state->row_columns = ARENA_NEW(&state->memory, int32_t, n);
    state->ones = ARENA_NEW(&state->memory, double, n);
    state->support = ARENA_NEW(&state->memory, int32_t, n);
    state->support_columns = ARENA_NEW(&state->memory, int32_t, n);
    state->shares = ARENA_NEW(&state->memory, double, n);
    return DC_OK;
}

static void close_subtours(void *workspace)
{
    lp_destroy(((subtours *)workspace)->program);
}

static const workspace_type subtours_type = {sizeof(subtours), open_subtours, close_subtours};

static dc_status add_degree_row(subtours *state, const tour_oracle *tour, int32_t port)
{
    int32_t count = 0;
    for (int32_t column = 0; column < state->program->column_count; column++) {
        link_ends ends = tour->ends[state->element_of[column]];
        if (ends.from == port || tour_arrival(tour, ends.to) == port) {
            state->row_columns[count++] = column;
        }
    }
    double degree = tour_port_degree(tour);
    return lp_add_row(state->program, state->row_columns, state->ones, count, degree, degree);
}

static dc_status add_cut(subtours *state, const tour_oracle *tour, const bool *set)
{
    int32_t size = 0;
    for (int32_t city = 0; city < tour->cities; city++) {
        size += set[city];
    }
    int32_t count = 0;
    for (int32_t column = 0; column < state->program->column_count; column++) {
        link_ends ends = tour->ends[state->element_of[column]];
        if (set[ends.from] && set[ends.to]) {
            state->row_columns[count++] = column;
        }
    }
    return lp_add_row(state->program, state->row_columns, state->ones, count, -INFINITY, size - 1);
}

static dc_status build(subtours *state, const node *at)
{
    const tour_oracle *tour = tour_of(at);
    int32_t count = 0;
    for (int32_t element = 0; element < at->oracle->n; element++) {
        if (state->has_column[element]) {
            state->ones[count] = 1;
            state->element_of[count++] = element;
        }
    }
    lp_destroy(state->program);
    state->solved_at = 0;
    state->program = NULL;
    TRY(lp_create(state->memory.meter, count, &state->program));
    for (int32_t column = 0; column < count; column++) {
        lp_add_column(state->program, -tour_cost(tour, state->element_of[column]), 0, 1);
    }
    for (int32_t port = 0; port < tour_port_count(tour); port++) {
        TRY(add_degree_row(state, tour, port));
    }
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

/* Makes the program that of this node. At the root it sheds columns, if many have gone. */
static dc_status load(subtours *state, const node *at)
{
    const dc_interval *interval = at->interval;
    if (state->complete && at->is_root &&
        3 * interval->now.top_count < 2 * state->program->column_count) {
        memset(state->has_column, 0, (size_t)at->oracle->n * sizeof(bool));
        state->complete = false;
    }
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        int32_t element = interval->order[place];
        if (!state->has_column[element] && tour_cost(tour_of(at), element) < INFINITY) {
            state->has_column[element] = true;
            state->complete = false;
        }
    }
    TRY(state->complete ? DC_OK : build(state, at));
    for (int32_t column = 0; column < state->program->column_count; column++) {
        int32_t side = interval_membership(interval, state->element_of[column]);
        lp_set_bounds(state->program, column, side == DC_IN, side != DC_OUT);
    }
    return DC_OK;
}

static void read_support(subtours *state)
{
    state->support_count = 0;
    for (int32_t column = 0; column < state->program->column_count; column++) {
        if (state->program->columns[column].value > NEGLIGIBLE_SHARE) {
            state->support_columns[state->support_count] = column;
            state->support[state->support_count] = state->element_of[column];
            state->shares[state->support_count++] = state->program->columns[column].value;
        }
    }
}

static void fix_by_reduced_costs(const subtours *state, node *at)
{
    for (int32_t column = 0; column < state->program->column_count; column++) {
        int32_t element = state->element_of[column];
        bool wanted = state->program->columns[column].reduced > 0;
        double bound = lp_bound_at(state->program, column, !wanted);
        if (bound <= at->cutoff && interval_is_free(at->interval, element)) {
            node_fix_by_bound(at, element, wanted ? DC_IN : DC_OUT, bound);
        }
    }
}

/* Solves and cuts until no cut is violated, or the node closes. */
static dc_status cut(subtours *state, node *at)
{
    const tour_oracle *tour = tour_of(at);
    lp *program = state->program;
    for (;;) {
        TRY(node_poll(at));
        TRY(lp_solve(program, at->cutoff, lp_iterations_between_polls(program)));
        node_bound(at, program->bound);
        read_support(state);
        if (at->closed || program->outcome == LP_STUCK || ++state->rounds > MOST_ROUNDS) {
            return DC_OK;
        }
        if (program->outcome == LP_UNFINISHED) {
            continue;
        }
        cut_finder_run(&state->finder, tour, state->support, state->shares, state->support_count);
        if (state->finder.set_count == 0) {
            return DC_OK;
        }
        for (int32_t i = 0; i < state->finder.set_count; i++) {
            TRY(add_cut(state, tour, state->finder.sets + (size_t)i * (size_t)tour->cities));
        }
    }
}

/* Whether what was fixed since the last solve agrees with its solution. */
static bool still_solved(const subtours *state, const node *at)
{
    bool solved = state->solved_at == at->number && state->program->outcome == LP_OPTIMAL;
    for (int32_t index = 0; solved && index < state->program->column_count; index++) {
        const lp_column *column = &state->program->columns[index];
        solved = column->value > column->lower - NEGLIGIBLE_SHARE &&
                 column->value < column->upper + NEGLIGIBLE_SHARE;
    }
    return solved;
}

dc_status tour_subtour_bound(node *at)
{
    subtours *state = NULL;
    TRY(node_workspace(at, &subtours_type, &state));
    state->rounds = at->resumed ? state->rounds : 0;
    TRY(load(state, at));
    if (!at->alone && still_solved(state, at)) {
        return DC_OK;
    }
    state->solved_at = 0;
    TRY(cut(state, at));
    if (!at->closed && state->support_count == tour_of(at)->cities) {
        TRY(node_offer(at, state->support, state->support_count, INFINITY));
    }
    TRY(at->closed ? DC_OK : tour_round(at, state->support, state->shares, state->support_count));
    node_bound(at, state->program->bound);
    if (!at->closed) {
        fix_by_reduced_costs(state, at);
        drop_slack_cuts(state->program, tour_port_count(tour_of(at)));
        state->solved_at = at->number;
    }
    return DC_OK;
}

static double share_of_images(const subtours *state, const node *at, int32_t element)
{
    double total = 0;
    for (int32_t i = 0; i < state->support_count; i++) {
        total += is_image(tour_of(at), state->kinds, element, state->support[i]) * state->shares[i];
    }
    return total;
}

/* Takes the fractional element whose share, with its images, is nearest to a half. Gives its
   column, or -1. */
static int32_t take_candidate(subtours *state, const node *at)
{
    int32_t best = -1;
    double nearest = INFINITY;
    for (int32_t i = 0; i < state->support_count; i++) {
        if (fabs(state->shares[i] - 0.5) < 0.5 - NEGLIGIBLE_SHARE &&
            interval_is_free(at->interval, state->support[i])) {
            double distance = fabs(share_of_images(state, at, state->support[i]) - 0.5);
            best = distance < nearest ? i : best;
            nearest = lesser(distance, nearest);
        }
    }
    for (int32_t i = 0; best >= 0 && i < state->support_count; i++) {
        if (is_image(tour_of(at), state->kinds, state->support[best], state->support[i])) {
            state->shares[i] = 0;
        }
    }
    return best < 0 ? -1 : state->support_columns[best];
}

static void limit_images(subtours *state, const node *at, int32_t element, double upper)
{
    for (int32_t column = 0; column < state->program->column_count; column++) {
        int32_t other = state->element_of[column];
        if (is_image(tour_of(at), state->kinds, element, other) &&
            interval_is_free(at->interval, other)) {
            lp_set_bounds(state->program, column, 0, upper);
        }
    }
}

static dc_status try_split(subtours *state, const node *at, int32_t column, split *trial)
{
    *trial = (split){.element = state->element_of[column]};
    for (int32_t value = 0; value < 2; value++) {
        limit_images(state, at, trial->element, value);
        lp_set_bounds(state->program, column, value, value);
        dc_status status = lp_solve(state->program, at->cutoff, TRIAL_ITERATIONS);
        limit_images(state, at, trial->element, 1);
        TRY(status);
        trial->bound[value ? DC_IN : DC_OUT] = state->program->bound;
    }
    trial->first = trial->bound[DC_IN] >= trial->bound[DC_OUT] ? DC_IN : DC_OUT;
    return DC_OK;
}

/* Tries both sides of a few elements, and takes the one that lowers both bounds most. */
static dc_status branch_strongly(node *at, const int32_t *kinds)
{
    subtours *state = NULL;
    TRY(node_workspace(at, &subtours_type, &state));
    state->kinds = kinds;
    TRY(tour_branch(at));
    if (state->solved_at != at->number) {
        return DC_OK;
    }
    double bound = state->program->bound;
    double least_fall = NEGLIGIBLE_SHARE * fabs(bound) + DBL_MIN;
    double best = -1;
    for (int32_t tried = 0; tried < CANDIDATES; tried++) {
        int32_t column = take_candidate(state, at);
        if (column < 0) {
            break;
        }
        split trial;
        TRY(try_split(state, at, column, &trial));
        double merit = greater(bound - trial.bound[0], least_fall) *
                       greater(bound - trial.bound[1], least_fall);
        bool closes_one = lesser(trial.bound[0], trial.bound[1]) <= at->cutoff;
        if (merit > best || closes_one) {
            best = merit;
            at->split = trial;
        }
        if (closes_one) {
            break;
        }
    }
    return DC_OK;
}

dc_status tour_branch_strongly(node *at)
{
    return branch_strongly(at, NULL);
}

dc_status tour_branch_on_orbits(node *at)
{
    const int32_t *kinds = NULL;
    TRY(twins_at(at, &kinds));
    TRY(branch_strongly(at, kinds));
    twins_note_split(at);
    return DC_OK;
}
