/* Dijkstra's search over reduced costs, from an unmatched row to the nearest unmatched column. */
#include "numeric/assignment.h"

#include <math.h>
#include <string.h>

void assignment_allocate(assignment *matching, arena *memory, int32_t most)
{
    *matching = (assignment){
        .column_of = ARENA_NEW(memory, int32_t, most),
        .row_of = ARENA_NEW(memory, int32_t, most),
        .row_price = ARENA_NEW(memory, double, most),
        .column_price = ARENA_NEW(memory, double, most),
        .distance = ARENA_NEW(memory, double, most),
        .reached_from = ARENA_NEW(memory, int32_t, most),
        .columns = ARENA_NEW(memory, int32_t, most),
    };
    if (memory->status == DC_OK) {
        assignment_clear(matching, most);
    }
}

void assignment_clear(assignment *matching, int32_t size)
{
    matching->size = size;
    for (int32_t i = 0; i < size; i++) {
        matching->column_of[i] = matching->row_of[i] = -1;
        matching->row_price[i] = matching->column_price[i] = 0;
    }
}

void assignment_release(assignment *matching, int32_t row)
{
    if (matching->column_of[row] >= 0) {
        matching->row_of[matching->column_of[row]] = -1;
        matching->column_of[row] = -1;
    }
}

static const double *row_costs(const assignment *matching, const double *costs, int32_t row)
{
    return costs + (size_t)row * (size_t)matching->size;
}

/* Extends the paths through a row to the columns from place `settled` on. Returns the place of the
   nearest, preferring an unmatched one, or -1 if none can be reached. */
static int32_t scan_row(assignment *matching, const double *costs, int32_t row, double offset,
                        int32_t settled)
{
    const double *cost = row_costs(matching, costs, row);
    double least = INFINITY;
    int32_t nearest = -1;
    for (int32_t place = settled; place < matching->size; place++) {
        int32_t column = matching->columns[place];
        double distance = cost[column] - matching->column_price[column] + offset;
        if (distance < matching->distance[column]) {
            matching->distance[column] = distance;
            matching->reached_from[column] = row;
        }
        distance = matching->distance[column];
        if (distance < least || (distance == least && matching->row_of[column] < 0)) {
            least = distance;
            nearest = place;
        }
    }
    return least < INFINITY ? nearest : -1;
}

/* Makes the path to the last settled column tight, and flips it. */
static void take_path(assignment *matching, int32_t start, int32_t settled)
{
    int32_t column = matching->columns[settled - 1];
    double length = matching->distance[column];
    matching->row_price[start] = length;
    for (int32_t place = 0; place < settled - 1; place++) {
        int32_t passed = matching->columns[place];
        double slack = length - matching->distance[passed];
        matching->column_price[passed] -= slack;
        matching->row_price[matching->row_of[passed]] += slack;
    }
    while (column >= 0) {
        int32_t row = matching->reached_from[column];
        int32_t previous = matching->column_of[row];
        matching->row_of[column] = row;
        matching->column_of[row] = column;
        column = previous;
    }
}

void assignment_begin_path(assignment *matching, int32_t row)
{
    for (int32_t column = 0; column < matching->size; column++) {
        matching->distance[column] = INFINITY;
        matching->columns[column] = column;
    }
    matching->path_start = row;
    matching->settled = 0;
}

path_outcome assignment_extend_path(assignment *matching, const double *costs, int32_t most_rows)
{
    int32_t settled = matching->settled;
    int32_t column = settled > 0 ? matching->columns[settled - 1] : -1;
    for (int32_t scanned = 0; scanned < most_rows; scanned++) {
        int32_t row = column < 0 ? matching->path_start : matching->row_of[column];
        double offset = column < 0 ? 0 : matching->distance[column] - matching->row_price[row];
        int32_t place = scan_row(matching, costs, row, offset, settled);
        if (place < 0) {
            return PATH_NONE;
        }
        column = matching->columns[place];
        matching->columns[place] = matching->columns[settled];
        matching->columns[settled++] = column;
        if (matching->row_of[column] < 0) {
            take_path(matching, matching->path_start, settled);
            return PATH_TAKEN;
        }
    }
    matching->settled = settled;
    return PATH_UNFINISHED;
}

bool assignment_augment(assignment *matching, const double *costs, int32_t row)
{
    assignment_begin_path(matching, row);
    return assignment_extend_path(matching, costs, INT32_MAX) == PATH_TAKEN;
}

void assignment_reprice_row(assignment *matching, const double *costs, int32_t row)
{
    const double *cost = row_costs(matching, costs, row);
    double least = INFINITY;
    for (int32_t column = 0; column < matching->size; column++) {
        double reduced = cost[column] - matching->column_price[column];
        least = reduced < least ? reduced : least;
    }
    matching->row_price[row] = least < INFINITY ? least : 0;
    int32_t held = matching->column_of[row];
    if (held >= 0 && cost[held] - matching->column_price[held] > matching->row_price[row]) {
        assignment_release(matching, row);
    }
}

bool assignment_resolve(assignment *matching, const double *costs)
{
    for (int32_t row = 0; row < matching->size; row++) {
        assignment_reprice_row(matching, costs, row);
    }
    for (int32_t row = 0; row < matching->size; row++) {
        if (matching->column_of[row] < 0 && !assignment_augment(matching, costs, row)) {
            return false;
        }
    }
    return true;
}

bool assignment_solve(assignment *matching, const double *costs, int32_t size)
{
    assignment_clear(matching, size);
    return assignment_resolve(matching, costs);
}

double assignment_cost(const assignment *matching, const double *costs)
{
    double total = 0;
    for (int32_t row = 0; row < matching->size; row++) {
        if (matching->column_of[row] >= 0) {
            total += row_costs(matching, costs, row)[matching->column_of[row]];
        }
    }
    return total;
}
