/* Loads the residual problem, and shrinks it by the reductions of Toregas and ReVelle (1973):
   essential columns, dominated rows and dominated columns. A reduction only marks lines as dropped;
   a compaction then removes them, so that the bound's loops read no dead entry. */
#include "problems/covering/residual.h"

#include "core/tuning.h"
#include "numeric/reals.h"

/* Among indexed points, the next distance is looked for up to so many radii. */
static const double LOOK_BEYOND = 1.02;

static line_list open_lines(arena *memory, int32_t count)
{
    return (line_list){.names = ARENA_NEW(memory, int32_t, count),
                       .starts = ARENA_NEW(memory, size_t, count + 2),
                       .dropped = ARENA_NEW(memory, bool, count),
                       .renumbered = ARENA_NEW(memory, int32_t, count)};
}

void residual_open(residual_problem *residual, arena *memory, const location *problem,
                   vector_unit unit)
{
    if (problem->is_indexed || problem->store == &radius_store) {
        subset_open(&residual->subset, memory,
                    problem->is_indexed ? problem : problem->radius->distances, unit);
    }
    residual->memory = memory;
    residual->problem = problem;
    residual->rows = open_lines(memory, problem->client_count);
    residual->columns = open_lines(memory, problem->base.n);
    residual->costs = ARENA_NEW(memory, double, problem->base.n);
    residual->multipliers = ARENA_NEW(memory, double, problem->client_count);
    residual->reductions = ARENA_NEW(memory, column_reduction, problem->base.n);
    residual->scratch = ARENA_NEW(memory, double, problem->padded_count);
    if (!residual->is_center && problem->is_sparse) {
        /* Every pair is within the radius, so this spares the long copies of a growing array. */
        residual->columns.capacity = (size_t)problem->pair_count + 1;
        residual->columns.entries = ARENA_NEW(memory, int32_t, residual->columns.capacity);
    }
}

static void drop_column(residual_problem *residual, int32_t column, reduction_kind kind,
                        int32_t substitute)
{
    residual->columns.dropped[column] = true;
    residual->reductions[residual->reduction_count++] =
        (column_reduction){kind, residual->columns.names[column], substitute};
}

/* ---- Compaction ---- */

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

/* Moves a column, whose entries lay from `start` to `end`, to its new place, and counts them in
   rows.starts[row + 2]. Those of dropped rows fall on rows.starts[1]. */
static void squeeze(const residual_problem *residual, int32_t column, size_t start, size_t end)
{
    const line_list *columns = &residual->columns;
    int32_t kept = columns->renumbered[column];
    if (kept < 0) {
        return;
    }
    size_t written = columns->starts[kept];
    for (size_t entry = start; entry < end; entry++) {
        int32_t row = residual->rows.renumbered[columns->entries[entry]];
        columns->entries[written] = row;
        written += row >= 0;
        residual->rows.starts[row + 2]++;
    }
    columns->starts[kept + 1] = written;
    residual->costs[kept] = residual->costs[column];
}

/* rows.starts[row + 1] is where the row's next entry goes, and so ends as the next row's start. */
static void list_in_rows(const residual_problem *residual, int32_t column)
{
    const line_list *columns = &residual->columns;
    size_t end = columns->starts[column + 1];
    for (size_t entry = columns->starts[column]; entry < end; entry++) {
        residual->rows.entries[residual->rows.starts[columns->entries[entry] + 1]++] = column;
    }
}

/* Squeezes the columns together, and lists the rows afresh by a counting sort. */
static dc_status compact(residual_problem *residual, search_node *node)
{
    line_list *rows = &residual->rows;
    line_list *columns = &residual->columns;
    int32_t old_count = columns->count;
    int32_t column = 0;
    size_t start = 0;
    size_t end = 0;
    TASK (node, old_count, column, end) {
        renumber(rows);
        renumber(columns);
        memset(rows->starts, 0, ((size_t)rows->count + 2) * sizeof *rows->starts);
        for (column = 0; column < old_count; column++) {
            start = end;
            end = columns->starts[column + 1];
            squeeze(residual, column, start, end);
            YIELD_AFTER(node, 1 + (int64_t)(end - start));
        }
        rows->starts[1] = 0;
        for (int32_t row = 0; row < rows->count; row++) {
            rows->starts[row + 2] += rows->starts[row + 1];
        }
        for (column = 0; column < columns->count; column++) {
            list_in_rows(residual, column);
            YIELD_AFTER(node, 1 + line_length(columns, column));
        }
        ASSERT(rows->starts[rows->count] == residual_entry_count(residual));
    }
    return DC_OK;
}

