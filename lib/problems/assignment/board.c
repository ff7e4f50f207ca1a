/* What the bounders share: propagation, fixing by bounds and by symmetry, and the branching rule.
 */
#include "problems/assignment/board.h"

#include "numeric/reals.h"

static void rule_out(node *at, int32_t element)
{
    if (interval_is_free(at->interval, element)) {
        node_fix_by_bound(at, element, DC_OUT, -INFINITY);
    }
}

/* Returns false if two placements clash. */
static bool read_placed(board *view, node *at)
{
    int32_t n = view->n;
    bool taken[MOST_FACILITIES] = {false};
    for (int32_t i = 0; i < n; i++) {
        view->location_of[i] = -1;
    }
    for (int32_t place = 0; place < at->interval->now.in_count; place++) {
        int32_t facility = at->interval->order[place] / n;
        int32_t location = at->interval->order[place] % n;
        if (view->location_of[facility] >= 0 || taken[location]) {
            return false;
        }
        view->location_of[facility] = location;
        taken[location] = true;
        for (int32_t other = 0; other < n; other++) {
            rule_out(at, facility * n + other);
            rule_out(at, other * n + location);
        }
    }
    view->size = 0;
    for (int32_t i = 0, columns = 0; i < n; i++) {
        if (view->location_of[i] < 0) {
            view->open[FACILITIES][view->size++] = i;
        }
        if (!taken[i]) {
            view->open[LOCATIONS][columns++] = i;
        }
    }
    return true;
}

/* A line is a row or a column, by its side. */
static int32_t line_element(const board *view, int32_t side, int32_t line, int32_t place)
{
    return side == FACILITIES ? board_element(view, line, place) : board_element(view, place, line);
}

/* The fewest free cells that a line has, up to 2. If that is 1, `only` is such a cell's element. */
static int32_t fewest_choices(const board *view, const dc_interval *interval, int32_t *only)
{
    for (int32_t side = FACILITIES; side <= LOCATIONS; side++) {
        for (int32_t line = 0; line < view->size; line++) {
            int32_t choices = 0;
            for (int32_t place = 0; place < view->size && choices < 2; place++) {
                if (interval_is_free(interval, line_element(view, side, line, place))) {
                    *only = line_element(view, side, line, place);
                    choices++;
                }
            }
            if (choices < 2) {
                return choices;
            }
        }
    }
    return 2;
}

bool board_read(board *view, node *at)
{
    const qap *problem = (const qap *)at->oracle;
    view->n = problem->n;
    int32_t only = 0;
    while (read_placed(view, at)) {
        if (view->size == 0) {
            return false; /* one set is left, and the search scores it */
        }
        int32_t choices = fewest_choices(view, at->interval, &only);
        if (choices == 2) {
            return true;
        }
        if (choices == 0) {
            break;
        }
        node_fix_by_bound(at, only, DC_IN, -INFINITY);
    }
    node_bound(at, -INFINITY);
    return false;
}

void board_place(board *view, int32_t row, int32_t column)
{
    view->location_of[view->open[FACILITIES][row]] = view->open[LOCATIONS][column];
    view->size--;
    for (int32_t side = FACILITIES; side <= LOCATIONS; side++) {
        int32_t *taken = view->open[side] + (side == FACILITIES ? row : column);
        memmove(taken, taken + 1, (size_t)(view->open[side] + view->size - taken) * sizeof *taken);
    }
}

static double cost_with_placed(const board *view, const qap *problem, int32_t facility,
                               int32_t location, int32_t below)
{
    double cost = problem->linear[facility * view->n + location];
    for (int32_t k = 0; k < below; k++) {
        if (view->location_of[k] >= 0) {
            cost += qap_pair(problem, facility, location, k, view->location_of[k]);
        }
    }
    return cost;
}

double board_placed_cost(const board *view, const qap *problem)
{
    double cost = 0;
    for (int32_t i = 0; i < view->n; i++) {
        if (view->location_of[i] >= 0) {
            cost += cost_with_placed(view, problem, i, view->location_of[i], i);
        }
    }
    return cost;
}

double board_linear_cost(const board *view, const node *at, int32_t row, int32_t column)
{
    if (!interval_is_free(at->interval, board_element(view, row, column))) {
        return INFINITY;
    }
    return cost_with_placed(view, (const qap *)at->oracle, view->open[FACILITIES][row],
                            view->open[LOCATIONS][column], view->n);
}

