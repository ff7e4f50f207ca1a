/* The two algorithms of Nemhauser and Wolsey (1981), which bound by a linear program, the master.
   It has a column for each free element of an interval [S, T], its frame; a column for each term of
   the function z; the constraints; and inequalities that hold each term's column down to its value.

   With r_j(A) what j adds to A less j, and any set R of the frame, every set U of the frame has, by
   their Proposition 2,

       (a)  z(U) <= z(R) + the sum over U - R of r_j(R) - the sum over R - U of r_j(T),
       (b)  z(U) <= z(R) + the sum over U - R of r_j(S) - the sum over R - U of r_j(R).

   If z is nondecreasing, 0 may stand for r_j(T), which gives the inequality of their section 2.

   Algorithm 2 solves a new program (4.1) at each node, with greedy's sets as R. Algorithm 1 keeps
   one master, and adds the inequalities of each integer solution that it overrates. */
#include "generic/lp/nemhauser_wolsey.h"

#include "core/tuning.h"
#include "engine/ends.h"
#include "engine/violation.h"
#include "generic/lp/term_gains.h"
#include "numeric/lp.h"
#include "numeric/reals.h"

/* A value this near to 0 or 1 is integer. A wrong guess costs time, never a false bound. */
static const double INTEGRALITY = 1e-6;

/* A term is overrated from this share of its column's range on; less is the simplex's tolerance. */
static const double OVERRATED = 1e-8;

/* A program that is still unfinished after so many turns is taken to be cycling. */
enum {
    MOST_SOLVES = 1000
};

typedef struct master_program {
    arena memory;
    lp *program;
    term_cursor terms; /* its list gives the first columns' elements; the terms' columns follow */
    dc_interval *frame;
    bool ready;               /* it is built; never, if neither end of the frame has a value */
    int32_t constraint_count; /* the first rows, which are never dropped */
    int64_t latest_node;      /* the number of the one that Algorithm 1 last ran at */

    term_gains bottom;
    term_gains top;
    term_gains latest;    /* of R, the cursor's set */
    dc_interval *path;    /* the frame, with greedy's picks */
    double *seeded_score; /* by term: its value at greedy's last inequality */

    int32_t *column_of; /* by element; -1 unless it is free in the frame */
    int32_t *row_columns;
    double *row_values;
} master_program;

static dc_status open_master(master_program *master, const search_node *node, bool separate)
{
    arena *memory = &master->memory;
    int32_t n = node->oracle->n;
    TRY(term_cursor_open(&master->terms, memory, node, separate));
    TRY(lp_create(memory->meter, n + master->terms.term_count, &master->program));
    TRY(interval_create(memory->meter, n, &master->frame));
    TRY(interval_create(memory->meter, n, &master->path));
    master->bottom = term_gains_create(&master->terms, memory);
    master->top = term_gains_create(&master->terms, memory);
    master->latest = term_gains_create(&master->terms, memory);
    master->seeded_score = ARENA_NEW(memory, double, master->terms.term_count);
    master->column_of = ARENA_NEW(memory, int32_t, n);
    master->row_columns = ARENA_NEW(memory, int32_t, n + 1);
    master->row_values = ARENA_NEW(memory, double, n + 1);
    return DC_OK;
}

static dc_status open_whole(void *workspace, search_node *node)
{
    return open_master(workspace, node, false);
}

static dc_status open_separable(void *workspace, search_node *node)
{
    return open_master(workspace, node, true);
}

static void close_master(void *workspace)
{
    master_program *master = workspace;
    cursor_close(master->terms.cursor);
    lp_destroy(master->program);
    interval_destroy(master->frame);
    interval_destroy(master->path);
}

static const workspace_type greedy_type = {sizeof(master_program), open_whole, close_master};
static const workspace_type generated_type = {sizeof(master_program), open_separable, close_master};

/* ---- The inequalities ---- */

/* Keeps a term's column boxed. Its lower bound is below every inequality, so cuts nothing off. */
static void box_term(master_program *master, int32_t column, double least, double most)
{
    lp *program = master->program;
    if (column == program->column_count) {
        lp_add_column(program, 1, least, most);
        return;
    }
    const lp_column *boxed = &program->columns[column];
    lp_set_bounds(program, column, lesser(boxed->lower, least), lesser(boxed->upper, most));
}

