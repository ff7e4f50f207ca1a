/* The bound by odd cycles and cliques. Each round turns the cuts into rows, takes some primal-dual
   steps, and looks for broken inequalities. Rounds go on while the bound falls fast enough to close
   the node. All is done in slices, so that a graph of any size can be paused. */
#include "numeric/reals.h"
#include "problems/quadratic/sparse/history.h"
#include "problems/quadratic/sparse/packing.h"
#include "problems/quadratic/sparse/separation.h"
#include "problems/quadratic/sparse/sparse.h"
#include "problems/quadratic/sparse/tolerance.h"
#include "problems/quadratic/sparse/verdict.h"

/* A node goes on while so many rounds like its last would close it. More is fewer, dearer nodes. */
static const double ROUNDS_AHEAD = 3;
static const double ROOT_ROUNDS_AHEAD = 200;

/* More steps spread the cost of making rows and finding cuts, but on staler cuts. */
static const int32_t STEPS_A_ROUND = 20;

/* A cut without a price is kept for so long, as finding it again costs more. */
static const int32_t MOST_IDLE_ROUNDS = 1;

/* Arcs that a round's searches for cycles may look at, for each entry of the program. */
static const double CYCLE_WORK = 2;
static const double LARGE_CYCLE_WORK = 4;

/* A higher toll on each edge finds shorter cycles, sooner, and misses the longest. */
static const double EDGE_TOLL = 0.04;
static const double LARGE_EDGE_TOLL = 0.02;

enum {
    ARCS_A_SLICE = 1 << 16,
    ROOT_PATIENCE = 5, /* slow rounds in a row */
    FIRST_ROUNDS = 1,
    MOST_ROUNDS = 1000
};

typedef enum phase {
    PHASE_START,
    PHASE_COLUMNS,
    PHASE_PACKING,
    PHASE_CONSTRAINTS,
    PHASE_ROWS,
    PHASE_VALUES,
    PHASE_PRICES,
    PHASE_PRODUCTS,
    PHASE_SEPARATION,
    PHASE_SAVING,
    PHASE_VERDICT,
    PHASE_DONE
} phase;

typedef struct cycle_bound {
    arena memory;
    cut_pool pool;
    program lp;
    separator finder;
    packing packer;
    history past;
    verdict found;
    double *reduced_gains; /* by vertex, at the latest step */
    double *products;      /* by edge */

    phase phase;
    int32_t next;      /* the item that the phase goes on from */
    int32_t next_term; /* a cut's first */
    int32_t kept_terms;
    int32_t steps;
    int32_t rounds;
    int32_t most_rounds;
    int32_t slow_rounds;
    int32_t cycle_source; /* the searches take turns, from round to round */
    int64_t cycle_work;   /* left for this round */
    double earlier_bound; /* a round ago */
} cycle_bound;

static dc_status open_bound(void *workspace, search_node *node)
{
    cycle_bound *state = workspace;
    const quadratic *problem = quadratic_of(node);
    arena *memory = &state->memory;
    int32_t n = problem->base.n;
    cuts_allocate(&state->pool, memory, problem);
    program_allocate(&state->lp, memory, problem, &state->pool);
    separator_allocate(&state->finder, memory, n);
    state->past.point_size = (size_t)(n + 2 * problem->pair_count);
    state->past.point = ARENA_NEW(memory, float, state->past.point_size);
    verdict_allocate(&state->found, memory, n);
    state->reduced_gains = ARENA_NEW(memory, double, n);
    state->products = ARENA_NEW(memory, double, problem->pair_count);
    packing_allocate(&state->packer, memory, problem);
    state->finder.pool = &state->pool;
    state->finder.shares = state->lp.values;
    state->finder.products = state->products;
    for (int32_t element = 0; element < n && state->past.point != NULL; element++) {
        state->past.point[element] = 0.5F;
    }
    return DC_OK;
}

static float *kept_value(cycle_bound *state, const search_node *node, int32_t column)
{
    const free_graph *graph = state->lp.graph;
    return &state->past
                .point[column < graph->vertex_count
                           ? graph->view->elements[column]
                           : node->oracle->n + graph->edges[state->lp.edge_of[column]].entry];
}

static void enter(cycle_bound *state, phase next)
{
    state->phase = next;
    state->next = 0;
}

static dc_status start(cycle_bound *state, search_node *node)
{
    TRY(program_reserve(&state->lp, &state->memory, node->interval));
    TRY(graph_of(node, &state->finder.graph));
    program_begin_columns(&state->lp, state->finder.graph);
    history_restore(&state->past, node, &state->pool.list);
    verdict_clear(&state->found);
    state->rounds = 0;
    state->slow_rounds = 0;
    enter(state, PHASE_COLUMNS);
    return DC_OK;
}

