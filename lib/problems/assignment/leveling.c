/* Xu's leveling bound (1984, chapter 5) on the open square, with assignments as its linear problem.
 */
#include "generic/bound/leveling.h"

#include "numeric/assignment.h"
#include "problems/assignment/partial.h"

enum {
    ROOT_ITERATIONS = 30, /* each solves size^2 + 1 assignments, and the first few gain most */
    NODE_ITERATIONS = 2
};

typedef struct qap_leveler {
    arena memory;
    const search_node *node;
    partial_assignment partial;
    leveling levels;
    assignment matching;
    bool started;
    double *linear; /* by cell */
    double *costs;  /* of the latest assignment problem */
} qap_leveler;

static dc_status open_leveler(void *workspace, search_node *node)
{
    qap_leveler *leveler = workspace;
    leveler->node = node;
    leveling_allocate(&leveler->levels, &leveler->memory, node->oracle->n);
    assignment_allocate(&leveler->matching, &leveler->memory, ((const qap *)node->oracle)->n);
    leveler->linear = ARENA_NEW(&leveler->memory, double, node->oracle->n);
    leveler->costs = ARENA_NEW(&leveler->memory, double, node->oracle->n);
    return DC_OK;
}

static const workspace_type leveler_type = {.size = sizeof(qap_leveler), .open = open_leveler};

static void write_row(void *context, int32_t cell, double *costs)
{
    const qap_leveler *leveler = context;
    const int32_t *facility = leveler->partial.open[FACILITIES];
    const int32_t *location = leveler->partial.open[LOCATIONS];
    int32_t size = leveler->partial.size;
    for (int32_t k = 0; k < size; k++) {
        for (int32_t l = 0; l < size; l++) {
            costs[k * size + l] =
                qap_term((const qap *)leveler->node->oracle, facility[cell / size],
                         location[cell % size], facility[k], location[l]);
        }
    }
    costs[cell] = leveler->linear[cell] < INFINITY ? leveler->linear[cell] : 0;
}

static dc_status solve_linear(void *context, const double *costs, int32_t forced, double *least)
{
    qap_leveler *leveler = context;
    int32_t size = leveler->partial.size;
    for (int32_t cell = 0; cell < size * size; cell++) {
        leveler->costs[cell] = leveler->linear[cell] < INFINITY ? costs[cell] : INFINITY;
    }
    for (int32_t column = 0; column < size && forced != LEVELING_UNFORCED; column++) {
        if (column != forced % size) {
            leveler->costs[forced - forced % size + column] = INFINITY;
        }
    }
    bool exists = assignment_solve(&leveler->matching, leveler->costs, size);
    *least = exists ? assignment_cost(&leveler->matching, leveler->costs) : INFINITY;
    return DC_OK;
}

static void start(qap_leveler *leveler, const partial_assignment *partial)
{
    int32_t size = partial->size;
    leveler->partial = *partial;
    leveler->started = true;
    for (int32_t cell = 0; cell < size * size; cell++) {
        leveler->linear[cell] =
            partial_linear_cost(partial, leveler->node, cell / size, cell % size);
    }
    leveling_start(&leveler->levels, (leveling_problem){.count = size * size,
                                                        .ones = size,
                                                        .context = leveler,
                                                        .row = write_row,
                                                        .solve = solve_linear});
}

/* Shifts are fractions, so the assignments' own prices are rounded too. */
static dc_status conclude(qap_leveler *leveler, search_node *node)
{
    const qap *problem = (const qap *)node->oracle;
    int32_t size = leveler->partial.size;
    TRY(partial_offer(&leveler->partial, node, leveler->matching.column_of));
    double bound = partial_placed_cost(&leveler->partial, problem) +
                   assignment_cost(&leveler->matching, leveler->costs) - problem->margin -
                   8 * size * leveler->levels.error;
    for (int32_t cell = 0; cell < size * size; cell++) {
        leveler->costs[cell] = bound + assignment_reduced_cost(&leveler->matching, leveler->costs,
                                                               cell / size, cell % size);
    }
    partial_fix_and_branch(&leveler->partial, node, bound, leveler->costs);
    return DC_OK;
}

dc_status qap_leveling(search_node *node)
{
    partial_assignment partial;
    if (!partial_read(&partial, node)) {
        return DC_OK;
    }
    qap_leveler *leveler = NULL;
    TRY(node_workspace(node, &leveler_type, &leveler));
    if (!node->resumed || !leveler->started) {
        start(leveler, &partial);
    }
    int32_t iterations = node->is_root || node->alone ? ROOT_ITERATIONS : NODE_ITERATIONS;
    while (leveler->levels.iterations < iterations && leveler->levels.bound < INFINITY) {
        TRY(node_poll(node));
        TRY(leveling_step(&leveler->levels));
    }
    if (leveler->levels.bound == INFINITY) {
        node_bound(node, -INFINITY);
        return DC_OK;
    }
    return conclude(leveler, node);
}
