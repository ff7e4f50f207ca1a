/* The bound by odd cycles and cliques. Each round turns the cuts into rows, takes some primal-dual
   steps, and looks for broken inequalities. Rounds go on while the bound falls fast enough to close
   the node. All is done in slices, so that a graph of any size can be paused. */
#include "numeric/reals.h"
#include "problems/quadratic/sparse/cuts.h"
#include "problems/quadratic/sparse/program.h"
#include "problems/quadratic/sparse/sparse.h"
#include <string.h>

/* Keeps the cuts, prices and values of a node's ancestors, so that it starts where its parent
   stopped. Cuts hold everywhere, so a start from any other node is only slower. */

enum {
    HISTORY_LEVELS = 64
};

typedef struct cycle_snapshot {
    int64_t number; /* of the node; 0 if there is none */
    cut_list list;
    size_t cut_room;
    size_t multiplier_room;
    size_t term_room;
    float *point;
    size_t point_room;
} cycle_snapshot;

typedef struct history {
    float *point; /* the latest values: by element, and then by entry of the pairs */
    size_t point_size;
    int64_t latest; /* the node that the point and the pool come from */
    cycle_snapshot levels[HISTORY_LEVELS];
} history;

dc_status history_save(history *past, arena *memory, const search_node *node, const cut_list *list);
void history_restore(history *past, const search_node *node, cut_list *list);

/* The first snapshot is the root's, which starts every later dive. Then comes one a level. */

enum {
    MOST_POINT_SIZE = 1 << 16 /* larger problems hardly ever come back up, and save the memory */
};

dc_status history_save(history *past, arena *memory, const search_node *node, const cut_list *list)
{
    past->latest = node->number;
    if (past->point_size > MOST_POINT_SIZE || node->level + 1 >= HISTORY_LEVELS) {
        return DC_OK;
    }
    cycle_snapshot *saved = &past->levels[node->is_root ? 0 : node->level + 1];
    TRY(ARENA_RESERVE(memory, saved->list.cuts, saved->cut_room, list->count));
    TRY(ARENA_RESERVE(memory, saved->list.multipliers, saved->multiplier_room, list->count));
    TRY(ARENA_RESERVE(memory, saved->list.terms, saved->term_room, list->term_count));
    TRY(ARENA_RESERVE(memory, saved->point, saved->point_room, past->point_size));
    cuts_copy(&saved->list, list);
    memcpy(saved->point, past->point, past->point_size * sizeof *past->point);
    saved->number = node->number;
    return DC_OK;
}

void history_restore(history *past, const search_node *node, cut_list *list)
{
    if (past->latest == node->number || past->latest == node->parent_number ||
        node->level >= HISTORY_LEVELS) {
        return;
    }
    const cycle_snapshot *saved = &past->levels[node->level];
    saved = saved->number == node->parent_number ? saved : &past->levels[0];
    if (saved->number != 0) {
        cuts_copy(list, &saved->list);
        memcpy(past->point, saved->point, past->point_size * sizeof *past->point);
    }
}

/* What a node learns from its program: a set to offer, elements to fix, and where to split. */

typedef struct verdict {
    /* The caller sets these. The arrays are by vertex. */
    double bound;
    double *gains; /* the reduced ones, at the step that gave the bound */
    double *highest_gains;

    bool *taken;
    bool offered;
    int32_t tried; /* vertices, for fixing */
    int32_t weighed;
    double highest;
} verdict;

/* The caller checks the arena. */
void verdict_allocate(verdict *found, arena *memory, int32_t n);

/* Begins a node, with no bound. */
void verdict_clear(verdict *found);

/* If it is paused, the next call goes on. */
dc_status verdict_deliver(verdict *found, const program *lp, search_node *node);

/* Rounds the values of the program, and reads its reduced gains. */

/* Lets the weights choose a split when all values are whole. */
static const double LEAST_FRACTIONALITY = 0.1;

void verdict_allocate(verdict *found, arena *memory, int32_t n)
{
    found->gains = ARENA_NEW(memory, double, n);
    found->highest_gains = ARENA_NEW(memory, double, n);
    found->taken = ARENA_NEW(memory, bool, n);
}

void verdict_clear(verdict *found)
{
    found->bound = INFINITY;
    found->offered = false;
    found->tried = found->weighed = 0;
    found->highest = -1;
}

static dc_status offer_rounded(verdict *found, const program *lp, search_node *node)
{
    for (int32_t vertex = 0; vertex < lp->graph->vertex_count; vertex++) {
        found->taken[vertex] = lp->values[vertex] > 0.5;
    }
    TRY(quadratic_offer(node, lp->graph->view, found->taken));
    found->offered = true;
    node_bound(node, found->bound);
    return DC_OK;
}

