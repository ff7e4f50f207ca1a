/* The bounds of Nemhauser and Wolsey (1981). Algorithm 2 solves a new program (4.1) at each node.
   Algorithm 1 keeps one master, and adds the inequalities of each whole solution that it overrates.
 */
#include "generic/lp/nemhauser_wolsey.h"

#include "engine/ends.h"
#include "generic/lp/master.h"
#include "numeric/reals.h"

/* A value this near to 0 or 1 is whole. A wrong guess costs time, never a false bound. */
static const double WHOLE = 1e-6;

/* A term is overrated from this share of its column's range on; less is the simplex's tolerance. */
static const double OVERRATED = 1e-8;

enum {
    /* Rounds of inequalities before a node is divided anyway. */
    MOST_ROUNDS = 200,
    /* Generated rows, for each column, before the slack ones go. More make each solve slower, and
       fewer must be generated again. */
    ROWS_A_COLUMN = 3
};

typedef struct relaxation_state {
    arena memory;
    master relaxed;
    int64_t node_number; /* of the latest call */
    int32_t rounds;
    bool cutting; /* the cursor stands on the program's solution */
} relaxation_state;

static dc_status open_whole(void *workspace, search_node *node)
{
    relaxation_state *own = workspace;
    return master_open(&own->relaxed, &own->memory, node, false);
}

static dc_status open_separable(void *workspace, search_node *node)
{
    relaxation_state *own = workspace;
    return master_open(&own->relaxed, &own->memory, node, true);
}

static void close_state(void *workspace)
{
    master_close(&((relaxation_state *)workspace)->relaxed);
}

static const workspace_type greedy_type = {sizeof(relaxation_state), open_whole, close_state};
static const workspace_type generated_type = {sizeof(relaxation_state), open_separable,
                                              close_state};

static dc_status bound_by_greedy_sets(search_node *node)
{
    relaxation_state *own = NULL;
    TRY(node_workspace(node, &greedy_type, &own));
    master *relaxed = &own->relaxed;
    if (!node->resumed) {
        relaxed->phase = MASTER_NEW;
    }
    TRY(master_build(node, relaxed));
    if (relaxed->phase == MASTER_READY) {
        TRY(master_solve(node, relaxed));
        master_fix(node, relaxed);
    }
    return DC_OK;
}

static void drop_slack_cuts(master *relaxed)
{
    lp *program = relaxed->program;
    if ((program->row_count - relaxed->constraint_count) / ROWS_A_COLUMN > program->column_count) {
        for (int32_t row = relaxed->constraint_count; row < program->row_count; row++) {
            program->rows[row].doomed = program->rows[row].slack;
        }
        lp_delete_rows(program);
    }
}

/* Moves the cursor to the program's solution, if that is whole. */
static bool visit_solution(master *relaxed)
{
    const surveyor *sets = &relaxed->sets;
    const lp_column *columns = relaxed->program->columns;
    int32_t *items = relaxed->row_columns;
    int32_t count = relaxed->frame->now.in_count;
    memcpy(items, relaxed->frame->order, (size_t)count * sizeof *items);
    for (int32_t place = 0; place < sets->count; place++) {
        if (columns[place].value >= 1 - WHOLE) {
            items[count++] = sets->elements[place];
        } else if (columns[place].value > WHOLE) {
            return false;
        }
    }
    cursor_move(sets->cursor, items, count);
    relaxed->latest.done = -1;
    return true;
}

/* Step 2 of Algorithm 1, term by term. */
static dc_status cut_solution(master *relaxed)
{
    const survey *here = &relaxed->latest;
    for (int32_t term = 0; here->finite && term < relaxed->sets.term_count; term++) {
        const lp_column *column = &relaxed->program->columns[relaxed->sets.count + term];
        double noise = OVERRATED * (column->most - column->least) +
                       rounding_error(8.0 * relaxed->sets.count + 16, fabs(column->value));
        if (column->value > here->scores[term] + noise) {
            TRY(master_add_cuts(relaxed, term));
        }
    }
    return here->score == -INFINITY ? master_exclude(relaxed) : DC_OK;
}

