/* The loop itself. The state between calls is complete, so that a run is the same however it is cut
   into steps. */
#include "search/search.h"

#include "numeric/reals.h"

#include <string.h>

enum {
    /* Nodes that a dive gets for each waiting branch before it gives way to the best open interval.
       Fewer close the gap sooner; more save restarts, which cost less if a memo warms them. */
    DIVE_NODES_WITH_MEMO = 8,
    DIVE_NODES = 256,

    /* The pool's room grows with the run, so that the gap never stops closing. */
    POOL_FIRST_BYTES = 4 << 20,
    POOL_BYTES_A_NODE = 8,
    POOL_MOST_BYTES = 1 << 30
};

dc_status search_open(search *run, dc_oracle *oracle, memory_meter *meter)
{
    run->memory.meter = meter;
    run->open = (pool){.memory.meter = meter, .n = oracle->n, .memo_size = oracle->memo_size};
    return node_create(oracle, meter, &run->at);
}

void search_close(search *run)
{
    node_destroy(run->at);
    pool_clear(&run->open);
    arena_free(&run->memory);
}

static void begin_node(search *run, int32_t level, int64_t parent_number, inheritance passed)
{
    node *at = run->at;
    node_begin(at, passed.ceiling, passed.corrections);
    at->has_memo = passed.has_memo;
    at->handed_over = passed.handed_over;
    at->parent_number = parent_number;
    at->level = level;
    at->is_root = false;
    run->deepest_level = level > run->deepest_level ? level : run->deepest_level;
    run->working = true;
    run->stage = -1;
    for (int32_t stage = 0; stage < run->plan.stage_count; stage++) {
        run->seen[stage] = -1;
    }
    node_emit(at, DC_EVENT_NODE, -1, -1, oracle_signed(at->oracle, passed.ceiling));
}

dc_status search_restart(search *run, const dc_interval *root, double ceiling)
{
    node *at = run->at;
    if (at->interval->rows.count != root->rows.count) {
        TRY(rows_append(at->interval, root));
    }
    interval_assign_elements(at->interval, root);
    pool_clear(&run->open);
    run->stack_count = 0;
    run->dive_start = run->finished_nodes;
    at->root = root;
    at->has_successor = run->plan.successor_start < run->plan.stage_count;
    at->closed_ceiling = -INFINITY;
    begin_node(run, 0, 0, (inheritance){.ceiling = ceiling});
    at->is_root = true;
    return DC_OK;
}

bool search_is_over(const search *run)
{
    return search_open_count(run) == 0;
}

int64_t search_open_count(const search *run)
{
    return run->working + (int64_t)(run->stack_count + run->open.count);
}

double search_ceiling(const search *run)
{
    const node *at = run->at;
    double ceiling = at->witness_sets != NULL ? INFINITY : at->closed_ceiling;
    if (run->working) {
        ceiling = greater(ceiling, at->ceiling);
    }
    if (run->stack_count > 0) {
        ceiling = greater(ceiling, run->stack[run->stack_count - 1].highest_ceiling);
    }
    if (run->open.count > 0) {
        ceiling = greater(ceiling, pool_best(&run->open)->passed.ceiling);
    }
    return node_proves_optimal(at, ceiling) ? at->best.score : ceiling;
}

static char *memo_at(const search *run, size_t place)
{
    return run->memos + place * run->open.memo_size;
}

static void push_branch(search *run, int32_t side)
{
    const node *at = run->at;
    size_t place = run->stack_count++;
    branch *half = &run->stack[place];
    double ceiling = node_ceiling_from(at, at->split.bound[side]);
    *half = (branch){.mark = at->interval->now,
                     .element = at->split.element,
                     .side = side,
                     .level = at->level + 1,
                     .parent_number = at->number,
                     .passed = {ceiling, at->corrections, at->has_memo, at->handed_over}};
    half->highest_ceiling = place == 0 ? ceiling : greater(ceiling, half[-1].highest_ceiling);
    if (half->element == SPLIT_ON_SIZE && side == DC_OUT) {
        half->mark.at_most = at->split.size;
    } else if (half->element == SPLIT_ON_SIZE) {
        half->mark.at_least = at->split.size + 1;
    }
    if (half->passed.has_memo) {
        memcpy(memo_at(run, place), at->memo, run->open.memo_size);
    }
}

static dc_status run_part(node *at, const part *chosen)
{
    at->part = chosen;
    dc_status status = chosen->run(at);
    at->resumed = status != DC_OK;
    return status;
}

