/* Levels are only ever moved forward, or restored from a trail. Nothing is subtracted or divided
   out, so they do not drift, and neither a big-M nor a probability of 1 leaves a trace.

   The rows follow the flips only when something is asked. They go back to the first member that has
   left, so that many removals cost no more than one. */
#include "problems/concave/concave.h"

static const concave_oracle *data_of(const concave_cursor *own)
{
    return (const concave_oracle *)own->base.oracle;
}

static dc_status open_cursor(set_cursor *cursor)
{
    concave_cursor *own = (concave_cursor *)cursor;
    const concave_oracle *data = data_of(own);
    int32_t n = cursor->oracle->n;
    own->kernels = CHOOSE_KERNELS(concave_kernels, cursor->unit);
    own->rows = data->empty;
    own->rows.levels = ARENA_NEW(&cursor->memory, double, own->rows.length);
    own->later = ARENA_NEW(&cursor->memory, double, own->rows.length);
    own->added = ARENA_NEW(&cursor->memory, int32_t, n);
    own->depth_of = ARENA_NEW(&cursor->memory, int32_t, n);
    own->scores = ARENA_NEW(&cursor->memory, accurate_sum, n + 1);
    own->losses = ARENA_NEW(&cursor->memory, double, n);
    own->trail = ARENA_NEW(&cursor->memory, double, data->columns.starts[n]);
    TRY(arena_check(&cursor->memory));
    memcpy(own->rows.levels, data->empty.levels, (size_t)own->rows.length * sizeof(double));
    cursor->add_batch = 1 + tuning.concave_slice_entries / (data->longest_column + 1);
    cursor->remove_batch = INT32_MAX;
    return DC_OK;
}

double concave_column_gain(const concave_cursor *own, int32_t column, double *by_entry)
{
    column_view view = column_of(data_of(own), column);
    if (view.rows == NULL) {
        return own->kernels->gain(&own->rows, view.entries, by_entry);
    }
    const row_levels rows = own->rows;
    double sum = 0;
    for (int32_t i = 0; i < view.length; i++) {
        double gain = row_gain(&rows, view.rows[i], rows.levels[view.rows[i]], view.entries[i]);
        sum += gain;
        if (by_entry != NULL) {
            by_entry[i] = gain;
        }
    }
    return sum;
}

static void forget_losses(concave_cursor *own)
{
    if (own->weighed > 0 && own->weighed < own->depth) {
        memset(own->later, 0, (size_t)own->rows.length * sizeof *own->later);
    }
    own->weighed = 0;
}

/* This and the next two return their work. */
static int32_t push(concave_cursor *own, int32_t column)
{
    accurate_sum score = own->scores[own->depth];
    accurate_add(&score, concave_column_gain(own, column, NULL));
    own->depth_of[column] = own->depth;
    own->added[own->depth++] = column;
    own->agreed = own->depth;
    own->scores[own->depth] = score;
    column_view view = column_of(data_of(own), column);
    concave_shape shape = own->rows.shape;
    double *restrict levels = own->rows.levels;
    double *restrict trail = own->trail + view.start;
    for (int32_t i = 0; i < view.length; i++) {
        int32_t row = row_at(view, i);
        trail[i] = levels[row];
        levels[row] = level_after(shape, levels[row], view.entries[i]);
    }
    return view.length + 1;
}

static int32_t pop(concave_cursor *own)
{
    int32_t column = own->added[--own->depth];
    column_view view = column_of(data_of(own), column);
    double *restrict levels = own->rows.levels;
    const double *restrict trail = own->trail + view.start;
    for (int32_t i = 0; i < view.length; i++) {
        levels[row_at(view, i)] = trail[i];
    }
    return view.length + 1;
}

/* A row's level without a member is its level before that one came, moved by all later ones. */
static int32_t find_next_loss(concave_cursor *own)
{
    const row_levels rows = own->rows;
    int32_t column = own->added[own->depth - ++own->weighed];
    column_view view = column_of(data_of(own), column);
    double loss = 0;
    for (int32_t i = 0; i < view.length; i++) {
        int32_t row = row_at(view, i);
        double without = level_after(rows.shape, own->trail[view.start + i], own->later[row]);
        loss -= row_gain(&rows, row, without, view.entries[i]);
        own->later[row] = entries_joined(rows.shape, own->later[row], view.entries[i]);
    }
    own->losses[column] = loss;
    if (own->weighed == own->depth) {
        memset(own->later, 0, (size_t)rows.length * sizeof *own->later);
    }
    return view.length + 1;
}

static void flip(set_cursor *cursor, int32_t element)
{
    concave_cursor *own = (concave_cursor *)cursor;
    int32_t depth = own->depth_of[element];
    if (depth < own->agreed && own->added[depth] == element) {
        own->agreed = depth;
    }
}

/* Returns false if the allowance of work ran out first. */
static bool follow(concave_cursor *own, bool removals, int64_t allowance)
{
    const set_cursor *cursor = &own->base;
    while (own->agreed < own->depth && own->agreed < cursor->count &&
           own->added[own->agreed] == cursor->items[own->agreed]) {
        own->agreed++;
    }
    while (own->agreed < own->depth || own->depth < cursor->count) {
        if (allowance <= 0) {
            return false;
        }
        forget_losses(own);
        allowance -= own->agreed < own->depth ? pop(own) : push(own, cursor->items[own->depth]);
    }
    while (removals && own->weighed < own->depth) {
        if (allowance <= 0) {
            return false;
        }
        allowance -= find_next_loss(own);
    }
    return true;
}

void concave_catch_up(concave_cursor *own)
{
    follow(own, false, INT64_MAX);
    forget_losses(own);
}

static dc_status prepare(set_cursor *cursor, bool removals, bool *ready)
{
    *ready = follow((concave_cursor *)cursor, removals, tuning.concave_slice_entries);
    return DC_OK;
}

static dc_status cursor_total(set_cursor *cursor, double *score)
{
    concave_cursor *own = (concave_cursor *)cursor;
    follow(own, false, INT64_MAX);
    *score = accurate_total(own->scores[own->depth]);
    return DC_OK;
}

static dc_status write_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                             double *gains)
{
    concave_cursor *own = (concave_cursor *)cursor;
    bool removing = cursor_holds(cursor, candidates[0]);
    follow(own, removing, INT64_MAX);
    for (int32_t i = 0; i < count; i++) {
        gains[i] =
            removing ? own->losses[candidates[i]] : concave_column_gain(own, candidates[i], NULL);
    }
    return DC_OK;
}

const cursor_ops concave_cursor_ops = {
    .size = sizeof(concave_cursor),
    .open = open_cursor,
    .flip = flip,
    .score = cursor_total,
    .gains = write_gains,
    .prepare = prepare,
    .terms = &concave_term_ops,
};
