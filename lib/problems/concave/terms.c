/* A concave oracle by term, for linear programs: one for each row. */
#include "problems/concave/concave.h"

static const concave_oracle *data_of(const set_cursor *cursor)
{
    return (const concave_oracle *)cursor->oracle;
}

static int32_t count_terms(const set_cursor *cursor)
{
    return data_of(cursor)->empty.length;
}

/* Writes, by row, the one entry that does as much as all members but `skipped`. */
static void join_members(const set_cursor *cursor, int32_t skipped, double *joined)
{
    const concave_oracle *data = data_of(cursor);
    memset(joined, 0, (size_t)data->empty.length * sizeof *joined);
    for (int32_t i = 0; i < cursor->count; i++) {
        column_view column = column_of(data, cursor->items[i]);
        for (int32_t place = 0; cursor->items[i] != skipped && place < column.length; place++) {
            int32_t row = row_at(column, place);
            joined[row] = entries_joined(data->empty.shape, joined[row], column.entries[place]);
        }
    }
}

static dc_status term_scores(set_cursor *cursor, double *scores)
{
    const row_levels *empty = &data_of(cursor)->empty;
    join_members(cursor, -1, scores);
    for (int32_t row = 0; row < empty->length; row++) {
        scores[row] = row_gain(empty, row, empty->levels[row], scores[row]);
    }
    return DC_OK;
}

static dc_status term_gains(set_cursor *cursor, int32_t element, double *gains)
{
    concave_cursor *own = (concave_cursor *)cursor;
    const row_levels *empty = &data_of(cursor)->empty;
    bool leaving = cursor_holds(cursor, element);
    concave_catch_up(own);
    if (leaving) {
        join_members(cursor, element, own->later);
    }
    memset(gains, 0, (size_t)empty->length * sizeof *gains);
    column_view column = column_of(data_of(cursor), element);
    for (int32_t place = 0; place < column.length; place++) {
        int32_t row = row_at(column, place);
        double level = leaving ? level_after(empty->shape, empty->levels[row], own->later[row])
                               : own->rows.levels[row];
        gains[row] = (leaving ? -1 : 1) * row_gain(empty, row, level, column.entries[place]);
    }
    memset(own->later, 0, (size_t)empty->length * sizeof *own->later);
    return DC_OK;
}

const term_ops concave_term_ops = {count_terms, term_scores, term_gains};
