/* Loads the residual problem, and propagates its rows. */
#include "problems/covering/residual.h"

#include "numeric/reals.h"

/* Between two polls come so many lines, or fewer if they may hold more than so many entries. */
static const double POLL_LINES = 64;
static const double POLL_ENTRIES = 1 << 20;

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
    left->stretch = (int32_t)lesser(POLL_LINES, 1 + POLL_ENTRIES / (problem->client_count + 1));
    if (!left->counts_only) {
        /* Every pair is within reach, so this spares the long copies of a growing array. */
        left->columns.capacity = (size_t)problem->pair_count + 1;
        left->columns.entries = ARENA_NEW(memory, int32_t, left->columns.capacity);
    }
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
    left->compacting.pass = COMPACT_DONE;
    left->sweep = (dominance_sweep){0};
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
    site_column row = location_column(left->problem, site, left->scratch);
    pay(left, cost_of(left, site));
    for (int32_t entry = 0; entry < row.count; entry++) {
        if (row.costs[entry] < left->reach) {
            bool *covered = &left->rows.dropped[column_client(row, entry)];
            left->infeasible |= left->exact && *covered;
            *covered = true;
        } else {
            left->beyond = lesser(left->beyond, row.costs[entry]);
        }
    }
}

static dc_status load_free(residual *left, int32_t site)
{
    site_column row = location_column(left->problem, site, left->scratch);
    line_list *columns = &left->columns;
    size_t end = residual_entry_count(left);
    TRY(ARENA_RESERVE(left->memory, columns->entries, columns->capacity,
                      end + (size_t)row.count + 1));
    bool overlaps = false;
    double beyond = left->beyond;
    for (int32_t entry = 0; entry < row.count; entry++) {
        int32_t client = column_client(row, entry);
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

dc_status residual_load(residual *left, search_node *node)
{
    const dc_interval *interval = node->interval;
    while (left->loaded < interval->now.top_count) {
        if (left->loaded < interval->now.in_count) {
            load_chosen(left, interval->order[left->loaded]);
        } else {
            TRY(load_free(left, interval->order[left->loaded]));
        }
        if (++left->loaded % left->stretch == 0) {
            TRY(node_poll(node));
        }
    }
    TRY(ARENA_RESERVE(left->memory, left->rows.entries, left->rows.capacity,
                      residual_entry_count(left) + 1));
    residual_begin_compaction(left);
    return DC_OK;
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

bool residual_take_needed(residual *left)
{
    const line_list *rows = &left->rows;
    int32_t before = left->verdict_count;
    for (int32_t row = 0; row < rows->count; row++) {
        left->infeasible |= line_length(rows, row) == 0;
        if (line_length(rows, row) == 1 && !left->columns.dropped[*line_begin(rows, row)]) {
            take(left, *line_begin(rows, row));
        }
    }
    if (before != left->verdict_count) {
        residual_begin_compaction(left);
    }
    left->infeasible |= left->most < (rows->count > 0) || left->fewest > left->columns.count;
    return before != left->verdict_count && !left->infeasible;
}