/* The gains of members come from `leaving` (0 if that is null), and the others from `entering`. */
static dc_status add_cut(master_program *master, int32_t term, const term_gains *entering,
                         const term_gains *leaving)
{
    const term_cursor *terms = &master->terms;
    double score = master->latest.scores[term];
    double constant = score;
    double rise = 0;
    double fall = 0;
    for (int32_t place = 0; place < terms->count; place++) {
        bool member = cursor_holds(terms->cursor, terms->elements[place]);
        const term_gains *source = member ? leaving : entering;
        double gain = member && leaving == NULL ? 0 : gains_by_term(terms, source, place)[term];
        /* No set with such a flip has a value, so any coefficient will do. */
        gain = gain == -INFINITY ? 0 : gain;
        constant += member ? gain : 0;
        rise += greater(gain, 0);
        fall += lesser(gain, 0);
        master->row_columns[place] = place;
        master->row_values[place] = member ? gain : -gain;
    }
    /* A gain may be a difference of scores, and carry their rounding. */
    double size = fabs(score) + rise - fall + fabs(entering->scores[term]) +
                  (leaving == NULL ? 0 : fabs(leaving->scores[term]));
    double margin = rounding_error(2.0 * terms->count + terms->cursor->count + 8, size);
    int32_t column = terms->count + term;
    master->row_columns[terms->count] = column;
    master->row_values[terms->count] = 1;
    box_term(master, column, score + fall - margin, score + rise + margin);
    return lp_add_row(master->program, master->row_columns, master->row_values, terms->count + 1,
                      -INFINITY, constant + margin);
}

/* Adds a term's inequalities for R. */
static dc_status add_cuts(master_program *master, int32_t term)
{
    const term_gains *here = &master->latest;
    int32_t size = master->terms.cursor->count;
    if (size == master->frame->now.in_count || size == master->frame->now.top_count) {
        /* At an end, one of the two forms needs no other set. */
        return add_cut(master, term, here, here);
    }
    bool whole = master->terms.term_count == 1;
    if (whole && master->terms.cursor->oracle->monotone) {
        return add_cut(master, term, here, NULL);
    }
    if (master->top.finite) {
        TRY(add_cut(master, term, here, &master->top));
    }
    /* As in section 6, terms make do with form (a). */
    if (master->bottom.finite && (whole || !master->top.finite)) {
        TRY(add_cut(master, term, &master->bottom, here));
    }
    return DC_OK;
}

/* Rules out R by a no-good inequality. */
static dc_status exclude_set(master_program *master)
{
    const term_cursor *terms = &master->terms;
    double members = 0;
    for (int32_t place = 0; place < terms->count; place++) {
        bool member = cursor_holds(terms->cursor, terms->elements[place]);
        master->row_columns[place] = place;
        master->row_values[place] = member ? 1 : -1;
        members += member;
    }
    return lp_add_row(master->program, master->row_columns, master->row_values, terms->count,
                      -INFINITY, members - 1);
}

/* Compares what each element adds to the frame's bottom with what it adds to the cursor's set. */
static dc_status check_gains(search_node *node, const master_program *master)
{
    const term_cursor *terms = &master->terms;
    bool comparable =
        node->oracle->declared_submodular && master->bottom.finite && master->latest.finite;
    for (int32_t place = 0; comparable && place < terms->count; place++) {
        int32_t element = terms->elements[place];
        double before = total_gain(terms, &master->bottom, place);
        double flip = total_gain(terms, &master->latest, place);
        double after = cursor_holds(terms->cursor, element) ? -flip : flip;
        double size =
            fabs(master->bottom.score) + fabs(master->latest.score) + fabs(before) + fabs(flip);
        if (isfinite(size) && node_gain_grew(node, before, after, size)) {
            TRY(node_refute(node,
                            &(witness){master->frame->order, master->frame->now.in_count,
                                       terms->cursor->items, terms->cursor->count, element, before,
                                       after},
                            size));
        }
    }
    return DC_OK;
}

