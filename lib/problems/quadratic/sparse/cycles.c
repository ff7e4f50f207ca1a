/* The bound by odd cycles and cliques: a cutting-plane method. Each round turns the cuts (cuts.h)
   into the rows of a linear program (program.h), takes some primal-dual steps, and separates new
   cuts. Rounds go on until the bound stalls. The program then gives a set to offer, elements to fix
   by their reduced gains, and an element to split on. */
#include "dual/step.h"
#include "problems/quadratic/sparse/products.h"
#include "problems/quadratic/sparse/sparse.h"

enum {
    ANCESTORS = 64
};

/* Lets the weights choose a split when all values are whole. */
static const double LEAST_FRACTIONALITY = 0.1;

/* The cuts, multipliers and values with which a node ended. */
typedef struct cycle_snapshot {
    int64_t number; /* of the node; 0 if there is none */
    cut_list list;
    size_t cut_room;
    size_t multiplier_room;
    size_t term_room;
    float *point;
    size_t point_room;
} cycle_snapshot;

typedef struct cycle_bound {
    arena memory;
    cut_pool pool;
    cut_program lp;
    separator finder;
    double *products; /* by edge */
    bool *taken;      /* by vertex */

    double bound;  /* the node's best */
    double *gains; /* by vertex: the reduced gains that go with that bound */

    /* Warm starts. Cuts hold everywhere, so one from any other node is only slower. */
    float *point; /* the latest values: by element, and then by entry of the pairs */
    size_t point_size;
    int64_t latest_node;                 /* the one that the point and the pool come from */
    cycle_snapshot ancestors[ANCESTORS]; /* the root's, for every later dive; then one a level */

    int64_t first_bounded_node; /* for first_bound_part */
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
    bounder->products = ARENA_NEW(memory, double, problem->pair_count);
    bounder->taken = ARENA_NEW(memory, bool, n);
    bounder->gains = ARENA_NEW(memory, double, n);
    bounder->point_size = (size_t)(n + 2 * problem->pair_count);
    bounder->point = ARENA_NEW(memory, float, bounder->point_size);
    bounder->finder.pool = &bounder->pool;
    bounder->finder.values = bounder->lp.values;
    bounder->finder.products = bounder->products;
    for (int32_t element = 0; element < n && bounder->point != NULL; element++) {
        bounder->point[element] = 0.5F;
    }
    return DC_OK;
}

static const workspace_type cycle_bound_type = {sizeof(cycle_bound), open_bound, NULL};

/* ---- Warm starts ---- */

static dc_status save_snapshot(cycle_bound *bounder, const search_node *node)
{
    if (bounder->point_size > (size_t)tuning.quadratic_ancestor_values ||
        node->level + 1 >= ANCESTORS) {
        return DC_OK;
    }
    arena *memory = &bounder->memory;
    const cut_list *list = &bounder->pool.list;
    cycle_snapshot *saved = &bounder->ancestors[node->is_root ? 0 : node->level + 1];
    TRY(ARENA_RESERVE(memory, saved->list.cuts, saved->cut_room, list->count));
    TRY(ARENA_RESERVE(memory, saved->list.multipliers, saved->multiplier_room, list->count));
    TRY(ARENA_RESERVE(memory, saved->list.terms, saved->term_room, list->term_count));
    TRY(ARENA_RESERVE(memory, saved->point, saved->point_room, bounder->point_size));
    cuts_copy(&saved->list, list);
    memcpy(saved->point, bounder->point, bounder->point_size * sizeof *saved->point);
    saved->number = node->number;
    return DC_OK;
}

/* Goes back to where the parent stopped, or failing that the root. */
static void restore_snapshot(cycle_bound *bounder, const search_node *node)
{
    bool current =
        bounder->latest_node == node->number || bounder->latest_node == node->parent_number;
    bounder->latest_node = node->number;
    if (current || node->level >= ANCESTORS) {
        return;
    }
    const cycle_snapshot *saved = &bounder->ancestors[node->level];
    saved = saved->number == node->parent_number ? saved : &bounder->ancestors[0];
    if (saved->number != 0) {
        cuts_copy(&bounder->pool.list, &saved->list);
        memcpy(bounder->point, saved->point, bounder->point_size * sizeof *saved->point);
    }
}

