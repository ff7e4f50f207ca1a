/* Clique cuts (Padberg, 1973). Two elements conflict if some row cannot hold with both, and a set
   has at most one element of a clique of conflicts. From each fractional element a clique is grown
   greedily, by the point's values, until it is maximal. */
#include "core/tuning.h"
#include "generic/cut/cuts.h"

typedef struct conflict_graph {
    arena memory;
    int64_t frame_count; /* the program's, when the graph was last completed */
    size_t words;        /* in a set of elements */
    uint64_t *conflicts; /* a set for each element */
    uint64_t *common;    /* the elements that conflict with all of the clique */
    bool *used;          /* by element: it is in a cut of this round */
    knapsack_row row;
} conflict_graph;

static dc_status open_graph(void *workspace, search_node *node)
{
    conflict_graph *graph = workspace;
    size_t n = (size_t)node->oracle->n;
    graph->words = (n + 63) / 64;
    graph->conflicts = ARENA_NEW(&graph->memory, uint64_t, n * graph->words);
    graph->common = ARENA_NEW(&graph->memory, uint64_t, graph->words);
    graph->used = ARENA_NEW(&graph->memory, bool, n);
    graph->row.items = ARENA_NEW(&graph->memory, knapsack_item, n);
    return DC_OK;
}

static uint64_t *conflicts_of(const conflict_graph *graph, int32_t element)
{
    return graph->conflicts + (size_t)element * graph->words;
}

static void add_conflicts(conflict_graph *graph)
{
    const knapsack_row *row = &graph->row;
    double heaviest = 0;
    for (int32_t item = 0; item < row->count; item++) {
        heaviest =
            row->items[item].complemented ? heaviest : greater(heaviest, row->items[item].weight);
    }
    for (int32_t item = 0; item < row->count; item++) {
        const knapsack_item *first = &row->items[item];
        bool may_conflict = !first->complemented && first->weight + heaviest > row->capacity;
        for (int32_t other = 0; may_conflict && other < row->count; other++) {
            const knapsack_item *second = &row->items[other];
            if (other != item && !second->complemented &&
                first->weight + second->weight > row->capacity) {
                uint32_t bit = (uint32_t)second->element;
                conflicts_of(graph, first->element)[bit / 64] |= UINT64_C(1) << (bit % 64);
            }
        }
    }
}

/* The common neighbour of the highest value, or -1. */
static int32_t best_common(const conflict_graph *graph, const double *point)
{
    int32_t best = -1;
    for (size_t word = 0; word < graph->words; word++) {
        for (uint64_t bits = graph->common[word]; bits != 0; bits &= bits - 1) {
            int32_t element = (int32_t)(64 * word) + __builtin_ctzll(bits);
            best = best < 0 || point[element] > point[best] ? element : best;
        }
    }
    return best;
}

static dc_status grow_clique(conflict_graph *graph, cut_program *program, int32_t seed)
{
    row_list *pool = &program->model.rows;
    TRY(rows_begin(pool, program->model.n));
    int32_t start = pool->entry_count;
    double total = 0;
    memset(graph->common, 0xff, graph->words * sizeof *graph->common);
    for (int32_t element = seed; element >= 0; element = best_common(graph, program->point)) {
        if (program->point[element] < INTEGRALITY && total < 1 + INTEGRALITY) {
            return DC_OK;
        }
        rows_put(pool, element, 1);
        total += program->point[element];
        for (size_t word = 0; word < graph->words; word++) {
            graph->common[word] &= conflicts_of(graph, element)[word];
        }
    }
    if (program_keep_cut(program, 1)) {
        for (int32_t entry = start; entry < pool->entry_count; entry++) {
            graph->used[pool->columns[entry]] = true;
        }
    }
    return DC_OK;
}

dc_status separate_cliques(cut_program *program, search_node *node)
{
    static const workspace_type type = {sizeof(conflict_graph), open_graph, NULL};
    int32_t n = program->model.n;
    if (n > tuning.cut_most_conflict_elements) {
        return DC_OK;
    }
    conflict_graph *graph = NULL;
    TRY(node_workspace(node, &type, &graph));
    int32_t index = 0;
    TASK (node, index) {
        if (graph->frame_count != program->frame_count) {
            memset(graph->conflicts, 0, (size_t)n * graph->words * sizeof *graph->conflicts);
            for (index = 0; index < 2 * program->given_rows; index++) {
                if (knapsack_row_read(&graph->row, program, index / 2, index % 2 == 0 ? 1 : -1)) {
                    add_conflicts(graph);
                }
                YIELD_AFTER(node, (int64_t)graph->row.count * graph->row.count);
            }
            graph->frame_count = program->frame_count;
        }
        memset(graph->used, 0, (size_t)n * sizeof *graph->used);
        for (index = 0; index < n; index++) {
            if (!graph->used[index] && is_fractional(program->point[index])) {
                AWAIT(grow_clique(graph, program, index));
                YIELD_AFTER(node, 8 * (int64_t)n);
            }
        }
    }
    return DC_OK;
}
