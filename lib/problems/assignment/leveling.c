/* Xu's leveling bound (1984, chapter 5) on the open square, with assignments as its linear problem.
 */
#include "generic/bound/leveling.h"

#include "problems/assignment/partial.h"

typedef struct qap_leveler {
    arena memory;
    const search_node *node;
    partial_assignment partial;
    leveling levels;
    assignment matching;
    double *linear; /* by cell */
    double *costs;  /* of the latest assignment problem */
} qap_leveler;

static dc_status open_leveler(void *workspace, search_node *node)
{
    qap_leveler *leveler = workspace;
    leveler->node = node;
    leveling_allocate(&leveler->levels, &leveler->memory, node->oracle->n);
    assignment_allocate(&leveler->matching, &leveler->memory, qap_of(node)->n);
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
            costs[k * size + l] = qap_term(qap_of(leveler->node), facility[cell / size],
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

static void start(qap_leveler *leveler)
{
    int32_t size = leveler->partial.size;
    for (int32_t cell = 0; cell < size * size; cell++) {
        leveler->linear[cell] =
            partial_linear_cost(&leveler->partial, leveler->node, cell / size, cell % size);
    }
    leveling_start(&leveler->levels,
                   (leveling_problem){size * size, size, leveler, write_row, solve_linear});
}

static dc_status bound_by_leveling(search_node *node)
{
    qap_leveler *leveler = NULL;
    TRY(node_workspace(node, &leveler_type, &leveler));
    partial_assignment *partial = &leveler->partial;
    leveling *levels = &leveler->levels;
    int32_t iterations = node->is_root ? tuning.qap_root_levelings : tuning.qap_node_levelings;
    TASK (node) {
        if (!partial_read(partial, node)) {
            return DC_OK;
        }
        start(leveler);
        do {
            YIELD(node);
            AWAIT(leveling_step(levels));
            if (levels->bound == INFINITY) {
                node_bound(node, -INFINITY);
                return DC_OK;
            }
        } while (levels->iterations < iterations || levels->iterations == 0);
        AWAIT(partial_offer(partial, node, leveler->matching.column_of));
        /* Shifts are fractions, so the assignments' own prices are rounded too. */
        partial_bound_by_assignment(partial, node, &leveler->matching, leveler->costs,
                                    8 * partial->size * levels->error);
    }
    return DC_OK;
}

const part qap_leveling_part = {.name = "leveling", .role = PART_BOUNDER, .run = bound_by_leveling};