/* Against its reduced gain, an element takes that much off the bound. */
static dc_status fix_by_gains(verdict *found, const quadratic_view *view, search_node *node)
{
    for (; found->tried < view->count; found->tried++) {
        TRY(poll_every(node, found->tried, ITEMS_A_POLL));
        double gain = found->gains[found->tried];
        if (found->bound - fabs(gain) <= node->cutoff) {
            node_fix_by_bound(node, view->elements[found->tried], gain > 0 ? DC_IN : DC_OUT,
                              found->bound - fabs(gain));
        }
    }
    return DC_OK;
}

static double fractionality(double share)
{
    return LEAST_FRACTIONALITY + share * (1 - share);
}

/* The vertex that is most in doubt, weighed by the edges at which the doubt tells. */
static dc_status suggest_split(verdict *found, const program *lp, search_node *node)
{
    const free_graph *graph = lp->graph;
    const double *values = lp->values;
    for (; found->weighed < graph->vertex_count; found->weighed++) {
        int32_t vertex = found->weighed;
        TRY(poll_every(node, vertex, LINES_A_POLL));
        double weight = 0;
        for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
            graph_arc link = graph->arcs[arc];
            double size =
                lesser(fabs(graph->edges[link.edge].weight),
                       lesser(found->highest_gains[vertex], found->highest_gains[link.to]));
            weight += size * fractionality(values[link.to]);
        }
        double merit = weight * fractionality(values[vertex]);
        int32_t element = graph->view->elements[vertex];
        if (merit > found->highest && interval_is_free(node->interval, element)) {
            found->highest = merit;
            node_suggest(node, element, values[vertex] > 0.5 ? DC_IN : DC_OUT);
        }
    }
    return DC_OK;
}

dc_status verdict_deliver(verdict *found, const program *lp, search_node *node)
{
    TRY(found->offered ? DC_OK : offer_rounded(found, lp, node));
    if (node->closed || found->bound == INFINITY) {
        return DC_OK;
    }
    TRY(fix_by_gains(found, lp->graph->view, node));
    return suggest_split(found, lp, node);
}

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
    cycle_bound *bounder = workspace;
    const quadratic *problem = quadratic_of(node);
    arena *memory = &bounder->memory;
    int32_t n = problem->base.n;
    cuts_allocate(&bounder->pool, memory, problem);
    program_allocate(&bounder->lp, memory, problem, &bounder->pool);
    separator_allocate(&bounder->finder, memory, n);
    bounder->past.point_size = (size_t)(n + 2 * problem->pair_count);
    bounder->past.point = ARENA_NEW(memory, float, bounder->past.point_size);
    verdict_allocate(&bounder->found, memory, n);
    bounder->reduced_gains = ARENA_NEW(memory, double, n);
    bounder->products = ARENA_NEW(memory, double, problem->pair_count);
    packing_allocate(&bounder->packer, memory, problem);
    bounder->finder.pool = &bounder->pool;
    bounder->finder.values = bounder->lp.values;
    bounder->finder.products = bounder->products;
    for (int32_t element = 0; element < n && bounder->past.point != NULL; element++) {
        bounder->past.point[element] = 0.5F;
    }
    return DC_OK;
}

static float *kept_value(cycle_bound *bounder, const search_node *node, int32_t column)
{
    const free_graph *graph = bounder->lp.graph;
    return &bounder->past
                .point[column < graph->vertex_count
                           ? graph->view->elements[column]
                           : node->oracle->n + graph->edges[bounder->lp.edge_of[column]].entry];
}

static void enter(cycle_bound *bounder, phase next)
{
    bounder->phase = next;
    bounder->next = 0;
}

static dc_status start(cycle_bound *bounder, search_node *node)
{
    TRY(program_reserve(&bounder->lp, &bounder->memory, node->interval));
    TRY(graph_of(node, &bounder->finder.graph));
    program_begin_columns(&bounder->lp, bounder->finder.graph);
    history_restore(&bounder->past, node, &bounder->pool.list);
    verdict_clear(&bounder->found);
    bounder->rounds = 0;
    bounder->slow_rounds = 0;
    enter(bounder, PHASE_COLUMNS);
    return DC_OK;
}

