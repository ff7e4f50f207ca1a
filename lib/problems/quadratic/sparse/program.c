/* Turns cuts and constraints into rows on the free elements, and takes the primal-dual steps. */
#include "problems/quadratic/sparse/program.h"

#include "problems/quadratic/sparse/products.h"
#include "problems/quadratic/sparse/sparse.h"

/* The multipliers' steps, as a share of a typical weight. More moves the bound sooner, and shakes
 * it. */
static const double BALANCE = 0.3;

static void allocate_block(row_block *block, arena *memory, size_t rows, size_t entries)
{
    block->rows = ARENA_NEW(memory, program_row, rows);
    block->columns = ARENA_NEW(memory, int32_t, entries);
    block->coefficients = ARENA_NEW(memory, double, entries);
}

void program_allocate(cut_program *lp, arena *memory, const quadratic *problem,
                      const cut_pool *pool)
{
    int64_t columns = problem->base.n + problem->pair_count;
    lp->column_of = ARENA_NEW(memory, int32_t, 2 * problem->pair_count);
    lp->variable_of = ARENA_NEW(memory, int32_t, columns);
    lp->highest_gains = ARENA_NEW(memory, double, problem->base.n);
    lp->vertex_gains = ARENA_NEW(memory, double, problem->base.n);
    lp->objective = ARENA_NEW(memory, double, columns);
    lp->values = ARENA_NEW(memory, double, columns);
    lp->extrapolated = ARENA_NEW(memory, double, columns);
    lp->loads = ARENA_NEW(memory, double, columns);
    lp->reduced = ARENA_NEW(memory, double, columns);
    allocate_block(&lp->cuts, memory, (size_t)pool->most_cuts, (size_t)pool->most_terms);
    lp->cuts.multipliers = pool->list.multipliers;
}

dc_status program_reserve(cut_program *lp, arena *memory, const dc_interval *interval)
{
    row_block *block = &lp->constraints;
    size_t rows = 2 * ((size_t)interval->constraints.count + 1);
    size_t entries = 2 * ((size_t)interval->constraints.entry_count + (size_t)interval->n);
    if (lp->constraint_room == entries && (size_t)block->count == rows) {
        return DC_OK;
    }
    arena_release(memory, block->rows);
    arena_release(memory, block->columns);
    arena_release(memory, block->coefficients);
    arena_release(memory, block->multipliers);
    block->count = 0;
    allocate_block(block, memory, rows, entries);
    block->multipliers = ARENA_NEW(memory, double, rows);
    TRY(arena_check(memory));
    lp->constraint_room = entries;
    block->count = (int32_t)rows;
    return DC_OK;
}

static void add_column(cut_program *lp, int32_t variable, double gain, const float *point)
{
    lp->variable_of[lp->column_count] = variable;
    lp->values[lp->column_count] = point[variable];
    lp->objective[lp->column_count++] = gain;
    lp->magnitude += fabs(gain);
}

/* Local optimality may bar an edge's ends from being taken together. Its product is then 0. */
static void add_edge(cut_program *lp, int32_t n, const graph_edge *ends, const float *point)
{
    double highest_gain = lesser(lp->highest_gains[ends->tail], lp->highest_gains[ends->head]);
    bool barred = -ends->weight > highest_gain;
    lp->column_of[ends->entry] = barred ? -1 : lp->column_count;
    if (!barred) {
        add_column(lp, n + ends->entry, ends->weight, point);
    }
}

dc_status program_write_columns(cut_program *lp, search_node *node, const float *point)
{
    const free_graph *graph = lp->graph;
    const int32_t *elements = graph->view->elements;
    int32_t i = 0;
    TASK (node, i) {
        lp->column_count = 0;
        lp->magnitude = 0;
        lp->products.listed = false;
        for (i = 0; i < graph->vertex_count; i++) {
            /* At least 0, so that no positive pair, which is counted in it, is barred. */
            lp->highest_gains[i] = greater(highest_gain_of(node, graph->view, elements[i]), 0);
            add_column(lp, elements[i], graph_gain(graph, i), point);
            YIELD_AFTER(node, quadratic_line_cost(node, elements[i]));
        }
        for (i = 0; i < graph->edge_count; i++) {
            add_edge(lp, node->oracle->n, &graph->edges[i], point);
            YIELD_AFTER(node, EDGE_COST);
        }
    }
    return DC_OK;
}

