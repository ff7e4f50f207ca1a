/* The loop itself. The state between calls is complete, so that a run is the same however it is cut
   into steps. */
#include "engine/search.h"

#include "core/tuning.h"
#include "engine/profile.h"
#include "engine/violation.h"
#include "numeric/reals.h"

#include <string.h>

enum {
    POOL_MOST_BYTES = 1 << 30,

    /* Nodes with warm starts above this size are few and costly, so for them the pool grows faster.
     */
    LARGE_WARM_START = 8192,

    /* A waiting branch takes a few bytes, and in the pool two bits for every element. So many are
       packed at once, which takes some 20 ms at most; the rest of a tall stack goes on waiting. */
    ELEMENTS_PACKED_AT_ONCE = 1 << 24
};

dc_status search_open(search *run, dc_oracle *oracle, pool *open)
{
    run->memory.meter = open->memory.meter;
    run->open = open;
    return node_create(oracle, run->memory.meter, &run->node);
}

void search_close(search *run)
{
    node_destroy(run->node);
    arena_free(&run->memory);
}

dc_status search_enlist(search *run, const pipeline *steps, const dc_interval *root)
{
    TRY(interval_assign(run->node->interval, root));
    run->pipeline = steps;
    run->node->relieved = false;
    run->node->loan_level = 0;
    run->node->relief_wait = 0;
    run->node->root = root;
    run->node->has_successor = steps->successor_start < steps->stage_count;
    return DC_OK;
}

/* A loan ends when the dive leaves its subtree. */
static void follow_loan(search_node *node, int32_t level)
{
    if (node->loan_level > 0) {
        node->relieved = level < node->loan_level;
        node->loan_level = node->relieved ? 0 : node->loan_level;
    }
}

void search_clear(search *run)
{
    run->working = false;
    run->stack_count = 0;
    follow_loan(run->node, 0);
    run->node->relieved &= run->pipeline != NULL && run->pipeline->relief_brancher != NULL;
    run->node->closed_bound = -INFINITY;
}

static void begin_node(search *run, int32_t level, int64_t parent_number, inheritance passed)
{
    search_node *node = run->node;
    node_begin(node, passed.dual_bound, passed.corrections);
    node_update_cutoff(node);
    node->has_warm_start = passed.has_warm_start;
    node->handed_over = passed.handed_over && node->has_successor;
    node->parent_number = parent_number;
    node->level = level;
    follow_loan(node, level);
    node->is_root = passed.is_root;
    node->decision_count = passed.decision_count;
    node->needs_spare_intervals = run->shares_work && run->stack_count + run->known_pool_count <
                                                          (size_t)tuning.spare_intervals;
    run->deepest_level = level > run->deepest_level ? level : run->deepest_level;
    run->working = true;
    for (int32_t stage = 0; stage < run->pipeline->stage_count; stage++) {
        run->seen[stage] = -1;
    }
    node_emit(node, DC_EVENT_NODE, -1, -1, node_host_value(node, passed.dual_bound));
}

void search_begin_root(search *run, double dual_bound)
{
    interval_assign_elements(run->node->interval, run->node->root);
    run->dive_start = run->finished_nodes;
    begin_node(run, 0, 0, (inheritance){.dual_bound = dual_bound, .is_root = true});
}

double search_dual_bound(const search *run)
{
    double dual_bound = node_closed_bound(run->node);
    if (run->working) {
        dual_bound = greater(dual_bound, run->node->dual_bound);
    }
    if (run->stack_count > 0) {
        dual_bound = greater(dual_bound, run->stack[run->stack_count - 1].highest_dual_bound);
    }
    return dual_bound;
}

static dc_status reserve_stack(search *run, size_t needed)
{
    TRY(ARENA_RESERVE(&run->memory, run->stack, run->stack_capacity, needed));
    for (; run->open->warm_start_size > 0 && run->warm_start_count < needed;
         run->warm_start_count++) {
        TRY(ARENA_RESERVE(&run->memory, run->warm_starts, run->warm_start_capacity, needed));
        run->warm_starts[run->warm_start_count] =
            ARENA_NEW(&run->memory, char, run->open->warm_start_size);
        TRY(arena_check(&run->memory));
    }
    return DC_OK;
}

static void note_highest_dual_bound(search *run, size_t place)
{
    branch *half = &run->stack[place];
    half->highest_dual_bound =
        greater(half->passed.dual_bound, place == 0 ? -INFINITY : half[-1].highest_dual_bound);
}

