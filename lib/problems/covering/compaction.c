/* Removes the dropped lines of a residual problem: squeezes the columns together, and lists the
   rows by a counting sort. */
#include "problems/covering/residual.h"

#include <string.h>

static void renumber(line_list *lines)
{
    int32_t kept = 0;
    for (int32_t line = 0; line < lines->count; line++) {
        lines->renumbered[line] = lines->dropped[line] ? -1 : kept;
        lines->names[kept] = lines->names[line];
        kept += !lines->dropped[line];
        lines->dropped[line] = false;
    }
    lines->count = kept;
}

void residual_begin_compaction(residual_problem *residual)
{
    residual->compacting =
        (compaction){.pass = COMPACT_SQUEEZE, .old_count = residual->columns.count};
    renumber(&residual->rows);
    renumber(&residual->columns);
    memset(residual->rows.starts, 0,
           ((size_t)residual->rows.count + 2) * sizeof *residual->rows.starts);
}

static void squeeze(residual_problem *residual, int32_t first, int32_t last)
{
    const line_list *columns = &residual->columns;
    size_t start = residual->compacting.old_start;
    for (int32_t column = first; column < last; column++) {
        size_t end = columns->starts[column + 1];
        int32_t kept = columns->renumbered[column];
        if (kept >= 0) {
            size_t written = columns->starts[kept];
            for (size_t entry = start; entry < end; entry++) {
                int32_t row = residual->rows.renumbered[columns->entries[entry]];
                columns->entries[written] = row;
                written += row >= 0;
            }
            columns->starts[kept + 1] = written;
            residual->costs[kept] = residual->costs[column];
        }
        start = end;
    }
    residual->compacting.old_start = start;
}

/* Until the entries are placed, the rows' starts are shifted by one. */
static void count_entries(const residual_problem *residual, int32_t first, int32_t last)
{
    const line_list *columns = &residual->columns;
    size_t *next = residual->rows.starts + 1;
    for (size_t entry = columns->starts[first], end = columns->starts[last]; entry < end; entry++) {
        next[columns->entries[entry] + 1]++;
    }
    for (int32_t row = 0; last == columns->count && row < residual->rows.count; row++) {
        next[row + 1] += next[row];
    }
}

static void place_entries(const residual_problem *residual, int32_t first, int32_t last)
{
    const line_list *columns = &residual->columns;
    size_t *next = residual->rows.starts + 1;
    for (int32_t column = first; column < last; column++) {
        size_t end = columns->starts[column + 1];
        for (size_t entry = columns->starts[column]; entry < end; entry++) {
            residual->rows.entries[next[columns->entries[entry]]++] = column;
        }
    }
}

dc_status residual_compact(residual_problem *residual, search_node *node)
{
    compaction *own = &residual->compacting;
    while (own->pass != COMPACT_DONE) {
        int32_t count = own->pass == COMPACT_SQUEEZE ? own->old_count : residual->columns.count;
        int32_t first = own->column;
        int32_t last = count - first > residual->stretch ? first + residual->stretch : count;
        if (own->pass == COMPACT_SQUEEZE) {
            squeeze(residual, first, last);
        } else if (own->pass == COMPACT_COUNT) {
            count_entries(residual, first, last);
        } else {
            place_entries(residual, first, last);
        }
        own->column = last < count ? last : 0;
        if (last < count) {
            TRY(node_poll(node));
        } else {
            own->pass = own->pass == COMPACT_PLACE ? COMPACT_DONE : own->pass + 1;
        }
    }
    return DC_OK;
}