/* Goes over the vertices, and then the edges. */
static dc_status make_columns(cycle_bound *bounder, search_node *node)
{
    program *lp = &bounder->lp;
    const free_graph *graph = lp->graph;
    for (; bounder->next < graph->vertex_count + graph->edge_count; bounder->next++) {
        TRY(poll_every(node, bounder->next, LINES_A_POLL));
        int32_t column = lp->column_count;
        if (bounder->next < graph->vertex_count) {
            bounder->found.highest_gains[column] = vertex_highest_gain(node, graph, column);
            program_add_vertex(lp, column);
        } else {
            program_add_edge(lp, bounder->next - graph->vertex_count, bounder->found.highest_gains);
        }
        if (column < lp->column_count) {
            lp->values[column] = *kept_value(bounder, node, column);
        }
    }
    if (bounder->pool.round == 0) {
        packing_start(&bounder->packer, &bounder->finder, node);
    }
    enter(bounder, bounder->pool.round == 0 ? PHASE_PACKING : PHASE_CONSTRAINTS);
    return DC_OK;
}

static dc_status pack(cycle_bound *bounder, search_node *node)
{
    TRY(packing_finish(&bounder->packer, &bounder->finder, node));
    enter(bounder, PHASE_CONSTRAINTS);
    return DC_OK;
}

static void make_constraints(cycle_bound *bounder, const search_node *node)
{
    int32_t first = bounder->next;
    bounder->next = slice_end(first, bounder->lp.column_count);
    program_clear_columns(&bounder->lp, first, bounder->next);
    if (bounder->next == bounder->lp.column_count) {
        program_set_constraints(&bounder->lp, node->interval);
        bounder->pool.round++;
        bounder->next_term = bounder->kept_terms = 0;
        enter(bounder, PHASE_ROWS);
    }
}

/* Gives the cuts their rows, and closes the list up over those that are idle or say nothing here.
 */
static void make_rows(cycle_bound *bounder, const search_node *node)
{
    cut_list *list = &bounder->pool.list;
    for (int32_t done = 0; done < ITEMS_A_POLL && bounder->next < list->count; done++) {
        int32_t place = bounder->lp.cuts.count;
        cut next = list->cuts[bounder->next];
        const cut_term *terms = list->terms + bounder->next_term;
        list->multipliers[place] = list->multipliers[bounder->next++];
        bounder->next_term += next.term_count;
        next.idle_rounds = list->multipliers[place] > 0 ? 0 : next.idle_rounds + 1;
        if (next.idle_rounds <= MOST_IDLE_ROUNDS &&
            program_add_cut(&bounder->lp, node, &next, terms)) {
            memmove(list->terms + bounder->kept_terms, terms,
                    (size_t)next.term_count * sizeof *terms);
            bounder->kept_terms += next.term_count;
            list->cuts[place] = next;
            cuts_note(&bounder->pool, next.hash);
        }
    }
    if (bounder->next == list->count) {
        list->count = bounder->lp.cuts.count;
        list->term_count = bounder->kept_terms;
        bounder->steps = 0;
        enter(bounder, PHASE_VALUES);
    }
}

static bool is_worth_a_round(cycle_bound *bounder, const search_node *node)
{
    bool thorough = node->is_root || node->alone || node->cutoff == -INFINITY;
    double ahead = thorough ? ROOT_ROUNDS_AHEAD : ROUNDS_AHEAD;
    ahead *= thorough && bounder->lp.graph->vertex_count >= MANY_ELEMENTS ? ROOT_ROUNDS_AHEAD : 1;
    double gap = lesser(bounder->found.bound - node->cutoff, bounder->lp.magnitude);
    bool slow =
        bounder->rounds > 0 && !(ahead * (bounder->earlier_bound - bounder->found.bound) > gap);
    bounder->slow_rounds = slow ? bounder->slow_rounds + 1 : 0;
    bounder->earlier_bound = bounder->found.bound;
    return ++bounder->rounds < bounder->most_rounds &&
           bounder->slow_rounds < (thorough ? ROOT_PATIENCE : 1);
}

static void move_values(cycle_bound *bounder, search_node *node)
{
    program *lp = &bounder->lp;
    int32_t first = bounder->next;
    bounder->next = slice_end(first, lp->column_count);
    program_move_values(lp, first, bounder->next, bounder->reduced_gains);
    if (bounder->next < lp->column_count) {
        return;
    }
    double bound = program_take_bound(lp);
    if (bound < bounder->found.bound && isfinite(bound)) {
        double *spare = bounder->found.gains;
        bounder->found.gains = bounder->reduced_gains;
        bounder->reduced_gains = spare;
        bounder->found.bound = bound;
        node_bound(node, bound);
    }
    program_move_multipliers(lp, &lp->constraints, 0, lp->constraints.count);
    enter(bounder, PHASE_PRICES);
}

static void move_prices(cycle_bound *bounder, const search_node *node)
{
    program *lp = &bounder->lp;
    int32_t first = bounder->next;
    bounder->next = slice_end(first, lp->cuts.count);
    program_move_multipliers(lp, &lp->cuts, first, bounder->next);
    if (bounder->next < lp->cuts.count) {
        return;
    }
    if (++bounder->steps < STEPS_A_ROUND) {
        enter(bounder, PHASE_VALUES);
    } else {
        enter(bounder, is_worth_a_round(bounder, node) ? PHASE_PRODUCTS : PHASE_SAVING);
    }
}

