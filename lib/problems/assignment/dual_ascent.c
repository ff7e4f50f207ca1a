/* Dual ascent on the relaxation of Frieze and Yadegar (1983), after Hahn and Grant (1998).

   A sweep visits each facility. It draws all that it can from the pairs around it into its linear
   costs, and hands part of each location's excess back for the other facilities to draw on. Then an
   assignment moves linear cost into the bound. There is one frame for each number of open
   facilities, so a child goes on from where its nearest ancestor stopped. */
#include "numeric/assignment.h"
#include "numeric/reals.h"
#include "problems/assignment/kernels.h"
#include "problems/assignment/partial.h"

typedef struct reformulation {
    bool filled;
    partial_assignment partial;
    double base;
    double resolution; /* a power of 2 */
    int64_t gained;
    double linear[ASCENT_MOST * ASCENT_MOST];      /* by cell; whole, or INFINITY if barred */
    double cell_bounds[ASCENT_MOST * ASCENT_MOST]; /* on its permutations with that cell */
    int32_t *pairs;
} reformulation;

static inline int32_t padded(int32_t size)
{
    return (size + TILE - 1) / TILE * TILE;
}

/* The table of two rows. Between sweeps it has a line for each location of the earlier. */
static inline int32_t *pair_table(const reformulation *costs, int32_t earlier, int32_t later)
{
    int32_t size = costs->partial.size;
    return costs->pairs + (ptrdiff_t)(later * (later - 1) / 2 + earlier) * size * padded(size);
}

static inline double bound_with(const reformulation *costs, double extra)
{
    return costs->base + costs->resolution * ((double)costs->gained + extra);
}

enum {
    /* The gap takes up at most so many grains, which leaves the cap well above it. */
    GAP_GRAINS = COST_CAP / 4
};

static dc_status create_reformulation(arena *memory, int32_t size, reformulation **out)
{
    int32_t stride = padded(size);
    reformulation *costs = ARENA_NEW(memory, reformulation, 1);
    int32_t *pairs = ARENA_NEW(memory, int32_t, (size * (size - 1) / 2 * size + stride) * stride);
    dc_status status = arena_check(memory);
    if (status != DC_OK) {
        arena_release(memory, costs);
        arena_release(memory, pairs);
        return status;
    }
    costs->pairs = pairs;
    *out = costs;
    return DC_OK;
}

/* Whether the frame speaks for every permutation of the board. */
static bool covers(const reformulation *costs, const partial_assignment *partial,
                   const dc_interval *interval)
{
    if (costs == NULL || !costs->filled) {
        return false;
    }
    const partial_assignment *outer = &costs->partial;
    for (int32_t i = 0; i < outer->n; i++) {
        if (outer->location_of[i] >= 0 && outer->location_of[i] != partial->location_of[i]) {
            return false;
        }
    }
    for (int32_t row = 0; row < outer->size; row++) {
        for (int32_t column = 0; column < outer->size; column++) {
            if (costs->linear[row * outer->size + column] == INFINITY &&
                interval_membership(interval, partial_element(outer, row, column)) != DC_OUT) {
                return false;
            }
        }
    }
    return true;
}

/* Moves the linear costs' best assignment out of them, and returns it; INFINITY if there is none.
 */
static double reduce_linear(reformulation *costs, assignment *matching)
{
    int32_t size = costs->partial.size;
    if (!assignment_solve(matching, costs->linear, size)) {
        return INFINITY;
    }
    double total = assignment_cost(matching, costs->linear);
    for (int32_t row = 0; row < size; row++) {
        for (int32_t column = 0; column < size; column++) {
            costs->linear[row * size + column] =
                assignment_reduced_cost(matching, costs->linear, row, column);
        }
    }
    return total;
}

/* Takes the least entry off each line of a table, and adds it to `moved` unless that is null. */
static void reduce_lines(double *table, int32_t size, int32_t across, int32_t along, double *moved)
{
    for (int32_t line = 0; line < size; line++) {
        double least = INFINITY;
        for (int32_t place = 0; place < size; place++) {
            least = lesser(least, table[line * across + place * along]);
        }
        for (int32_t place = 0; place < size; place++) {
            table[line * across + place * along] -= least;
        }
        if (moved != NULL) {
            moved[line] += least;
        }
    }
}

