/* What every bounder starts and ends with: it reads the interval as a partial assignment, and at
   the end fixes cells by their bounds and by symmetry, and chooses the split. The split is on the
   line whose cells leave the least to search, as in Anstreicher, Brixius, Goux and Linderoth
   (2002). */
#include "problems/assignment/partial.h"

#include "numeric/reals.h"
#include "problems/assignment/symmetry.h"

#include <string.h>

static void rule_out(search_node *node, int32_t element)
{
    if (interval_is_free(node->interval, element)) {
        node_fix_by_bound(node, element, DC_OUT, -INFINITY);
    }
}

/* Returns false if two placements clash. */
static bool read_placed(partial_assignment *partial, search_node *node)
{
    int32_t n = partial->n;
    bool taken[MOST_FACILITIES] = {false};
    for (int32_t i = 0; i < n; i++) {
        partial->location_of[i] = -1;
    }
    for (int32_t place = 0; place < node->interval->now.in_count; place++) {
        int32_t facility = node->interval->order[place] / n;
        int32_t location = node->interval->order[place] % n;
        if (partial->location_of[facility] >= 0 || taken[location]) {
            return false;
        }
        partial->location_of[facility] = location;
        taken[location] = true;
        for (int32_t other = 0; other < n; other++) {
            rule_out(node, facility * n + other);
            rule_out(node, other * n + location);
        }
    }
    partial->size = 0;
    for (int32_t i = 0, columns = 0; i < n; i++) {
        if (partial->location_of[i] < 0) {
            partial->open[FACILITIES][partial->size++] = i;
        }
        if (!taken[i]) {
            partial->open[LOCATIONS][columns++] = i;
        }
    }
    return true;
}

