/* At the program's prices, a set scores at most the program's bound less a loss: |reduced gain| for
   each element that is not on its better side, and the row's price times its slack. A table holds
   the least loss for each activity of the row. As in Pisinger (1997), elements enter it by rising
   loss, so it starts narrow and ends once a single flip loses more than the best entry that meets
   the row.

   For a linear function under one constraint, this solves the problem. */
#include "generic/cut/knapsack_table.h"

#include "core/heap.h"

/* Activities stay exact, and fit their type, with coefficients up to this. */
static const double LARGEST_WEIGHT = 0x1p24;

typedef struct table_line {
    int32_t element;
    int64_t shift;  /* what its flip adds to the activity */
    int64_t origin; /* its choice for an activity is at flipped[origin + activity] */
} table_line;

typedef struct knapsack_table {
    arena memory;
    const lp_row *row;
    int64_t base; /* the activity with each element on its better side; the table's are beyond it */
    heap waiting; /* keys are minus the losses, and stamps the shifts */
    table_line *lines;
    int32_t line_count;
    bool *flipped;
    int64_t cell_count;
    double *losses[2]; /* from the activity `first` on, and scratch */
    size_t capacities[3];
    int64_t first;
    int64_t width;

    double least_loss;
    int32_t best_lines; /* those that had entered when it was found; -1 if it was not */
    int64_t best_activity;
    bool *chosen; /* by element */
} knapsack_table;

static dc_status open_table(void *workspace, search_node *node)
{
    knapsack_table *table = workspace;
    table->waiting.entries = ARENA_NEW(&table->memory, heap_entry, node->oracle->n);
    table->lines = ARENA_NEW(&table->memory, table_line, node->oracle->n);
    table->chosen = ARENA_NEW(&table->memory, bool, node->oracle->n);
    return ARENA_RESERVE(&table->memory, table->losses[0], table->capacities[0], 1);
}

/* The knapsack row whose price matters most, or null. */
static const lp_row *choose_row(const cut_program *program)
{
    const lp *relaxed = program->relaxed;
    const lp_row *best = NULL;
    for (const lp_row *row = relaxed->rows; row < relaxed->rows + relaxed->row_count; row++) {
        bool suits = row->tag >= 0 && row->tag < program->given_rows && !row->slack;
        bool uneven = false;
        for (int32_t entry = row->start; suits && entry < row->end; entry++) {
            double weight = fabs(relaxed->entry_values[entry]);
            suits = relaxed->entry_columns[entry] < program->model.n && is_whole(weight) &&
                    weight <= LARGEST_WEIGHT;
            uneven |= weight != fabs(relaxed->entry_values[row->start]);
        }
        if (suits && uneven &&
            (best == NULL || fabs(row->price) * row->scale > fabs(best->price) * best->scale)) {
            best = row;
        }
    }
    return best;
}

static void note_best_entry(knapsack_table *table)
{
    const lp_row *row = table->row;
    double side = row->price > 0 ? row->upper : row->lower;
    for (int64_t place = 0; place < table->width; place++) {
        double activity = (double)(table->base + table->first + place);
        double loss =
            table->losses[0][place] + (isfinite(side) ? row->price * (side - activity) : 0);
        if (loss < table->least_loss && activity >= row->lower && activity <= row->upper) {
            table->least_loss = loss;
            table->best_lines = table->line_count;
            table->best_activity = table->first + place;
        }
    }
}

static void start_table(knapsack_table *table, const cut_program *program, double cutoff)
{
    const lp *relaxed = program->relaxed;
    for (int32_t element = 0; element < program->model.n; element++) {
        table->chosen[element] = program->point[element] > 0.5;
    }
    table->base = table->first = table->cell_count = 0;
    table->waiting.count = table->line_count = 0;
    for (int32_t entry = table->row->start; entry < table->row->end; entry++) {
        int32_t element = relaxed->entry_columns[entry];
        int32_t weight = (int32_t)relaxed->entry_values[entry];
        const lp_column *column = &relaxed->columns[element];
        bool taken = (column->reduced > 0 ? column->upper : column->lower) > 0;
        table->chosen[element] = taken;
        table->base += taken ? weight : 0;
        if (column->lower < column->upper) {
            table->waiting.entries[table->waiting.count++] =
                (heap_entry){-fabs(column->reduced), element, taken ? -weight : weight};
        }
    }
    heap_build(&table->waiting);
    table->width = 1;
    table->losses[0][0] = 0;
    table->least_loss = 1.001 * (relaxed->bound - cutoff);
    table->best_lines = -1;
    note_best_entry(table);
}

