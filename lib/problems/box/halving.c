/* Procedure DC-G (Ghosh, Goldengorin and Sierksma, section 2), with the partition refined only
   where it must be. If a regular function is within e of the function on a cell, nothing there
   beats its optimum by more than e (Theorem 2.1). A Lipschitz constant makes the value at the
   centre such a function. Each node bounds both its halves, so that the better goes first. */
#include "core/text.h"
#include "engine/hosts.h"
#include "generic/branch/branch.h"
#include "problems/box/box.h"

typedef struct box_cell {
    arena memory;
    int64_t *start; /* by axis: the first tick */
    int32_t *depth; /* and the halvings so far */
    double *lower;
    double *upper;
    int64_t *ticks; /* a point of the cell */
    double *point;
    int32_t *items;
} box_cell;

static dc_status open_cell(void *workspace, search_node *node)
{
    box_cell *cell = workspace;
    int32_t dimensions = ((const box *)node->oracle)->dimensions;
    cell->start = ARENA_NEW(&cell->memory, int64_t, dimensions);
    cell->depth = ARENA_NEW(&cell->memory, int32_t, dimensions);
    cell->lower = ARENA_NEW(&cell->memory, double, dimensions);
    cell->upper = ARENA_NEW(&cell->memory, double, dimensions);
    cell->ticks = ARENA_NEW(&cell->memory, int64_t, dimensions);
    cell->point = ARENA_NEW(&cell->memory, double, dimensions);
    cell->items = ARENA_NEW(&cell->memory, int32_t, node->oracle->n);
    return DC_OK;
}

static const workspace_type cell_type = {sizeof(box_cell), open_cell, NULL};

static void set_side(const box *domain, box_cell *cell, int32_t axis, int64_t start, int32_t depth)
{
    cell->start[axis] = start;
    cell->depth[axis] = depth;
    cell->lower[axis] = box_coordinate(domain, axis, start);
    cell->upper[axis] = box_coordinate(domain, axis, start + (BOX_STEPS >> depth));
}

/* With a warm start the search also keeps its dives short, which spares calls in a poor valley. */
static void read_cell(search_node *node, box_cell *cell)
{
    const box *domain = (const box *)node->oracle;
    box_side *known = node->warm_start;
    for (int32_t axis = 0; axis < domain->dimensions; axis++) {
        int64_t start = node->has_warm_start ? known[axis].start : 0;
        int32_t depth = node->has_warm_start ? (int32_t)known[axis].depth : 0;
        for (; depth < domain->halvings; depth++) {
            int32_t side = interval_membership(node->interval, depth * domain->dimensions + axis);
            if (side == DC_FREE) {
                break;
            }
            start += side == DC_IN ? BOX_STEPS >> (depth + 1) : 0;
        }
        set_side(domain, cell, axis, start, depth);
        known[axis] = (box_side){start, depth};
    }
    node->has_warm_start = true;
}

/* The longest side that may still be halved, or -1. */
static int32_t axis_to_halve(const box *domain, const box_cell *cell)
{
    int32_t chosen = -1;
    double longest = 0;
    for (int32_t axis = 0; axis < domain->dimensions; axis++) {
        double length = cell->upper[axis] - cell->lower[axis];
        if (cell->depth[axis] < domain->halvings && length > longest) {
            chosen = axis;
            longest = length;
        }
    }
    return chosen;
}

static void keep_point(search_node *node, const box_cell *cell, double score)
{
    int32_t dimensions = ((const box *)node->oracle)->dimensions;
    int32_t count = 0;
    for (int32_t element = 0; element < node->oracle->n; element++) {
        if ((cell->ticks[element % dimensions] & (BOX_STEPS >> (element / dimensions + 1))) != 0) {
            cell->items[count++] = element;
        }
    }
    if (interval_holds(node->root, cell->items, count)) {
        node_keep(node, cell->items, count, score);
    }
}

/* Scores the point at the ticks, which `bound` is said to cover. */
static dc_status score_ticks(search_node *node, box_cell *cell, double bound, double *score)
{
    const box *domain = (const box *)node->oracle;
    for (int32_t axis = 0; axis < domain->dimensions; axis++) {
        cell->point[axis] = box_coordinate(domain, axis, cell->ticks[axis]);
    }
    node_count_evaluations(node, 1);
    TRY(box_score(domain, cell->point, score));
    if (host_bound_is_beaten(node, bound, *score)) {
        return box_fail_at(
            domain,
            "the Lipschitz constant or a regular function's error is too small for the value",
            cell->point);
    }
    if (*score > node->best.score) {
        keep_point(node, cell, *score);
    }
    return DC_OK;
}

