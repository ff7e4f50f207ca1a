/* The loop itself. The state between calls is complete, so that a run is the same however it is cut
   into steps. */
#include "engine/search.h"

#include "engine/violation.h"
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
    POOL_MOST_BYTES = 1 << 30,

    /* Nodes with memos above this size are few and costly, so for them it grows faster. */
    LARGE_MEMO = 8192,

    /* A waiting branch takes a few bytes, and in the pool two bits for every element. So many are
       packed at once, which takes some 20 ms at most; the rest of a tall stack goes on waiting. */
    ELEMENTS_PACKED_AT_ONCE = 1 << 24
};

dc_status search_open(search *run, dc_oracle *oracle, pool *open)
{
    run->memory.meter = open->memory.meter;
    run->open = open;
    return node_create(oracle, run->memory.meter, &run->at);
}

void search_close(search *run)
{
    node_destroy(run->at);
    arena_free(&run->memory);
}

dc_status search_enlist(search *run, const plan *steps, const dc_interval *root)
{
    TRY(interval_assign(run->at->interval, root));
    run->plan = steps;
    run->at->root = root;
    run->at->has_successor = steps->successor_start < steps->stage_count;
    return DC_OK;
}

void search_clear(search *run)
{
    run->working = false;
    run->stack_count = 0;
    run->at->closed_ceiling = -INFINITY;
}

static void begin_node(search *run, int32_t level, int64_t parent_number, inheritance passed)
{
    node *at = run->at;
    node_begin(at, passed.ceiling, passed.corrections);
    at->has_memo = passed.has_memo;
    at->handed_over = passed.handed_over && at->has_successor;
    at->parent_number = parent_number;
    at->level = level;
    at->is_root = passed.is_root;
    at->in_heuristic_method = run->plan->brancher[0] == NULL;
    run->deepest_level = level > run->deepest_level ? level : run->deepest_level;
    run->working = true;
    run->stage = -1;
    for (int32_t stage = 0; stage < run->plan->stage_count; stage++) {
        run->seen[stage] = -1;
    }
    node_emit(at, DC_EVENT_NODE, -1, -1, oracle_signed(at->oracle, passed.ceiling));
}

void search_begin_root(search *run, double ceiling)
{
    interval_assign_elements(run->at->interval, run->at->root);
    run->dive_start = run->finished_nodes;
    begin_node(run, 0, 0, (inheritance){.ceiling = ceiling, .is_root = true});
}

double search_ceiling(const search *run)
{
    double ceiling = node_closed_ceiling(run->at);
    if (run->working) {
        ceiling = greater(ceiling, run->at->ceiling);
    }
    if (run->stack_count > 0) {
        ceiling = greater(ceiling, run->stack[run->stack_count - 1].highest_ceiling);
    }
    return ceiling;
}

static dc_status reserve_stack(search *run, size_t needed)
{
    TRY(ARENA_RESERVE(&run->memory, run->stack, run->stack_capacity, needed));
    for (; run->open->memo_size > 0 && run->memo_count < needed; run->memo_count++) {
        TRY(ARENA_RESERVE(&run->memory, run->memos, run->memo_capacity, needed));
        run->memos[run->memo_count] = ARENA_NEW(&run->memory, char, run->open->memo_size);
        TRY(arena_check(&run->memory));
    }
    return DC_OK;
}

static void note_highest_ceiling(search *run, size_t place)
{
    branch *half = &run->stack[place];
    half->highest_ceiling =
        greater(half->passed.ceiling, place == 0 ? -INFINITY : half[-1].highest_ceiling);
}

static void push_branch(search *run, int32_t side)
{
    node *at = run->at;
    size_t place = run->stack_count++;
    branch *half = &run->stack[place];
    bool has_memo = at->has_memo && run->open->memo_size > 0;
    double ceiling = node_child_ceiling(at, side);
    *half = (branch){.mark = at->interval->now,
                     .element = at->split.element,
                     .side = side,
                     .level = at->level + 1,
                     .parent_number = at->number,
                     .passed = {ceiling, at->corrections, has_memo, at->handed_over, false}};
    note_highest_ceiling(run, place);
    if (half->element == SPLIT_ON_SIZE && side == DC_OUT) {
        half->mark.at_most = at->split.size;
    } else if (half->element == SPLIT_ON_SIZE) {
        half->mark.at_least = at->split.size + 1;
    }
    if (half->passed.has_memo) {
        memcpy(run->memos[place], at->memo, run->open->memo_size);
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
    const part *brancher = run->plan->brancher[at->handed_over];
    if (brancher == NULL) {
        return STATUS_NO_BRANCHER;
    }
    TRY(reserve_stack(run, run->stack_count + 2));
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
    const plan *steps = run->plan;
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
            if (at->violation.grade == VIOLATION_FATAL && !at->in_heuristic_method) {
                return violation_failure(&at->violation); /* a heuristic part has met it */
            }
            at->part = NULL;
            TRY(node_settle(at));
            choose_stage(run);
        }
        if (at->closed) {
            return DC_OK;
        }
        if (run->stage == run->plan->stage_count) {
            return split_node(run);
        }
        const part *stage = run->plan->stages[run->stage];
        TRY(run_part(at, stage));
        run->seen[run->stage] =
            stage->repeats ? run->stage_free_count : interval_free_count(at->interval);
        run->stage = -1;
    }
}

