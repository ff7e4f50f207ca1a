/* How every bounder ends: it fixes cells by their bounds and by symmetry, and chooses the split. */
#include "numeric/reals.h"
#include "problems/assignment/board.h"

/* The element with its facility or its location, by `side`, renamed. */
static int32_t renamed(int32_t element, int32_t n, int32_t side, const int32_t *image)
{
    return side == FACILITIES ? image[element / n] * n + element % n
                              : element - element % n + image[element % n];
}

static bool keeps_interval(const dc_interval *interval, int32_t n, int32_t side,
                           const int32_t *image)
{
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        int32_t element = interval->order[place];
        if (interval_membership(interval, renamed(element, n, side, image)) !=
            interval_membership(interval, element)) {
            return false;
        }
    }
    return true;
}

/* The indices of one side that a symmetry of the interval takes to lower ones. Any one line of the
   other side can do without them all: renaming a permutation lowers its index on that line, at the
   same cost and within the interval, until no symmetry lowers it further. */
typedef struct mirrors {
    int32_t side;
    const int32_t *lowering[MOST_FACILITIES]; /* by index: such a symmetry, or null */
} mirrors;

/* Constraints need not share a symmetry, and a lone bounder must keep each optimum. */
static void find_mirrors(const search_node *node, int32_t side, mirrors *found)
{
    const qap *problem = (const qap *)node->oracle;
    found->side = side;
    memset(found->lowering, 0, (size_t)problem->n * sizeof *found->lowering);
    if (node->interval->constraints.count > 0 || node->alone) {
        return;
    }
    const int32_t *image = problem->symmetric[side].images;
    for (int32_t i = 0; i < problem->symmetric[side].count; i++, image += problem->n) {
        if (keeps_interval(node->interval, problem->n, side, image)) {
            for (int32_t index = 0; index < problem->n; index++) {
                found->lowering[index] = image[index] < index ? image : found->lowering[index];
            }
        }
    }
}

static void mirror_permutation(const search_node *node, const void *context, int32_t element,
                               solution *set)
{
    const mirrors *found = context;
    int32_t n = ((const qap *)node->oracle)->n;
    int32_t index = found->side == FACILITIES ? element / n : element % n;
    for (; found->lowering[index] != NULL; index = found->lowering[index][index]) {
        for (int32_t i = 0; i < set->count; i++) {
            set->items[i] = renamed(set->items[i], n, found->side, found->lowering[index]);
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

static line_choice weigh_line(const board *view, const search_node *node, line_choice choice,
                              const mirrors *mirrored, double bound, const double *cell_bounds)
{
    double gap = -node->cutoff - bound;
    for (int32_t place = 0; place < view->size; place++) {
        double cell = cell_bounds[choice.side == FACILITIES ? choice.line * view->size + place
                                                            : place * view->size + choice.line];
        if (-cell <= node->cutoff ||
            mirrored->lowering[view->open[1 - choice.side][place]] != NULL ||
            !interval_is_free(node->interval,
                              board_line_element(view, choice.side, choice.line, place))) {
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

static void rule_out_hopeless(const board *view, search_node *node, const double *cell_bounds)
{
    for (int32_t row = 0; row < view->size; row++) {
        for (int32_t column = 0; column < view->size; column++) {
            double score = -cell_bounds[row * view->size + column];
            int32_t element = board_element(view, row, column);
            if (score <= node->cutoff && interval_is_free(node->interval, element)) {
                node_fix_by_bound(node, element, DC_OUT, score);
            }
        }
    }
}

void board_conclude(const board *view, search_node *node, double bound, const double *cell_bounds)
{
    node_bound(node, -bound);
    if (node->closed) {
        return;
    }
    mirrors mirrored[2]; /* by the side of the line */
    line_choice best = {.effort = INFINITY};
    for (int32_t side = FACILITIES; side <= LOCATIONS; side++) {
        find_mirrors(node, 1 - side, &mirrored[side]);
        for (int32_t line = 0; line < view->size; line++) {
            line_choice choice = weigh_line(view, node, (line_choice){side, line, -1, INFINITY, 0},
                                            &mirrored[side], bound, cell_bounds);
            best = choice.effort < best.effort ? choice : best;
        }
    }
    for (int32_t place = 0; place < view->size; place++) {
        int32_t element = board_line_element(view, best.side, best.line, place);
        if (mirrored[best.side].lowering[view->open[1 - best.side][place]] != NULL &&
            interval_is_free(node->interval, element)) {
            node_fix_by_symmetry(node, element, DC_OUT, mirror_permutation, &mirrored[best.side]);
        }
    }
    rule_out_hopeless(view, node, cell_bounds);
    if (best.cheapest < 0) {
        node_bound(node, -INFINITY);
        return;
    }
    node_suggest(node, board_line_element(view, best.side, best.line, best.cheapest), DC_IN);
    node_bound_child(node, DC_IN, -best.least);
}