/* Appends a row whose entries are written. Its step size is that of the diagonal preconditioner,
   for the row scaled so that the largest coefficient is 1. */
static void append_row(cut_program *lp, row_block *block, program_row row, double largest)
{
    double multiplier = block->multipliers[block->count];
    ASSERT(multiplier >= 0);
    double scale = 1 / largest;
    double sum = 0;
    for (int32_t entry = row.start; entry < row.end; entry++) {
        double coefficient = block->coefficients[entry];
        sum += fabs(coefficient);
        lp->loads[block->columns[entry]] += fabs(coefficient) * scale;
        lp->reduced[block->columns[entry]] -= multiplier * coefficient;
    }
    row.size = sum + fabs(row.limit);
    row.step_size = lp->balance * scale / greater(sum, largest);
    lp->weighted_limits += multiplier * row.limit;
    lp->weighted_sizes += multiplier * row.size;
    block->rows[block->count++] = row;
    block->entry_count = row.end;
}

/* One side of a constraint. One that cannot bind keeps its place, as an empty row. */
static void append_constraint(cut_program *lp, program_row row)
{
    row_block *block = &lp->constraints;
    double largest = 1e-100;
    double most = 0;
    for (int32_t entry = row.start; entry < row.end; entry++) {
        largest = greater(largest, fabs(block->coefficients[entry]));
        most += greater(block->coefficients[entry], 0);
    }
    if (most <= row.limit) {
        row = (program_row){.start = row.start, .end = row.start};
        block->multipliers[block->count] = 0;
    }
    append_row(lp, block, row, largest);
}

static void add_side(cut_program *lp, const dc_interval *interval, const linear_constraint *rule,
                     double sign)
{
    row_block *block = &lp->constraints;
    double limit = sign > 0 ? rule->upper : -rule->lower;
    program_row row = {.start = block->entry_count, .end = block->entry_count, .limit = limit};
    double magnitude = fabs(limit);
    for (int32_t i = rule->start; i < rule->end; i++) {
        const constraint_entry *entry = &interval->constraints.entries[i];
        int32_t vertex = lp->graph->view->place_of[entry->element];
        magnitude += fabs(entry->coefficient);
        if (vertex >= 0) {
            write_entry(block, &row, vertex, sign * entry->coefficient);
        } else if (interval_membership(interval, entry->element) == DC_IN) {
            row.limit -= sign * entry->coefficient;
        }
    }
    row.limit += rounding_error(2 * (rule->end - rule->start), magnitude);
    append_constraint(lp, row);
}

static void add_size(cut_program *lp, double sign, int32_t size)
{
    row_block *block = &lp->constraints;
    program_row row = {
        .start = block->entry_count, .end = block->entry_count, .limit = sign * size};
    for (int32_t vertex = 0; vertex < lp->graph->vertex_count; vertex++) {
        write_entry(block, &row, vertex, sign);
    }
    append_constraint(lp, row);
}

static void write_constraints(cut_program *lp, const dc_interval *interval)
{
    lp->balance = greater(BALANCE * lp->magnitude / (lp->column_count + 1), 1e-200);
    lp->weighted_limits = lp->weighted_sizes = 0;
    lp->constraints.count = lp->constraints.entry_count = 0;
    add_size(lp, 1, interval_most_to_add(interval));
    add_size(lp, -1, interval_fewest_to_add(interval));
    for (int32_t i = 0; i < interval->constraints.count; i++) {
        add_side(lp, interval, &interval->constraints.items[i], 1);
        add_side(lp, interval, &interval->constraints.items[i], -1);
    }
}

