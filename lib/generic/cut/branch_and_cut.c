/* The work of branch and cut on its frame, where the general cuts are made, and on each node. */
#include "generic/cut/branch_and_cut.h"

#include "core/tuning.h"
#include "generic/branch/branch.h"
#include "generic/cut/cuts.h"
#include "generic/cut/diving.h"
#include "generic/cut/knapsack_table.h"
#include "generic/cut/reliability.h"

enum {
    FRAME_ROUNDS = 100 /* of the family's cuts */
};

static dc_status open_search(void *workspace, search_node *node)
{
    return node_workspace(node, &cut_program_type, &((cut_search *)workspace)->program);
}

const workspace_type cut_search_type = {sizeof(cut_search), open_search, NULL};

void cut_search_enter(cut_search *search, const search_node *node)
{
    /* A new root may have new constraints. */
    bool at_root = node->alone || node->is_root;
    bool new_root =
        node->alone ||
        (node->is_root && (node->number != search->root_number || !search->program->built));
    if (new_root || !program_covers(search->program, node->interval)) {
        program_set_frame(search->program, at_root ? node->interval : node->root);
        search->root_number = node->number;
        search->frame_solved = false;
        search->frame_bound = INFINITY;
    }
}

/* ---- The frame ---- */

static bool frame_is_open(const cut_search *search, const search_node *node)
{
    const cut_program *program = search->program;
    return search->frame_bound > node->cutoff && program_is_solved(program) &&
           program->work < program->work_limit;
}

static dc_status bound_frame(cut_search *search, search_node *node)
{
    cut_program *program = search->program;
    TASK (node) {
        program_restrict(program, program->frame);
        AWAIT(program_solve(program, node, FRAME_ROUNDS));
        search->frame_bound = lesser(search->frame_bound, program->relaxed->bound);
        if (program_is_solved(program)) {
            AWAIT(program_offer_rounded(program, node));
        }
    }
    return DC_OK;
}

/* The gap that a bound leaves; without a solution, a guess at it. */
static double gap_of(const search_node *node, double bound)
{
    return node->cutoff > -INFINITY ? bound - node->cutoff : 0.05 * fabs(bound);
}

/* Adds rounds of general cuts while they gain ground. Those that round rows are dense, and slow
   every later solve, so they stay only if they are tight and have earned it. */
static dc_status cut_frame(cut_search *search, search_node *node)
{
    cut_program *program = search->program;
    row_list *pool = &program->model.rows;
    int32_t round = 0;
    int32_t rows_before = 0;
    int32_t first_dense = 0; /* the pool's rows when Gomory's cuts began, once they have */
    double earlier = 0;
    double sparse_bound = 0;
    TASK (node, round, rows_before, first_dense, earlier, sparse_bound) {
        for (round = 0; round < tuning.cut_rounds && frame_is_open(search, node); round++) {
            rows_before = pool->count;
            earlier = search->frame_bound;
            AWAIT(first_dense > 0 ? separate_gomory_cuts(program, node)
                                  : separate_cliques(program, node));
            AWAIT(separate_row_roundings(program, node));
            AWAIT(separate_covers(program, node));
            if (pool->count > rows_before) {
                program_unload_idle(program, 2);
                AWAIT(program_load_deepest(program, rows_before,
                                           first_dense > 0 ? tuning.cut_dense_a_round : INT32_MAX));
                AWAIT(bound_frame(search, node));
            }
            if (earlier - search->frame_bound <=
                tuning.cut_least_progress * gap_of(node, earlier)) {
                if (first_dense > 0) {
                    break;
                }
                first_dense = pool->count;
                sparse_bound = search->frame_bound;
            }
        }
    }
    if (first_dense > 0) {
        program_retire_cuts(program, first_dense,
                            sparse_bound - search->frame_bound >=
                                tuning.cut_dense_share * gap_of(node, sparse_bound));
    }
    return DC_OK;
}