static void push_branch(search *run, int32_t side)
{
    search_node *node = run->node;
    size_t place = run->stack_count++;
    branch *half = &run->stack[place];
    bool has_warm_start = node->has_warm_start && run->open->warm_start_size > 0;
    double dual_bound = node_child_dual_bound(node, side);
    *half =
        (branch){.mark = node->interval->now,
                 .element = node->split.element,
                 .side = side,
                 .on_detail = {node->split.detail, node->split.value, side},
                 .level = node->level + 1,
                 .parent_number = node->number,
                 .passed = {dual_bound, node->corrections, has_warm_start, node->handed_over, false,
                            node->decision_count + (node->split.element == SPLIT_ON_DETAIL)}};
    note_highest_dual_bound(run, place);
    if (half->element == SPLIT_ON_SIZE && side == DC_OUT) {
        half->mark.at_most = node->split.size;
    } else if (half->element == SPLIT_ON_SIZE) {
        half->mark.at_least = node->split.size + 1;
    }
    if (half->passed.has_warm_start) {
        memcpy(run->warm_starts[place], node->warm_start, run->open->warm_start_size);
    }
}

static void push_children(search *run, const part *brancher)
{
    search_node *node = run->node;
    const split *chosen = &node->split;
    ASSERT(chosen->element < 0 || interval_is_free(node->interval, chosen->element));
    node->part = brancher;
    if (chosen->element == SPLIT_ON_SIZE) {
        node_emit(node, DC_EVENT_SPLIT_SIZE, -1, -1, chosen->size);
    } else {
        node_emit(node, DC_EVENT_BRANCHED, chosen->element < 0 ? -1 : chosen->element,
                  chosen->first, 0);
    }
    run->dive_bound = run->finished_nodes == run->dive_start ? node->dual_bound : run->dive_bound;
    push_branch(run, opposite_side(chosen->first));
    push_branch(run, chosen->first);
    if (node->profile != NULL) {
        profile_charge(node);
    }
    node->part = NULL;
}

/* The first stage in charge that has not seen the interval, or stage_count if there is none. */
static int32_t next_stage(search *run)
{
    const pipeline *steps = run->pipeline;
    int32_t free_count = interval_free_count(run->node->interval);
    int32_t stage = 0;
    for (; stage < steps->stage_count; stage++) {
        bool is_relief = steps->relief_brancher != NULL && stage == steps->successor_start - 1;
        bool in_charge =
            stage < steps->method_start || is_relief ||
            (!run->node->relieved && (stage >= steps->successor_start) == run->node->handed_over);
        if (in_charge && run->seen[stage] != free_count) {
            run->seen[stage] = free_count;
            if (steps->when[stage] == NULL || steps->when[stage](run->node)) {
                break;
            }
        }
    }
    return stage;
}

static dc_status run_stage(search *run, const part *stage)
{
    search_node *node = run->node;
    node->in_heuristic = stage->role == PART_HEURISTIC || run->pipeline->brancher[0] == NULL;
    dc_status status = node_run_part(node, stage);
    node->in_heuristic = false;
    ASSERT(status != DC_OK || node->task_count == 0);
    return status;
}

/* A heuristic part goes on past a violation, so that an exact search has its set when it fails. */
static dc_status check_violation(const search *run)
{
    const violation *seen = &run->node->violation;
    bool fails = seen->grade == VIOLATION_FATAL && run->pipeline->brancher[0] != NULL;
    return fails ? violation_failure(seen) : DC_OK;
}

static dc_status branch_node(search *run)
{
    const part *brancher = run->node->relieved ? run->pipeline->relief_brancher
                                               : run->pipeline->brancher[run->node->handed_over];
    if (brancher == NULL) {
        return STATUS_NO_BRANCHER;
    }
    TRY(reserve_stack(run, run->stack_count + 2));
    dc_status status = run_stage(run, brancher);
    if (status == DC_OK) {
        push_children(run, brancher);
    }
    return status;
}

/* The node holds one set, and what is left to choose is its details. */
static dc_status divide_node(search *run)
{
    const search_node *node = run->node;
    const part *divider = node->oracle->family->divider;
    TRY(reserve_stack(run, run->stack_count + 2));
    dc_status status = run_stage(run, divider);
    if (status != DC_OK || node->closed) {
        return status;
    }
    if (node->decision_count == node->oracle->most_decisions) {
        return FAIL(DC_ERROR_FORMAT, "the checkpoint was damaged: it repeats decisions");
    }
    push_children(run, divider);
    return DC_OK;
}

static dc_status work_on_node(search *run)
{
    search_node *node = run->node;
    const pipeline *steps = run->pipeline;
    int32_t stage = 0;
    TASK (node, stage) {
        for (;;) {
            YIELD(node);
            AWAIT(check_violation(run));
            AWAIT(node_settle(node));
            if (node->closed) {
                return DC_OK;
            }
            if (interval_free_count(node->interval) == 0) {
                AWAIT(divide_node(run));
                return DC_OK;
            }
            stage = next_stage(run);
            if (stage == steps->stage_count) {
                break;
            }
            AWAIT(run_stage(run, steps->stages[stage]));
            if (!steps->stages[stage]->repeats) {
                run->seen[stage] = interval_free_count(node->interval);
            }
        }
        AWAIT(branch_node(run));
    }
    return DC_OK;
}

