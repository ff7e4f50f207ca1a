/* The bound of Gilmore (1962) and Lawler (1963). Each cell is charged the least that it can pay for
   the other open facilities, and one linear assignment over those charges bounds the whole. */
#include "numeric/assignment.h"
#include "numeric/reals.h"
#include "problems/assignment/board.h"

typedef struct charges {
    arena memory;
    assignment matching;
    int32_t rows_done;
    double *by_cell;
    double *sorted[2]; /* by side: each open index's entries toward the others, descending */
    double *inner;     /* one cell's assignment problem */
} charges;

static dc_status open_charges(void *workspace, search_node *node)
{
    charges *own = workspace;
    assignment_allocate(&own->matching, &own->memory, ((const qap *)node->oracle)->n);
    own->by_cell = ARENA_NEW(&own->memory, double, node->oracle->n);
    own->sorted[FACILITIES] = ARENA_NEW(&own->memory, double, node->oracle->n);
    own->sorted[LOCATIONS] = ARENA_NEW(&own->memory, double, node->oracle->n);
    own->inner = ARENA_NEW(&own->memory, double, node->oracle->n);
    return DC_OK;
}

static const workspace_type charges_type = {.size = sizeof(charges), .open = open_charges};

static void sort_lines(const board *view, int32_t side, const double *matrix, double *sorted)
{
    const int32_t *open = view->open[side];
    for (int32_t line = 0; line < view->size; line++, sorted += view->size) {
        for (int32_t other = 0; other < view->size - 1; other++) {
            sorted[other] = matrix[open[line] * view->n + open[other + (other >= line)]];
        }
        sort_descending(sorted, view->size - 1);
    }
}

/* A sum of products is least when the largest flow meets the shortest distance. */
static double least_product(const charges *own, int32_t size, int32_t row, int32_t column)
{
    double total = 0;
    for (int32_t rank = 0; rank < size - 1; rank++) {
        total += own->sorted[FACILITIES][row * size + rank] *
                 own->sorted[LOCATIONS][column * size + size - 2 - rank];
    }
    return total;
}

static double least_general(charges *own, const board *view, const qap *problem, int32_t row,
                            int32_t column)
{
    const int32_t *facility = view->open[FACILITIES];
    const int32_t *location = view->open[LOCATIONS];
    int32_t others = view->size - 1;
    for (int32_t k = 0; k < others; k++) {
        for (int32_t l = 0; l < others; l++) {
            own->inner[k * others + l] =
                qap_term(problem, facility[row], location[column], facility[k + (k >= row)],
                         location[l + (l >= column)]);
        }
    }
    (void)assignment_solve(&own->matching, own->inner, others); /* all its costs are finite */
    return assignment_cost(&own->matching, own->inner);
}

static dc_status charge_cells(charges *own, search_node *node, const board *view)
{
    const qap *problem = (const qap *)node->oracle;
    int32_t size = view->size;
    if (own->rows_done == 0 && problem->general == NULL) {
        sort_lines(view, FACILITIES, problem->flows, own->sorted[FACILITIES]);
        sort_lines(view, LOCATIONS, problem->distances, own->sorted[LOCATIONS]);
    }
    while (own->rows_done < size) {
        int32_t row = own->rows_done++;
        for (int32_t column = 0; column < size; column++) {
            double charge = board_linear_cost(view, node, row, column);
            if (charge < INFINITY) {
                charge += problem->general == NULL ? least_product(own, size, row, column)
                                                   : least_general(own, view, problem, row, column);
            }
            own->by_cell[row * size + column] = charge;
        }
        TRY(node_poll(node));
    }
    return DC_OK;
}

dc_status qap_gilmore_lawler(search_node *node)
{
    const qap *problem = (const qap *)node->oracle;
    board view;
    if (!board_read(&view, node)) {
        return DC_OK;
    }
    charges *own = NULL;
    TRY(node_workspace(node, &charges_type, &own));
    own->rows_done = node->resumed ? own->rows_done : 0;
    TRY(charge_cells(own, node, &view));
    if (!assignment_solve(&own->matching, own->by_cell, view.size)) {
        node_bound(node, -INFINITY);
        return DC_OK;
    }
    TRY(board_offer(&view, node, own->matching.column_of));
    double bound = board_placed_cost(&view, problem) +
                   assignment_cost(&own->matching, own->by_cell) - problem->margin;
    for (int32_t cell = 0; cell < view.size * view.size; cell++) {
        own->inner[cell] = bound + assignment_reduced_cost(&own->matching, own->by_cell,
                                                           cell / view.size, cell % view.size);
    }
    board_conclude(&view, node, bound, own->inner);
    return DC_OK;
}
