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

void residual_open(residual_problem *residual, arena *memory, const location *problem)
{
    residual->memory = memory;
    residual->problem = problem;
    residual->rows = open_lines(memory, problem->client_count);
    residual->columns = open_lines(memory, problem->base.n);
    residual->costs = ARENA_NEW(memory, double, problem->base.n);
    residual->multipliers = ARENA_NEW(memory, double, problem->client_count);
    residual->reductions = ARENA_NEW(memory, reduction, problem->base.n);
    residual->scratch = ARENA_NEW(memory, double, problem->padded_count);
    residual->stretch = (int32_t)lesser(POLL_LINES, 1 + POLL_ENTRIES / (problem->client_count + 1));
    if (!residual->is_center) {
        /* Every pair is within reach, so this spares the long copies of a growing array. */
        residual->columns.capacity = (size_t)problem->pair_count + 1;
        residual->columns.entries = ARENA_NEW(memory, int32_t, residual->columns.capacity);
    }
}

void residual_begin(residual_problem *residual, const dc_interval *interval, double radius)
{
    residual->radius = radius;
    residual->next_distance = INFINITY;
    residual->paid = residual->paid_magnitude = 0;
    residual->fewest = residual->is_center ? 0 : interval_fewest_to_add(interval);
    residual->most = interval_most_to_add(interval);
    residual->infeasible = false;
    residual->loaded = residual->reduction_count = residual->columns.count = 0;
    residual->compacting.pass = COMPACT_DONE;
    residual->sweep = (dominance_sweep){0};
    residual->rows.count = residual->problem->client_count;
    for (int32_t client = 0; client < residual->rows.count; client++) {
        residual->rows.names[client] = client;
        residual->rows.dropped[client] = false;
    }
}

static double cost_of(const residual_problem *residual, int32_t site)
{
    return residual->is_center ? 1 : residual->problem->fixed[site];
}

static void pay(residual_problem *residual, double cost)
{
    residual->paid += cost;
    residual->paid_magnitude += fabs(cost);
}

static void load_chosen(residual_problem *residual, int32_t site)
{
    site_column row = location_column(residual->problem, site, residual->scratch);
    pay(residual, cost_of(residual, site));
    for (int32_t entry = 0; entry < row.count; entry++) {
        if (row.costs[entry] < residual->radius) {
            bool *covered = &residual->rows.dropped[column_client(row, entry)];
            residual->infeasible |= residual->is_partition && *covered;
            *covered = true;
        } else {
            residual->next_distance = lesser(residual->next_distance, row.costs[entry]);
        }
    }
}

static dc_status load_free(residual_problem *residual, int32_t site)
{
    site_column row = location_column(residual->problem, site, residual->scratch);
    line_list *columns = &residual->columns;
    size_t end = residual_entry_count(residual);
    TRY(ARENA_RESERVE(residual->memory, columns->entries, columns->capacity,
                      end + (size_t)row.count + 1));
    bool overlaps = false;
    double next_distance = residual->next_distance;
    for (int32_t entry = 0; entry < row.count; entry++) {
        int32_t client = column_client(row, entry);
        if (row.costs[entry] < residual->radius) {
            overlaps |= residual->rows.dropped[client];
            columns->entries[end] = client;
            end += !residual->rows.dropped[client];
        } else {
            next_distance = lesser(next_distance, row.costs[entry]);
        }
    }
    residual->next_distance = next_distance;
    int32_t column = columns->count++;
    columns->starts[column + 1] = end;
    columns->names[column] = site;
    columns->dropped[column] = false;
    residual->costs[column] = cost_of(residual, site);
    if (residual->is_partition && overlaps) {
        residual_drop_column(residual, column, COLUMN_OVERLAPS, -1);
    }
    return DC_OK;
}

dc_status residual_load(residual_problem *residual, search_node *node)
{
    const dc_interval *interval = node->interval;
    while (residual->loaded < interval->now.top_count) {
        if (residual->loaded < interval->now.in_count) {
            load_chosen(residual, interval->order[residual->loaded]);
        } else {
            TRY(load_free(residual, interval->order[residual->loaded]));
        }
        if (++residual->loaded % residual->stretch == 0) {
            TRY(node_poll(node));
        }
    }
    TRY(ARENA_RESERVE(residual->memory, residual->rows.entries, residual->rows.capacity,
                      residual_entry_count(residual) + 1));
    residual_begin_compaction(residual);
    return DC_OK;
}

static void take(residual_problem *residual, int32_t column)
{
    residual_drop_column(residual, column, COLUMN_ESSENTIAL, -1);
    pay(residual, residual->costs[column]);
    residual->most--;
    residual->fewest -= residual->fewest > 0;
    for (int32_t i = 0; i < line_length(&residual->columns, column); i++) {
        int32_t row = line_begin(&residual->columns, column)[i];
        residual->rows.dropped[row] = true;
        for (int32_t j = 0; residual->is_partition && j < line_length(&residual->rows, row); j++) {
            int32_t rival = line_begin(&residual->rows, row)[j];
            if (!residual->columns.dropped[rival]) {
                residual_drop_column(residual, rival, COLUMN_OVERLAPS, -1);
            }
        }
    }
}

bool residual_take_needed(residual_problem *residual)
{
    const line_list *rows = &residual->rows;
    int32_t before = residual->reduction_count;
    for (int32_t row = 0; row < rows->count; row++) {
        residual->infeasible |= line_length(rows, row) == 0;
        if (line_length(rows, row) == 1 && !residual->columns.dropped[*line_begin(rows, row)]) {
            take(residual, *line_begin(rows, row));
        }
    }
    if (before != residual->reduction_count) {
        residual_begin_compaction(residual);
    }
    residual->infeasible |=
        residual->most < (rows->count > 0) || residual->fewest > residual->columns.count;
    return before != residual->reduction_count && !residual->infeasible;
}
