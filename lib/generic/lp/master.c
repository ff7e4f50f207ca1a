/* Builds the master program from an interval and greedy's sets, and solves it on a node. */
#include "generic/lp/master.h"

#include "numeric/reals.h"

/* A program that is still unfinished after so many turns is taken to be cycling. */
enum {
    MOST_SOLVES = 1000
};

dc_status master_open(master *own, arena *memory, const search_node *node, bool separate)
{
    int32_t n = node->oracle->n;
    TRY(surveyor_open(&own->sets, memory, node, separate));
    TRY(lp_create(memory->meter, n + own->sets.term_count, &own->program));
    TRY(interval_create(memory->meter, n, &own->frame));
    TRY(interval_create(memory->meter, n, &own->path));
    own->bottom = survey_create(&own->sets, memory);
    own->top = survey_create(&own->sets, memory);
    own->latest = survey_create(&own->sets, memory);
    own->seeded_score = ARENA_NEW(memory, double, own->sets.term_count);
    own->column_of = ARENA_NEW(memory, int32_t, n);
    own->row_columns = ARENA_NEW(memory, int32_t, n + 1);
    own->row_values = ARENA_NEW(memory, double, n + 1);
    return DC_OK;
}

void master_close(master *own)
{
    cursor_close(own->sets.cursor);
    lp_destroy(own->program);
    interval_destroy(own->frame);
    interval_destroy(own->path);
}

static dc_status add_constraint(master *own, const constraint_list *list,
                                const linear_constraint *row)
{
    int32_t count = 0;
    accurate_sum taken = {0};
    double size = 0;
    for (int32_t index = row->start; index < row->end; index++) {
        const constraint_entry *entry = &list->entries[index];
        if (own->column_of[entry->element] >= 0) {
            own->row_columns[count] = own->column_of[entry->element];
            own->row_values[count++] = entry->coefficient;
        } else if (interval_membership(own->frame, entry->element) == DC_IN) {
            accurate_add(&taken, entry->coefficient);
        }
        size += fabs(entry->coefficient);
    }
    double margin = rounding_error(row->end - row->start + 2, size);
    return lp_add_row(own->program, own->row_columns, own->row_values, count,
                      row->lower - accurate_total(taken) - margin,
                      row->upper - accurate_total(taken) + margin);
}

static dc_status take_frame(master *own, const dc_interval *interval)
{
    surveyor *sets = &own->sets;
    interval_assign_elements(own->frame, interval);
    TRY(interval_assign(own->path, interval));
    lp_clear(own->program);
    sets->count = 0;
    for (int32_t element = 0; element < interval->n; element++) {
        own->column_of[element] = interval_is_free(interval, element) ? sets->count : -1;
        if (own->column_of[element] >= 0) {
            lp_add_column(own->program, 0, 0, 1);
            own->row_columns[sets->count] = sets->count;
            own->row_values[sets->count] = 1;
            sets->elements[sets->count++] = element;
        }
    }
    TRY(lp_add_row(own->program, own->row_columns, own->row_values, sets->count,
                   interval_fewest_to_add(interval), interval_most_to_add(interval)));
    for (int32_t row = 0; row < interval->constraints.count; row++) {
        TRY(add_constraint(own, &interval->constraints, &interval->constraints.items[row]));
    }
    own->constraint_count = own->program->row_count;
    own->solves = 0;
    own->bottom.finite = own->top.finite = false;
    return DC_OK;
}

static void visit(master *own, const int32_t *items, int32_t count)
{
    cursor_move(own->sets.cursor, items, count);
    own->latest.done = -1;
}

/* Adds the inequalities of the terms that have changed since greedy's last set. */
static dc_status seed(master *own, bool all)
{
    for (int32_t term = 0; own->latest.finite && term < own->sets.term_count; term++) {
        if (all || own->sets.term_count == 1 ||
            own->latest.scores[term] != own->seeded_score[term]) {
            TRY(master_add_cuts(own, term));
            own->seeded_score[term] = own->latest.scores[term];
        }
    }
    return DC_OK;
}

/* Surveys an end of the frame. A flip that loses its value does so in all sets of the frame. */
static dc_status take_end(search_node *node, master *own, survey *end, double unflipped)
{
    TRY(master_survey(node, own));
    TRY(seed(own, true));
    for (int32_t place = 0; own->latest.finite && place < own->sets.count; place++) {
        if (survey_total_gain(&own->sets, &own->latest, place) == -INFINITY) {
            TRY(lp_add_row(own->program, &place, &(double){1}, 1, unflipped, unflipped));
        }
    }
    own->constraint_count = own->program->row_count;
    survey spare = *end;
    *end = own->latest;
    own->latest = spare;
    return DC_OK;
}

