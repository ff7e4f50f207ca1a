/* The bound of Gilmore (1962) and Lawler (1963). Each cell is charged the least that it can pay for
   the other open facilities, and one linear assignment over those charges bounds the whole.
   Under constraints there are several, at changing prices. */
#include "numeric/reals.h"
#include "problems/assignment/prices.h"

typedef struct cell_charges {
    arena memory;
    assignment matching;
    partial_assignment partial;
    double *by_cell;
    double *sorted[2]; /* by side: each open index's entries toward the others, descending */
    double *inner;     /* one cell's assignment problem; then the charges with the prices */
    constraint_prices prices;
} cell_charges;

static dc_status open_charges(void *workspace, search_node *node)
{
    cell_charges *charges = workspace;
    assignment_allocate(&charges->matching, &charges->memory, qap_of(node)->n);
    charges->by_cell = ARENA_NEW(&charges->memory, double, node->oracle->n);
    charges->sorted[FACILITIES] = ARENA_NEW(&charges->memory, double, node->oracle->n);
    charges->sorted[LOCATIONS] = ARENA_NEW(&charges->memory, double, node->oracle->n);
    charges->inner = ARENA_NEW(&charges->memory, double, node->oracle->n);
    return DC_OK;
}

static const workspace_type charges_type = {.size = sizeof(cell_charges), .open = open_charges};

static void sort_lines(const partial_assignment *partial, int32_t side, const double *matrix,
                       double *sorted)
{
    const int32_t *open = partial->open[side];
    for (int32_t line = 0; line < partial->size; line++, sorted += partial->size) {
        for (int32_t other = 0; other < partial->size - 1; other++) {
            sorted[other] = matrix[open[line] * partial->n + open[other + (other >= line)]];
        }
        sort_descending(sorted, partial->size - 1);
    }
}

/* A sum of products is least when the largest flow meets the shortest distance. */
static double least_product(const cell_charges *charges, int32_t size, int32_t row, int32_t column)
{
    double total = 0;
    for (int32_t rank = 0; rank < size - 1; rank++) {
        total += charges->sorted[FACILITIES][row * size + rank] *
                 charges->sorted[LOCATIONS][column * size + size - 2 - rank];
    }
    return total;
}

static double least_general(cell_charges *charges, const partial_assignment *partial,
                            const qap *problem, int32_t row, int32_t column)
{
    const int32_t *facility = partial->open[FACILITIES];
    const int32_t *location = partial->open[LOCATIONS];
    int32_t others = partial->size - 1;
    for (int32_t k = 0; k < others; k++) {
        for (int32_t l = 0; l < others; l++) {
            charges->inner[k * others + l] =
                qap_term(problem, facility[row], location[column], facility[k + (k >= row)],
                         location[l + (l >= column)]);
        }
    }
    (void)assignment_solve(&charges->matching, charges->inner,
                           others); /* all its costs are finite */
    return assignment_cost(&charges->matching, charges->inner);
}

static void charge_row(cell_charges *charges, const search_node *node, int32_t row)
{
    const qap *problem = qap_of(node);
    const partial_assignment *partial = &charges->partial;
    for (int32_t column = 0; column < partial->size; column++) {
        double charge = partial_linear_cost(partial, node, row, column);
        if (charge < INFINITY) {
            charge += problem->general == NULL
                          ? least_product(charges, partial->size, row, column)
                          : least_general(charges, partial, problem, row, column);
        }
        charges->by_cell[row * partial->size + column] = charge;
    }
}

/* Returns the bound at the present prices, which is INFINITY if no permutation is left. */
static double match(cell_charges *charges, const qap *problem)
{
    const partial_assignment *partial = &charges->partial;
    memcpy(charges->inner, charges->by_cell,
           (size_t)(partial->size * partial->size) * sizeof(double));
    qap_add_prices(&charges->prices, partial, charges->inner);
    if (!assignment_solve(&charges->matching, charges->inner, partial->size)) {
        return INFINITY;
    }
    return qap_priced_bound(&charges->prices, problem,
                            partial_placed_cost(partial, problem) +
                                assignment_cost(&charges->matching, charges->inner));
}

/* Starts from the latest node's prices, and leaves the best. */
static dc_status choose_prices(cell_charges *charges, search_node *node)
{
    constraint_prices *prices = &charges->prices;
    bool cold = node->is_root || node->alone;
    int32_t rounds = cold ? tuning.qap_price_rounds : tuning.qap_warm_price_rounds;
    double best = -INFINITY;
    TASK (node, rounds, best) {
        AWAIT(constraint_prices_load(prices, &charges->memory, node->interval, cold));
        constraint_prices_read(prices, NULL, 0);
        for (; prices->count > 0 && rounds > 0; rounds--) {
            YIELD(node);
            double bound = match(charges, qap_of(node));
            if (bound > best) {
                best = bound;
                constraint_prices_keep(prices);
            }
            if (bound >= -node->cutoff) {
                break;
            }
            qap_measure(prices, &charges->partial, charges->matching.column_of, 1);
            if (!qap_adapt_prices(prices, qap_of(node), best)) {
                break;
            }
        }
        constraint_prices_restore(prices);
    }
    return DC_OK;
}

static dc_status bound_by_charges(search_node *node)
{
    const qap *problem = qap_of(node);
    cell_charges *charges = NULL;
    TRY(node_workspace(node, &charges_type, &charges));
    partial_assignment *partial = &charges->partial;
    int32_t row = 0;
    TASK (node, row) {
        if (!partial_read(partial, node)) {
            return DC_OK;
        }
        if (problem->general == NULL) {
            sort_lines(partial, FACILITIES, problem->flows, charges->sorted[FACILITIES]);
            sort_lines(partial, LOCATIONS, problem->distances, charges->sorted[LOCATIONS]);
        }
        for (row = 0; row < partial->size; row++) {
            charge_row(charges, node, row);
            YIELD(node);
        }
        AWAIT(choose_prices(charges, node));
        if (match(charges, problem) == INFINITY) {
            node_bound(node, -INFINITY);
            return DC_OK;
        }
        AWAIT(partial_offer(partial, node, charges->matching.column_of));
        partial_bound_by_assignment(partial, node, &charges->matching, charges->inner,
                                    -qap_priced_offset(&charges->prices, problem));
    }
    return DC_OK;
}

const part qap_gilmore_lawler_part = {
    .name = "gilmore-lawler", .role = PART_BOUNDER, .run = bound_by_charges};