static dc_status measure_latest(search_node *node, master_program *master)
{
    TASK (node) {
        AWAIT(term_gains_measure(node, &master->terms, &master->latest));
        AWAIT(check_gains(node, master));
    }
    return DC_OK;
}

/* ---- Building the master ---- */

static dc_status add_constraint(master_program *master, const constraint_list *list,
                                const linear_constraint *constraint)
{
    int32_t count = 0;
    accurate_sum taken = {0};
    double size = 0;
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        const constraint_entry *entry = &list->entries[index];
        if (master->column_of[entry->element] >= 0) {
            master->row_columns[count] = master->column_of[entry->element];
            master->row_values[count++] = entry->coefficient;
        } else if (interval_membership(master->frame, entry->element) == DC_IN) {
            accurate_add(&taken, entry->coefficient);
        }
        size += fabs(entry->coefficient);
    }
    double margin = rounding_error(constraint->end - constraint->start + 2, size);
    return lp_add_row(master->program, master->row_columns, master->row_values, count,
                      constraint->lower - accurate_total(taken) - margin,
                      constraint->upper - accurate_total(taken) + margin);
}

static dc_status take_frame(master_program *master, const dc_interval *interval)
{
    term_cursor *terms = &master->terms;
    interval_assign_elements(master->frame, interval);
    TRY(interval_assign(master->path, interval));
    lp_clear(master->program);
    terms->count = 0;
    for (int32_t element = 0; element < interval->n; element++) {
        master->column_of[element] = interval_is_free(interval, element) ? terms->count : -1;
        if (master->column_of[element] >= 0) {
            lp_add_column(master->program, 0, 0, 1);
            master->row_columns[terms->count] = terms->count;
            master->row_values[terms->count] = 1;
            terms->elements[terms->count++] = element;
        }
    }
    TRY(lp_add_row(master->program, master->row_columns, master->row_values, terms->count,
                   interval_fewest_to_add(interval), interval_most_to_add(interval)));
    for (int32_t index = 0; index < interval->constraints.count; index++) {
        TRY(add_constraint(master, &interval->constraints, &interval->constraints.items[index]));
    }
    master->constraint_count = master->program->row_count;
    master->bottom.finite = master->top.finite = false;
    return DC_OK;
}

/* Adds the inequalities of the terms that have changed since greedy's last set. */
static dc_status seed(master_program *master, bool all)
{
    for (int32_t term = 0; master->latest.finite && term < master->terms.term_count; term++) {
        if (all || master->terms.term_count == 1 ||
            master->latest.scores[term] != master->seeded_score[term]) {
            TRY(add_cuts(master, term));
            master->seeded_score[term] = master->latest.scores[term];
        }
    }
    return DC_OK;
}

/* Files the latest set as an end of the frame. A flip that loses its value does so in all sets of
 * the frame. */
static dc_status take_end(master_program *master, term_gains *end, double unflipped)
{
    TRY(seed(master, true));
    for (int32_t place = 0; master->latest.finite && place < master->terms.count; place++) {
        if (total_gain(&master->terms, &master->latest, place) == -INFINITY) {
            TRY(lp_add_row(master->program, &place, &(double){1}, 1, unflipped, unflipped));
        }
    }
    master->constraint_count = master->program->row_count;
    term_gains spare = *end;
    *end = master->latest;
    master->latest = spare;
    return DC_OK;
}

/* The free element of the path that gains most, the lowest among equals; -1 if greedy is done. */
static int32_t greedy_choice(const master_program *master, const term_gains *here)
{
    int32_t chosen = -1;
    double best = -INFINITY;
    for (int32_t place = 0; place < master->terms.count; place++) {
        if (interval_is_free(master->path, master->terms.elements[place])) {
            double gain = here->finite ? total_gain(&master->terms, here, place) : INFINITY;
            if (gain > best) {
                best = gain;
                chosen = master->terms.elements[place];
            }
        }
    }
    return best > 0 || interval_fewest_to_add(master->path) > 0 ? chosen : -1;
}

