/* Only the size of the set ties the parts of a diagram together. Its price is in the arcs already,
   so paths near the cheapest have nearly the right size, and dynamic programming over node and size
   need only follow the paths up to a limit, which rises until one of them fits. */
#include "dual/diagram/sizes.h"

#include "core/tuning.h"
#include "numeric/reals.h"

/* The cheapest paths to a node, for each size from `low` to `high`. */
typedef struct size_range {
    int32_t place; /* of the node in its layer */
    int32_t low;
    int32_t high;
    int64_t origin; /* the cost of size s is in the cell origin + s */
} size_range;

typedef struct size_table {
    const diagram_paths *paths;
    int32_t window;
    size_range *ranges;
    int64_t *starts; /* of each layer's ranges, and the end of the last */
    double *cells;
    int64_t cell_count;
    int32_t *range_of; /* by place in the next layer: an index there, which may be stale */

    double limit;
    double expected; /* the size so far */
    double drift;    /* a layer's part of what the shares lack of an allowed size */
    double escape;   /* the least cost of a path that left the window */
    size_t capacities[4];
} size_table;

static double size_slack(size_rule rule, int32_t size)
{
    return size < rule.fewest || size > rule.most ? INFINITY
                                                  : rule.price * (size_limit(rule) - size);
}

static dc_status begin_table(size_table *table, const diagram *built, arena *memory)
{
    size_rule rule = table->paths->rule;
    TRY(ARENA_RESERVE(memory, table->starts, table->capacities[0], built->depth + 2));
    TRY(ARENA_RESERVE(memory, table->ranges, table->capacities[1], 1));
    TRY(ARENA_RESERVE(memory, table->cells, table->capacities[2], 1));
    double total = 0;
    for (int32_t variable = 0; variable < built->depth; variable++) {
        total += table->paths->shares[variable];
    }
    double aim =
        rule.price != 0 ? size_limit(rule) : lesser(greater(total, rule.fewest), rule.most);
    table->drift = (aim - total) / greater(built->depth, 1);
    table->expected = 0;
    table->escape = INFINITY;
    table->ranges[0] = (size_range){0};
    table->cells[0] = table->paths->start;
    table->cell_count = 1;
    table->starts[0] = 0;
    table->starts[1] = 1;
    return DC_OK;
}

/* The step from one layer to the next. */
typedef struct size_step {
    size_table *table;
    const diagram_node *nodes;
    const diagram_node *children;
    size_range *next; /* the next layer's ranges */
    int32_t count;
    int32_t low; /* the window there */
    int32_t high;
} size_step;

/* The sizes of a range that may take an arc, counted before it. */
static size_range sizes_for_arc(const size_step *step, size_range range, int32_t side)
{
    size_table *table = step->table;
    double rest = path_by_arc(table->paths, &step->nodes[range.place], step->children, side);
    const double *cells = table->cells;
    for (; range.low <= range.high; range.low++) {
        double cost = cells[range.origin + range.low] + rest;
        if (cost <= table->limit && range.low + side >= step->low) {
            break;
        }
        table->escape = lesser(table->escape, cost);
    }
    for (; range.high >= range.low; range.high--) {
        double cost = cells[range.origin + range.high] + rest;
        if (cost <= table->limit && range.high + side <= step->high) {
            break;
        }
        table->escape = lesser(table->escape, cost);
    }
    return range;
}

static void widen_child(size_step *step, size_range from, int32_t side)
{
    int32_t place = step->nodes[from.place].child[side];
    int32_t *index = &step->table->range_of[place];
    if (*index >= step->count || step->next[*index].place != place) {
        *index = step->count++;
        step->next[*index] = (size_range){place, INT32_MAX, INT32_MIN, 0};
    }
    size_range *range = &step->next[*index];
    range->low = from.low + side < range->low ? from.low + side : range->low;
    range->high = from.high + side > range->high ? from.high + side : range->high;
}

static void reach_child(const size_step *step, size_range from, int32_t side)
{
    const diagram_node *parent = &step->nodes[from.place];
    int64_t origin = step->next[step->table->range_of[parent->child[side]]].origin + side;
    double *cells = step->table->cells;
    double cost = parent->cost[side] + side * step->table->paths->toll;
    for (int32_t size = from.low; size <= from.high; size++) {
        cells[origin + size] = lesser(cells[origin + size], cells[from.origin + size] + cost);
    }
}

static void follow_arcs(size_step *step, int32_t layer, bool has_cells)
{
    const size_table *table = step->table;
    for (int64_t i = table->starts[layer]; i < table->starts[layer + 1]; i++) {
        for (int32_t side = DC_OUT; side <= DC_IN; side++) {
            size_range from = sizes_for_arc(step, table->ranges[i], side);
            if (from.low <= from.high && has_cells) {
                reach_child(step, from, side);
            } else if (from.low <= from.high) {
                widen_child(step, from, side);
            }
        }
    }
}