/* ---- Loading ---- */

static void clear(residual_problem *residual, const dc_interval *interval, double radius)
{
    client_subset *subset = &residual->subset;
    residual->radius = radius;
    residual->next_distance = INFINITY;
    residual->paid = residual->paid_magnitude = 0;
    residual->fewest = residual->is_center ? 0 : interval_fewest_to_add(interval);
    residual->most = interval_most_to_add(interval);
    residual->infeasible = false;
    residual->reduction_count = residual->columns.count = 0;
    residual->rows.count = residual->problem->client_count;
    for (int32_t client = 0; client < residual->rows.count; client++) {
        residual->rows.names[client] = client;
        residual->rows.dropped[client] = subset->distances != NULL && !subset->holds[client];
    }
    if (subset->distances != NULL) {
        residual->next_distance =
            residual->is_center ? greater(radius, LOOK_BEYOND * radius) : INFINITY;
        subset_set_level(subset,
                         residual->is_center ? residual->next_distance : residual_level(residual));
    }
}

static site_column distances_of(residual_problem *residual, int32_t site)
{
    return residual->subset.distances != NULL
               ? reach_column(&residual->subset.finder, site)
               : location_column(residual->problem, site, residual->scratch);
}

static int64_t work_of_column(const residual_problem *residual, int32_t site)
{
    return residual->subset.distances != NULL ? residual->subset.finder.work
                                              : 1 + location_column_length(residual->problem, site);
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
    site_column distances = distances_of(residual, site);
    pay(residual, cost_of(residual, site));
    for (int32_t entry = 0; entry < distances.count; entry++) {
        if (distances.costs[entry] < residual->radius) {
            bool *covered = &residual->rows.dropped[column_client(distances, entry)];
            residual->infeasible |= residual->is_partition && *covered;
            *covered = true;
        } else {
            residual->next_distance = lesser(residual->next_distance, distances.costs[entry]);
        }
    }
}

static dc_status load_free(residual_problem *residual, int32_t site)
{
    site_column distances = distances_of(residual, site);
    line_list *columns = &residual->columns;
    size_t end = residual_entry_count(residual);
    TRY(ARENA_RESERVE(residual->memory, columns->entries, columns->capacity,
                      end + (size_t)distances.count + 1));
    bool overlaps = false;
    double next_distance = residual->next_distance;
    for (int32_t entry = 0; entry < distances.count; entry++) {
        int32_t client = column_client(distances, entry);
        if (distances.costs[entry] < residual->radius) {
            overlaps |= residual->rows.dropped[client];
            columns->entries[end] = client;
            end += !residual->rows.dropped[client];
        } else {
            next_distance = lesser(next_distance, distances.costs[entry]);
        }
    }
    residual->next_distance = next_distance;
    int32_t column = columns->count++;
    if (residual->subset.distances != NULL) {
        size_t start = columns->starts[column];
        sort_items(columns->entries + start, (int32_t)(end - start)); /* for dominance */
    }
    columns->starts[column + 1] = end;
    columns->names[column] = site;
    columns->dropped[column] = false;
    residual->costs[column] = cost_of(residual, site);
    if (residual->is_partition && overlaps) {
        drop_column(residual, column, COLUMN_OVERLAPS, -1);
    }
    return DC_OK;
}

dc_status residual_load(residual_problem *residual, search_node *node, double radius)
{
    const dc_interval *interval = node->interval;
    line_list *rows = &residual->rows;
    int32_t place = 0;
    TASK (node, place) {
        clear(residual, interval, radius);
        for (place = 0; place < interval->now.top_count; place++) {
            if (place < interval->now.in_count) {
                load_chosen(residual, interval->order[place]);
            } else {
                AWAIT(load_free(residual, interval->order[place]));
            }
            YIELD_AFTER(node, work_of_column(residual, interval->order[place]));
        }
        AWAIT(ARENA_RESERVE(residual->memory, rows->entries, rows->capacity,
                            residual_entry_count(residual) + 1));
        AWAIT(compact(residual, node));
    }
    return DC_OK;
}

/* ---- Essential columns ---- */

static void take(residual_problem *residual, int32_t column)
{
    drop_column(residual, column, COLUMN_ESSENTIAL, -1);
    pay(residual, residual->costs[column]);
    residual->most--;
    residual->fewest -= residual->fewest > 0;
    for (int32_t i = 0; i < line_length(&residual->columns, column); i++) {
        int32_t row = line_begin(&residual->columns, column)[i];
        residual->rows.dropped[row] = true;
        for (int32_t j = 0; residual->is_partition && j < line_length(&residual->rows, row); j++) {
            int32_t rival = line_begin(&residual->rows, row)[j];
            if (!residual->columns.dropped[rival]) {
                drop_column(residual, rival, COLUMN_OVERLAPS, -1);
            }
        }
    }
}