/* Two rows' costs, less what depends on one of them alone. That goes to `linear`, if not null. */
static void reduced_table(const partial_assignment *partial, const qap *problem, int32_t earlier,
                          int32_t later, double *table, double *linear)
{
    int32_t size = partial->size;
    const int32_t *facility = partial->open[FACILITIES];
    const int32_t *location = partial->open[LOCATIONS];
    for (int32_t j = 0; j < size; j++) {
        for (int32_t l = 0; l < size; l++) {
            table[j * size + l] = j == l ? INFINITY
                                         : qap_pair(problem, facility[earlier], location[j],
                                                    facility[later], location[l]);
        }
    }
    reduce_lines(table, size, size, 1, linear != NULL ? linear + (ptrdiff_t)earlier * size : NULL);
    reduce_lines(table, size, 1, size, linear != NULL ? linear + (ptrdiff_t)later * size : NULL);
}

static int32_t quantized(const reformulation *costs, double cost)
{
    return (int32_t)lesser(greater(cost, 0) / costs->resolution, COST_CAP);
}

static void round_costs(reformulation *costs, const qap *problem, double *table)
{
    int32_t size = costs->partial.size;
    for (int32_t cell = 0; cell < size * size; cell++) {
        if (costs->linear[cell] < INFINITY) {
            costs->linear[cell] = quantized(costs, costs->linear[cell]);
        }
    }
    for (int32_t later = 1; later < size; later++) {
        for (int32_t earlier = 0; earlier < later; earlier++) {
            reduced_table(&costs->partial, problem, earlier, later, table, NULL);
            int32_t *line = pair_table(costs, earlier, later);
            for (int32_t j = 0; j < size; j++, line += padded(size)) {
                for (int32_t l = 0; l < size; l++) {
                    line[l] = quantized(costs, table[j * size + l]);
                }
            }
        }
    }
}

/* The costs are reduced before they are rounded, so that a large offset takes no precision. */
/* Starts from the data. Returns false if the board has no permutation. */
static bool reformulate(reformulation *costs, const partial_assignment *partial,
                        const search_node *node, assignment *matching)
{
    const qap *problem = (const qap *)node->oracle;
    int32_t size = partial->size;
    double table[ASCENT_MOST * ASCENT_MOST];
    costs->partial = *partial;
    costs->gained = 0;
    for (int32_t cell = 0; cell < size * size; cell++) {
        costs->cell_bounds[cell] = -INFINITY;
        costs->linear[cell] = partial_linear_cost(partial, node, cell / size, cell % size);
    }
    for (int32_t later = 1; later < size; later++) {
        for (int32_t earlier = 0; earlier < later; earlier++) {
            reduced_table(partial, problem, earlier, later, table, costs->linear);
        }
    }
    costs->base =
        partial_placed_cost(partial, problem) + reduce_linear(costs, matching) - problem->margin;
    costs->filled = costs->base < INFINITY;
    if (costs->filled) {
        double gap = lesser(-node->best.score, problem->magnitude) - costs->base;
        int exponent = 0;
        (void)frexp(greater(gap / GAP_GRAINS, DBL_MIN), &exponent);
        costs->resolution = ldexp(1, exponent);
        round_costs(costs, problem, table);
    }
    return costs->filled;
}

/* Where a board lies in a parent's square. */
typedef struct embedding {
    int32_t row[ASCENT_MOST];    /* the parent's row for each open row */
    int32_t column[ASCENT_MOST]; /* likewise */
    int32_t placed_count;        /* the parent's cells that have been taken since */
    int32_t placed_row[ASCENT_MOST];
    int32_t placed_column[ASCENT_MOST];
} embedding;