/* ---- The rounds ---- */

static dc_status take_steps(cycle_bound *bounder, search_node *node)
{
    cut_program *lp = &bounder->lp;
    int32_t step = 0;
    TASK (node, step) {
        for (step = 0; step < tuning.quadratic_cycles_steps && !node->closed; step++) {
            AWAIT(program_move_values(lp, node));
            if (lp->bound < bounder->bound && isfinite(lp->bound)) {
                double *spare = bounder->gains;
                bounder->gains = lp->vertex_gains;
                lp->vertex_gains = spare;
                bounder->bound = lp->bound;
                node_bound(node, lp->bound);
            }
            AWAIT(program_move_multipliers(lp, node, &lp->constraints));
            AWAIT(program_move_multipliers(lp, node, &lp->products.block));
            if (!node->closed) {
                AWAIT(program_move_multipliers(lp, node, &lp->cuts));
            }
        }
    }
    return DC_OK;
}

static bool is_large(const free_graph *graph)
{
    return graph->vertex_count >= tuning.quadratic_large_graph;
}

static dc_status separate(cycle_bound *bounder, search_node *node)
{
    const cut_program *lp = &bounder->lp;
    const free_graph *graph = lp->graph;
    double arcs =
        is_large(graph) ? tuning.quadratic_cycles_large_arcs : tuning.quadratic_cycles_arcs;
    arcs *= lp->cuts.entry_count + lp->column_count;
    int32_t edge = 0;
    TASK (node, edge) {
        for (edge = 0; edge < graph->edge_count; edge++) {
            YIELD_AFTER(node, 8);
            int32_t column = lp->column_of[graph->edges[edge].entry];
            bounder->products[edge] = column >= 0 ? lp->values[column] : 0;
        }
        bounder->finder.edge_length = is_large(graph) ? tuning.quadratic_cycles_large_edge_length
                                                      : tuning.quadratic_cycles_edge_length;
        AWAIT(separate_cuts(&bounder->finder, node, (int64_t)arcs));
    }
    return DC_OK;
}

/* Until the node closes, or the bound stalls. The root's cuts serve the whole tree, so the root
   looks further ahead, and so does a node that has no incumbent to aim at. */
static dc_status tighten(cycle_bound *bounder, search_node *node, int32_t most_rounds)
{
    int32_t rounds = 0;
    int32_t stalls = 0;
    double earlier_bound = INFINITY;
    TASK (node, rounds, stalls, earlier_bound) {
        for (rounds = 1; !node->closed; rounds++) {
            if (rounds > 1) {
                AWAIT(separate(bounder, node));
            }
            AWAIT(program_write_rows(&bounder->lp, node, &bounder->pool));
            earlier_bound = bounder->bound;
            AWAIT(take_steps(bounder, node));
            bool thorough = node->is_root || node->alone || node->cutoff == -INFINITY;
            double horizon =
                thorough ? tuning.quadratic_cycles_root_horizon : tuning.quadratic_cycles_horizon;
            horizon *= thorough && is_large(bounder->lp.graph) ? horizon : 1;
            double gap = lesser(bounder->bound - node->cutoff, bounder->lp.magnitude);
            bool stalled = rounds > 1 && has_stalled(earlier_bound - bounder->bound, horizon, gap);
            stalls = stalled ? stalls + 1 : 0;
            if (rounds >= most_rounds ||
                stalls >= (thorough ? tuning.quadratic_cycles_root_stalls : 1)) {
                break;
            }
        }
    }
    return DC_OK;
}

/* ---- Fixing and branching ---- */

/* Against the sign of its reduced gain r, an element takes |r| off the bound. The sizes are rows
   with multipliers here, so no other element takes its place. */
static void fix_by_reduced_gain(const cycle_bound *bounder, search_node *node, int32_t vertex)
{
    double gain = bounder->gains[vertex];
    double bound = bounder->bound - fabs(gain);
    if (bound <= node->cutoff) {
        node_fix_by_bound(node, bounder->lp.graph->view->elements[vertex],
                          gain > 0 ? DC_IN : DC_OUT, bound);
    }
}

static double fractionality(double value)
{
    return LEAST_FRACTIONALITY + value * (1 - value);
}