/* Every cover has the only column of a row. Returns whether there was one. */
static bool take_essential_columns(residual_problem *residual)
{
    const line_list *rows = &residual->rows;
    int32_t before = residual->reduction_count;
    for (int32_t row = 0; row < rows->count; row++) {
        residual->infeasible |= line_length(rows, row) == 0;
        if (line_length(rows, row) == 1 && !residual->columns.dropped[*line_begin(rows, row)]) {
            take(residual, *line_begin(rows, row));
        }
    }
    return residual->reduction_count != before;
}

static bool may_have_cover(const residual_problem *residual)
{
    return !residual->infeasible && residual->most >= (residual->rows.count > 0) &&
           residual->fewest <= residual->columns.count;
}

dc_status residual_propagate(residual_problem *residual, search_node *node)
{
    TASK (node) {
        while (may_have_cover(residual) && take_essential_columns(residual)) {
            AWAIT(compact(residual, node));
            YIELD(node);
        }
        residual->infeasible = !may_have_cover(residual);
    }
    return DC_OK;
}

/* ---- Dominance ----

   Only a line that is still there may dominate, so one of a tie always stays. `effort` counts the
   entries that a sweep has compared. */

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

/* A row that has all of another's columns is covered whenever that one is. Its multiplier moves to
   that row, which keeps a warm start's sum. */
static void drop_rows_that_hold(residual_problem *residual, int32_t row, int64_t *effort)
{
    line_list *rows = &residual->rows;
    int32_t column = shortest_crossing(rows, &residual->columns, row);
    for (int32_t i = 0;
         i < line_length(&residual->columns, column) && *effort < tuning.covering_sweep_effort;
         i++) {
        int32_t other = line_begin(&residual->columns, column)[i];
        if (other != row && !rows->dropped[other] && lies_within(rows, row, other, effort)) {
            rows->dropped[other] = true;
            residual->multipliers[rows->names[row]] += residual->multipliers[rows->names[other]];
            residual->multipliers[rows->names[other]] = 0;
        }
    }
}

/* A column whose rows all lie in one that costs no more can be swapped for it. */
static void drop_if_dominated(residual_problem *residual, const constraint_list *constraints,
                              int32_t column, int64_t *effort)
{
    const line_list *columns = &residual->columns;
    if (line_length(columns, column) == 0) {
        drop_column(residual, column, COLUMN_DOMINATED, -1);
        return;
    }
    int32_t row = shortest_crossing(columns, &residual->rows, column);
    for (int32_t i = 0;
         i < line_length(&residual->rows, row) && *effort < tuning.covering_sweep_effort; i++) {
        int32_t other = line_begin(&residual->rows, row)[i];
        if (other != column && !columns->dropped[other] &&
            residual->costs[other] <= residual->costs[column] &&
            lies_within(columns, column, other, effort) &&
            constraints_allow_flip(constraints, columns->names[other], DC_IN)) {
            drop_column(residual, column, COLUMN_DOMINATED, columns->names[other]);
            return;
        }
    }
}

dc_status residual_drop_dominated(residual_problem *residual, search_node *node)
{
    const line_list *rows = &residual->rows;
    const line_list *columns = &residual->columns;
    const constraint_list *constraints = &node->interval->constraints;
    int32_t line = 0;
    int64_t effort = 0;
    TASK (node, line, effort) {
        for (line = 0; line < rows->count && effort < tuning.covering_sweep_effort; line++) {
            if (!rows->dropped[line]) {
                drop_rows_that_hold(residual, line, &effort);
            }
            YIELD(node);
        }
        AWAIT(compact(residual, node));

        /* A cover that has the substitute already just loses the column. So no least size may bind,
           and the column's cost must not be negative. */
        effort = 0;
        for (line = 0; residual->fewest == 0 && line < columns->count &&
                       effort < tuning.covering_sweep_effort;
             line++) {
            if (residual->costs[line] >= 0 &&
                constraints_allow_flip(constraints, columns->names[line], DC_OUT)) {
                drop_if_dominated(residual, constraints, line, &effort);
            }
            YIELD(node);
        }
        AWAIT(compact(residual, node));
    }
    return DC_OK;
}