/* Takes the best element that the constraints allow, and whatever they then demand. */
static bool greedy_step(master_program *master, const term_gains *here)
{
    dc_interval *path = master->path;
    for (int32_t element = greedy_choice(master, here); element >= 0;
         element = greedy_choice(master, here)) {
        interval_mark before = path->now;
        interval_fix(path, element, DC_IN);
        if ((path->constraints.count == 0 || constraints_propagate(path) < 0) &&
            interval_most_to_add(path) >= interval_fewest_to_add(path)) {
            cursor_move(master->terms.cursor, path->order, path->now.in_count);
            return true;
        }
        path->now = before;
        interval_fix(path, element, DC_OUT);
    }
    return false;
}

/* Adds the inequalities of greedy's sets. As in (3.1), a last set that is full gives none. */
static dc_status follow_greedy(search_node *node, master_program *master)
{
    const dc_interval *path = master->path;
    bool stepped = false;
    TASK (node) {
        stepped = greedy_step(master, &master->bottom);
        while (stepped && interval_most_to_add(path) > 0) {
            AWAIT(measure_latest(node, master));
            AWAIT(seed(master, false));
            stepped = greedy_step(master, &master->latest);
        }
        if (stepped) {
            AWAIT(node_offer(node, path->order, path->now.in_count, INFINITY));
        }
    }
    return DC_OK;
}

/* Takes the node's interval as the frame. */
static dc_status build_master(search_node *node, master_program *master)
{
    const dc_interval *frame = master->frame;
    TASK (node) {
        master->ready = false;
        AWAIT(take_frame(master, node->interval));
        cursor_move(master->terms.cursor, frame->order, frame->now.in_count);
        AWAIT(measure_latest(node, master));
        AWAIT(take_end(master, &master->bottom, 0));
        if (!node->oracle->monotone || master->terms.term_count > 1 || !master->bottom.finite) {
            cursor_move(master->terms.cursor, frame->order, frame->now.top_count);
            AWAIT(measure_latest(node, master));
            AWAIT(take_end(master, &master->top, 1));
        }
        if (master->bottom.finite || master->top.finite) {
            AWAIT(follow_greedy(node, master));
            master->ready = true;
        }
    }
    return DC_OK;
}

/* ---- The bounds ---- */

/* Whether the master is ready and its frame holds the interval, so that its rows are valid there.
 */
static bool master_covers(const master_program *master, const dc_interval *interval)
{
    const dc_interval *frame = master->frame;
    bool covers = master->ready && interval->now.at_least >= frame->now.at_least &&
                  interval->now.at_most <= frame->now.at_most;
    for (int32_t element = 0; covers && element < frame->n; element++) {
        covers = interval_is_free(frame, element) ||
                 interval_membership(frame, element) == interval_membership(interval, element);
    }
    return covers;
}

/* Solves the program on the node's interval, and bounds the node. */
static dc_status solve_master(search_node *node, master_program *master)
{
    lp *program = master->program;
    int32_t solves = 0;
    TASK (node, solves) {
        ASSERT(master_covers(master, node->interval));
        for (int32_t place = 0; place < master->terms.count; place++) {
            int32_t side = interval_membership(node->interval, master->terms.elements[place]);
            lp_set_bounds(program, place, side == DC_IN, side != DC_OUT);
        }
        do {
            YIELD(node);
            AWAIT(lp_solve(program, node->cutoff, lp_iterations_between_polls(program)));
            node_bound(node, program->bound);
        } while (!node->closed && program->outcome == LP_UNFINISHED && ++solves < MOST_SOLVES);
    }
    return DC_OK;
}

static void fix_by_reduced_costs(search_node *node, const master_program *master)
{
    for (int32_t place = 0; !node->closed && place < master->terms.count; place++) {
        int32_t element = master->terms.elements[place];
        bool wanted = master->program->columns[place].reduced > 0;
        double bound = lp_bound_at(master->program, place, wanted ? 0 : 1);
        if (interval_is_free(node->interval, element) && bound <= node->cutoff) {
            node_fix_by_bound(node, element, wanted ? DC_IN : DC_OUT, bound);
        }
    }
}

