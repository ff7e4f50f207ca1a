/* Dominance in a cover (Toregas and ReVelle, 1973). A row that has all of another's columns is
   covered whenever that one is. A column whose rows all lie in one that costs no more can be
   swapped for it. Only a line that is still there may dominate, so one of a tie always stays. */
#include "problems/covering/residual.h"

#include "engine/polling.h"

/* Entries that one sweep may compare. More drop more lines of a large problem, and delay its bound.
 */
static const int64_t SWEEP_WORK = 1 << 24;

enum {
    POLL_LINES = 8
};

static bool lies_within(const line_list *lines, int32_t inner, int32_t outer, int64_t *effort)
{
    const int32_t *wanted = line_begin(lines, inner);
    const int32_t *offered = line_begin(lines, outer);
    int32_t length = line_length(lines, inner);
    int32_t spare = line_length(lines, outer) - length;
    int32_t matched = 0;
    int32_t skipped = 0;
    while (matched < length && skipped <= spare && offered[matched + skipped] <= wanted[matched]) {
        if (offered[matched + skipped] == wanted[matched]) {
            matched++;
        } else {
            skipped++;
        }
    }
    *effort += matched + skipped + 1;
    return matched == length;
}

/* Whatever holds a line crosses all that it crosses, so it is enough to look along the shortest. */
static int32_t shortest_crossing(const line_list *lines, const line_list *across, int32_t line)
{
    const int32_t *entries = line_begin(lines, line);
    int32_t shortest = entries[0];
    for (int32_t i = 1; i < line_length(lines, line); i++) {
        if (line_length(across, entries[i]) < line_length(across, shortest)) {
            shortest = entries[i];
        }
    }
    return shortest;
}

static void drop_rows_that_hold(residual_problem *residual, int32_t row, int64_t *effort)
{
    line_list *rows = &residual->rows;
    int32_t column = shortest_crossing(rows, &residual->columns, row);
    for (int32_t i = 0; i < line_length(&residual->columns, column) && *effort < SWEEP_WORK; i++) {
        int32_t other = line_begin(&residual->columns, column)[i];
        if (other != row && !rows->dropped[other] && lies_within(rows, row, other, effort)) {
            rows->dropped[other] = true;
            residual->multipliers[rows->names[row]] += residual->multipliers[rows->names[other]];
            residual->multipliers[rows->names[other]] = 0;
        }
    }
}

static void drop_if_dominated(residual_problem *residual, int32_t column, int64_t *effort)
{
    const line_list *columns = &residual->columns;
    if (line_length(columns, column) == 0) {
        residual_drop_column(residual, column, COLUMN_DOMINATED, -1);
        return;
    }
    int32_t row = shortest_crossing(columns, &residual->rows, column);
    for (int32_t i = 0; i < line_length(&residual->rows, row) && *effort < SWEEP_WORK; i++) {
        int32_t other = line_begin(&residual->rows, row)[i];
        if (other != column && !columns->dropped[other] &&
            residual->costs[other] <= residual->costs[column] &&
            lies_within(columns, column, other, effort)) {
            residual_drop_column(residual, column, COLUMN_DOMINATED, columns->names[other]);
            return;
        }
    }
}

static dc_status end_sweep(residual_problem *residual)
{
    residual->sweep = (dominance_sweep){0};
    residual_begin_compaction(residual);
    return DC_OK;
}

dc_status residual_drop_dominated_rows(residual_problem *residual, search_node *node)
{
    dominance_sweep *sweep = &residual->sweep;
    for (; sweep->line < residual->rows.count && sweep->effort < SWEEP_WORK; sweep->line++) {
        TRY(poll_every(node, sweep->line, POLL_LINES));
        if (!residual->rows.dropped[sweep->line]) {
            drop_rows_that_hold(residual, sweep->line, &sweep->effort);
        }
    }
    return end_sweep(residual);
}

/* A cover that has the substitute already just loses the column, which must then be allowed and be
   no loss. */
dc_status residual_drop_dominated_columns(residual_problem *residual, search_node *node)
{
    dominance_sweep *sweep = &residual->sweep;
    int32_t count = residual->fewest == 0 ? residual->columns.count : 0;
    for (; sweep->line < count && sweep->effort < SWEEP_WORK; sweep->line++) {
        TRY(poll_every(node, sweep->line, POLL_LINES));
        if (residual->costs[sweep->line] >= 0) {
            drop_if_dominated(residual, sweep->line, &sweep->effort);
        }
    }
    return end_sweep(residual);
}