static embedding embed(const partial_assignment *partial, const partial_assignment *outer)
{
    embedding map = {0};
    int32_t outer_column[MOST_FACILITIES];
    for (int32_t column = 0; column < outer->size; column++) {
        outer_column[outer->open[LOCATIONS][column]] = column;
    }
    for (int32_t column = 0; column < partial->size; column++) {
        map.column[column] = outer_column[partial->open[LOCATIONS][column]];
    }
    for (int32_t row = 0; row < outer->size; row++) {
        int32_t location = partial->location_of[outer->open[FACILITIES][row]];
        if (location < 0) {
            map.row[row - map.placed_count] = row;
        } else {
            map.placed_row[map.placed_count] = row;
            map.placed_column[map.placed_count++] = outer_column[location];
        }
    }
    return map;
}

/* A cell's cost in the parent, with its pairs with the first `count` placed cells. */
static double inherited_cost(const reformulation *parent, const embedding *map, int32_t row,
                             int32_t column, int32_t count)
{
    int32_t stride = padded(parent->partial.size);
    double cost = parent->linear[row * parent->partial.size + column];
    for (int32_t i = 0; i < count; i++) {
        int32_t other = map->placed_row[i];
        cost += other < row
                    ? pair_table(parent, other, row)[map->placed_column[i] * stride + column]
                    : pair_table(parent, row, other)[column * stride + map->placed_column[i]];
    }
    return cost;
}

/* Starts from a larger frame that covers the board. */
static void inherit(reformulation *costs, const partial_assignment *partial,
                    const reformulation *parent)
{
    int32_t size = partial->size;
    embedding map = embed(partial, &parent->partial);
    costs->filled = true;
    costs->partial = *partial;
    costs->base = parent->base;
    costs->resolution = parent->resolution;
    costs->gained = parent->gained;
    for (int32_t i = 0; i < map.placed_count; i++) {
        costs->gained +=
            (int64_t)inherited_cost(parent, &map, map.placed_row[i], map.placed_column[i], i);
    }
    ptrdiff_t stride = padded(size);
    ptrdiff_t outer_stride = padded(parent->partial.size);
    for (int32_t row = 0; row < size; row++) {
        for (int32_t column = 0; column < size; column++) {
            costs->cell_bounds[row * size + column] = -INFINITY;
            costs->linear[row * size + column] =
                inherited_cost(parent, &map, map.row[row], map.column[column], map.placed_count);
        }
        for (int32_t earlier = 0; earlier < row; earlier++) {
            const int32_t *source = pair_table(parent, map.row[earlier], map.row[row]);
            int32_t *target = pair_table(costs, earlier, row);
            for (int32_t j = 0; j < size; j++) {
                const int32_t *line = source + map.column[j] * outer_stride;
                for (int32_t l = 0; l < size; l++) {
                    target[j * stride + l] = line[map.column[l]];
                }
            }
        }
    }
}

/* The share of a location's excess that goes back into its pairs. The rest stays for the assignment
   at the end of the sweep. */
static const double HANDED_BACK = 0.9;

/* A node branches once a sweep closes less than this share of its gap. A frame fresh from the data
   has far to go, and serves a whole subtree. */
static const double LEAST_PROGRESS = 0.15;
static const double LEAST_FRESH_PROGRESS = 0.003;

/* Children are tried before branching if cells close less than this share of the gap on average.
   That costs as much as a few hundred nodes, so it is for large subtrees. */
static const double LOOK_AHEAD_SHARE = 0.015;

enum {
    MOST_SWEEPS = 100,
    LEAST_LOOK_AHEAD_SIZE = 6
};

typedef enum phase {
    PREPARING,
    CLIMBING,
    LOOKING_AHEAD,
    CONCLUDING
} phase;

typedef struct qap_ascent {
    arena memory;
    const ascent_kernels *kernels;
    reformulation *by_size[ASCENT_MOST + 1]; /* by size; made on first use */
    assignment matching;
    facility_star star;

    /* The node in hand. */
    phase next;
    reformulation *costs;
    bool fresh;     /* the frame came from the data */
    bool continued; /* it is the parent's own, as the node only rules out a cell */
    int32_t sweeps;
    int32_t cells_tried;
    double bound;  /* on the permutations that use no barred cell */
    double barred; /* on those that use one which this node has barred */
} qap_ascent;

