/* Lists the products of constraints and vertices that may tighten the program. */
#include "problems/quadratic/sparse/products.h"

enum {
    SIZE_ROWS = 2 /* the first rows of the constraints' block */
};

static void release(product_rows *products, arena *memory)
{
    void *arrays[] = {
        products->block.rows,        products->block.columns, products->block.coefficients,
        products->block.multipliers, products->keys,          products->saved,
        products->coefficients};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
        arena_release(memory, arrays[i]);
    }
    *products = (product_rows){0};
}

dc_status products_reserve(cut_program *lp, arena *memory, const search_node *node)
{
    product_rows *products = &lp->products;
    const constraint_list *list = &node->interval->constraints;
    int64_t keys = 4 * (int64_t)list->count * node->oracle->n;
    keys = keys <= tuning.quadratic_product_rows ? keys : 0;
    if (keys == products->key_count) {
        return DC_OK;
    }
    release(products, memory);
    /* A row has its vertex, and up to two entries for each of that vertex's edges. */
    int64_t entries = keys + 12 * (int64_t)list->count * quadratic_of(node)->pair_count;
    entries =
        entries < tuning.quadratic_product_entries ? entries : tuning.quadratic_product_entries;
    products->block.rows = ARENA_NEW(memory, program_row, keys);
    products->block.columns = ARENA_NEW(memory, int32_t, entries);
    products->block.coefficients = ARENA_NEW(memory, double, entries);
    products->block.multipliers = ARENA_NEW(memory, double, keys);
    products->keys = ARENA_NEW(memory, int32_t, keys);
    products->saved = ARENA_NEW(memory, double, keys);
    products->coefficients = ARENA_NEW(memory, double, node->oracle->n);
    TRY(arena_check(memory));
    products->key_count = (int32_t)keys;
    products->entry_room = (int32_t)entries;
    return DC_OK;
}

/* What a constraint's coefficients come to around one vertex. */
typedef struct neighbourhood {
    double positive; /* the sum of the neighbours' positive coefficients */
    double negative; /* and of their negative ones */
    bool holds_down; /* a y <= b x opposes some edge's weight */
    bool holds_up;   /* the other row does */
} neighbourhood;

/* The product on a barred edge is 0, which the rows make no use of. */
static int32_t column_on(const cut_program *lp, graph_arc link)
{
    return lp->column_of[lp->graph->edges[link.edge].entry];
}

static neighbourhood look_around(const cut_program *lp, int32_t vertex)
{
    const free_graph *graph = lp->graph;
    neighbourhood around = {0};
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        graph_arc link = graph->arcs[arc];
        double coefficient = lp->products.coefficients[link.to];
        if (coefficient != 0 && column_on(lp, link) >= 0) {
            bool agree = (coefficient > 0) == (graph->edges[link.edge].weight > 0);
            around.positive += greater(coefficient, 0);
            around.negative += lesser(coefficient, 0);
            around.holds_down |= agree;
            around.holds_up |= !agree;
        }
    }
    return around;
}

/* Writes a y <= room x, or its complement, unless the block is full. */
static void list_row(cut_program *lp, int32_t side, int32_t vertex, bool complement, double room)
{
    const free_graph *graph = lp->graph;
    product_rows *products = &lp->products;
    row_block *block = &products->block;
    int32_t start = products->count > 0 ? block->rows[products->count - 1].end : 0;
    if (2 * graph_degree(graph, vertex) >= products->entry_room - start) {
        return;
    }
    program_row row = {.start = start, .end = start, .limit = complement ? room : 0};
    write_entry(block, &row, vertex, complement ? room : -room);
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        graph_arc link = graph->arcs[arc];
        double coefficient = products->coefficients[link.to];
        if (coefficient != 0 && column_on(lp, link) >= 0) {
            write_entry(block, &row, column_on(lp, link), complement ? -coefficient : coefficient);
            if (complement) {
                write_entry(block, &row, link.to, coefficient);
            }
        }
    }
    int32_t sides = lp->constraints.count - SIZE_ROWS;
    int32_t key = 2 * (graph->view->elements[vertex] * sides + side - SIZE_ROWS) + complement;
    products->keys[products->count] = key;
    block->multipliers[products->count] = products->saved[key];
    block->rows[products->count++] = row;
}

/* The neighbours have the limit as their room, less the vertex's own coefficient if it is taken,
   and less the least that all other vertices can add. If they cannot fill it, the row says nothing.
 */
static void multiply(cut_program *lp, int32_t side, int32_t vertex, double negative)
{
    const program_row *source = &lp->constraints.rows[side];
    neighbourhood around = look_around(lp, vertex);
    double own = lp->products.coefficients[vertex];
    double others = negative - around.negative - lesser(own, 0);
    double room = source->limit - others +
                  rounding_error(2 * (source->end - source->start) + 6, source->size);
    if (around.holds_down && around.positive > room - own) {
        list_row(lp, side, vertex, false, room - own);
    }
    if (around.holds_up && around.positive > room) {
        list_row(lp, side, vertex, true, room);
    }
}

/* Writes a constraint's coefficients by vertex, and returns the sum of the negative ones. */
static double scatter(cut_program *lp, int32_t side)
{
    const row_block *block = &lp->constraints;
    double negative = 0;
    memset(lp->products.coefficients, 0, (size_t)lp->graph->vertex_count * sizeof(double));
    for (int32_t entry = block->rows[side].start; entry < block->rows[side].end; entry++) {
        lp->products.coefficients[block->columns[entry]] = block->coefficients[entry];
        negative += lesser(block->coefficients[entry], 0);
    }
    return negative;
}

dc_status products_list(cut_program *lp, search_node *node)
{
    product_rows *products = &lp->products;
    int32_t side = 0;
    int32_t vertex = 0;
    double negative = 0;
    TASK (node, side, vertex, negative) {
        for (int32_t row = 0; row < products->count; row++) {
            products->saved[products->keys[row]] = products->block.multipliers[row];
        }
        products->count = 0;
        for (side = SIZE_ROWS; products->key_count > 0 && side < lp->constraints.count; side++) {
            if (lp->constraints.rows[side].start == lp->constraints.rows[side].end) {
                continue;
            }
            negative = scatter(lp, side);
            for (vertex = 0; vertex < lp->graph->vertex_count; vertex++) {
                multiply(lp, side, vertex, negative);
                YIELD_AFTER(node, 4 + 8 * graph_degree(lp->graph, vertex));
            }
        }
        products->listed = true;
    }
    return DC_OK;
}