/* What any set loses that flips an element outside the table. */
static double next_loss(const knapsack_table *table)
{
    return table->waiting.count > 0 ? -table->waiting.entries[0].key : INFINITY;
}

static int64_t next_width(const knapsack_table *table)
{
    int64_t shift = table->waiting.entries[0].stamp;
    return table->width + (shift > 0 ? shift : -shift);
}

static dc_status enter_element(knapsack_table *table)
{
    arena *memory = &table->memory;
    int64_t width = next_width(table);
    TRY(ARENA_RESERVE(memory, table->losses[0], table->capacities[0], width));
    TRY(ARENA_RESERVE(memory, table->losses[1], table->capacities[1], width));
    TRY(ARENA_RESERVE(memory, table->flipped, table->capacities[2], table->cell_count + width));
    heap_entry next = heap_pop(&table->waiting);
    int64_t lead = next.stamp < 0 ? -(int64_t)next.stamp : 0;
    double *losses = table->losses[1];
    bool *flipped = table->flipped + table->cell_count;
    for (int64_t place = 0; place < width; place++) {
        losses[place] = INFINITY;
        flipped[place] = false;
    }
    memcpy(losses + lead, table->losses[0], (size_t)table->width * sizeof *losses);
    for (int64_t place = 0; place < table->width; place++) {
        int64_t target = place + lead + next.stamp;
        double loss = table->losses[0][place] - next.key;
        flipped[target] = loss < losses[target];
        losses[target] = lesser(loss, losses[target]);
    }
    table->first -= lead;
    table->lines[table->line_count++] =
        (table_line){next.element, next.stamp, table->cell_count - table->first};
    table->cell_count += width;
    int64_t start = 0;
    while (start + 1 < width && losses[start] >= table->least_loss) {
        start++;
    }
    while (start + 1 < width && losses[width - 1] >= table->least_loss) {
        width--;
    }
    table->first += start;
    table->width = width - start;
    memcpy(table->losses[0], losses + start, (size_t)table->width * sizeof *losses);
    note_best_entry(table);
    return DC_OK;
}

static int32_t trace_best_set(knapsack_table *table, cut_program *program)
{
    int64_t activity = table->best_activity;
    for (int32_t index = table->best_lines - 1; index >= 0; index--) {
        const table_line *line = &table->lines[index];
        if (table->flipped[line->origin + activity]) {
            table->chosen[line->element] = !table->chosen[line->element];
            activity -= line->shift;
        }
    }
    int32_t count = 0;
    for (int32_t element = 0; element < program->model.n; element++) {
        program->items[count] = element;
        count += table->chosen[element];
    }
    return count;
}

dc_status bound_by_knapsack_table(cut_program *program, search_node *node, int64_t cells,
                                  double *bound)
{
    static const workspace_type type = {sizeof(knapsack_table), open_table, NULL};
    knapsack_table *table = NULL;
    TRY(node_workspace(node, &type, &table));
    int32_t count = 0;
    TASK (node, count) {
        table->row = choose_row(program);
        if (table->row == NULL || !isfinite(program->relaxed->bound)) {
            return DC_OK;
        }
        start_table(table, program, node->cutoff);
        /* No line takes more than a sixteenth, which keeps the losses smaller than the choices. */
        while (next_loss(table) < table->least_loss && 16 * next_width(table) <= cells &&
               table->cell_count + next_width(table) <= cells) {
            AWAIT(enter_element(table));
            YIELD_AFTER(node, 4 * table->width);
        }
        program->work += 8 * table->cell_count;
        if (table->best_lines >= 0) {
            count = trace_best_set(table, program);
            AWAIT(node_offer(node, program->items, count, INFINITY));
        }
    }
    double loss = lesser(table->least_loss, next_loss(table));
    double whole = program->relaxed->bound;
    double margin = rounding_error(table->line_count + 4, loss) + rounding_error(2, fabs(whole));
    *bound = lesser(*bound, loss == INFINITY ? -INFINITY : whole - loss + margin);
    return DC_OK;
}