static dc_status open_ascent(void *workspace, search_node *node)
{
    qap_ascent *ascent = workspace;
    ascent->kernels = CHOOSE_KERNELS(ascent_kernels, node->unit);
    ascent->star.turned =
        ARENA_NEW(&ascent->memory, int32_t, ASCENT_MOST * ASCENT_MOST * ASCENT_MOST);
    assignment_allocate(&ascent->matching, &ascent->memory, ASCENT_MOST);
    return DC_OK;
}

static const workspace_type ascent_type = {.size = sizeof(qap_ascent), .open = open_ascent};

static dc_status reformulation_of_size(qap_ascent *ascent, int32_t size, reformulation **out)
{
    if (ascent->by_size[size] == NULL) {
        TRY(create_reformulation(&ascent->memory, size, &ascent->by_size[size]));
    }
    *out = ascent->by_size[size];
    return DC_OK;
}

static dc_status prepare(qap_ascent *ascent, search_node *node, const partial_assignment *partial)
{
    int32_t size = partial->size;
    TRY(reformulation_of_size(ascent, size, &ascent->costs));
    int32_t source = node->is_root || node->alone ? ASCENT_MOST + 1 : size;
    while (source <= ASCENT_MOST && !covers(ascent->by_size[source], partial, node->interval)) {
        source++;
    }
    ascent->fresh = source > ASCENT_MOST;
    ascent->continued = source == size;
    ascent->sweeps = ascent->cells_tried = 0;
    ascent->bound = ascent->barred = INFINITY;
    if (ascent->fresh && !reformulate(ascent->costs, partial, node, &ascent->matching)) {
        ascent->next = CONCLUDING;
        return DC_OK;
    }
    if (!ascent->fresh && !ascent->continued) {
        inherit(ascent->costs, partial, ascent->by_size[source]);
    }
    for (int32_t row = 0; row < size; row++) {
        for (int32_t column = 0; column < size; column++) {
            if (!interval_is_free(node->interval, partial_element(partial, row, column))) {
                ascent->costs->linear[row * size + column] = INFINITY;
            }
        }
    }
    ascent->next = CLIMBING;
    return DC_OK;
}

/* A cell whose bound reaches `hopeless` is barred from the frame; board_conclude rules it out. */
static void visit_facility(qap_ascent *ascent, reformulation *costs, int32_t row, double cutoff)
{
    int32_t size = costs->partial.size;
    ascent->star.size = size;
    ascent->star.stride = padded(size);
    for (int32_t other = 0; other < size - 1; other++) {
        ascent->star.pairs[other] =
            other < row ? pair_table(costs, other, row) : pair_table(costs, row, other + 1);
    }
    int32_t drawn[ASCENT_MOST];
    ascent->kernels->price(&ascent->star, drawn);

    double *linear = costs->linear + (ptrdiff_t)row * size;
    double *cell_bounds = costs->cell_bounds + (ptrdiff_t)row * size;
    double least = INFINITY;
    for (int32_t column = 0; column < size; column++) {
        linear[column] += drawn[column];
        least = lesser(least, linear[column]);
        cell_bounds[column] = greater(cell_bounds[column], bound_with(costs, linear[column]));
    }
    least = least < INFINITY ? least : 0;
    costs->gained += (int64_t)least;
    int32_t shares[ASCENT_MOST] = {0};
    double rate = HANDED_BACK / (size - 1);
    for (int32_t column = 0; column < size; column++) {
        double excess = linear[column] - least;
        if (cell_bounds[column] >= cutoff) {
            ascent->barred = lesser(ascent->barred, cell_bounds[column]);
            excess = INFINITY;
        }
        shares[column] = (int32_t)lesser(excess * rate, COST_CAP);
        linear[column] = excess - shares[column] * (size - 1);
    }
    ascent->kernels->settle(&ascent->star, shares);
}

/* Returns a bound on the permutations without barred cells. */
static double sweep(qap_ascent *ascent, reformulation *costs, double cutoff)
{
    for (int32_t row = 0; row < costs->partial.size; row++) {
        visit_facility(ascent, costs, row, cutoff);
    }
    double drawn = reduce_linear(costs, &ascent->matching);
    if (drawn == INFINITY) {
        return INFINITY;
    }
    costs->gained += (int64_t)drawn;
    return bound_with(costs, 0);
}

