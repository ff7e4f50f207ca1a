/* Dual ascent on the relaxation of Frieze and Yadegar (1983), after Hahn and Grant (1998).

   A sweep visits each facility. It draws all that it can from the pairs around it into its linear
   costs, and hands part of each location's excess back for the other facilities to draw on. Then an
   assignment moves linear cost into the bound. There is one frame for each number of open
   facilities, so a child goes on from where its nearest ancestor stopped. */
#include "numeric/reals.h"
#include "problems/assignment/frame.h"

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

typedef struct ascent {
    arena memory;
    const ascent_kernels *kernels;
    frame *frames[ASCENT_MOST + 1]; /* by size; made on first use */
    assignment matching;
    star around;

    /* The node in hand. */
    phase next;
    frame *costs;
    bool fresh;     /* the frame came from the data */
    bool continued; /* it is the parent's own, as the node only rules out a cell */
    int32_t sweeps;
    int32_t cells_tried;
    double bound;  /* on the permutations that use no barred cell */
    double barred; /* on those that use one which this node has barred */
} ascent;

static dc_status open_ascent(void *workspace, search_node *node)
{
    ascent *own = workspace;
    own->kernels = CHOOSE_KERNELS(ascent_kernels, node->unit);
    own->around.turned = ARENA_NEW(&own->memory, int32_t, ASCENT_MOST * ASCENT_MOST * ASCENT_MOST);
    assignment_allocate(&own->matching, &own->memory, ASCENT_MOST);
    return DC_OK;
}

static const workspace_type ascent_type = {.size = sizeof(ascent), .open = open_ascent};

static dc_status frame_of_size(ascent *own, int32_t size, frame **out)
{
    if (own->frames[size] == NULL) {
        TRY(frame_create(&own->memory, size, &own->frames[size]));
    }
    *out = own->frames[size];
    return DC_OK;
}

static dc_status prepare(ascent *own, search_node *node, const board *view)
{
    int32_t size = view->size;
    TRY(frame_of_size(own, size, &own->costs));
    int32_t source = node->is_root || node->alone ? ASCENT_MOST + 1 : size;
    while (source <= ASCENT_MOST && !frame_covers(own->frames[source], view, node->interval)) {
        source++;
    }
    own->fresh = source > ASCENT_MOST;
    own->continued = source == size;
    own->sweeps = own->cells_tried = 0;
    own->bound = own->barred = INFINITY;
    if (own->fresh && !frame_build(own->costs, view, node, &own->matching)) {
        own->next = CONCLUDING;
        return DC_OK;
    }
    if (!own->fresh && !own->continued) {
        frame_inherit(own->costs, view, own->frames[source]);
    }
    for (int32_t row = 0; row < size; row++) {
        for (int32_t column = 0; column < size; column++) {
            if (!interval_is_free(node->interval, board_element(view, row, column))) {
                own->costs->linear[row * size + column] = INFINITY;
            }
        }
    }
    own->next = CLIMBING;
    return DC_OK;
}

/* A cell whose bound reaches `hopeless` is barred from the frame; board_conclude rules it out. */
static void visit_facility(ascent *own, frame *costs, int32_t row, double hopeless)
{
    int32_t size = costs->view.size;
    own->around.size = size;
    own->around.stride = frame_stride(size);
    for (int32_t other = 0; other < size - 1; other++) {
        own->around.pairs[other] =
            other < row ? frame_pair(costs, other, row) : frame_pair(costs, row, other + 1);
    }
    int32_t drawn[ASCENT_MOST];
    own->kernels->price(&own->around, drawn);

    double *linear = costs->linear + (ptrdiff_t)row * size;
    double *cell_bounds = costs->cell_bounds + (ptrdiff_t)row * size;
    double least = INFINITY;
    for (int32_t column = 0; column < size; column++) {
        linear[column] += drawn[column];
        least = lesser(least, linear[column]);
        cell_bounds[column] = greater(cell_bounds[column], frame_bound(costs, linear[column]));
    }
    least = least < INFINITY ? least : 0;
    costs->gained += (int64_t)least;
    int32_t shares[ASCENT_MOST] = {0};
    double rate = HANDED_BACK / (size - 1);
    for (int32_t column = 0; column < size; column++) {
        double excess = linear[column] - least;
        if (cell_bounds[column] >= hopeless) {
            own->barred = lesser(own->barred, cell_bounds[column]);
            excess = INFINITY;
        }
        shares[column] = (int32_t)lesser(excess * rate, COST_CAP);
        linear[column] = excess - shares[column] * (size - 1);
    }
    own->kernels->settle(&own->around, shares);
}