static void append_product(cut_program *lp)
{
    row_block *block = &lp->products.block;
    program_row row = block->rows[block->count];
    double largest = 1e-100;
    for (int32_t entry = row.start + 1; entry < row.end; entry++) {
        largest = greater(largest, fabs(block->coefficients[entry]));
    }
    append_row(lp, block, row, largest);
}

enum {
    TERM_IS_ZERO = -1,
    TERM_IS_ONE = -2
};

/* The column that a term comes to in this node, if it is no constant. */
static int32_t resolve_term(const cut_program *lp, const search_node *node, cut_term term)
{
    const int32_t *place_of = lp->graph->view->place_of;
    int32_t other = term.entry < 0 ? term.element : quadratic_of(node)->pairs.indices[term.entry];
    int32_t first = place_of[term.element];
    int32_t second = place_of[other];
    if (first >= 0 && second >= 0) {
        return term.entry < 0 ? first : lp->column_of[term.entry];
    }
    if (interval_membership(node->interval, term.element) == DC_OUT ||
        interval_membership(node->interval, other) == DC_OUT) {
        return TERM_IS_ZERO;
    }
    if (first >= 0 || second >= 0) {
        return first >= 0 ? first : second;
    }
    return TERM_IS_ONE;
}

/* Adds the row of a cut, and returns true, unless no values can violate it. */
static bool add_cut(cut_program *lp, const search_node *node, const cut *source,
                    const cut_term *terms)
{
    row_block *block = &lp->cuts;
    program_row row = {
        .start = block->entry_count, .end = block->entry_count, .limit = source->limit};
    int32_t most = 0;
    for (int32_t i = 0; i < source->term_count; i++) {
        int32_t column = resolve_term(lp, node, terms[i]);
        if (column >= 0) {
            write_entry(block, &row, column, terms[i].sign);
            most += terms[i].sign > 0;
        } else if (column == TERM_IS_ONE) {
            row.limit -= terms[i].sign;
        }
    }
    if (most <= row.limit) {
        return false;
    }
    append_row(lp, block, row, 1);
    return true;
}

/* Moves a cut from further on in the list to its end, with a row, unless the cut is of no use. */
static void keep_cut(cut_program *lp, const search_node *node, cut_pool *pool, int32_t index,
                     const cut_term *terms)
{
    cut_list *list = &pool->list;
    cut kept = list->cuts[index];
    ASSERT(list->count == lp->cuts.count); /* they share the multipliers */
    list->multipliers[list->count] = list->multipliers[index];
    kept.idle_rounds = list->multipliers[index] > 0 ? 0 : kept.idle_rounds + 1;
    if (kept.idle_rounds <= tuning.quadratic_cycles_idle_rounds &&
        add_cut(lp, node, &kept, terms)) {
        memmove(list->terms + list->term_count, terms, (size_t)kept.term_count * sizeof *terms);
        list->term_count += kept.term_count;
        list->cuts[list->count++] = kept;
        cuts_note(pool, kept.hash);
    }
}

/* Loops over columns and rows are too tight to yield in, so they go by blocks. */
static int32_t block_end(int32_t first, int32_t count)
{
    return count - first > tuning.quadratic_program_block ? first + tuning.quadratic_program_block
                                                          : count;
}

dc_status program_write_rows(cut_program *lp, search_node *node, cut_pool *pool)
{
    cut_list *list = &pool->list;
    row_block *products = &lp->products.block;
    int32_t old_count = list->count;
    const cut_term *terms = list->terms;
    int32_t i = 0;
    TASK (node, old_count, terms, i) {
        for (i = 0; i < lp->column_count; i = block_end(i, lp->column_count)) {
            YIELD(node);
            size_t bytes = (size_t)(block_end(i, lp->column_count) - i) * sizeof(double);
            memcpy(lp->reduced + i, lp->objective + i, bytes);
            memset(lp->loads + i, 0, bytes);
        }
        write_constraints(lp, node->interval);
        if (!lp->products.listed) {
            AWAIT(products_list(lp, node));
        }
        products->count = products->entry_count = 0;
        while (products->count < lp->products.count) {
            append_product(lp);
            YIELD_AFTER(node, 4 * (int64_t)lp->graph->vertex_count);
        }
        /* The list is refilled from its old contents, so it is whole at every yield point. */
        pool->round++;
        list->count = list->term_count = lp->cuts.count = lp->cuts.entry_count = 0;
        for (i = 0; i < old_count; i++) {
            YIELD_AFTER(node, 16 * (int64_t)list->cuts[i].term_count);
            int32_t term_count = list->cuts[i].term_count;
            keep_cut(lp, node, pool, i, terms);
            terms += term_count;
        }
    }
    return DC_OK;
}