static void list_products(cycle_bound *bounder)
{
    const program *lp = &bounder->lp;
    const free_graph *graph = lp->graph;
    for (int32_t end = slice_end(bounder->next, graph->edge_count); bounder->next < end;
         bounder->next++) {
        int32_t column = lp->column_of[graph->edges[bounder->next].entry];
        bounder->products[bounder->next] = column >= 0 ? lp->values[column] : 0;
    }
    if (bounder->next == graph->edge_count) {
        bool large = lp->graph->vertex_count >= MANY_ELEMENTS;
        bounder->finder.edge_length = large ? LARGE_EDGE_TOLL : EDGE_TOLL;
        double work = large ? LARGE_CYCLE_WORK : CYCLE_WORK;
        bounder->cycle_work = (int64_t)(work * (lp->cuts.entry_count + lp->column_count));
        enter(bounder, PHASE_SEPARATION);
    }
}

/* Goes over the vertices twice: for the cheap cuts, and then for cycles while the work lasts. */
static void separate(cycle_bound *bounder)
{
    separator *finder = &bounder->finder;
    int32_t count = finder->graph->vertex_count;
    for (finder->work = 0; finder->work < ARCS_A_SLICE; finder->work++, bounder->next++) {
        if (bounder->next == 2 * count || bounder->cycle_work < 0 ||
            cuts_are_full(&bounder->pool)) {
            enter(bounder, PHASE_CONSTRAINTS);
            return;
        }
        if (bounder->next < count) {
            separate_products(finder, bounder->next);
            separate_cliques(finder, bounder->next);
        } else {
            int64_t before = finder->work;
            bounder->cycle_source = (bounder->cycle_source + 1) % count;
            separate_cycle(finder, bounder->cycle_source);
            bounder->cycle_work -= finder->work - before;
        }
    }
}

static dc_status save(cycle_bound *bounder, search_node *node)
{
    for (; bounder->next < bounder->lp.column_count; bounder->next++) {
        TRY(poll_every(node, bounder->next, ITEMS_A_POLL));
        *kept_value(bounder, node, bounder->next) = (float)bounder->lp.values[bounder->next];
    }
    TRY(history_save(&bounder->past, &bounder->memory, node, &bounder->pool.list));
    enter(bounder, PHASE_VERDICT);
    return DC_OK;
}

static dc_status advance(cycle_bound *bounder, search_node *node)
{
    switch (bounder->phase) {
    case PHASE_START:
        return start(bounder, node);
    case PHASE_COLUMNS:
        return make_columns(bounder, node);
    case PHASE_PACKING:
        return pack(bounder, node);
    case PHASE_CONSTRAINTS:
        make_constraints(bounder, node);
        return DC_OK;
    case PHASE_ROWS:
        make_rows(bounder, node);
        return DC_OK;
    case PHASE_VALUES:
        move_values(bounder, node);
        return DC_OK;
    case PHASE_PRICES:
        move_prices(bounder, node);
        return DC_OK;
    case PHASE_PRODUCTS:
        list_products(bounder);
        return DC_OK;
    case PHASE_SEPARATION:
        separate(bounder);
        return DC_OK;
    case PHASE_SAVING:
        return save(bounder, node);
    default:
        TRY(verdict_deliver(&bounder->found, &bounder->lp, node));
        bounder->phase = PHASE_DONE;
        return DC_OK;
    }
}

/* A run that was given up while it closed up the list has left a gap in it. */
static void abandon_run(cycle_bound *bounder)
{
    if (bounder->phase == PHASE_ROWS) {
        bounder->pool.list.count = bounder->lp.cuts.count;
        bounder->pool.list.term_count = bounder->kept_terms;
    }
    bounder->phase = PHASE_START;
}

static dc_status run_rounds(search_node *node, int32_t most_rounds)
{
    static const workspace_type type = {sizeof(cycle_bound), open_bound, NULL};
    if (!graph_fits(quadratic_of(node))) {
        return DC_OK;
    }
    cycle_bound *bounder = NULL;
    TRY(node_workspace(node, &type, &bounder));
    bounder->most_rounds = most_rounds;
    if (!node->resumed) {
        abandon_run(bounder);
    }
    while (bounder->phase != PHASE_DONE && !node->closed) {
        TRY(node_poll(node));
        TRY(advance(bounder, node));
    }
    bounder->past.latest = node->number;
    bounder->phase = PHASE_START;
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