static bool subtree_looks_large(const qap_ascent *ascent, const search_node *node)
{
    int32_t size = ascent->costs->partial.size;
    double gap = -node->cutoff - ascent->bound;
    if (ascent->continued || node->alone || size < LEAST_LOOK_AHEAD_SIZE || gap == INFINITY) {
        return false;
    }
    double closed = 0;
    for (int32_t cell = 0; cell < size * size; cell++) {
        closed += lesser(greater(ascent->costs->cell_bounds[cell] - ascent->bound, 0), gap);
    }
    return closed < LOOK_AHEAD_SHARE * gap * size * size;
}

static dc_status climb(qap_ascent *ascent, search_node *node)
{
    double before = bound_with(ascent->costs, 0);
    ascent->bound = sweep(ascent, ascent->costs, -node->cutoff);
    if (-ascent->bound <= node->cutoff) {
        ascent->next = CONCLUDING;
        return DC_OK;
    }
    node_bound(node,
               -lesser(ascent->bound, ascent->barred)); /* for a search that stops on this node */
    double gap = lesser(-node->cutoff - ascent->bound, ascent->costs->resolution * COST_CAP);
    double least_gain = (ascent->fresh ? LEAST_FRESH_PROGRESS : LEAST_PROGRESS) * gap;
    if (++ascent->sweeps < MOST_SWEEPS && ascent->bound - before > least_gain) {
        return DC_OK;
    }
    ascent->next = subtree_looks_large(ascent, node) ? LOOKING_AHEAD : CONCLUDING;
    return partial_offer(&ascent->costs->partial, node, ascent->matching.column_of);
}

/* Bounds the next cell by one sweep of the child that takes it. */
static dc_status probe_cell(qap_ascent *ascent)
{
    reformulation *costs = ascent->costs;
    int32_t size = costs->partial.size;
    reformulation *child = NULL;
    TRY(reformulation_of_size(ascent, size - 1, &child));
    int32_t cell = ascent->cells_tried++;
    if (costs->linear[cell] < INFINITY) {
        partial_assignment partial = costs->partial;
        partial_place(&partial, cell / size, cell % size);
        inherit(child, &partial, costs);
        costs->cell_bounds[cell] =
            greater(costs->cell_bounds[cell], sweep(ascent, child, INFINITY));
        child->filled = false;
    }
    ascent->next = ascent->cells_tried < size * size ? LOOKING_AHEAD : CONCLUDING;
    return DC_OK;
}

/* What the frame says holds only without its barred cells, so no figure may pass theirs. */
static void conclude(qap_ascent *ascent, search_node *node, const partial_assignment *partial)
{
    double bound = lesser(ascent->bound, ascent->barred);
    if (-ascent->bound <= node->cutoff) {
        node_bound(node, -bound);
        return;
    }
    double *cell_bounds = ascent->costs->cell_bounds;
    for (int32_t cell = 0; cell < partial->size * partial->size; cell++) {
        double reduced = bound_with(ascent->costs, ascent->costs->linear[cell]);
        cell_bounds[cell] = lesser(greater(cell_bounds[cell], reduced), ascent->barred);
    }
    partial_fix_and_branch(partial, node, bound, cell_bounds);
}

dc_status qap_dual_ascent(search_node *node)
{
    partial_assignment partial;
    if (!partial_read(&partial, node)) {
        return DC_OK;
    }
    if (partial.size > ASCENT_MOST) {
        return qap_gilmore_lawler(node);
    }
    qap_ascent *ascent = NULL;
    TRY(node_workspace(node, &ascent_type, &ascent));
    if (!node->resumed || ascent->next == PREPARING) {
        ascent->next = PREPARING;
        TRY(prepare(ascent, node, &partial));
    }
    while (ascent->next != CONCLUDING) {
        TRY(node_poll(node));
        TRY(ascent->next == CLIMBING ? climb(ascent, node) : probe_cell(ascent));
    }
    conclude(ascent, node, &partial);
    return DC_OK;
}
