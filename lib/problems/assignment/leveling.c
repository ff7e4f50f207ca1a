/* Xu's leveling bound (1984, chapter 5) on the open square, with assignments as its linear problem.
 */
#include "generic/bound/leveling.h"

#include "numeric/assignment.h"
#include "problems/assignment/board.h"

enum {
    ROOT_ITERATIONS = 30, /* each solves size^2 + 1 assignments, and the first few gain most */
    NODE_ITERATIONS = 2
};

typedef struct leveler {
    arena memory;
    const search_node *node;
    board view;
    leveling levels;
    assignment matching;
    bool started;
    double *linear; /* by cell */
    double *costs;  /* of the latest assignment problem */
} leveler;

static dc_status open_leveler(void *workspace, search_node *node)
{
    leveler *own = workspace;
    own->node = node;
    leveling_allocate(&own->levels, &own->memory, node->oracle->n);
    assignment_allocate(&own->matching, &own->memory, ((const qap *)node->oracle)->n);
    own->linear = ARENA_NEW(&own->memory, double, node->oracle->n);
    own->costs = ARENA_NEW(&own->memory, double, node->oracle->n);
    return DC_OK;
}

static const workspace_type leveler_type = {.size = sizeof(leveler), .open = open_leveler};

static void write_row(void *context, int32_t cell, double *costs)
{
    const leveler *own = context;
    const int32_t *facility = own->view.open[FACILITIES];
    const int32_t *location = own->view.open[LOCATIONS];
    int32_t size = own->view.size;
    for (int32_t k = 0; k < size; k++) {
        for (int32_t l = 0; l < size; l++) {
            costs[k * size + l] = qap_term((const qap *)own->node->oracle, facility[cell / size],
                                           location[cell % size], facility[k], location[l]);
        }
    }
    costs[cell] = own->linear[cell] < INFINITY ? own->linear[cell] : 0;
}

static dc_status solve_linear(void *context, const double *costs, int32_t forced, double *least)
{
    leveler *own = context;
    int32_t size = own->view.size;
    for (int32_t cell = 0; cell < size * size; cell++) {
        own->costs[cell] = own->linear[cell] < INFINITY ? costs[cell] : INFINITY;
    }
    for (int32_t column = 0; column < size && forced != LEVELING_UNFORCED; column++) {
        if (column != forced % size) {
            own->costs[forced - forced % size + column] = INFINITY;
        }
    }
    bool exists = assignment_solve(&own->matching, own->costs, size);
    *least = exists ? assignment_cost(&own->matching, own->costs) : INFINITY;
    return DC_OK;
}

static void start(leveler *own, const board *view)
{
    int32_t size = view->size;
    own->view = *view;
    own->started = true;
    for (int32_t cell = 0; cell < size * size; cell++) {
        own->linear[cell] = board_linear_cost(view, own->node, cell / size, cell % size);
    }
    leveling_start(&own->levels, (leveling_problem){.count = size * size,
                                                    .ones = size,
                                                    .context = own,
                                                    .row = write_row,
                                                    .solve = solve_linear});
}

/* Shifts are fractions, so the assignments' own prices are rounded too. */
static dc_status conclude(leveler *own, search_node *node)
{
    const qap *problem = (const qap *)node->oracle;
    int32_t size = own->view.size;
    TRY(board_offer(&own->view, node, own->matching.column_of));
    double bound = board_placed_cost(&own->view, problem) +
                   assignment_cost(&own->matching, own->costs) - problem->margin -
                   8 * size * own->levels.error;
    for (int32_t cell = 0; cell < size * size; cell++) {
        own->costs[cell] =
            bound + assignment_reduced_cost(&own->matching, own->costs, cell / size, cell % size);
    }
    board_conclude(&own->view, node, bound, own->costs);
    return DC_OK;
}

dc_status qap_leveling(search_node *node)
{
    board view;
    if (!board_read(&view, node)) {
        return DC_OK;
    }
    leveler *own = NULL;
    TRY(node_workspace(node, &leveler_type, &own));
    if (!node->resumed || !own->started) {
        start(own, &view);
    }
    int32_t iterations = node->is_root || node->alone ? ROOT_ITERATIONS : NODE_ITERATIONS;
    while (own->levels.iterations < iterations && own->levels.bound < INFINITY) {
        TRY(node_poll(node));
        TRY(leveling_step(&own->levels));
    }
    if (own->levels.bound == INFINITY) {
        node_bound(node, -INFINITY);
        return DC_OK;
    }
    return conclude(own, node);
}