bool search_dive_is_long(const search *run)
{
    int64_t quota = run->at->has_memo ? DIVE_NODES_WITH_MEMO : DIVE_NODES;
    return !run->plan->depth_first && run->stack_count > 0 &&
           run->finished_nodes - run->dive_start >= quota * ((int64_t)run->stack_count + 4);
}

static bool pool_has_room(const search *run)
{
    const pool *open = run->open;
    size_t growth =
        run->at->has_memo && open->memo_size > LARGE_MEMO ? open->memo_size / 4 : POOL_BYTES_A_NODE;
    double room = POOL_FIRST_BYTES + (double)growth * (double)run->finished_nodes;
    room = lesser(lesser(room, POOL_MOST_BYTES), (double)run->memory.meter->limit / 4);
    size_t entries = open->count + run->stack_count;
    size_t memos = open->memo_count + (run->at->has_memo ? run->stack_count : 0);
    size_t bytes =
        entries * (pool_entry_size(open, false) + ARENA_BLOCK_OVERHEAD) + memos * open->memo_size;
    return (double)bytes <= room;
}

static dc_status copy_branch(const search *run, size_t place, pool *target)
{
    const branch *half = &run->stack[place];
    inheritance passed = half->passed;
    passed.has_memo &= target->memo_size > 0;
    return pool_push(target, run->at->interval, half->mark, half->element, half->side, passed,
                     passed.has_memo ? run->memos[place] : NULL);
}

/* A part may have left the memo half written, so it stays behind. */
static dc_status copy_working_node(const search *run, pool *target)
{
    const node *at = run->at;
    inheritance passed = {at->ceiling, at->corrections, false, at->handed_over, at->is_root};
    return pool_push(target, at->interval, at->interval->now, -1, DC_FREE, passed, NULL);
}

static size_t branches_packed_at_once(const search *run)
{
    return 1 + ELEMENTS_PACKED_AT_ONCE / ((size_t)run->open->n + 1);
}

static void remove_branches(search *run, size_t start, size_t end)
{
    size_t gap = end - start;
    run->stack_count -= gap;
    for (size_t place = start; place < run->stack_count; place++) {
        run->stack[place] = run->stack[place + gap];
        note_highest_ceiling(run, place);
        if (run->memo_count > 0) {
            char *spare = run->memos[place];
            run->memos[place] = run->memos[place + gap];
            run->memos[place + gap] = spare;
        }
    }
}

/* From a tall stack it takes the lowest branches, which hold the most sets. */
static dc_status move_stack_to_pool(search *run)
{
    size_t most = branches_packed_at_once(run);
    size_t end = run->stack_count < most ? run->stack_count : most;
    size_t start = end;
    dc_status status = DC_OK;
    while (start > 0 && (status = copy_branch(run, start - 1, run->open)) == DC_OK) {
        start--;
    }
    remove_branches(run, start, end);
    return status;
}

/* If memory is short, the remaining branches simply go on waiting. */
dc_status search_end_dive(search *run, bool urgent)
{
    run->dive_start = run->finished_nodes;
    dc_status status = urgent || pool_has_room(run) ? move_stack_to_pool(run) : DC_OK;
    return status == STATUS_OVER_BUDGET ? DC_OK : status;
}

dc_status search_surrender(search *run)
{
    if (run->working) {
        TRY(copy_working_node(run, run->open));
        run->working = false;
    }
    return move_stack_to_pool(run);
}

dc_status search_copy_dive(const search *run, pool *copies)
{
    for (size_t place = 0; place < run->stack_count; place++) {
        TRY(copy_branch(run, place, copies));
    }
    return run->working ? copy_working_node(run, copies) : DC_OK;
}

void search_begin_next(search *run)
{
    node *at = run->at;
    if (run->stack_count == 0) {
        run->dive_start = run->finished_nodes;
        begin_node(run, 0, 0, pool_pop(run->open, at->interval, at->memo));
        return;
    }
    const branch *half = &run->stack[--run->stack_count];
    at->interval->now = half->mark;
    if (half->element != SPLIT_ON_SIZE) {
        interval_fix(at->interval, half->element, half->side);
    }
    if (half->passed.has_memo) {
        memcpy(at->memo, run->memos[run->stack_count], run->open->memo_size);
    }
    begin_node(run, half->level, half->parent_number, half->passed);
}

dc_status search_finish_node(search *run)
{
    TRY(work_on_node(run));
    run->working = false;
    run->finished_nodes++;
    return run->at->failure;
}

dc_status search_advance(search *run)
{
    if (!run->working) {
        if (search_dive_is_long(run)) {
            TRY(search_end_dive(run, false));
        }
        search_begin_next(run);
    }
    return search_finish_node(run);
}