static dc_status extend_table(size_table *table, const diagram *built, int32_t layer, arena *memory)
{
    int32_t width = diagram_width(built, layer + 1);
    TRY(ARENA_RESERVE(memory, table->ranges, table->capacities[1],
                      table->starts[layer + 1] + width));
    TRY(ARENA_RESERVE(memory, table->range_of, table->capacities[3], width));
    double expected = table->expected + table->paths->shares[built->sequence[layer]] + table->drift;
    size_step step = {.table = table,
                      .nodes = diagram_layer(built, layer),
                      .children = diagram_layer(built, layer + 1),
                      .next = table->ranges + table->starts[layer + 1],
                      .low = (int32_t)floor(expected) - table->window,
                      .high = (int32_t)ceil(expected) + table->window};
    follow_arcs(&step, layer, false);
    int64_t cell_count = table->cell_count;
    for (int32_t i = 0; i < step.count; i++) {
        step.next[i].origin = cell_count - step.next[i].low;
        cell_count += step.next[i].high - step.next[i].low + 1;
    }
    TRY(ARENA_RESERVE(memory, table->cells, table->capacities[2], cell_count));
    for (; table->cell_count < cell_count; table->cell_count++) {
        table->cells[table->cell_count] = INFINITY;
    }
    follow_arcs(&step, layer, true);
    table->expected = expected;
    table->starts[layer + 2] = table->starts[layer + 1] + step.count;
    return DC_OK;
}

static void trace_back(const size_table *table, const diagram *built, int32_t size, uint8_t *sides)
{
    for (int32_t layer = built->depth - 1, place = 0; layer >= 0; layer--) {
        double least = INFINITY;
        int32_t best_place = 0;
        int32_t best_side = DC_OUT;
        for (int64_t i = table->starts[layer]; i < table->starts[layer + 1]; i++) {
            const size_range *range = &table->ranges[i];
            const diagram_node *from = diagram_layer(built, layer) + range->place;
            for (int32_t side = DC_OUT; side <= DC_IN; side++) {
                int32_t before = size - side;
                double cost = from->cost[side] + side * table->paths->toll;
                if (from->child[side] == place && before >= range->low && before <= range->high &&
                    table->cells[range->origin + before] + cost < least) {
                    least = table->cells[range->origin + before] + cost;
                    best_place = range->place;
                    best_side = side;
                }
            }
        }
        sides[built->sequence[layer]] = (uint8_t)best_side;
        size -= best_side;
        place = best_place;
    }
}

/* Reads a full table. Returns the cost of the best path so far. */
static double read_table(sized_path *path, const diagram *built, double best)
{
    const size_table *table = path->table;
    double least = INFINITY;
    int32_t best_size = 0;
    if (table->starts[built->depth + 1] > table->starts[built->depth]) {
        const size_range *last = &table->ranges[table->starts[built->depth]];
        for (int32_t size = last->low; size <= last->high; size++) {
            double cost = table->cells[last->origin + size] + size_slack(table->paths->rule, size);
            best_size = cost < least ? size : best_size;
            least = lesser(least, cost);
        }
    }
    if (least < best) {
        path->found = true;
        trace_back(table, built, best_size, path->sides);
    }
    path->bound = greater(path->bound, lesser(least, table->escape));
    return lesser(least, best);
}

static dc_status reserve_path(sized_path *path, const diagram *built, arena *memory)
{
    if (path->table == NULL) {
        path->table = ARENA_NEW(memory, size_table, 1);
        TRY(arena_check(memory));
    }
    return ARENA_RESERVE(memory, path->sides, path->capacity, built->depth + 1);
}

dc_status find_sized_path(sized_path *path, const diagram *built, const diagram_paths *paths,
                          double budget, arena *memory, search_node *node)
{
    TRY(reserve_path(path, built, memory));
    size_table *table = path->table;
    table->paths = paths;
    table->window = path->window;
    double share = tuning.diagram_first_size_share;
    double best = INFINITY;
    int32_t layer = 0;
    int64_t cells_before = 0;
    TASK (node, share, best, layer) {
        path->bound = paths->least;
        path->found = false;
        table->limit = paths->least > budget ? INFINITY : -INFINITY;
        while (table->limit < lesser(best, budget)) {
            table->limit = share < 1 ? paths->least + share * (budget - paths->least) : budget;
            table->limit += paths->error;
            share *= 4;
            AWAIT(begin_table(table, built, memory));
            for (layer = 0; layer < built->depth; layer++) {
                if (table->cell_count > path->most_cells) {
                    return DC_OK;
                }
                cells_before = table->cell_count;
                AWAIT(extend_table(table, built, layer, memory));
                YIELD_AFTER(node, 64 + 32 * (table->cell_count - cells_before));
            }
            best = read_table(path, built, best);
        }
    }
    return DC_OK;
}