dc_status board_offer(const board *view, node *at, const int32_t *column_of)
{
    int32_t location_of[MOST_FACILITIES];
    memcpy(location_of, view->location_of, (size_t)view->n * sizeof *location_of);
    for (int32_t row = 0; row < view->size; row++) {
        location_of[view->open[FACILITIES][row]] = view->open[LOCATIONS][column_of[row]];
    }
    return qap_offer(at, location_of, qap_cost((const qap *)at->oracle, location_of));
}

static bool keeps_interval(const dc_interval *interval, int32_t n, int32_t side,
                           const int32_t *image)
{
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        int32_t element = interval->order[place];
        int32_t moved = side == FACILITIES ? image[element / n] * n + element % n
                                           : element - element % n + image[element % n];
        if (interval_membership(interval, moved) != interval_membership(interval, element)) {
            return false;
        }
    }
    return true;
}

/* Marks the indices that a symmetry of the interval takes to lower ones. Any one line of the other
   side can do without them all: renaming a solution lowers its index there until it is unmarked.
   Rows of constraints need not share the symmetry, and a watched solution would not follow it. */
static void mark_mirrored(const node *at, int32_t side, bool *mirrored)
{
    const qap *problem = (const qap *)at->oracle;
    if (at->interval->rows.count > 0 || at->watch != NULL || at->alone) {
        return;
    }
    const int32_t *image = problem->symmetric[side].images;
    for (int32_t i = 0; i < problem->symmetric[side].count; i++, image += problem->n) {
        if (keeps_interval(at->interval, problem->n, side, image)) {
            for (int32_t index = 0; index < problem->n; index++) {
                mirrored[index] |= image[index] < index;
            }
        }
    }
}

typedef struct line_choice {
    int32_t side;
    int32_t line;
    int32_t cheapest; /* the place of its most promising cell, or -1 */
    double least;     /* that cell's bound */
    double effort;
} line_choice;

/* Guesses the size of a cell's subtree from the share of the gap that it leaves open. */
static double effort_of(double share)
{
    double square = share * share;
    return square * square;
}

static line_choice weigh_line(const board *view, const node *at, line_choice choice,
                              const bool *mirrored, double bound, const double *cell_bounds)
{
    double gap = -at->cutoff - bound;
    for (int32_t place = 0; place < view->size; place++) {
        double cell = cell_bounds[choice.side == FACILITIES ? choice.line * view->size + place
                                                            : place * view->size + choice.line];
        if (-cell <= at->cutoff || mirrored[view->open[1 - choice.side][place]] ||
            !interval_is_free(at->interval, line_element(view, choice.side, choice.line, place))) {
            continue;
        }
        choice.effort += effort_of(1 - greater(cell - bound, 0) / gap);
        if (cell < choice.least) {
            choice.least = cell;
            choice.cheapest = place;
        }
    }
    return choice;
}

static void rule_out_hopeless(const board *view, node *at, const double *cell_bounds)
{
    for (int32_t row = 0; row < view->size; row++) {
        for (int32_t column = 0; column < view->size; column++) {
            double score = -cell_bounds[row * view->size + column];
            int32_t element = board_element(view, row, column);
            if (score <= at->cutoff && interval_is_free(at->interval, element)) {
                node_fix_by_bound(at, element, DC_OUT, score);
            }
        }
    }
}

void board_conclude(const board *view, node *at, double bound, const double *cell_bounds)
{
    node_bound(at, -bound);
    if (at->closed) {
        return;
    }
    bool mirrored[2][MOST_FACILITIES] = {{false}};
    line_choice best = {.effort = INFINITY};
    for (int32_t side = FACILITIES; side <= LOCATIONS; side++) {
        mark_mirrored(at, 1 - side, mirrored[side]);
        for (int32_t line = 0; line < view->size; line++) {
            line_choice choice = weigh_line(view, at, (line_choice){side, line, -1, INFINITY, 0},
                                            mirrored[side], bound, cell_bounds);
            best = choice.effort < best.effort ? choice : best;
        }
    }
    for (int32_t place = 0; place < view->size; place++) {
        int32_t element = line_element(view, best.side, best.line, place);
        if (mirrored[best.side][view->open[1 - best.side][place]] &&
            interval_is_free(at->interval, element)) {
            node_fix_by_dominance(at, element, DC_OUT, 0);
        }
    }
    rule_out_hopeless(view, at, cell_bounds);
    if (best.cheapest < 0) {
        node_bound(at, -INFINITY);
        return;
    }
    split *halves =
        node_suggest(at, line_element(view, best.side, best.line, best.cheapest), DC_IN);
    halves->bound[DC_IN] = -best.least;
}
