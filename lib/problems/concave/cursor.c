/* Levels are only ever moved forward, or restored from a trail. Nothing is subtracted or divided
   out, so they do not drift, and neither a big-M nor a probability of 1 leaves a trace.

   The rows follow the flips only when something is asked. They go back to the first member that has
   left, so that many removals cost no more than one. */
#include "problems/concave/concave.h"

static dc_status open_cursor(set_cursor *base)
{
    concave_cursor *cursor = (concave_cursor *)base;
    const concave_oracle *data = concave_of(cursor->base.oracle);
    int32_t n = base->oracle->n;
    cursor->kernels = CHOOSE_KERNELS(concave_kernels, base->unit);
    cursor->rows = data->empty;
    cursor->rows.levels = ARENA_NEW(&base->memory, double, cursor->rows.length);
    cursor->later = ARENA_NEW(&base->memory, double, cursor->rows.length);
    cursor->added = ARENA_NEW(&base->memory, int32_t, n);
    cursor->depth_of = ARENA_NEW(&base->memory, int32_t, n);
    cursor->scores = ARENA_NEW(&base->memory, accurate_sum, n + 1);
    cursor->losses = ARENA_NEW(&base->memory, double, n);
    cursor->trail = ARENA_NEW(&base->memory, double, data->columns.starts[n]);
    TRY(arena_check(&base->memory));
    memcpy(cursor->rows.levels, data->empty.levels, (size_t)cursor->rows.length * sizeof(double));
    base->add_batch = 1 + tuning.concave_slice_entries / (data->longest_column + 1);
    base->remove_batch = INT32_MAX;
    return DC_OK;
}

double concave_column_gain(const concave_cursor *cursor, int32_t column, double *by_entry)
{
    const concave_oracle *data = concave_of(cursor->base.oracle);
    column_view view = column_of(data, column);
    double sum = concave_linear(data, column);
    if (view.rows == NULL) {
        return sum + cursor->kernels->gain(&cursor->rows, view.entries, by_entry);
    }
    const row_levels rows = cursor->rows;
    for (int32_t i = 0; i < view.length; i++) {
        double gain = row_gain(&rows, view.rows[i], rows.levels[view.rows[i]], view.entries[i]);
        sum += gain;
        if (by_entry != NULL) {
            by_entry[i] = gain;
        }
    }
    return sum;
}

static void forget_losses(concave_cursor *cursor)
{
    if (cursor->weighed > 0 && cursor->weighed < cursor->depth) {
        memset(cursor->later, 0, (size_t)cursor->rows.length * sizeof *cursor->later);
    }
    cursor->weighed = 0;
}

/* This and the next two return their work. */
static int32_t push(concave_cursor *cursor, int32_t column)
{
    accurate_sum score = cursor->scores[cursor->depth];
    accurate_add(&score, concave_column_gain(cursor, column, NULL));
    cursor->depth_of[column] = cursor->depth;
    cursor->added[cursor->depth++] = column;
    cursor->agreed = cursor->depth;
    cursor->scores[cursor->depth] = score;
    column_view view = column_of(concave_of(cursor->base.oracle), column);
    concave_shape shape = cursor->rows.shape;
    double *restrict levels = cursor->rows.levels;
    double *restrict trail = cursor->trail + view.start;
    for (int32_t i = 0; i < view.length; i++) {
        int32_t row = row_at(view, i);
        trail[i] = levels[row];
        levels[row] = level_after(shape, levels[row], view.entries[i]);
    }
    return view.length + 1;
}

static int32_t pop(concave_cursor *cursor)
{
    int32_t column = cursor->added[--cursor->depth];
    column_view view = column_of(concave_of(cursor->base.oracle), column);
    double *restrict levels = cursor->rows.levels;
    const double *restrict trail = cursor->trail + view.start;
    for (int32_t i = 0; i < view.length; i++) {
        levels[row_at(view, i)] = trail[i];
    }
    return view.length + 1;
}

/* A row's level without a member is its level before that one came, moved by all later ones. */
static int32_t find_next_loss(concave_cursor *cursor)
{
    const row_levels rows = cursor->rows;
    int32_t column = cursor->added[cursor->depth - ++cursor->weighed];
    column_view view = column_of(concave_of(cursor->base.oracle), column);
    double loss = 0 - concave_linear(concave_of(cursor->base.oracle), column);
    for (int32_t i = 0; i < view.length; i++) {
        int32_t row = row_at(view, i);
        double without = level_after(rows.shape, cursor->trail[view.start + i], cursor->later[row]);
        loss -= row_gain(&rows, row, without, view.entries[i]);
        cursor->later[row] = entries_joined(rows.shape, cursor->later[row], view.entries[i]);
    }
    cursor->losses[column] = loss;
    if (cursor->weighed == cursor->depth) {
        memset(cursor->later, 0, (size_t)rows.length * sizeof *cursor->later);
    }
    return view.length + 1;
}