/* Returns a bound on the permutations without barred cells. */
static double sweep(ascent *own, frame *costs, double hopeless)
{
    for (int32_t row = 0; row < costs->view.size; row++) {
        visit_facility(own, costs, row, hopeless);
    }
    double drawn = frame_reduce_linear(costs, &own->matching);
    if (drawn == INFINITY) {
        return INFINITY;
    }
    costs->gained += (int64_t)drawn;
    return frame_bound(costs, 0);
}

static bool subtree_looks_large(const ascent *own, const search_node *node)
{
    int32_t size = own->costs->view.size;
    double gap = -node->cutoff - own->bound;
    if (own->continued || node->alone || size < LEAST_LOOK_AHEAD_SIZE || gap == INFINITY) {
        return false;
    }
    double closed = 0;
    for (int32_t cell = 0; cell < size * size; cell++) {
        closed += lesser(greater(own->costs->cell_bounds[cell] - own->bound, 0), gap);
    }
    return closed < LOOK_AHEAD_SHARE * gap * size * size;
}

static dc_status climb(ascent *own, search_node *node)
{
    double before = frame_bound(own->costs, 0);
    own->bound = sweep(own, own->costs, -node->cutoff);
    if (-own->bound <= node->cutoff) {
        own->next = CONCLUDING;
        return DC_OK;
    }
    node_bound(node, -lesser(own->bound, own->barred)); /* for a search that stops on this node */
    double gap = lesser(-node->cutoff - own->bound, own->costs->grain * COST_CAP);
    double least_gain = (own->fresh ? LEAST_FRESH_PROGRESS : LEAST_PROGRESS) * gap;
    if (++own->sweeps < MOST_SWEEPS && own->bound - before > least_gain) {
        return DC_OK;
    }
    own->next = subtree_looks_large(own, node) ? LOOKING_AHEAD : CONCLUDING;
    return board_offer(&own->costs->view, node, own->matching.column_of);
}

/* Bounds the next cell by one sweep of the child that takes it. */
static dc_status look_ahead(ascent *own)
{
    frame *costs = own->costs;
    int32_t size = costs->view.size;
    frame *child = NULL;
    TRY(frame_of_size(own, size - 1, &child));
    int32_t cell = own->cells_tried++;
    if (costs->linear[cell] < INFINITY) {
        board view = costs->view;
        board_place(&view, cell / size, cell % size);
        frame_inherit(child, &view, costs);
        costs->cell_bounds[cell] = greater(costs->cell_bounds[cell], sweep(own, child, INFINITY));
        child->filled = false;
    }
    own->next = own->cells_tried < size * size ? LOOKING_AHEAD : CONCLUDING;
    return DC_OK;
}

/* What the frame says holds only without its barred cells, so no figure may pass theirs. */
static void conclude(ascent *own, search_node *node, const board *view)
{
    double bound = lesser(own->bound, own->barred);
    if (-own->bound <= node->cutoff) {
        node_bound(node, -bound);
        return;
    }
    double *cell_bounds = own->costs->cell_bounds;
    for (int32_t cell = 0; cell < view->size * view->size; cell++) {
        double reduced = frame_bound(own->costs, own->costs->linear[cell]);
        cell_bounds[cell] = lesser(greater(cell_bounds[cell], reduced), own->barred);
    }
    board_conclude(view, node, bound, cell_bounds);
}

dc_status qap_dual_ascent(search_node *node)
{
    board view;
    if (!board_read(&view, node)) {
        return DC_OK;
    }
    if (view.size > ASCENT_MOST) {
        return qap_gilmore_lawler(node);
    }
    ascent *own = NULL;
    TRY(node_workspace(node, &ascent_type, &own));
    if (!node->resumed || own->next == PREPARING) {
        own->next = PREPARING;
        TRY(prepare(own, node, &view));
    }
    while (own->next != CONCLUDING) {
        TRY(node_poll(node));
        TRY(own->next == CLIMBING ? climb(own, node) : look_ahead(own));
    }
    conclude(own, node, &view);
    return DC_OK;
}