/* The fewest free cells that a line has, up to 2. If that is 1, `only` is such a cell's element. */
static int32_t fewest_choices(const partial_assignment *partial, const dc_interval *interval,
                              int32_t *only)
{
    for (int32_t side = FACILITIES; side <= LOCATIONS; side++) {
        for (int32_t line = 0; line < partial->size; line++) {
            int32_t choices = 0;
            for (int32_t place = 0; place < partial->size && choices < 2; place++) {
                if (interval_is_free(interval, partial_line_element(partial, side, line, place))) {
                    *only = partial_line_element(partial, side, line, place);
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

bool partial_read(partial_assignment *partial, search_node *node)
{
    const qap *problem = qap_of(node);
    partial->n = problem->n;
    int32_t only = 0;
    while (read_placed(partial, node)) {
        if (partial->size == 0) {
            return false; /* one set is left, and the search scores it */
        }
        int32_t choices = fewest_choices(partial, node->interval, &only);
        if (choices == 2) {
            return true;
        }
        if (choices == 0) {
            break;
        }
        node_fix_by_bound(node, only, DC_IN, -INFINITY);
    }
    node_bound(node, -INFINITY);
    return false;
}

void partial_place(partial_assignment *partial, int32_t row, int32_t column)
{
    partial->location_of[partial->open[FACILITIES][row]] = partial->open[LOCATIONS][column];
    partial->size--;
    for (int32_t side = FACILITIES; side <= LOCATIONS; side++) {
        int32_t *taken = partial->open[side] + (side == FACILITIES ? row : column);
        memmove(taken, taken + 1,
                (size_t)(partial->open[side] + partial->size - taken) * sizeof *taken);
    }
}

static double cost_with_placed(const partial_assignment *partial, const qap *problem,
                               int32_t facility, int32_t location, int32_t below)
{
    double cost = problem->linear[facility * partial->n + location];
    for (int32_t k = 0; k < below; k++) {
        if (partial->location_of[k] >= 0) {
            cost += qap_pair(problem, facility, location, k, partial->location_of[k]);
        }
    }
    return cost;
}

double partial_placed_cost(const partial_assignment *partial, const qap *problem)
{
    double cost = 0;
    for (int32_t i = 0; i < partial->n; i++) {
        if (partial->location_of[i] >= 0) {
            cost += cost_with_placed(partial, problem, i, partial->location_of[i], i);
        }
    }
    return cost;
}

double partial_linear_cost(const partial_assignment *partial, const search_node *node, int32_t row,
                           int32_t column)
{
    if (!interval_is_free(node->interval, partial_element(partial, row, column))) {
        return INFINITY;
    }
    return cost_with_placed(partial, qap_of(node), partial->open[FACILITIES][row],
                            partial->open[LOCATIONS][column], partial->n);
}

dc_status partial_offer(const partial_assignment *partial, search_node *node,
                        const int32_t *column_of)
{
    int32_t location_of[MOST_FACILITIES];
    memcpy(location_of, partial->location_of, (size_t)partial->n * sizeof *location_of);
    for (int32_t row = 0; row < partial->size; row++) {
        location_of[partial->open[FACILITIES][row]] = partial->open[LOCATIONS][column_of[row]];
    }
    return qap_offer(node, location_of, qap_cost(qap_of(node), location_of));
}

/* ---- Fixing by reduced cost, and branching ---- */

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

/* Adds up the subtrees of the line's cells that will still be free after the fixing. */
static line_choice weigh_line(const partial_assignment *partial, const search_node *node,
                              line_choice choice, const index_mirrors *mirrored, double bound,
                              const double *cell_bounds)
{
    double gap = -node->cutoff - bound;
    for (int32_t place = 0; place < partial->size; place++) {
        double cell = cell_bounds[choice.side == FACILITIES ? choice.line * partial->size + place
                                                            : place * partial->size + choice.line];
        if (-cell <= node->cutoff ||
            mirrored->lowering[partial->open[1 - choice.side][place]] != NULL ||
            !interval_is_free(node->interval,
                              partial_line_element(partial, choice.side, choice.line, place))) {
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

/* Each figure bounds all permutations with its cell, so this holds under any constraints. */
static void fix_by_cell_bounds(const partial_assignment *partial, search_node *node,
                               const double *cell_bounds)
{
    for (int32_t row = 0; row < partial->size; row++) {
        for (int32_t column = 0; column < partial->size; column++) {
            double score = -cell_bounds[row * partial->size + column];
            int32_t element = partial_element(partial, row, column);
            if (score <= node->cutoff && interval_is_free(node->interval, element)) {
                node_fix_by_bound(node, element, DC_OUT, score);
            }
        }
    }
}

void partial_fix_and_branch(const partial_assignment *partial, search_node *node, double bound,
                            const double *cell_bounds)
{
    node_bound(node, -bound);
    if (node->closed) {
        return;
    }
    index_mirrors mirrored[2]; /* by the side of the line */
    line_choice best = {.effort = INFINITY};
    for (int32_t side = FACILITIES; side <= LOCATIONS; side++) {
        find_mirrors(node, 1 - side, &mirrored[side]);
        for (int32_t line = 0; line < partial->size; line++) {
            line_choice choice =
                weigh_line(partial, node, (line_choice){side, line, -1, INFINITY, 0},
                           &mirrored[side], bound, cell_bounds);
            best = choice.effort < best.effort ? choice : best;
        }
    }
    for (int32_t place = 0; place < partial->size; place++) {
        int32_t element = partial_line_element(partial, best.side, best.line, place);
        if (mirrored[best.side].lowering[partial->open[1 - best.side][place]] != NULL &&
            interval_is_free(node->interval, element)) {
            node_fix_by_symmetry(node, element, DC_OUT, mirror_permutation, &mirrored[best.side]);
        }
    }
    fix_by_cell_bounds(partial, node, cell_bounds);
    if (best.cheapest < 0) {
        node_bound(node, -INFINITY);
        return;
    }
    node_suggest(node, partial_line_element(partial, best.side, best.line, best.cheapest), DC_IN);
    node_bound_child(node, DC_IN, -best.least);
}

void partial_bound_by_assignment(const partial_assignment *partial, search_node *node,
                                 const assignment *matching, double *costs, double error)
{
    int32_t size = partial->size;
    ASSERT(matching->size == size);
    double bound = partial_placed_cost(partial, qap_of(node)) + assignment_cost(matching, costs) -
                   qap_of(node)->margin - error;
    for (int32_t cell = 0; cell < size * size; cell++) {
        costs[cell] = bound + assignment_reduced_cost(matching, costs, cell / size, cell % size);
    }
    partial_fix_and_branch(partial, node, bound, costs);
}
