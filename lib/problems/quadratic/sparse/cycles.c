/* The bound by odd cycles and cliques. Each round turns the cuts into rows, takes some primal-dual
   steps, and looks for broken inequalities. Rounds go on while the bound falls fast enough to close
   the node. All is done in slices, so that a graph of any size can be paused. */
#include "numeric/reals.h"
#include "problems/quadratic/sparse/history.h"
#include "problems/quadratic/sparse/packing.h"
#include "problems/quadratic/sparse/program.h"
#include "problems/quadratic/sparse/separation.h"
#include "problems/quadratic/sparse/sparse.h"
#include "problems/quadratic/sparse/tolerance.h"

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

/* Lets the weights choose a split when all values are whole. */
static const double LEAST_DOUBT = 0.1;

enum {
    ROWS_A_SLICE = 1 << 13,
    ARCS_A_SLICE = 1 << 16,
    ROOT_PATIENCE = 5, /* slow rounds in a row */
    FIRST_ROUNDS = 1,
    MOST_ROUNDS = 1000
};

typedef enum phase {
    PHASE_START,
    PHASE_PACKING,
    PHASE_ROWS,
    PHASE_STEPS,
    PHASE_SEPARATION,
    PHASE_FINISH
} phase;

typedef struct cycle_bound {
    arena memory;
    cut_pool pool;
    program lp;
    separator finder;
    packing packer;
    history past;
    double *tolerances;    /* by vertex, as are the next three */
    double *reduced_gains; /* at the latest step */
    double *best_gains;    /* at the step that gave the bound */
    bool *taken;
    double *products; /* by edge */

    phase phase;
    int32_t next;      /* the cut, row or vertex to go on from */
    int32_t next_term; /* that cut's first */
    int32_t kept_terms;
    int32_t steps;
    int32_t rounds;
    int32_t most_rounds;
    int32_t slow_rounds;
    int32_t cycle_source; /* the searches take turns, from round to round */
    int64_t cycle_work;   /* left for this round */
    double bound;
    double earlier_bound; /* a round ago */
} cycle_bound;