/* Goes over the vertices, and then the edges. */
static dc_status make_columns(cycle_bound *state, search_node *node)
{
    program *lp = &state->lp;
    const free_graph *graph = lp->graph;
    for (; state->next < graph->vertex_count + graph->edge_count; state->next++) {
        TRY(poll_every(node, state->next, LINES_A_POLL));
        int32_t column = lp->column_count;
        if (state->next < graph->vertex_count) {
            state->found.tolerances[column] = vertex_tolerance(node, graph, column);
            program_add_vertex(lp, column);
        } else {
            program_add_edge(lp, state->next - graph->vertex_count, state->found.tolerances);
        }
        if (column < lp->column_count) {
            lp->values[column] = *kept_value(state, node, column);
        }
    }
    if (state->pool.round == 0) {
        packing_start(&state->packer, &state->finder, node);
    }
    enter(state, state->pool.round == 0 ? PHASE_PACKING : PHASE_CONSTRAINTS);
    return DC_OK;
}

static dc_status pack(cycle_bound *state, search_node *node)
{
    TRY(packing_finish(&state->packer, &state->finder, node));
    enter(state, PHASE_CONSTRAINTS);
    return DC_OK;
}

static void make_constraints(cycle_bound *state, const search_node *node)
{
    int32_t first = state->next;
    state->next = slice_end(first, state->lp.column_count);
    program_clear_columns(&state->lp, first, state->next);
    if (state->next == state->lp.column_count) {
        program_set_constraints(&state->lp, node->interval);
        state->pool.round++;
        state->next_term = state->kept_terms = 0;
        enter(state, PHASE_ROWS);
    }
}

/* Gives the cuts their rows, and closes the list up over those that are idle or say nothing here.
 */
static void make_rows(cycle_bound *state, const search_node *node)
{
    cut_list *list = &state->pool.list;
    for (int32_t done = 0; done < ITEMS_A_POLL && state->next < list->count; done++) {
        int32_t place = state->lp.cuts.count;
        cut next = list->cuts[state->next];
        const cut_term *terms = list->terms + state->next_term;
        list->prices[place] = list->prices[state->next++];
        state->next_term += next.term_count;
        next.idle_rounds = list->prices[place] > 0 ? 0 : next.idle_rounds + 1;
        if (next.idle_rounds <= MOST_IDLE_ROUNDS &&
            program_add_cut(&state->lp, node, &next, terms)) {
            memmove(list->terms + state->kept_terms, terms,
                    (size_t)next.term_count * sizeof *terms);
            state->kept_terms += next.term_count;
            list->cuts[place] = next;
            cuts_note(&state->pool, next.hash);
        }
    }
    if (state->next == list->count) {
        list->count = state->lp.cuts.count;
        list->term_count = state->kept_terms;
        state->steps = 0;
        enter(state, PHASE_VALUES);
    }
}

static bool is_worth_a_round(cycle_bound *state, const search_node *node)
{
    bool thorough = node->is_root || node->alone || node->cutoff == -INFINITY;
    double ahead = thorough ? ROOT_ROUNDS_AHEAD : ROUNDS_AHEAD;
    ahead *= thorough && state->lp.graph->vertex_count >= MANY_ELEMENTS ? ROOT_ROUNDS_AHEAD : 1;
    double gap = lesser(state->found.bound - node->cutoff, state->lp.magnitude);
    bool slow = state->rounds > 0 && !(ahead * (state->earlier_bound - state->found.bound) > gap);
    state->slow_rounds = slow ? state->slow_rounds + 1 : 0;
    state->earlier_bound = state->found.bound;
    return ++state->rounds < state->most_rounds &&
           state->slow_rounds < (thorough ? ROOT_PATIENCE : 1);
}

static void move_values(cycle_bound *state, search_node *node)
{
    program *lp = &state->lp;
    int32_t first = state->next;
    state->next = slice_end(first, lp->column_count);
    program_move_values(lp, first, state->next, state->reduced_gains);
    if (state->next < lp->column_count) {
        return;
    }
    double bound = program_take_bound(lp);
    if (bound < state->found.bound && isfinite(bound)) {
        double *spare = state->found.gains;
        state->found.gains = state->reduced_gains;
        state->reduced_gains = spare;
        state->found.bound = bound;
        node_bound(node, bound);
    }
    program_move_prices(lp, &lp->constraints, 0, lp->constraints.count);
    enter(state, PHASE_PRICES);
}