/* Algorithm 2. */
static dc_status bound_by_greedy_sets(search_node *node)
{
    master_program *master = NULL;
    TRY(node_workspace(node, &greedy_type, &master));
    TASK (node) {
        AWAIT(build_master(node, master));
        if (master->ready) {
            AWAIT(solve_master(node, master));
            fix_by_reduced_costs(node, master);
        }
    }
    return DC_OK;
}

static void drop_slack_cuts(master_program *master)
{
    lp *program = master->program;
    if ((program->row_count - master->constraint_count) / tuning.master_cuts_a_column >
        program->column_count) {
        for (int32_t row = master->constraint_count; row < program->row_count; row++) {
            program->rows[row].doomed = program->rows[row].slack;
        }
        lp_delete_rows(program);
    }
}

/* Moves the cursor to the program's solution, if that is integer. */
static bool visit_solution(master_program *master)
{
    const term_cursor *terms = &master->terms;
    const lp_column *columns = master->program->columns;
    int32_t *items = master->row_columns;
    int32_t count = master->frame->now.in_count;
    memcpy(items, master->frame->order, (size_t)count * sizeof *items);
    for (int32_t place = 0; place < terms->count; place++) {
        if (columns[place].value >= 1 - INTEGRALITY) {
            items[count++] = terms->elements[place];
        } else if (columns[place].value > INTEGRALITY) {
            return false;
        }
    }
    cursor_move(terms->cursor, items, count);
    return true;
}

/* Step 2 of Algorithm 1, term by term. */
static dc_status cut_solution(master_program *master)
{
    const term_gains *here = &master->latest;
    for (int32_t term = 0; here->finite && term < master->terms.term_count; term++) {
        const lp_column *column = &master->program->columns[master->terms.count + term];
        double noise = OVERRATED * (column->most - column->least) +
                       rounding_error(8.0 * master->terms.count + 16, fabs(column->value));
        if (column->value > here->scores[term] + noise) {
            TRY(add_cuts(master, term));
        }
    }
    return here->score == -INFINITY ? exclude_set(master) : DC_OK;
}

/* Algorithm 1. */
static dc_status bound_by_generation(search_node *node)
{
    master_program *master = NULL;
    TRY(node_workspace(node, &generated_type, &master));
    const lp *program = master->program;
    /* A new root may have new constraints. */
    bool new_root = node->alone || (node->is_root && node->number != master->latest_node);
    int32_t round = 0;
    int32_t rows_before = 0;
    TASK (node, round, rows_before) {
        master->latest_node = node->number;
        if (new_root || !master_covers(master, node->interval)) {
            AWAIT(build_master(node, master));
        } else {
            drop_slack_cuts(master);
        }
        if (!master->ready) {
            return DC_OK;
        }
        for (;; round++) {
            AWAIT(solve_master(node, master));
            if (node->closed || program->outcome != LP_OPTIMAL || round == tuning.master_rounds ||
                !visit_solution(master)) {
                break;
            }
            rows_before = program->row_count;
            AWAIT(measure_latest(node, master));
            AWAIT(cut_solution(master));
            if (program->row_count == rows_before) {
                node_bound(node, program->bound); /* the solution may have raised the cutoff */
                break;
            }
        }
        fix_by_reduced_costs(node, master);
    }
    return DC_OK;
}

/* ---- Branching ---- */

/* Without a solution of the master at this node, any free element will do. */
static dc_status branch_on_fraction(search_node *node)
{
    master_program *master = NULL;
    TRY(node_workspace(node, &generated_type, &master));
    bool solved = master->latest_node == node->number && master->ready;
    double nearest = INFINITY;
    node_split_on(node, interval_free_items(node->interval)[0], DC_IN);
    for (int32_t place = 0; solved && place < master->terms.count; place++) {
        int32_t element = master->terms.elements[place];
        double distance = fabs(master->program->columns[place].value - 0.5);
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
    end_view bottom = {0};
    TASK (node) {
        AWAIT(node_end(node, END_BOTTOM, &bottom));
    }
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