/* ---- The primal-dual steps ---- */

/* x += step size * r, within [0, 1]. Then r goes back to c, for the rows to be added in again. */
static void step_columns(cut_program *lp, int32_t first, int32_t end)
{
    double bound = lp->bound;
    for (int32_t column = first; column < end; column++) {
        double reduced = lp->reduced[column];
        double stepped =
            lp->values[column] + reduced / (lp->balance * greater(lp->loads[column], 1));
        stepped = lesser(greater(stepped, 0), 1);
        lp->extrapolated[column] = 2 * stepped - lp->values[column];
        lp->values[column] = stepped;
        bound += greater(reduced, 0);
    }
    lp->bound = bound;
    int32_t last = end < lp->graph->vertex_count ? end : lp->graph->vertex_count;
    if (first < last) {
        memcpy(lp->vertex_gains + first, lp->reduced + first,
               (size_t)(last - first) * sizeof(double));
    }
    memcpy(lp->reduced + first, lp->objective + first, (size_t)(end - first) * sizeof(double));
}

dc_status program_move_values(cut_program *lp, search_node *node)
{
    const quadratic_view *view = lp->graph->view;
    int32_t first = 0;
    TASK (node, first) {
        lp->bound = view->constant + lp->weighted_limits;
        for (first = 0; first < lp->column_count; first = block_end(first, lp->column_count)) {
            YIELD(node);
            step_columns(lp, first, block_end(first, lp->column_count));
        }
    }
    /* No figure goes through more roundings than there are rows and columns, but for repeats of a
       column in a row, which the entries cover. The margin also serves a bound less one gain. */
    double roundings = 4.0 + lp->column_count + lp->constraints.count + lp->products.count +
                       lp->cuts.entry_count + lp->cuts.count;
    double magnitude = fabs(view->constant) + lp->magnitude + lp->weighted_sizes;
    lp->bound = lp->bound + view->error + rounding_error(roundings, magnitude);
    lp->weighted_limits = lp->weighted_sizes = 0;
    return DC_OK;
}

/* m += step size * (A x - b) at the extrapolated values, but no lower than 0. */
static void step_rows(cut_program *lp, const row_block *block, int32_t first, int32_t end)
{
    const int32_t *columns = block->columns;
    const double *coefficients = block->coefficients;
    const double *extrapolated = lp->extrapolated;
    double *reduced = lp->reduced;
    double limits = lp->weighted_limits;
    double sizes = lp->weighted_sizes;
    for (int32_t i = first; i < end; i++) {
        program_row row = block->rows[i];
        double excess = -row.limit;
        for (int32_t entry = row.start; entry < row.end; entry++) {
            excess += coefficients[entry] * extrapolated[columns[entry]];
        }
        double multiplier = greater(block->multipliers[i] + row.step_size * excess, 0);
        block->multipliers[i] = multiplier;
        if (multiplier > 0) {
            limits += multiplier * row.limit;
            sizes += multiplier * row.size;
            for (int32_t entry = row.start; entry < row.end; entry++) {
                reduced[columns[entry]] -= multiplier * coefficients[entry];
            }
        }
    }
    lp->weighted_limits = limits;
    lp->weighted_sizes = sizes;
}

dc_status program_move_multipliers(cut_program *lp, search_node *node, const row_block *block)
{
    int32_t first = 0;
    TASK (node, first) {
        for (first = 0; first < block->count; first = block_end(first, block->count)) {
            YIELD(node);
            step_rows(lp, block, first, block_end(first, block->count));
        }
    }
    return DC_OK;
}