/* A split moves the bound most at a fractional vertex with heavy edges to fractional neighbours. */
static double split_merit(const cut_program *lp, int32_t vertex)
{
    const free_graph *graph = lp->graph;
    double weight = 0;
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        graph_arc link = graph->arcs[arc];
        double size = lesser(fabs(graph->edges[link.edge].weight),
                             lesser(lp->highest_gains[vertex], lp->highest_gains[link.to]));
        weight += size * fractionality(lp->values[link.to]);
    }
    return weight * fractionality(lp->values[vertex]);
}

static dc_status fix_and_suggest(const cycle_bound *bounder, search_node *node)
{
    const free_graph *graph = bounder->lp.graph;
    int32_t vertex = 0;
    double highest = -1;
    TASK (node, vertex, highest) {
        for (vertex = 0; vertex < graph->vertex_count; vertex++) {
            fix_by_reduced_gain(bounder, node, vertex);
            YIELD_AFTER(node, EDGE_COST);
        }
        for (vertex = 0; vertex < graph->vertex_count; vertex++) {
            YIELD_AFTER(node, EDGE_COST + 4 * graph_degree(graph, vertex));
            double merit = split_merit(&bounder->lp, vertex);
            int32_t element = graph->view->elements[vertex];
            if (merit > highest && interval_is_free(node->interval, element)) {
                highest = merit;
                node_suggest(node, element, bounder->lp.values[vertex] > 0.5 ? DC_IN : DC_OUT);
            }
        }
    }
    return DC_OK;
}

/* ---- The parts ---- */

static dc_status bound_in_rounds(search_node *node, int32_t most_rounds)
{
    cycle_bound *bounder = NULL;
    TRY(node_workspace(node, &cycle_bound_type, &bounder));
    cut_program *lp = &bounder->lp;
    int32_t i = 0;
    TASK (node, i) {
        YIELD(node);
        AWAIT(program_reserve(lp, &bounder->memory, node->interval));
        AWAIT(products_reserve(lp, &bounder->memory, node));
        AWAIT(graph_of(node, &lp->graph));
        bounder->finder.graph = lp->graph;
        bounder->bound = INFINITY;
        restore_snapshot(bounder, node);
        AWAIT(program_write_columns(lp, node, bounder->point));
        if (bounder->pool.round == 0) {
            AWAIT(pack_cycles(&bounder->finder, node));
        }
        AWAIT(tighten(bounder, node, most_rounds));
        if (node->closed) {
            return DC_OK;
        }
        for (i = 0; i < lp->column_count; i++) {
            bounder->point[lp->variable_of[i]] = (float)lp->values[i];
            YIELD_AFTER(node, 8);
        }
        AWAIT(save_snapshot(bounder, node));
        YIELD(node);
        for (i = 0; i < lp->graph->vertex_count; i++) {
            bounder->taken[i] = lp->values[i] > 0.5;
        }
        AWAIT(quadratic_offer(node, lp->graph->view, bounder->taken));
        node_bound(node, bounder->bound); /* the cutoff may have risen */
        if (!node->closed && bounder->bound < INFINITY) {
            AWAIT(fix_and_suggest(bounder, node));
        }
    }
    return DC_OK;
}

static dc_status bound_by_cycles(search_node *node)
{
    return graph_fits(quadratic_of(node))
               ? bound_in_rounds(node, tuning.quadratic_cycles_most_rounds)
               : DC_OK;
}

const part cycles_part = {.name = "cycles", .role = PART_BOUNDER, .run = bound_by_cycles};

/* The tabu search follows at once, as a fixing would first send the node through the reducers. */
static dc_status bound_then_search(search_node *node)
{
    cycle_bound *bounder = NULL;
    TRY(node_workspace(node, &cycle_bound_type, &bounder));
    TASK (node) {
        if (bounder->first_bounded_node != node->number) {
            bounder->first_bounded_node = node->number;
            AWAIT(bound_in_rounds(node, 1));
        }
        if (!node->closed) {
            AWAIT(node_run_part(node, &tabu_part));
        }
    }
    return DC_OK;
}

const part first_bound_part = {
    .name = "first-bound", .role = PART_BOUNDER, .run = bound_then_search};