static void flip(set_cursor *base, int32_t element)
{
    concave_cursor *cursor = (concave_cursor *)base;
    int32_t depth = cursor->depth_of[element];
    if (depth < cursor->agreed && cursor->added[depth] == element) {
        cursor->agreed = depth;
    }
}

/* Returns false if the allowance of work ran out first. */
static bool follow(concave_cursor *cursor, bool removals, int64_t allowance)
{
    const set_cursor *base = &cursor->base;
    while (cursor->agreed < cursor->depth && cursor->agreed < base->count &&
           cursor->added[cursor->agreed] == base->items[cursor->agreed]) {
        cursor->agreed++;
    }
    while (cursor->agreed < cursor->depth || cursor->depth < base->count) {
        if (allowance <= 0) {
            return false;
        }
        forget_losses(cursor);
        allowance -=
            cursor->agreed < cursor->depth ? pop(cursor) : push(cursor, base->items[cursor->depth]);
    }
    while (removals && cursor->weighed < cursor->depth) {
        if (allowance <= 0) {
            return false;
        }
        allowance -= find_next_loss(cursor);
    }
    return true;
}

static dc_status prepare(set_cursor *base, bool removals, bool *ready)
{
    *ready = follow((concave_cursor *)base, removals, tuning.concave_slice_entries);
    return DC_OK;
}

static dc_status cursor_total(set_cursor *base, double *score)
{
    concave_cursor *cursor = (concave_cursor *)base;
    follow(cursor, false, INT64_MAX);
    *score = accurate_total(cursor->scores[cursor->depth]);
    return DC_OK;
}

static dc_status write_gains(set_cursor *base, const int32_t *candidates, int32_t count,
                             double *gains)
{
    concave_cursor *cursor = (concave_cursor *)base;
    bool removing = cursor_holds(base, candidates[0]);
    follow(cursor, removing, INT64_MAX);
    for (int32_t i = 0; i < count; i++) {
        gains[i] = removing ? cursor->losses[candidates[i]]
                            : concave_column_gain(cursor, candidates[i], NULL);
    }
    return DC_OK;
}

/* ---- By term, for linear programs: one for each row, and then any linear term ---- */

static int32_t count_terms(const set_cursor *base)
{
    const concave_oracle *data = concave_of(base->oracle);
    return data->empty.length + (data->linear != NULL);
}

/* Writes, by row, the one entry that does as much as all members but `skipped`. */
static void join_members(const set_cursor *base, int32_t skipped, double *joined)
{
    const concave_oracle *data = concave_of(base->oracle);
    memset(joined, 0, (size_t)data->empty.length * sizeof *joined);
    for (int32_t i = 0; i < base->count; i++) {
        column_view column = column_of(data, base->items[i]);
        for (int32_t place = 0; base->items[i] != skipped && place < column.length; place++) {
            int32_t row = row_at(column, place);
            joined[row] = entries_joined(data->empty.shape, joined[row], column.entries[place]);
        }
    }
}

static dc_status term_scores(set_cursor *base, double *scores)
{
    const row_levels *empty = &concave_of(base->oracle)->empty;
    join_members(base, -1, scores);
    for (int32_t row = 0; row < empty->length; row++) {
        scores[row] = row_gain(empty, row, empty->levels[row], scores[row]);
    }
    if (concave_of(base->oracle)->linear != NULL) {
        scores[empty->length] =
            concave_linear_total(concave_of(base->oracle), base->items, base->count);
    }
    return DC_OK;
}

static dc_status term_gains(set_cursor *base, int32_t element, double *gains)
{
    concave_cursor *cursor = (concave_cursor *)base;
    const row_levels *empty = &concave_of(base->oracle)->empty;
    bool leaving = cursor_holds(base, element);
    follow(cursor, false, INT64_MAX);
    forget_losses(cursor); /* `later` serves as scratch */
    if (leaving) {
        join_members(base, element, cursor->later);
    }
    memset(gains, 0, (size_t)empty->length * sizeof *gains);
    column_view column = column_of(concave_of(base->oracle), element);
    for (int32_t place = 0; place < column.length; place++) {
        int32_t row = row_at(column, place);
        double level = leaving ? level_after(empty->shape, empty->levels[row], cursor->later[row])
                               : cursor->rows.levels[row];
        gains[row] = (leaving ? -1 : 1) * row_gain(empty, row, level, column.entries[place]);
    }
    memset(cursor->later, 0, (size_t)empty->length * sizeof *cursor->later);
    if (concave_of(base->oracle)->linear != NULL) {
        gains[empty->length] = (leaving ? -1 : 1) * concave_of(base->oracle)->linear[element];
    }
    return DC_OK;
}

static const term_ops row_terms = {count_terms, term_scores, term_gains};

const cursor_ops concave_cursor_ops = {
    .size = sizeof(concave_cursor),
    .open = open_cursor,
    .flip = flip,
    .score = cursor_total,
    .gains = write_gains,
    .prepare = prepare,
    .terms = &row_terms,
};