static dc_status bound_by_lipschitz(search_node *node, box_cell *cell, double *bound)
{
    const box *domain = (const box *)node->oracle;
    for (int32_t axis = 0; axis < domain->dimensions; axis++) {
        cell->ticks[axis] = cell->start[axis] + (BOX_STEPS >> (cell->depth[axis] + 1));
    }
    double score = 0;
    TRY(score_ticks(node, cell, *bound, &score));
    double radius = 0;
    for (int32_t axis = 0; axis < domain->dimensions; axis++) {
        double centre = cell->point[axis];
        radius = hypot(radius, greater(centre - cell->lower[axis], cell->upper[axis] - centre));
    }
    double proximity = domain->lipschitz > 0 ? domain->lipschitz * radius : 0;
    double error = rounding_error(2.0 * domain->dimensions + 2, fabs(score) + proximity);
    *bound = lesser(*bound, score + proximity + error);
    return DC_OK;
}

/* Moves the host's point to the nearest ticks of the cell. */
static dc_status snap_to_ticks(const box *domain, box_cell *cell)
{
    for (int32_t axis = 0; axis < domain->dimensions; axis++) {
        if (!isfinite(cell->point[axis])) {
            return FAIL(DC_ERROR_CALLBACK,
                        "the regular callback gave no finite number for entry %d of its point",
                        axis);
        }
        double length = cell->upper[axis] - cell->lower[axis];
        double share = length > 0 ? (cell->point[axis] - cell->lower[axis]) / length : 0;
        double steps = lesser(greater(share, 0), 1) * (double)(BOX_STEPS >> cell->depth[axis]);
        int64_t tick = cell->start[axis] + llround(steps);
        cell->ticks[axis] = tick < BOX_STEPS ? tick : BOX_STEPS - 1;
    }
    return DC_OK;
}

static dc_status bound_by_regular(search_node *node, box_cell *cell, double *bound)
{
    const box *domain = (const box *)node->oracle;
    double value = NAN;
    double error = NAN;
    for (int32_t axis = 0; axis < domain->dimensions; axis++) {
        cell->point[axis] = NAN;
    }
    int32_t code =
        domain->regular(domain->user, cell->lower, cell->upper, cell->point, &value, &error);
    if (code != 0) {
        return FAIL(DC_ERROR_CALLBACK, "the regular callback failed with code %d", code);
    }
    if (!isfinite(value) || !(error >= 0)) {
        return FAIL(DC_ERROR_CALLBACK,
                    "the regular callback gave the value %s and the error %s, not a finite value "
                    "and an error of 0 or more",
                    number_text(value), number_text(error));
    }
    TRY(snap_to_ticks(domain, cell));
    double proximity = error + rounding_error(2, fabs(value) + error);
    *bound = lesser(*bound, oracle_signed(node->oracle, value) + proximity);
    return *bound > node->cutoff ? score_ticks(node, cell, *bound, &value) : DC_OK;
}

static dc_status bound_cell(search_node *node, box_cell *cell, double *bound)
{
    const box *domain = (const box *)node->oracle;
    *bound = node->dual_bound;
    if (domain->lipschitz < INFINITY) {
        TRY(bound_by_lipschitz(node, cell, bound));
    }
    bool open = *bound > node->cutoff;
    return domain->regular != NULL && open ? bound_by_regular(node, cell, bound) : DC_OK;
}

static dc_status bound_halves(search_node *node, box_cell *cell, int32_t axis)
{
    const box *domain = (const box *)node->oracle;
    int64_t start = cell->start[axis];
    int32_t depth = cell->depth[axis];
    double bounds[2];
    for (int32_t side = DC_OUT; side <= DC_IN; side++) {
        set_side(domain, cell, axis, start + side * (BOX_STEPS >> (depth + 1)), depth + 1);
        TRY(bound_cell(node, cell, &bounds[side]));
    }
    int32_t first = bounds[DC_IN] > bounds[DC_OUT] ? DC_IN : DC_OUT;
    node_bound(node, bounds[first]);
    node_suggest(node, depth * domain->dimensions + axis, first);
    node_bound_child(node, DC_OUT, bounds[DC_OUT]);
    node_bound_child(node, DC_IN, bounds[DC_IN]);
    return DC_OK;
}

static dc_status check_unconstrained(const dc_interval *root)
{
    if (interval_free_count(root) < root->n || root->now.at_least > 0 ||
        root->now.at_most < root->n || root->constraints.count > 0) {
        return FAIL(DC_ERROR_ARGUMENT, "a box takes no constraints, as its elements are digits");
    }
    return DC_OK;
}

static dc_status halve(search_node *node)
{
    const box *domain = (const box *)node->oracle;
    box_cell *cell = NULL;
    if (!node->alone) {
        TRY(check_unconstrained(node->root));
    }
    TRY(node_workspace(node, &cell_type, &cell));
    read_cell(node, cell);
    int32_t axis = axis_to_halve(domain, cell);
    if (axis >= 0) {
        return bound_halves(node, cell, axis);
    }
    double bound = INFINITY;
    TRY(bound_cell(node, cell, &bound));
    node_bound(node, bound);
    node_close(node);
    return DC_OK;
}

static const part halving_part = {.name = "halving", .role = PART_BOUNDER, .run = halve};

static const method auto_method = {
    .name = "auto", .stages = {&halving_part}, .brancher = &suggested_part};

static const part *const parts[] = {&halving_part, NULL};
static const method *const methods[] = {&auto_method, NULL};
const registry box_registry = {parts, methods};
