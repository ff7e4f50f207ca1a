/* Interchange (Nemhauser, Wolsey and Fisher, 1978): add, drop or swap one element for as long as
   that pays. The elements take turns; in its turn a member gives way to its best replacement, or to
   none. One more turn is for the best plain addition. */
#include "core/tuning.h"
#include "generic/heuristic/greedy.h"
#include "generic/heuristic/heuristic.h"
#include "generic/heuristic/moves.h"
#include "numeric/reals.h"

/* A move must improve the score by this share, so that rounding alone makes none. */
static const double LEAST_IMPROVEMENT = 1e-12;

typedef struct local_search {
    arena memory;
    const dc_interval *scope;
    set_cursor *set;
    double score;

    /* The moves of one turn. */
    double rest_score; /* without the member whose turn it is */
    bool may_drop;
    int32_t count;
    int32_t *candidates;
    double *figures;

    /* What the initial solution part has done. */
    bool polished;
} local_search;

static dc_status open_local_search(void *workspace, search_node *node)
{
    local_search *local = workspace;
    local->candidates = ARENA_NEW(&local->memory, int32_t, node->oracle->n);
    local->figures = ARENA_NEW(&local->memory, double, node->oracle->n);
    return cursor_open(node->oracle, local->memory.meter, node->unit, &local->set);
}

static void close_local_search(void *workspace)
{
    cursor_close(((local_search *)workspace)->set);
}

static const workspace_type local_search_type = {sizeof(local_search), open_local_search,
                                                 close_local_search};

/* The leaver is n in the turn for plain additions. */
static void flip_leaver(local_search *local, int32_t leaver)
{
    if (leaver < local->scope->n) {
        cursor_flip(local->set, leaver);
    }
}

/* Lists the elements that make a feasible set of the cursor's, which the leaver has left. */
static void list_candidates(local_search *local, int32_t leaver)
{
    const dc_interval *scope = local->scope;
    const set_cursor *set = local->set;
    int32_t broken = load_activities(&scope->constraints, set);
    local->may_drop = leaver < scope->n && broken == 0 && set->count >= scope->now.at_least;
    local->count = 0;
    for (int32_t element = 0; set->count < scope->now.at_most && element < scope->n; element++) {
        if (interval_is_free(scope, element) && !cursor_holds(set, element) && element != leaver &&
            broken + change_in_broken(&scope->constraints, element) == 0) {
            local->candidates[local->count++] = element;
        }
    }
}

/* Takes the leaver out of the cursor, and weighs its replacements. */
static dc_status weigh_moves(local_search *local, search_node *node, int32_t leaver)
{
    int32_t first = 0;
    int32_t count = 0;
    TASK (node, first, count) {
        YIELD(node);
        flip_leaver(local, leaver);
        AWAIT(node_cursor_score(node, local->set, &local->rest_score));
        node_count_evaluations(node, 1);
        list_candidates(local, leaver);
        for (first = 0; first < local->count; first += count) {
            count = batch_size(local->set, local->rest_score);
            count = count < local->count - first ? count : local->count - first;
            AWAIT(weigh_additions(node, local->set, local->rest_score, local->candidates + first,
                                  count, local->figures + first));
        }
    }
    return DC_OK;
}

/* Makes the best of those moves if it pays, and otherwise puts the leaver back. */
static bool make_best_move(local_search *local, int32_t leaver)
{
    double base = local->rest_score > -INFINITY ? local->rest_score : 0;
    double best = local->may_drop ? local->rest_score : -INFINITY;
    int32_t entering = -1;
    for (int32_t i = 0; i < local->count; i++) {
        if (base + local->figures[i] > best) {
            best = base + local->figures[i];
            entering = local->candidates[i];
        }
    }
    if (best <= local->score + LEAST_IMPROVEMENT * fabs(local->score)) {
        flip_leaver(local, leaver);
        return false;
    }
    if (entering >= 0) {
        cursor_flip(local->set, entering);
    }
    local->score = best;
    return true;
}

/* Improves a set of the scope until a whole round of turns makes no move. */
static dc_status improve(local_search *local, search_node *node, const dc_interval *scope,
                         const solution *start)
{
    int32_t n = scope->n;
    int32_t turn = n;
    int32_t idle_turns = 0;
    TASK (node, turn, idle_turns) {
        local->scope = scope;
        local->score = start->score;
        cursor_move(local->set, start->items, start->count);
        for (; idle_turns <= n; turn = turn == n ? 0 : turn + 1) {
            idle_turns++;
            if (turn == n || (cursor_holds(local->set, turn) && interval_is_free(scope, turn))) {
                AWAIT(weigh_moves(local, node, turn));
                if (make_best_move(local, turn)) {
                    idle_turns = 0;
                    AWAIT(node_offer(node, local->set->items, local->set->count, local->score));
                }
            }
        }
    }
    return DC_OK;
}

/* Starts from the incumbent if the interval holds it, and otherwise from greedy's set. */
static dc_status run_interchange(search_node *node)
{
    local_search *local = NULL;
    TRY(node_workspace(node, &local_search_type, &local));
    const dc_interval *interval = node->interval;
    const solution *best = &node->best;
    greedy_result greedy = {0};
    TASK (node, greedy) {
        AWAIT(
            greedy_solve(node, interval, GREEDY_LAZY | GREEDY_BY_COST | GREEDY_THOROUGH, &greedy));
        if (node->closed) {
            return DC_OK;
        }
        if (best->score > -INFINITY && interval_holds(interval, best->items, best->count)) {
            AWAIT(improve(local, node, interval, best));
        } else if (greedy.last.score > -INFINITY) {
            AWAIT(improve(local, node, interval, &greedy.last));
        }
    }
    return DC_OK;
}

const part interchange_part = {
    .name = "interchange", .role = PART_HEURISTIC, .run = run_interchange};

static bool is_worth_polishing(const search_node *node)
{
    double round_cost = (node->best.count + 1.0) * interval_free_count(node->root);
    return node->best.score > -INFINITY &&
           (double)node->counts[COUNT_EVALUATIONS] >= tuning.interchange_polish_rounds * round_cost;
}

static dc_status find_initial_solution(search_node *node)
{
    local_search *local = NULL;
    TRY(node_workspace(node, &local_search_type, &local));
    /* A built-in function has cheaper bounds than those that need T. */
    unsigned thorough = node->oracle->declared_submodular ? GREEDY_THOROUGH : 0;
    TASK (node) {
        if (node->is_root) {
            AWAIT(greedy_solve_root(node, GREEDY_LAZY | GREEDY_BY_COST | thorough));
        } else if (!local->polished && is_worth_polishing(node)) {
            AWAIT(improve(local, node, node->root, &node->best));
            local->polished = true;
        }
    }
    return DC_OK;
}

const part initial_solution_part = {
    .name = "warm-start", .role = PART_HEURISTIC, .run = find_initial_solution};
