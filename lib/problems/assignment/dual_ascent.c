/* Dual ascent on the relaxation of Frieze and Yadegar (1983), after Hahn and Grant (1998).

   A reformulation restates a partial assignment in whole numbers that are never negative. Each
   permutation of its open facilities that uses no barred cell costs at least

       base + resolution * (gained + its cells' linear costs + its pairs' costs),

   so the first two terms are a bound. Moving cost between the three terms in the bracket is exact,
   and rounding and capping only lower it.

   A sweep visits each facility. It draws all that it can from the pairs around it into its linear
   costs, and hands part of each location's excess back for the other facilities to draw on. Then an
   assignment moves linear cost into the bound. There is one reformulation for each number of open
   facilities, so a child goes on from where its nearest ancestor stopped.

   The prices of linear constraints are chosen at the root, and go into the linear costs. The bound
   then holds for the permutations that meet the constraints. */
#include "dual/step.h"
#include "numeric/scaling.h"
#include "problems/assignment/kernels.h"
#include "problems/assignment/prices.h"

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
    GAP_BITS = 20 /* the gap takes up so many, a quarter of COST_CAP at most */
};

/* ---- From the data ---- */

/* Makes the reformulation of a size, on first use. */
static dc_status ensure_reformulation(arena *memory, int32_t size, reformulation **out)
{
    if (*out != NULL) {
        return DC_OK;
    }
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

/* Whether the reformulation speaks for every permutation of the partial assignment. */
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
    return (int32_t)lesser(scaled_down(greater(cost, 0), 1 / costs->resolution), COST_CAP);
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
/* Starts from the data. Returns false if the partial assignment has no permutation. */
static bool reformulate(reformulation *costs, const partial_assignment *partial,
                        const search_node *node, const constraint_prices *prices,
                        assignment *matching)
{
    const qap *problem = qap_of(node);
    int32_t size = partial->size;
    double table[ASCENT_MOST * ASCENT_MOST];
    costs->partial = *partial;
    costs->gained = 0;
    for (int32_t cell = 0; cell < size * size; cell++) {
        costs->cell_bounds[cell] = -INFINITY;
        costs->linear[cell] = partial_linear_cost(partial, node, cell / size, cell % size);
    }
    qap_add_prices(prices, partial, costs->linear);
    for (int32_t later = 1; later < size; later++) {
        for (int32_t earlier = 0; earlier < later; earlier++) {
            reduced_table(partial, problem, earlier, later, table, costs->linear);
        }
    }
    costs->base = qap_priced_bound(
        prices, problem, partial_placed_cost(partial, problem) + reduce_linear(costs, matching));
    costs->filled = costs->base < INFINITY;
    if (costs->filled) {
        double gap = lesser(-node->best.score, problem->magnitude) - costs->base;
        costs->resolution = 1 / scale_to_bits(gap, GAP_BITS);
        round_costs(costs, problem, table);
    }
    return costs->filled;
}

/* ---- From an ancestor ---- */

/* Where a partial assignment lies in a parent's square. */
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

/* Starts from a larger reformulation that covers the partial assignment. */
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

/* ---- The ascent ---- */

/* The share of a location's excess that goes back into its pairs. The rest stays for the assignment
   at the end of the sweep. */
static const double HANDED_BACK = 0.9;

typedef struct qap_ascent {
    arena memory;
    const ascent_kernels *kernels;
    reformulation *by_size[ASCENT_MOST + 1]; /* by size; made on first use */
    assignment matching;
    facility_star star;
    constraint_prices prices;
    uint64_t constraint_digest; /* of those that the reformulations rest on */
    bool has_prices;

    /* The node in hand. */
    partial_assignment partial;
    reformulation *costs;
    bool fresh;     /* the costs came from the data */
    bool continued; /* they are the parent's own, as the node only rules out a cell */
    double bound;   /* on the permutations that use no barred cell */
    double barred;  /* on those that use one which this node has barred */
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

/* Starts from the smallest reformulation that covers the node, or else from the data. Returns false
   if no permutation is left. */
static bool start_ascent(qap_ascent *ascent, const search_node *node)
{
    const partial_assignment *partial = &ascent->partial;
    int32_t size = partial->size;
    reformulation *costs = ascent->costs = ascent->by_size[size];
    int32_t source = node->is_root ? ASCENT_MOST + 1 : size;
    while (source <= ASCENT_MOST && !covers(ascent->by_size[source], partial, node->interval)) {
        source++;
    }
    ascent->fresh = source > ASCENT_MOST;
    ascent->continued = source == size;
    ascent->barred = INFINITY;
    if (ascent->fresh && !reformulate(costs, partial, node, &ascent->prices, &ascent->matching)) {
        return false;
    }
    if (!ascent->fresh && !ascent->continued) {
        inherit(costs, partial, ascent->by_size[source]);
    }
    for (int32_t row = 0; row < size; row++) {
        for (int32_t column = 0; column < size; column++) {
            if (!interval_is_free(node->interval, partial_element(partial, row, column))) {
                costs->linear[row * size + column] = INFINITY;
            }
        }
    }
    return true;
}

/* A cell whose bound reaches `cutoff`, a cost, is barred here, and fixed out when the ascent ends.
 */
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
        ASSERT(excess >= 0);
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
    if (ascent->continued || node->alone || size < 3 || size < tuning.qap_probe_facilities ||
        gap == INFINITY) {
        return false;
    }
    double closed = 0;
    for (int32_t cell = 0; cell < size * size; cell++) {
        closed += lesser(greater(ascent->costs->cell_bounds[cell] - ascent->bound, 0), gap);
    }
    return closed < tuning.qap_probe_share * gap * size * size;
}

/* Sweeps until the bound reaches the cutoff, or stalls. */
static dc_status ascend(qap_ascent *ascent, search_node *node)
{
    reformulation *costs = ascent->costs;
    double horizon = ascent->fresh ? tuning.qap_fresh_horizon : tuning.qap_horizon;
    int32_t sweeps = 0;
    TASK (node, sweeps) {
        do {
            YIELD(node);
            double before = bound_with(costs, 0);
            ascent->bound = sweep(ascent, costs, -node->cutoff);
            node_bound(node, -lesser(ascent->bound, ascent->barred));
            double gap = lesser(-node->cutoff - ascent->bound, costs->resolution * COST_CAP);
            if (-ascent->bound <= node->cutoff ||
                has_stalled(ascent->bound - before, horizon, gap)) {
                break;
            }
        } while (++sweeps < tuning.qap_sweeps);
    }
    return DC_OK;
}

/* Tries prices on short ascents from the data, and leaves the best. */
static dc_status choose_prices(qap_ascent *ascent, search_node *node)
{
    constraint_prices *prices = &ascent->prices;
    reformulation *costs = ascent->by_size[ascent->partial.size];
    int32_t round = 0;
    int32_t sweeps = 0;
    double best = -INFINITY;
    TASK (node, round, sweeps, best) {
        for (round = 0; round < tuning.qap_price_rounds; round++) {
            ascent->bound = reformulate(costs, &ascent->partial, node, prices, &ascent->matching)
                                ? costs->base
                                : INFINITY;
            for (sweeps = 1; sweeps <= tuning.qap_price_sweeps && ascent->bound < INFINITY;
                 sweeps++) {
                YIELD(node);
                ascent->bound = sweep(ascent, costs, INFINITY);
                if (ascent->bound < INFINITY) {
                    qap_measure(prices, &ascent->partial, ascent->matching.column_of, 1.0 / sweeps);
                }
            }
            if (ascent->bound > best) {
                best = ascent->bound;
                constraint_prices_keep(prices);
            }
            if (best >= -node->cutoff || !qap_adapt_prices(prices, qap_of(node), best)) {
                break;
            }
        }
        constraint_prices_restore(prices);
        costs->filled = false;
    }
    return DC_OK;
}

/* Forgets all that rests on other constraints than the node's. */
static dc_status load_prices(qap_ascent *ascent, search_node *node)
{
    uint64_t digest = constraints_digest(&node->interval->constraints);
    TASK (node) {
        if (digest != ascent->constraint_digest) {
            for (int32_t size = 0; size <= ASCENT_MOST; size++) {
                if (ascent->by_size[size] != NULL) {
                    ascent->by_size[size]->filled = false;
                }
            }
            ascent->constraint_digest = digest;
            ascent->has_prices = false;
        }
        AWAIT(constraint_prices_load(&ascent->prices, &ascent->memory, node->interval,
                                     !ascent->has_prices));
        if (!ascent->has_prices && ascent->prices.count > 0) {
            AWAIT(choose_prices(ascent, node));
        }
        ascent->has_prices = true;
    }
    return DC_OK;
}

/* Bounds each cell by one sweep of the child that takes it. */
static dc_status probe_cells(qap_ascent *ascent, search_node *node)
{
    reformulation *costs = ascent->costs;
    int32_t size = costs->partial.size;
    reformulation **child = &ascent->by_size[size - 1];
    int32_t cell = 0;
    TASK (node, cell) {
        AWAIT(ensure_reformulation(&ascent->memory, size - 1, child));
        for (cell = 0; cell < size * size; cell++) {
            YIELD(node);
            if (costs->linear[cell] < INFINITY) {
                partial_assignment placed = costs->partial;
                partial_place(&placed, cell / size, cell % size);
                inherit(*child, &placed, costs);
                costs->cell_bounds[cell] =
                    greater(costs->cell_bounds[cell], sweep(ascent, *child, INFINITY));
                (*child)->filled = false;
            }
        }
    }
    return DC_OK;
}

/* What the reformulation says holds only without its barred cells, so no figure may pass theirs. */
static void fix_and_branch(qap_ascent *ascent, search_node *node)
{
    reformulation *costs = ascent->costs;
    for (int32_t cell = 0; cell < costs->partial.size * costs->partial.size; cell++) {
        double with_cell =
            greater(costs->cell_bounds[cell], bound_with(costs, costs->linear[cell]));
        costs->cell_bounds[cell] = lesser(with_cell, ascent->barred);
    }
    partial_fix_and_branch(&ascent->partial, node, lesser(ascent->bound, ascent->barred),
                           costs->cell_bounds);
}

static dc_status bound_by_ascent(search_node *node)
{
    qap_ascent *ascent = NULL;
    TRY(node_workspace(node, &ascent_type, &ascent));
    partial_assignment *partial = &ascent->partial;
    bool probes = false;
    TASK (node, probes) {
        if (!partial_read(partial, node)) {
            return DC_OK;
        }
        if (partial->size > ASCENT_MOST || partial->size > tuning.qap_ascent_facilities) {
            AWAIT(node_run_part(node, &qap_gilmore_lawler_part));
            return DC_OK;
        }
        AWAIT(
            ensure_reformulation(&ascent->memory, partial->size, &ascent->by_size[partial->size]));
        AWAIT(load_prices(ascent, node));
        if (!start_ascent(ascent, node)) {
            node_bound(node, -INFINITY);
            return DC_OK;
        }
        AWAIT(ascend(ascent, node));
        if (-ascent->bound <= node->cutoff) {
            return DC_OK;
        }
        probes = subtree_looks_large(ascent, node);
        AWAIT(partial_offer(partial, node, ascent->matching.column_of));
        if (probes) {
            AWAIT(probe_cells(ascent, node));
        }
        if (-ascent->bound <= node->cutoff) {
            node_bound(node, -lesser(ascent->bound, ascent->barred)); /* the offer closed the gap */
        } else {
            fix_and_branch(ascent, node);
        }
    }
    return DC_OK;
}

const part qap_dual_ascent_part = {
    .name = "dual-ascent", .role = PART_BOUNDER, .run = bound_by_ascent};