static void move_prices(cycle_bound *state, const search_node *node)
{
    program *lp = &state->lp;
    int32_t first = state->next;
    state->next = slice_end(first, lp->cuts.count);
    program_move_prices(lp, &lp->cuts, first, state->next);
    if (state->next < lp->cuts.count) {
        return;
    }
    if (++state->steps < STEPS_A_ROUND) {
        enter(state, PHASE_VALUES);
    } else {
        enter(state, is_worth_a_round(state, node) ? PHASE_PRODUCTS : PHASE_SAVING);
    }
}

static void list_products(cycle_bound *state)
{
    const program *lp = &state->lp;
    const free_graph *graph = lp->graph;
    for (int32_t end = slice_end(state->next, graph->edge_count); state->next < end;
         state->next++) {
        int32_t column = lp->column_of[graph->edges[state->next].entry];
        state->products[state->next] = column >= 0 ? lp->values[column] : 0;
    }
    if (state->next == graph->edge_count) {
        bool large = lp->graph->vertex_count >= MANY_ELEMENTS;
        state->finder.toll = large ? LARGE_EDGE_TOLL : EDGE_TOLL;
        double work = large ? LARGE_CYCLE_WORK : CYCLE_WORK;
        state->cycle_work = (int64_t)(work * (lp->cuts.entry_count + lp->column_count));
        enter(state, PHASE_SEPARATION);
    }
}

/* Goes over the vertices twice: for the cheap cuts, and then for cycles while the work lasts. */
static void separate(cycle_bound *state)
{
    separator *finder = &state->finder;
    int32_t count = finder->graph->vertex_count;
    for (finder->work = 0; finder->work < ARCS_A_SLICE; finder->work++, state->next++) {
        if (state->next == 2 * count || state->cycle_work < 0 || cuts_are_full(&state->pool)) {
            enter(state, PHASE_CONSTRAINTS);
            return;
        }
        if (state->next < count) {
            separate_products(finder, state->next);
            separate_cliques(finder, state->next);
        } else {
            int64_t before = finder->work;
            state->cycle_source = (state->cycle_source + 1) % count;
            separate_cycle(finder, state->cycle_source);
            state->cycle_work -= finder->work - before;
        }
    }
}

static dc_status save(cycle_bound *state, search_node *node)
{
    for (; state->next < state->lp.column_count; state->next++) {
        TRY(poll_every(node, state->next, ITEMS_A_POLL));
        *kept_value(state, node, state->next) = (float)state->lp.values[state->next];
    }
    TRY(history_save(&state->past, &state->memory, node, &state->pool.list));
    enter(state, PHASE_VERDICT);
    return DC_OK;
}

static dc_status advance(cycle_bound *state, search_node *node)
{
    switch (state->phase) {
    case PHASE_START:
        return start(state, node);
    case PHASE_COLUMNS:
        return make_columns(state, node);
    case PHASE_PACKING:
        return pack(state, node);
    case PHASE_CONSTRAINTS:
        make_constraints(state, node);
        return DC_OK;
    case PHASE_ROWS:
        make_rows(state, node);
        return DC_OK;
    case PHASE_VALUES:
        move_values(state, node);
        return DC_OK;
    case PHASE_PRICES:
        move_prices(state, node);
        return DC_OK;
    case PHASE_PRODUCTS:
        list_products(state);
        return DC_OK;
    case PHASE_SEPARATION:
        separate(state);
        return DC_OK;
    case PHASE_SAVING:
        return save(state, node);
    default:
        TRY(verdict_deliver(&state->found, &state->lp, node));
        state->phase = PHASE_DONE;
        return DC_OK;
    }
}

/* A run that was given up while it closed up the list has left a gap in it. */
static void abandon_run(cycle_bound *state)
{
    if (state->phase == PHASE_ROWS) {
        state->pool.list.count = state->lp.cuts.count;
        state->pool.list.term_count = state->kept_terms;
    }
    state->phase = PHASE_START;
}

static dc_status run_rounds(search_node *node, int32_t most_rounds)
{
    static const workspace_type type = {sizeof(cycle_bound), open_bound, NULL};
    if (!graph_fits(quadratic_of(node))) {
        return DC_OK;
    }
    cycle_bound *state = NULL;
    TRY(node_workspace(node, &type, &state));
    state->most_rounds = most_rounds;
    if (!node->resumed) {
        abandon_run(state);
    }
    while (state->phase != PHASE_DONE && !node->closed) {
        TRY(node_poll(node));
        TRY(advance(state, node));
    }
    state->past.latest = node->number;
    state->phase = PHASE_START;
    return DC_OK;
}

dc_status cycles_bound_briefly(search_node *node)
{
    return run_rounds(node, FIRST_ROUNDS);
}

static dc_status bound_by_cycles(search_node *node)
{
    return run_rounds(node, MOST_ROUNDS);
}

const part cycles_part = {.name = "cycles", .role = PART_BOUNDER, .run = bound_by_cycles};