static dc_status split_node(search *run)
{
    node *at = run->at;
    const part *brancher = run->plan.brancher[at->handed_over];
    if (brancher == NULL) {
        return STATUS_NO_BRANCHER;
    }
    size_t needed = run->stack_count + 2;
    TRY(ARENA_RESERVE(&run->memory, run->stack, run->stack_capacity, needed));
    TRY(ARENA_RESERVE(&run->memory, run->memos, run->memo_capacity, needed * run->open.memo_size));
    TRY(run_part(at, brancher));
    const split *chosen = &at->split;
    if (chosen->element == SPLIT_ON_SIZE) {
        node_emit(at, DC_EVENT_SPLIT_SIZE, -1, -1, chosen->size);
    } else {
        node_emit(at, DC_EVENT_BRANCHED, chosen->element, chosen->first, 0);
    }
    push_branch(run, opposite_side(chosen->first));
    push_branch(run, chosen->first);
    return DC_OK;
}

/* Picks the first stage that has not seen the interval; past the last stage comes the brancher. */
static void choose_stage(search *run)
{
    run->stage_free_count = interval_free_count(run->at->interval);
    const plan *steps = &run->plan;
    for (run->stage = 0; run->stage < steps->stage_count; run->stage++) {
        bool in_charge = run->stage < steps->method_start ||
                         (run->stage >= steps->successor_start) == run->at->handed_over;
        if (in_charge && run->seen[run->stage] != run->stage_free_count) {
            break;
        }
    }
}

static dc_status work_on_node(search *run)
{
    node *at = run->at;
    for (;;) {
        TRY(node_poll(at));
        if (run->stage < 0) {
            at->part = NULL;
            TRY(node_settle(at));
            choose_stage(run);
        }
        if (at->closed) {
            return DC_OK;
        }
        if (run->stage == run->plan.stage_count) {
            return split_node(run);
        }
        const part *stage = run->plan.stages[run->stage];
        TRY(run_part(at, stage));
        run->seen[run->stage] =
            stage->repeats ? run->stage_free_count : interval_free_count(at->interval);
        run->stage = -1;
    }
}

static bool dive_should_end(const search *run)
{
    int64_t quota = run->at->has_memo ? DIVE_NODES_WITH_MEMO : DIVE_NODES;
    if (run->plan.depth_first ||
        run->finished_nodes - run->dive_start < quota * ((int64_t)run->stack_count + 4)) {
        return false;
    }
    double room = POOL_FIRST_BYTES + POOL_BYTES_A_NODE * (double)run->finished_nodes;
    room = lesser(lesser(room, POOL_MOST_BYTES), (double)run->memory.meter->limit / 4);
    size_t entry_size = pool_entry_size(&run->open) + ARENA_BLOCK_OVERHEAD;
    return (double)(run->open.count + run->stack_count) * (double)entry_size <= room;
}

/* Moves the waiting branches to the pool. If memory is short, the rest simply go on waiting. */
static dc_status end_dive(search *run)
{
    run->dive_start = run->finished_nodes;
    for (; run->stack_count > 0; run->stack_count--) {
        const branch *half = &run->stack[run->stack_count - 1];
        dc_status status = pool_push(
            &run->open, run->at->interval, half->mark, half->element, half->side, half->passed,
            half->passed.has_memo ? memo_at(run, run->stack_count - 1) : NULL);
        if (status != DC_OK) {
            return status == STATUS_OVER_BUDGET ? DC_OK : status;
        }
    }
    return DC_OK;
}

static void begin_next_node(search *run)
{
    node *at = run->at;
    if (run->stack_count == 0) {
        inheritance passed = pool_best(&run->open)->passed;
        pool_pop(&run->open, at->interval, at->memo);
        run->dive_start = run->finished_nodes;
        begin_node(run, 0, 0, passed);
        return;
    }
    const branch *half = &run->stack[--run->stack_count];
    at->interval->now = half->mark;
    if (half->element != SPLIT_ON_SIZE) {
        interval_fix(at->interval, half->element, half->side);
    }
    if (half->passed.has_memo) {
        memcpy(at->memo, memo_at(run, run->stack_count), run->open.memo_size);
    }
    begin_node(run, half->level, half->parent_number, half->passed);
}

dc_status search_advance(search *run)
{
    if (!run->working) {
        if (run->stack_count > 0 && dive_should_end(run)) {
            TRY(end_dive(run));
        }
        begin_next_node(run);
    }
    TRY(work_on_node(run));
    run->working = false;
    run->finished_nodes++;
    return run->at->failure;
}