static void begin_generating(const search_node *node, relaxation_state *own)
{
    /* A new root may have new constraints. */
    bool new_root = node->alone || (node->is_root && node->number != own->node_number);
    if (new_root || !master_covers(&own->relaxed, node->interval)) {
        own->relaxed.phase = MASTER_NEW;
    } else {
        drop_slack_cuts(&own->relaxed);
    }
    own->node_number = node->number;
    own->rounds = 0;
    own->cutting = false;
}

static dc_status bound_by_generation(search_node *node)
{
    relaxation_state *own = NULL;
    TRY(node_workspace(node, &generated_type, &own));
    master *relaxed = &own->relaxed;
    const lp *program = relaxed->program;
    if (!node->resumed || node->number != own->node_number) {
        begin_generating(node, own);
    }
    TRY(master_build(node, relaxed));
    if (relaxed->phase != MASTER_READY) {
        return DC_OK;
    }
    for (;; own->rounds++) {
        if (!own->cutting) {
            TRY(master_solve(node, relaxed));
            if (node->closed || program->outcome != LP_OPTIMAL || own->rounds == MOST_ROUNDS ||
                !visit_solution(relaxed)) {
                break;
            }
            own->cutting = true;
        }
        int32_t rows_before = program->row_count;
        TRY(master_survey(node, relaxed));
        TRY(cut_solution(relaxed));
        own->cutting = false;
        if (program->row_count == rows_before) {
            node_bound(node, program->bound); /* the solution may have raised the cutoff */
            break;
        }
    }
    master_fix(node, relaxed);
    return DC_OK;
}

/* Without a solution of the master at this node, any free element will do. */
static dc_status branch_on_fraction(search_node *node)
{
    relaxation_state *own = NULL;
    TRY(node_workspace(node, &generated_type, &own));
    const master *relaxed = &own->relaxed;
    bool solved = own->node_number == node->number && relaxed->phase == MASTER_READY;
    double nearest = INFINITY;
    node_split_on(node, interval_free_items(node->interval)[0], DC_IN);
    for (int32_t place = 0; solved && place < relaxed->sets.count; place++) {
        int32_t element = relaxed->sets.elements[place];
        double distance = fabs(relaxed->program->columns[place].value - 0.5);
        if (interval_is_free(node->interval, element) && distance < nearest) {
            nearest = distance;
            node_split_on(node, element, DC_IN);
        }
    }
    return DC_OK;
}

/* Step 4 of Algorithm 2, as the binary tree of section 4: the element that adds most to S. */
static dc_status branch_in_greedy_order(search_node *node)
{
    end_view bottom;
    TRY(node_end(node, END_BOTTOM, &bottom));
    const int32_t *free_items = interval_free_items(node->interval);
    int32_t chosen = free_items[0];
    for (int32_t i = 1; i < interval_free_count(node->interval); i++) {
        double gain = bottom.gain[free_items[i]];
        if (gain > bottom.gain[chosen] || (gain == bottom.gain[chosen] && free_items[i] < chosen)) {
            chosen = free_items[i];
        }
    }
    node_split_on(node, chosen, DC_IN);
    return DC_OK;
}

const part greedy_lp_part = {
    .name = "greedy-lp", .role = PART_BOUNDER, .needs_lp = true, .run = bound_by_greedy_sets};

const part generated_lp_part = {
    .name = "generated-lp", .role = PART_BOUNDER, .needs_lp = true, .run = bound_by_generation};

const part lp_fractional_part = {
    .name = "lp-fractional", .role = PART_BRANCHER, .needs_lp = true, .run = branch_on_fraction};

const part greedy_order_part = {
    .name = "greedy-order", .role = PART_BRANCHER, .run = branch_in_greedy_order};

const method constraint_generation_method = {.name = "constraint-generation",
                                             .stages = {&generated_lp_part},
                                             .brancher = &lp_fractional_part};

const method lp_branch_and_bound_method = {
    .name = "lp-branch-and-bound", .stages = {&greedy_lp_part}, .brancher = &greedy_order_part};