/* Whether the next branch is so far below the dive's start that others deserve the work more. */
static bool dive_has_sunk(const search *run)
{
    const search_node *node = run->node;
    return node->oracle->has_costly_nodes && node->best.score > -INFINITY &&
           run->finished_nodes > run->dive_start &&
           run->dive_bound - run->stack[run->stack_count - 1].passed.dual_bound >
               tuning.costly_dive_share * (run->dive_bound - node->best.score);
}

bool search_dive_is_long(const search *run)
{
    bool warm = run->node->has_warm_start || run->node->relieved;
    int64_t quota = warm ? tuning.warm_dive_nodes : tuning.dive_nodes;
    return !run->pipeline->depth_first && run->node->loan_level == 0 && run->stack_count > 0 &&
           (run->finished_nodes - run->dive_start >= quota * ((int64_t)run->stack_count + 4) ||
            dive_has_sunk(run));
}

static bool pool_has_room(const search *run)
{
    const pool *open = run->open;
    double growth = run->node->has_warm_start && open->warm_start_size > LARGE_WARM_START
                        ? (double)open->warm_start_size / 4
                        : tuning.pool_bytes_a_node;
    growth = run->node->oracle->has_costly_nodes ? (double)open->warm_start_size / 2 : growth;
    double room = tuning.pool_first_bytes + growth * (double)run->finished_nodes;
    room = lesser(lesser(room, POOL_MOST_BYTES), (double)run->memory.meter->limit / 4);
    size_t entries = open->count + run->stack_count;
    size_t warm_starts =
        open->warm_start_count + (run->node->has_warm_start ? run->stack_count : 0);
    size_t bytes = entries * (pool_entry_size(open, false) + ARENA_BLOCK_OVERHEAD) +
                   warm_starts * open->warm_start_size + open->decision_count * sizeof(decision);
    return (double)bytes <= room;
}

static dc_status copy_branch(const search *run, size_t place, pool *target)
{
    const branch *half = &run->stack[place];
    inheritance passed = half->passed;
    passed.has_warm_start &= target->warm_start_size > 0;
    return pool_push(target, run->node, half->mark, half->element, half->side,
                     half->element == SPLIT_ON_DETAIL ? &half->on_detail : NULL, passed,
                     passed.has_warm_start ? run->warm_starts[place] : NULL);
}

/* A part may have left the warm start half written, so it stays behind. */
static dc_status copy_working_node(const search *run, pool *target)
{
    const search_node *node = run->node;
    inheritance passed = {node->dual_bound,  node->corrections, false,
                          node->handed_over, node->is_root,     node->decision_count};
    return pool_push(target, node, node->interval->now, -1, DC_FREE, NULL, passed, NULL);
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
        note_highest_dual_bound(run, place);
        if (run->warm_start_count > 0) {
            char *spare = run->warm_starts[place];
            run->warm_starts[place] = run->warm_starts[place + gap];
            run->warm_starts[place + gap] = spare;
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
    search_node *node = run->node;
    if (run->stack_count == 0) {
        run->dive_start = run->finished_nodes;
        begin_node(run, 0, 0, pool_pop(run->open, node));
        return;
    }
    const branch *half = &run->stack[--run->stack_count];
    node->interval->now = half->mark;
    if (half->element == SPLIT_ON_DETAIL) {
        node->decisions[half->passed.decision_count - 1] = half->on_detail;
    } else if (half->element != SPLIT_ON_SIZE) {
        interval_fix(node->interval, half->element, half->side);
    }
    if (half->passed.has_warm_start) {
        memcpy(node->warm_start, run->warm_starts[run->stack_count], run->open->warm_start_size);
    }
    begin_node(run, half->level, half->parent_number, half->passed);
}

dc_status search_finish_node(search *run)
{
    search_node *node = run->node;
    if (node->profile != NULL) {
        profile_skip(node);
    }
    /* A part goes on at once when it is resumed, so a step that has no time must not get there. */
    dc_status status = node->task_count > 0 ? node_poll(node) : DC_OK;
    status = status == DC_OK ? work_on_node(run) : status;
    if (node->profile != NULL) {
        profile_charge(node);
    }
    run->working = status != DC_OK;
    run->finished_nodes += status == DC_OK;
    return status != DC_OK ? status : node->failure;
}

dc_status search_advance(search *run)
{
    if (!run->working) {
        if (search_dive_is_long(run)) {
            TRY(search_end_dive(run, false));
        }
        run->known_pool_count = run->open->count;
        search_begin_next(run);
    }
    return search_finish_node(run);
}