/* The free element of the path that gains most, the lowest among equals; -1 if greedy is done. */
static int32_t greedy_choice(const master *own, const survey *here)
{
    int32_t chosen = -1;
    double best = -INFINITY;
    for (int32_t place = 0; place < own->sets.count; place++) {
        if (interval_is_free(own->path, own->sets.elements[place])) {
            double gain = here->finite ? survey_total_gain(&own->sets, here, place) : INFINITY;
            if (gain > best) {
                best = gain;
                chosen = own->sets.elements[place];
            }
        }
    }
    return best > 0 || interval_fewest_to_add(own->path) > 0 ? chosen : -1;
}

/* Takes the best element that the rows allow, and whatever they then demand. */
static bool greedy_step(master *own, const survey *here)
{
    dc_interval *path = own->path;
    for (int32_t element = greedy_choice(own, here); element >= 0;
         element = greedy_choice(own, here)) {
        interval_mark before = path->now;
        interval_fix(path, element, DC_IN);
        if ((path->constraints.count == 0 || constraints_propagate(path) < 0) &&
            interval_most_to_add(path) >= interval_fewest_to_add(path)) {
            visit(own, path->order, path->now.in_count);
            return true;
        }
        path->now = before;
        interval_fix(path, element, DC_OUT);
    }
    return false;
}

static dc_status follow_greedy(search_node *node, master *own)
{
    do {
        if (interval_most_to_add(own->path) == 0) {
            /* As in (3.1), the last set is a solution but gives no inequality. */
            return node_offer(node, own->path->order, own->path->now.in_count, INFINITY);
        }
        TRY(master_survey(node, own));
        TRY(seed(own, false));
    } while (greedy_step(own, &own->latest));
    return DC_OK;
}

dc_status master_build(search_node *node, master *own)
{
    const dc_interval *frame = own->frame;
    if (own->phase == MASTER_NEW) {
        TRY(take_frame(own, node->interval));
        visit(own, frame->order, frame->now.in_count);
        own->phase = MASTER_BOTTOM;
    }
    if (own->phase == MASTER_BOTTOM) {
        TRY(take_end(node, own, &own->bottom, 0));
        own->phase = MASTER_TOP;
        own->latest.done = -1;
    }
    if (own->phase == MASTER_TOP) {
        if (!node->oracle->monotone || own->sets.term_count > 1 || !own->bottom.finite) {
            cursor_move(own->sets.cursor, frame->order, frame->now.top_count);
            TRY(take_end(node, own, &own->top, 1));
        }
        if (!own->bottom.finite && !own->top.finite) {
            own->phase = MASTER_USELESS;
            return DC_OK;
        }
        own->phase = greedy_step(own, &own->bottom) ? MASTER_GREEDY : MASTER_READY;
    }
    if (own->phase == MASTER_GREEDY) {
        TRY(follow_greedy(node, own));
        own->phase = MASTER_READY;
    }
    return DC_OK;
}

bool master_covers(const master *own, const dc_interval *interval)
{
    const dc_interval *frame = own->frame;
    bool covers = own->phase == MASTER_READY && interval->now.at_least >= frame->now.at_least &&
                  interval->now.at_most <= frame->now.at_most;
    for (int32_t element = 0; covers && element < frame->n; element++) {
        covers = interval_is_free(frame, element) ||
                 interval_membership(frame, element) == interval_membership(interval, element);
    }
    return covers;
}

dc_status master_solve(search_node *node, master *own)
{
    lp *program = own->program;
    for (int32_t place = 0; place < own->sets.count; place++) {
        int32_t side = interval_membership(node->interval, own->sets.elements[place]);
        lp_set_bounds(program, place, side == DC_IN, side != DC_OUT);
    }
    do {
        TRY(node_poll(node));
        TRY(lp_solve(program, node->cutoff, lp_iterations_between_polls(program)));
        node_bound(node, program->bound);
    } while (!node->closed && program->outcome == LP_UNFINISHED && ++own->solves < MOST_SOLVES);
    own->solves = 0;
    return DC_OK;
}

void master_fix(search_node *node, const master *own)
{
    for (int32_t place = 0; !node->closed && place < own->sets.count; place++) {
        int32_t element = own->sets.elements[place];
        bool wanted = own->program->columns[place].reduced > 0;
        double bound = lp_bound_at(own->program, place, wanted ? 0 : 1);
        if (interval_is_free(node->interval, element) && bound <= node->cutoff) {
            node_fix_by_bound(node, element, wanted ? DC_IN : DC_OUT, bound);
        }
    }
}
