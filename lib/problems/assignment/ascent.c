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

enum {
    MOST_SWEEPS = 100
};

typedef struct ascent {
    arena memory;
    const ascent_kernels *kernels;
    frame *frames[ASCENT_MOST + 1]; /* by size; made on first use */
    assignment matching;
    star around;

    /* The node in hand. */
    frame *costs; /* null until it is ready */
    bool fresh;   /* the frame came from the data */
    int32_t sweeps;
    double barred; /* bounds the permutations that use a cell which this node has barred */
    double cell_bounds[ASCENT_MOST * ASCENT_MOST];
} ascent;

static dc_status open_ascent(void *workspace, node *at)
{
    ascent *own = workspace;
    own->kernels = CHOOSE_KERNELS(ascent_kernels, at->unit);
    own->around.turned = ARENA_NEW(&own->memory, int32_t, ASCENT_MOST * ASCENT_MOST * ASCENT_MOST);
    assignment_allocate(&own->matching, &own->memory, ASCENT_MOST);
    return DC_OK;
}

static const workspace_type ascent_type = {.size = sizeof(ascent), .open = open_ascent};

/* Leaves own->costs null if the board has no permutation. */
static dc_status prepare(ascent *own, node *at, const board *view)
{
    int32_t size = view->size;
    if (own->frames[size] == NULL) {
        TRY(frame_create(&own->memory, size, &own->frames[size]));
    }
    frame *costs = own->frames[size];
    int32_t source = at->is_root || at->alone ? ASCENT_MOST + 1 : size;
    while (source <= ASCENT_MOST && !frame_covers(own->frames[source], view, at->interval)) {
        source++;
    }
    own->fresh = source > ASCENT_MOST;
    if (own->fresh && !frame_build(costs, view, at, &own->matching)) {
        return DC_OK;
    }
    if (!own->fresh && source > size) {
        frame_inherit(costs, view, own->frames[source]);
    }
    for (int32_t row = 0, cell = 0; row < size; row++) {
        for (int32_t column = 0; column < size; column++, cell++) {
            if (!interval_is_free(at->interval, board_element(view, row, column))) {
                costs->linear[cell] = INFINITY;
            }
            own->cell_bounds[cell] = -INFINITY;
        }
    }
    own->costs = costs;
    own->sweeps = 0;
    own->barred = INFINITY;
    return DC_OK;
}

/* A cell whose bound reaches `hopeless` is barred from the frame; board_conclude rules it out. */
static void visit_facility(ascent *own, int32_t row, double hopeless)
{
    frame *costs = own->costs;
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
    double *cell_bounds = own->cell_bounds + (ptrdiff_t)row * size;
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
static double sweep(ascent *own, double hopeless)
{
    frame *costs = own->costs;
    for (int32_t row = 0; row < costs->view.size; row++) {
        visit_facility(own, row, hopeless);
    }
    double drawn = frame_reduce_linear(costs, &own->matching);
    if (drawn == INFINITY) {
        return INFINITY;
    }
    costs->gained += (int64_t)drawn;
    return frame_bound(costs, 0);
}

/* Sweeps while that pays, and writes the last bound. */
static dc_status climb(ascent *own, node *at, double *bound)
{
    for (;;) {
        double before = frame_bound(own->costs, 0);
        *bound = sweep(own, -at->cutoff);
        own->sweeps++;
        double gap = lesser(-at->cutoff - *bound, own->costs->grain * COST_CAP);
        bool slow = *bound - before <= (own->fresh ? LEAST_FRESH_PROGRESS : LEAST_PROGRESS) * gap;
        if (gap <= 0 || *bound == INFINITY || own->sweeps >= MOST_SWEEPS || slow) {
            return DC_OK;
        }
        TRY(node_poll(at));
    }
}

/* What the frame says holds only without its barred cells, so no figure may pass theirs. */
static dc_status conclude(ascent *own, node *at, const board *view, double bound)
{
    const frame *costs = own->costs;
    own->costs = NULL;
    if (-bound <= at->cutoff) {
        node_bound(at, -lesser(bound, own->barred));
        return DC_OK;
    }
    for (int32_t cell = 0; cell < view->size * view->size; cell++) {
        double reduced = frame_bound(costs, costs->linear[cell]);
        own->cell_bounds[cell] = lesser(greater(own->cell_bounds[cell], reduced), own->barred);
    }
    TRY(board_offer(view, at, own->matching.column_of));
    board_conclude(view, at, lesser(bound, own->barred), own->cell_bounds);
    return DC_OK;
}

dc_status qap_dual_ascent(node *at)
{
    board view;
    if (!board_read(&view, at)) {
        return DC_OK;
    }
    if (view.size > ASCENT_MOST) {
        return qap_gilmore_lawler(at);
    }
    ascent *own = NULL;
    TRY(node_workspace(at, &ascent_type, &own));
    if (!at->resumed || own->costs == NULL) {
        own->costs = NULL;
        TRY(prepare(own, at, &view));
    }
    if (own->costs == NULL) {
        node_bound(at, -INFINITY);
        return DC_OK;
    }
    double bound = INFINITY;
    TRY(climb(own, at, &bound));
    return conclude(own, at, &view, bound);
}
