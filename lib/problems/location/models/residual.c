/* Loads the residual problem, and propagates its rows. */
#include "problems/location/models/residual.h"

#include "numeric/reals.h"

/* Columns read between two polls. */
enum {
    POLL_COLUMNS = 64
};

static line_list open_lines(arena *memory, int32_t count)
{
    return (line_list){.names = ARENA_NEW(memory, int32_t, count),
                       .starts = ARENA_NEW(memory, size_t, count + 2),
                       .dropped = ARENA_NEW(memory, bool, count),
                       .renumbered = ARENA_NEW(memory, int32_t, count)};
}

void residual_open(residual *left, arena *memory, const location *problem)
{
    left->memory = memory;
    left->problem = problem;
    left->rows = open_lines(memory, problem->client_count);
    left->columns = open_lines(memory, problem->base.n);
    left->costs = ARENA_NEW(memory, double, problem->base.n);
    left->prices = ARENA_NEW(memory, double, problem->client_count);
    left->verdicts = ARENA_NEW(memory, verdict, problem->base.n);
    left->scratch = ARENA_NEW(memory, double, problem->padded_count);
}

void residual_begin(residual *left, const dc_interval *interval, double reach)
{
    left->reach = reach;
    left->beyond = INFINITY;
    left->paid = left->paid_size = 0;
    left->fewest = left->counts_only ? 0 : interval_fewest_to_add(interval);
    left->most = interval_most_to_add(interval);
    left->infeasible = false;
    left->loaded = left->verdict_count = left->columns.count = 0;
    left->rows.count = left->problem->client_count;
    for (int32_t client = 0; client < left->rows.count; client++) {
        left->rows.names[client] = client;
        left->rows.dropped[client] = false;
    }
}

static double cost_of(const residual *left, int32_t site)
{
    return left->counts_only ? 1 : left->problem->fixed[site];
}

static void pay(residual *left, double cost)
{
    left->paid += cost;
    left->paid_size += fabs(cost);
}

static void load_chosen(residual *left, int32_t site)
{
    site_row row = location_row(left->problem, site, left->scratch);
    pay(left, cost_of(left, site));
    for (int32_t entry = 0; entry < row.count; entry++) {
        if (row.costs[entry] < left->reach) {
            bool *covered = &left->rows.dropped[row_client(row, entry)];
            left->infeasible |= left->exact && *covered;
            *covered = true;
        } else {
            left->beyond = lesser(left->beyond, row.costs[entry]);
        }
    }
}

static dc_status load_free(residual *left, int32_t site)
{
    site_row row = location_row(left->problem, site, left->scratch);
    line_list *columns = &left->columns;
    size_t end = residual_entry_count(left);
    TRY(ARENA_RESERVE(left->memory, columns->entries, columns->capacity,
                      end + (size_t)row.count + 1));
    bool overlaps = false;
    double beyond = left->beyond;
    for (int32_t entry = 0; entry < row.count; entry++) {
        int32_t client = row_client(row, entry);
        if (row.costs[entry] < left->reach) {
            overlaps |= left->rows.dropped[client];
            columns->entries[end] = client;
            end += !left->rows.dropped[client];
        } else {
            beyond = lesser(beyond, row.costs[entry]);
        }
    }
    left->beyond = beyond;
    int32_t column = columns->count++;
    columns->starts[column + 1] = end;
    columns->names[column] = site;
    columns->dropped[column] = false;
    left->costs[column] = cost_of(left, site);
    if (left->exact && overlaps) {
        residual_drop_column(left, column, VERDICT_CLASHES, -1);
    }
    return DC_OK;
}

dc_status residual_load(residual *left, node *at)
{
    const dc_interval *interval = at->interval;
    while (left->loaded < interval->now.top_count) {
        if (left->loaded < interval->now.in_count) {
            load_chosen(left, interval->order[left->loaded]);
        } else {
            TRY(load_free(left, interval->order[left->loaded]));
        }
        if (++left->loaded % POLL_COLUMNS == 0) {
            TRY(node_poll(at));
        }
    }
    TRY(ARENA_RESERVE(left->memory, left->rows.entries, left->rows.capacity,
                      residual_entry_count(left) + 1));
    residual_compact(left);
    return DC_OK;
}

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

static void transpose(const line_list *columns, line_list *rows)
{
    size_t *next = rows->starts + 1;
    memset(rows->starts, 0, ((size_t)rows->count + 2) * sizeof *rows->starts);
    for (size_t entry = 0; entry < columns->starts[columns->count]; entry++) {
        next[columns->entries[entry] + 1]++;
    }
    for (int32_t row = 0; row < rows->count; row++) {
        next[row + 1] += next[row];
    }
    for (int32_t column = 0; column < columns->count; column++) {
        for (size_t entry = columns->starts[column]; entry < columns->starts[column + 1]; entry++) {
            rows->entries[next[columns->entries[entry]]++] = column;
        }
    }
}

void residual_compact(residual *left)
{
    line_list *columns = &left->columns;
    int32_t old_count = columns->count;
    renumber(&left->rows);
    renumber(columns);
    size_t written = 0;
    size_t start = 0;
    for (int32_t column = 0; column < old_count; column++) {
        size_t end = columns->starts[column + 1];
        int32_t kept = columns->renumbered[column];
        for (size_t entry = start; kept >= 0 && entry < end; entry++) {
            int32_t row = left->rows.renumbered[columns->entries[entry]];
            columns->entries[written] = row;
            written += row >= 0;
        }
        if (kept >= 0) {
            columns->starts[kept + 1] = written;
            left->costs[kept] = left->costs[column];
        }
        start = end;
    }
    transpose(columns, &left->rows);
}

static void take(residual *left, int32_t column)
{
    residual_drop_column(left, column, VERDICT_NEEDED, -1);
    pay(left, left->costs[column]);
    left->most--;
    left->fewest -= left->fewest > 0;
    for (int32_t i = 0; i < line_length(&left->columns, column); i++) {
        int32_t row = line_begin(&left->columns, column)[i];
        left->rows.dropped[row] = true;
        for (int32_t j = 0; left->exact && j < line_length(&left->rows, row); j++) {
            int32_t rival = line_begin(&left->rows, row)[j];
            if (!left->columns.dropped[rival]) {
                residual_drop_column(left, rival, VERDICT_CLASHES, -1);
            }
        }
    }
}

void residual_propagate(residual *left)
{
    const line_list *rows = &left->rows;
    for (int32_t before = -1; before != left->verdict_count && !left->infeasible;) {
        before = left->verdict_count;
        for (int32_t row = 0; row < rows->count; row++) {
            left->infeasible |= line_length(rows, row) == 0;
            if (line_length(rows, row) == 1 && !left->columns.dropped[*line_begin(rows, row)]) {
                take(left, *line_begin(rows, row));
            }
        }
        if (before != left->verdict_count) {
            residual_compact(left);
        }
        left->infeasible |= left->most < (rows->count > 0) || left->fewest > left->columns.count;
    }
}
