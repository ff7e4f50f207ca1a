/* Only the size of the set ties the parts of a diagram together. Its price is in the arcs already,
   so paths near the cheapest have nearly the right size, and dynamic programming over node and size
   need only follow the paths up to a limit, which rises until one of them fits. */
#include "dual/diagram/paths.h"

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

/* ---- Without the size ---- */

static double by_arc(const diagram_node *from, const diagram_node *children, int32_t side)
{
    return from->child[side] == NO_CHILD ? INFINITY
                                         : from->cost[side] + children[from->child[side]].distance;
}

static void measure_layer(diagram *built, int32_t layer, double through[2])
{
    diagram_node *nodes = diagram_layer(built, layer);
    const diagram_node *children = diagram_layer(built, layer + 1);
    double least[2] = {INFINITY, INFINITY};
    for (int32_t place = 0; place < diagram_width(built, layer); place++) {
        double rest[2] = {by_arc(&nodes[place], children, DC_OUT),
                          by_arc(&nodes[place], children, DC_IN)};
        least[DC_OUT] = lesser(least[DC_OUT], nodes[place].distance + rest[DC_OUT]);
        least[DC_IN] = lesser(least[DC_IN], nodes[place].distance + rest[DC_IN]);
        nodes[place].distance = lesser(rest[DC_OUT], rest[DC_IN]);
    }
    memcpy(through, least, sizeof least);
}

dc_status paths_measure(diagram_paths *paths, diagram *built, arena *memory, search_node *node)
{
    TRY(ARENA_RESERVE(memory, paths->through, paths->capacities[0], built->depth + 1));
    int32_t layer = 0;
    TASK (node, layer) {
        paths->least = INFINITY;
        if (diagram_width(built, built->depth) > 0) {
            paths->least = diagram_layer(built, built->depth)->distance;
            diagram_layer(built, built->depth)->distance = 0;
        }
        for (layer = built->depth - 1; layer >= 0; layer--) {
            measure_layer(built, layer, paths->through[built->sequence[layer]]);
            YIELD_AFTER(node, 16 + 12 * (int64_t)diagram_width(built, layer));
        }
    }
    return DC_OK;
}

static double size_slack(const size_rule *rule, int32_t size)
{
    if (size < rule->fewest || size > rule->most) {
        return INFINITY;
    }
    return rule->price * ((rule->price > 0 ? rule->most : rule->fewest) - size);
}

/* Returns the size of a cheapest path. */
static int32_t trace_cheapest(const diagram *built, uint8_t *sides)
{
    int32_t size = 0;
    for (int32_t layer = 0, place = 0; layer < built->depth; layer++) {
        const diagram_node *from = diagram_layer(built, layer) + place;
        const diagram_node *children = diagram_layer(built, layer + 1);
        int32_t side = by_arc(from, children, DC_IN) < by_arc(from, children, DC_OUT);
        sides[built->sequence[layer]] = (uint8_t)side;
        size += side;
        place = from->child[side];
    }
    return size;
}

/* ---- With the size ---- */

static dc_status begin_table(size_table *table, const diagram *built, const size_rule *rule,
                             double least, arena *memory)
{
    TRY(ARENA_RESERVE(memory, table->starts, table->capacities[0], built->depth + 2));
    TRY(ARENA_RESERVE(memory, table->ranges, table->capacities[1], 1));
    TRY(ARENA_RESERVE(memory, table->cells, table->capacities[2], 1));
    double total = 0;
    for (int32_t variable = 0; variable < built->depth; variable++) {
        total += rule->expected[variable];
    }
    double aim = rule->price > 0   ? rule->most
                 : rule->price < 0 ? rule->fewest
                                   : lesser(greater(total, rule->fewest), rule->most);
    table->drift = (aim - total) / greater(built->depth, 1);
    table->expected = 0;
    table->escape = INFINITY;
    table->ranges[0] = (size_range){0};
    table->cells[0] = least - built->nodes[0].distance;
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
    double rest = by_arc(&step->nodes[range.place], step->children, side);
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
    for (int32_t size = from.low; size <= from.high; size++) {
        cells[origin + size] =
            lesser(cells[origin + size], cells[from.origin + size] + parent->cost[side]);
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

static dc_status extend_table(size_table *table, const diagram *built, const size_rule *rule,
                              int32_t layer, arena *memory)
{
    int32_t width = diagram_width(built, layer + 1);
    TRY(ARENA_RESERVE(memory, table->ranges, table->capacities[1],
                      table->starts[layer + 1] + width));
    TRY(ARENA_RESERVE(memory, table->range_of, table->capacities[3], width));
    double expected = table->expected + rule->expected[built->sequence[layer]] + table->drift;
    size_step step = {.table = table,
                      .nodes = diagram_layer(built, layer),
                      .children = diagram_layer(built, layer + 1),
                      .next = table->ranges + table->starts[layer + 1],
                      .low = (int32_t)floor(expected) - rule->window,
                      .high = (int32_t)ceil(expected) + rule->window};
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
                if (from->child[side] == place && before >= range->low && before <= range->high &&
                    table->cells[range->origin + before] + from->cost[side] < least) {
                    least = table->cells[range->origin + before] + from->cost[side];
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
static double read_table(diagram_paths *paths, const diagram *built, const size_rule *rule,
                         double best)
{
    const size_table *table = paths->table;
    double least = INFINITY;
    int32_t best_size = 0;
    if (table->starts[built->depth + 1] > table->starts[built->depth]) {
        const size_range *last = &table->ranges[table->starts[built->depth]];
        for (int32_t size = last->low; size <= last->high; size++) {
            double cost = table->cells[last->origin + size] + size_slack(rule, size);
            best_size = cost < least ? size : best_size;
            least = lesser(least, cost);
        }
    }
    if (least < best) {
        paths->found = true;
        trace_back(table, built, best_size, paths->sides);
    }
    paths->bound = greater(paths->bound, lesser(least, table->escape));
    return lesser(least, best);
}

static dc_status reserve_paths(diagram_paths *paths, const diagram *built, arena *memory)
{
    if (paths->table == NULL) {
        paths->table = ARENA_NEW(memory, size_table, 1);
        TRY(arena_check(memory));
    }
    return ARENA_RESERVE(memory, paths->sides, paths->capacities[1], built->depth + 1);
}

dc_status paths_find(diagram_paths *paths, const diagram *built, const size_rule *rule,
                     double budget, arena *memory, search_node *node)
{
    TRY(reserve_paths(paths, built, memory));
    size_table *table = paths->table;
    double share = tuning.diagram_first_size_share;
    double best = INFINITY;
    int32_t layer = 0;
    int64_t cells_before = 0;
    TASK (node, share, best, layer) {
        paths->bound = paths->least;
        paths->found = false;
        if (paths->least > budget) {
            return DC_OK;
        }
        best = paths->least + size_slack(rule, trace_cheapest(built, paths->sides));
        paths->found = best < INFINITY;
        table->limit = best > paths->least ? -INFINITY : best;
        for (; table->limit < lesser(best, budget); share *= 4) {
            table->limit = share < 1 ? paths->least + share * (budget - paths->least) : budget;
            AWAIT(begin_table(table, built, rule, paths->least, memory));
            for (layer = 0; layer < built->depth; layer++) {
                if (table->cell_count > rule->most_cells) {
                    return DC_OK;
                }
                cells_before = table->cell_count;
                AWAIT(extend_table(table, built, rule, layer, memory));
                YIELD_AFTER(node, 64 + 32 * (table->cell_count - cells_before));
            }
            best = read_table(paths, built, rule, best);
        }
    }
    return DC_OK;
}
