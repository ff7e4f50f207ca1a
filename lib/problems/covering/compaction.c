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

void residual_begin_compaction(residual *left)
{
    left->compacting = (compaction){.pass = COMPACT_SQUEEZE, .old_count = left->columns.count};
    renumber(&left->rows);
    renumber(&left->columns);
    memset(left->rows.starts, 0, ((size_t)left->rows.count + 2) * sizeof *left->rows.starts);
}

static void squeeze(residual *left, int32_t first, int32_t last)
{
    const line_list *columns = &left->columns;
    size_t start = left->compacting.old_start;
    for (int32_t column = first; column < last; column++) {
        size_t end = columns->starts[column + 1];
        int32_t kept = columns->renumbered[column];
        if (kept >= 0) {
            size_t written = columns->starts[kept];
            for (size_t entry = start; entry < end; entry++) {
                int32_t row = left->rows.renumbered[columns->entries[entry]];
                columns->entries[written] = row;
                written += row >= 0;
            }
            columns->starts[kept + 1] = written;
            left->costs[kept] = left->costs[column];
        }
        start = end;
    }
    left->compacting.old_start = start;
}

/* Until the entries are placed, the rows' starts are shifted by one. */
static void count_entries(const residual *left, int32_t first, int32_t last)
{
    const line_list *columns = &left->columns;
    size_t *next = left->rows.starts + 1;
    for (size_t entry = columns->starts[first], end = columns->starts[last]; entry < end; entry++) {
        next[columns->entries[entry] + 1]++;
    }
    for (int32_t row = 0; last == columns->count && row < left->rows.count; row++) {
        next[row + 1] += next[row];
    }
}

static void place_entries(const residual *left, int32_t first, int32_t last)
{
    const line_list *columns = &left->columns;
    size_t *next = left->rows.starts + 1;
    for (int32_t column = first; column < last; column++) {
        size_t end = columns->starts[column + 1];
        for (size_t entry = columns->starts[column]; entry < end; entry++) {
            left->rows.entries[next[columns->entries[entry]]++] = column;
        }
    }
}

dc_status residual_compact(residual *left, search_node *node)
{
    compaction *own = &left->compacting;
    while (own->pass != COMPACT_DONE) {
        int32_t count = own->pass == COMPACT_SQUEEZE ? own->old_count : left->columns.count;
        int32_t first = own->column;
        int32_t last = count - first > left->stretch ? first + left->stretch : count;
        if (own->pass == COMPACT_SQUEEZE) {
            squeeze(left, first, last);
        } else if (own->pass == COMPACT_COUNT) {
            count_entries(left, first, last);
        } else {
            place_entries(left, first, last);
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