dc_status cut_search_solve_frame(cut_search *search, search_node *node)
{
    cut_program *program = search->program;
    int32_t dive = 0;
    int64_t work_before = 0;
    int64_t solves_before = 0;
    TASK (node, dive, work_before, solves_before) {
        AWAIT(program_build(program, node));
        AWAIT(bound_frame(search, node));
        if (program->work >= program->work_limit) {
            return DC_OK;
        }
        search->plain_bound = search->frame_bound;
        if (frame_is_open(search, node)) {
            AWAIT(bound_by_knapsack_table(program, node, tuning.cut_frame_cells,
                                          &search->frame_bound));
        }
        work_before = program->work;
        solves_before = program->solve_count;
        for (dive = 0; dive < tuning.cut_frame_dives && frame_is_open(search, node); dive++) {
            program_unload_idle(program, 2);
            AWAIT(dive_from_point(program, node, program->frame));
            AWAIT(bound_frame(search, node));
            if (dive == 0) {
                search->solve_work =
                    (program->work - work_before) / (program->solve_count - solves_before);
                AWAIT(cut_frame(search, node));
                AWAIT(bound_frame(search, node));
            }
        }
        search->frame_solved = true;
    }
    return DC_OK;
}

/* ---- A node ---- */

static void fix_by_reduced_costs(const lp *relaxed, search_node *node)
{
    for (int32_t element = 0; !node->closed && element < node->interval->n; element++) {
        if (interval_is_free(node->interval, element)) {
            bool wanted = relaxed->columns[element].reduced > 0;
            double bound = lp_bound_at(relaxed, element, wanted ? 0 : 1);
            if (bound <= node->cutoff) {
                node_fix_by_bound(node, element, wanted ? DC_IN : DC_OUT, bound);
            }
        }
    }
}

static dc_status bound_node(cut_program *program, search_node *node)
{
    TASK (node) {
        program_restrict(program, node->interval);
        AWAIT(program_solve(program, node, tuning.cut_node_rounds));
        if (program_is_solved(program)) {
            AWAIT(program_offer_rounded(program, node));
        }
    }
    node_bound(node, program->relaxed->bound);
    return DC_OK;
}

static bool can_afford(const cut_program *program, int64_t spent, double share)
{
    return program_is_solved(program) && (double)spent <= share * (double)program->work;
}

static dc_status branch_and_cut(search_node *node)
{
    cut_search *search = NULL;
    TRY(node_workspace(node, &cut_search_type, &search));
    cut_program *program = search->program;
    int64_t work_before = 0;
    double bound = INFINITY;
    TASK (node, work_before, bound) {
        program->work_limit = INT64_MAX;
        cut_search_enter(search, node);
        if (!search->frame_solved) {
            AWAIT(cut_search_solve_frame(search, node));
        }
        node_bound(node, search->frame_bound);
        if (node->closed) {
            return DC_OK;
        }
        program_unload_idle(program, tuning.cut_idle_solves);
        AWAIT(bound_node(program, node));
        AWAIT(pseudocosts_record(program, node));
        if (!node->closed && can_afford(program, search->dive_work, tuning.cut_dive_share)) {
            work_before = program->work;
            AWAIT(dive_from_point(program, node, node->interval));
            AWAIT(bound_node(program, node));
            search->dive_work += program->work - work_before;
        }
        if (!node->closed && can_afford(program, search->table_work, tuning.cut_table_share)) {
            work_before = program->work;
            AWAIT(bound_by_knapsack_table(program, node, tuning.cut_node_cells, &bound));
            node_bound(node, bound);
            search->table_work += program->work - work_before;
        }
        fix_by_reduced_costs(program->relaxed, node);
        if (!node->closed && interval_free_count(node->interval) > 0) {
            AWAIT(suggest_reliable_split(program, node));
        }
    }
    return DC_OK;
}

const part branch_and_cut_part = {
    .name = "branch-and-cut", .role = PART_BOUNDER, .needs_lp = true, .run = branch_and_cut};

const method branch_and_cut_method = {
    .name = "branch-and-cut", .stages = {&branch_and_cut_part}, .brancher = &suggested_part};