static dc_status open_bound(void *workspace, node *at)
{
    cycle_bound *state = workspace;
    const quadratic *problem = quadratic_of(at);
    arena *memory = &state->memory;
    int32_t n = problem->base.n;
    cuts_allocate(&state->pool, memory, problem);
    program_allocate(&state->lp, memory, problem, &state->pool);
    separator_allocate(&state->finder, memory, n);
    state->past.point_size = (size_t)(n + 2 * problem->pair_count);
    state->past.point = ARENA_NEW(memory, float, state->past.point_size);
    state->tolerances = ARENA_NEW(memory, double, n);
    state->reduced_gains = ARENA_NEW(memory, double, n);
    state->best_gains = ARENA_NEW(memory, double, n);
    state->taken = ARENA_NEW(memory, bool, n);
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

static float *kept_value(cycle_bound *state, const node *at, int32_t column)
{
    const free_graph *graph = state->lp.graph;
    return &state->past.point[column < graph->vertex_count
                                  ? graph->view->elements[column]
                                  : at->oracle->n + graph->edges[state->lp.edge_of[column]].entry];
}

static void begin_rows(cycle_bound *state, const node *at)
{
    program_set_constraints(&state->lp, at->interval);
    state->pool.round++;
    state->phase = PHASE_ROWS;
    state->next = 0;
    state->next_term = 0;
    state->kept_terms = 0;
}

static dc_status start(cycle_bound *state, node *at)
{
    const free_graph *graph = NULL;
    TRY(program_reserve(&state->lp, &state->memory, at->interval));
    TRY(graph_of(at, &graph));
    list_tolerances(at, graph, state->tolerances);
    program_set_columns(&state->lp, graph, state->tolerances);
    state->finder.graph = graph;
    history_restore(&state->past, at, &state->pool.list);
    for (int32_t column = 0; column < state->lp.column_count; column++) {
        state->lp.values[column] = *kept_value(state, at, column);
    }
    state->bound = INFINITY;
    state->rounds = 0;
    state->slow_rounds = 0;
    if (state->pool.round == 0) {
        packing_start(&state->packer, &state->finder, at);
        state->phase = PHASE_PACKING;
    } else {
        begin_rows(state, at);
    }
    return DC_OK;
}

/* Gives the cuts their rows, and closes the list up over those that are idle or say nothing here.
 */
static void make_rows(cycle_bound *state, const node *at)
{
    cut_list *list = &state->pool.list;
    for (int32_t done = 0; done < ROWS_A_SLICE && state->next < list->count; done++) {
        int32_t place = state->lp.cuts.count;
        cut next = list->cuts[state->next];
        const cut_term *terms = list->terms + state->next_term;
        list->prices[place] = list->prices[state->next++];
        state->next_term += next.term_count;
        next.idle_rounds = list->prices[place] > 0 ? 0 : next.idle_rounds + 1;
        if (next.idle_rounds <= MOST_IDLE_ROUNDS && program_add_cut(&state->lp, at, &next, terms)) {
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
        state->phase = PHASE_STEPS;
        state->next = 0;
        state->steps = 0;
    }
}

static bool is_worth_a_round(cycle_bound *state, const node *at)
{
    bool thorough = at->is_root || at->alone || at->cutoff == -INFINITY;
    double ahead = thorough ? ROOT_ROUNDS_AHEAD : ROUNDS_AHEAD;
    ahead *= thorough && state->lp.graph->vertex_count >= MANY_ELEMENTS ? ROOT_ROUNDS_AHEAD : 1;
    double gap = lesser(state->bound - at->cutoff, state->lp.magnitude);
    bool slow = state->rounds > 0 && !(ahead * (state->earlier_bound - state->bound) > gap);
    state->slow_rounds = slow ? state->slow_rounds + 1 : 0;
    state->earlier_bound = state->bound;
    return ++state->rounds < state->most_rounds &&
           state->slow_rounds < (thorough ? ROOT_PATIENCE : 1);
}

static void begin_separation(cycle_bound *state)
{
    const program *lp = &state->lp;
    memset(state->products, 0, (size_t)lp->graph->edge_count * sizeof *state->products);
    for (int32_t column = lp->graph->vertex_count; column < lp->column_count; column++) {
        state->products[lp->edge_of[column]] = lp->values[column];
    }
    bool large = lp->graph->vertex_count >= MANY_ELEMENTS;
    state->finder.toll = large ? LARGE_EDGE_TOLL : EDGE_TOLL;
    double work = large ? LARGE_CYCLE_WORK : CYCLE_WORK;
    state->cycle_work = (int64_t)(work * (lp->cuts.entry_count + lp->column_count));
    state->phase = PHASE_SEPARATION;
}

static void take_step(cycle_bound *state, node *at)
{
    program *lp = &state->lp;
    if (state->next == 0) {
        double bound = program_move_values(lp, state->reduced_gains);
        if (bound < state->bound && isfinite(bound)) {
            double *spare = state->best_gains;
            state->best_gains = state->reduced_gains;
            state->reduced_gains = spare;
            state->bound = bound;
            node_bound(at, bound);
        }
        program_move_prices(lp, &lp->constraints, 0, lp->constraints.count);
    }
    int32_t end = state->next + ROWS_A_SLICE;
    program_move_prices(lp, &lp->cuts, state->next, end < lp->cuts.count ? end : lp->cuts.count);
    state->next = end < lp->cuts.count ? end : 0;
    if (state->next == 0 && ++state->steps >= STEPS_A_ROUND) {
        state->phase = PHASE_FINISH;
        if (is_worth_a_round(state, at)) {
            begin_separation(state);
        }
    }
}

/* Goes over the vertices twice: for the cheap cuts, and then for cycles while the work lasts. */
static void separate(cycle_bound *state, const node *at)
{
    separator *finder = &state->finder;
    int32_t count = finder->graph->vertex_count;
    for (finder->work = 0; finder->work < ARCS_A_SLICE; finder->work++, state->next++) {
        if (state->next == 2 * count || state->cycle_work < 0 || cuts_are_full(&state->pool)) {
            begin_rows(state, at);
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

/* Against its reduced gain, an element takes that much off the bound. */
static void fix_by_gains(const cycle_bound *state, node *at)
{
    const quadratic_view *view = state->lp.graph->view;
    for (int32_t vertex = 0; vertex < view->count; vertex++) {
        double gain = state->best_gains[vertex];
        if (state->bound - fabs(gain) <= at->cutoff) {
            node_fix_by_bound(at, view->elements[vertex], gain > 0 ? DC_IN : DC_OUT,
                              state->bound - fabs(gain));
        }
    }
}

static double doubt(double share)
{
    return LEAST_DOUBT + share * (1 - share);
}

/* The vertex that is most in doubt, weighed by the edges at which the doubt tells. */
static void suggest_split(const cycle_bound *state, node *at)
{
    const free_graph *graph = state->lp.graph;
    const double *shares = state->lp.values;
    double highest = -1;
    for (int32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
        double weight = 0;
        for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
            graph_arc link = graph->arcs[arc];
            double size = lesser(fabs(graph->edges[link.edge].weight),
                                 lesser(state->tolerances[vertex], state->tolerances[link.to]));
            weight += size * doubt(shares[link.to]);
        }
        double merit = weight * doubt(shares[vertex]);
        int32_t element = graph->view->elements[vertex];
        if (merit > highest && interval_is_free(at->interval, element)) {
            highest = merit;
            node_suggest(at, element, shares[vertex] > 0.5 ? DC_IN : DC_OUT);
        }
    }
}

static dc_status finish(cycle_bound *state, node *at)
{
    const quadratic_view *view = state->lp.graph->view;
    for (int32_t column = 0; column < state->lp.column_count; column++) {
        *kept_value(state, at, column) = (float)state->lp.values[column];
    }
    TRY(history_save(&state->past, &state->memory, at, &state->pool.list));
    for (int32_t vertex = 0; vertex < view->count; vertex++) {
        state->taken[vertex] = state->lp.values[vertex] > 0.5;
    }
    TRY(quadratic_offer(at, view, state->taken));
    node_bound(at, state->bound);
    if (!at->closed && state->bound < INFINITY) {
        fix_by_gains(state, at);
        suggest_split(state, at);
    }
    return DC_OK;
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

static dc_status run_rounds(node *at, int32_t most_rounds)
{
    static const workspace_type type = {sizeof(cycle_bound), open_bound, NULL};
    if (!graph_fits(quadratic_of(at))) {
        return DC_OK;
    }
    cycle_bound *state = NULL;
    TRY(node_workspace(at, &type, &state));
    state->most_rounds = most_rounds;
    if (!at->resumed) {
        abandon_run(state);
    }
    if (state->phase == PHASE_START) {
        TRY(start(state, at));
    }
    while (state->phase != PHASE_FINISH && !at->closed) {
        TRY(node_poll(at));
        if (state->phase == PHASE_PACKING) {
            if (packing_advance(&state->packer, &state->finder, at)) {
                begin_rows(state, at);
            }
        } else if (state->phase == PHASE_ROWS) {
            make_rows(state, at);
        } else if (state->phase == PHASE_STEPS) {
            take_step(state, at);
        } else {
            separate(state, at);
        }
    }
    if (at->closed) {
        state->past.latest = at->number;
    } else {
        TRY(finish(state, at));
    }
    state->phase = PHASE_START;
    return DC_OK;
}

dc_status cycles_bound_briefly(node *at)
{
    return run_rounds(at, FIRST_ROUNDS);
}

static dc_status bound_by_cycles(node *at)
{
    return run_rounds(at, MOST_ROUNDS);
}

const part cycles_part = {.name = "cycles", .role = PART_BOUNDER, .run = bound_by_cycles};
