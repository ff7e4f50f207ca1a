/* Interchange (Nemhauser, Wolsey and Fisher, 1978): add, drop or swap one element for as long as
   that pays. The elements take turns; in its turn a member gives way to its best replacement, or to
   none. One more turn is for the best plain addition. */
#include "engine/scoring.h"
#include "generic/heuristic/heuristic.h"
#include "generic/heuristic/walk.h"
#include "numeric/reals.h"

enum {
    /* A search polishes its solution once it has cost so many rounds of interchange. Fewer prune
       sooner; more spare the searches that are short anyway. */
    ROUNDS_BEFORE_POLISH = 8
};

/* A move must improve the score by this share, so that rounding alone makes none. */
static const double LEAST_IMPROVEMENT = 1e-12;

typedef struct exchange {
    arena memory;
    int64_t number;
    walk *walker;
    bool exchanging; /* the greedy start is over, and interchange has begun */
    int64_t warmed;  /* for the warm start: the root that has had its greedy */
    bool polished;

    const dc_interval *scope;
    set_cursor *set;
    double score;
    int32_t turn;       /* the element that may leave; n for none */
    int32_t idle_turns; /* since the latest move */
    bool moved;         /* and the set has not been offered yet */

    bool in_turn; /* the element has left the cursor, and the candidates are listed */
    double rest_score;
    bool may_drop;
    int32_t *candidates;
    double *figures;
    int32_t count;
    int32_t weighed;
} exchange;

static dc_status open_exchange(void *workspace, search_node *node)
{
    exchange *own = workspace;
    own->candidates = ARENA_NEW(&own->memory, int32_t, node->oracle->n);
    own->figures = ARENA_NEW(&own->memory, double, node->oracle->n);
    TRY(node_workspace(node, &walk_type, &own->walker));
    return cursor_open(node->oracle, own->memory.meter, node->unit, &own->set);
}

static void close_exchange(void *workspace)
{
    cursor_close(((exchange *)workspace)->set);
}

static const workspace_type exchange_type = {sizeof(exchange), open_exchange, close_exchange};

static void start_from(exchange *own, const dc_interval *scope, solution start)
{
    own->scope = scope;
    cursor_move(own->set, start.items, start.count);
    own->score = start.score;
    own->turn = scope->n;
    own->idle_turns = 0;
    own->in_turn = false;
    own->moved = false;
    own->exchanging = true;
}

static void flip_leaver(exchange *own)
{
    if (own->turn < own->scope->n) {
        cursor_flip(own->set, own->turn);
    }
}

static dc_status begin_turn(exchange *own, search_node *node)
{
    const dc_interval *scope = own->scope;
    flip_leaver(own);
    dc_status status = node_cursor_score(node, own->set, &own->rest_score);
    if (status != DC_OK) {
        flip_leaver(own);
        return status;
    }
    node_count_evaluations(node, 1);
    int32_t broken = load_rows(&scope->constraints, own->set);
    own->may_drop = own->turn < scope->n && broken == 0 && own->set->count >= scope->now.at_least;
    own->count = 0;
    own->weighed = 0;
    for (int32_t element = 0; own->set->count < scope->now.at_most && element < scope->n;
         element++) {
        if (interval_is_free(scope, element) && !cursor_holds(own->set, element) &&
            element != own->turn &&
            broken + change_in_broken_rows(&scope->constraints, element) == 0) {
            own->candidates[own->count++] = element;
        }
    }
    own->in_turn = true;
    return DC_OK;
}

static void end_turn(exchange *own)
{
    double base = own->rest_score > -INFINITY ? own->rest_score : 0;
    double best = own->may_drop ? own->rest_score : -INFINITY;
    int32_t entering = -1;
    for (int32_t i = 0; i < own->count; i++) {
        if (base + own->figures[i] > best) {
            best = base + own->figures[i];
            entering = own->candidates[i];
        }
    }
    own->in_turn = false;
    if (best <= own->score + LEAST_IMPROVEMENT * fabs(own->score)) {
        flip_leaver(own);
        return;
    }
    if (entering >= 0) {
        cursor_flip(own->set, entering);
    }
    own->score = best;
    own->idle_turns = -1;
    own->moved = true;
}

static dc_status take_turn(exchange *own, search_node *node)
{
    if (!own->in_turn) {
        TRY(node_poll(node));
        TRY(begin_turn(own, node));
    }
    while (own->weighed < own->count) {
        int32_t most = batch_size(own->set, own->rest_score);
        int32_t count = own->count - own->weighed < most ? own->count - own->weighed : most;
        TRY(weigh_additions(node, own->set, own->rest_score, own->candidates + own->weighed, count,
                            own->figures + own->weighed));
        own->weighed += count;
    }
    end_turn(own);
    return DC_OK;
}

static dc_status continue_exchange(exchange *own, search_node *node)
{
    int32_t n = node->oracle->n;
    while (own->exchanging && own->idle_turns <= n) {
        if (own->moved) {
            TRY(node_offer(node, own->set->items, own->set->count, own->score));
            own->moved = false;
        }
        if (own->in_turn || own->turn == n ||
            (cursor_holds(own->set, own->turn) && interval_is_free(own->scope, own->turn))) {
            TRY(take_turn(own, node));
        }
        own->idle_turns++;
        own->turn = own->turn == n ? 0 : own->turn + 1;
    }
    return DC_OK;
}

static dc_status run_interchange(search_node *node)
{
    exchange *own = NULL;
    TRY(node_workspace(node, &exchange_type, &own));
    const walk *walker = own->walker;
    if (starts_afresh(node, &own->number)) {
        own->exchanging = false;
        fitting_greedy_start(own->walker, node, WALK_THOROUGH);
    }
    TRY(fitting_greedy_continue(own->walker, node));
    if (!own->exchanging && !node->closed) {
        if (node->best.score > -INFINITY &&
            interval_holds(node->interval, node->best.items, node->best.count)) {
            start_from(own, node->interval, node->best);
        } else if (walker->found) {
            start_from(own, node->interval,
                       (solution){walker->score, walker->set->count, walker->set->items});
        }
    }
    return continue_exchange(own, node);
}

const part interchange_part = {
    .name = "interchange", .role = PART_HEURISTIC, .run = run_interchange};

static dc_status find_initial_solution(search_node *node)
{
    exchange *own = NULL;
    TRY(node_workspace(node, &exchange_type, &own));
    if (node->is_root) {
        if (own->warmed != node->number) {
            own->warmed = node->number;
            own->exchanging = false;
            fitting_greedy_start(own->walker, node, 0);
        }
        return fitting_greedy_continue(own->walker, node);
    }
    double round_cost = (node->best.count + 1.0) * interval_free_count(node->root);
    if (own->polished || node->best.score == -INFINITY ||
        (!node->resumed &&
         (double)node->counts[COUNT_EVALUATIONS] < ROUNDS_BEFORE_POLISH * round_cost)) {
        return DC_OK;
    }
    if (starts_afresh(node, &own->number)) {
        start_from(own, node->root, node->best);
    }
    TRY(continue_exchange(own, node));
    own->polished = true;
    return DC_OK;
}

const part initial_solution_part = {
    .name = "warm-start", .role = PART_HEURISTIC, .run = find_initial_solution};
