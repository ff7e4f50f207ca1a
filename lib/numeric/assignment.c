/* Dijkstra's search over reduced costs, from an unmatched row to the nearest unmatched column. */
#include "numeric/assignment.h"

#include <math.h>
#include <string.h>

void assignment_allocate(assignment *state, arena *memory, int32_t most)
{
    *state = (assignment){
        .column_of = ARENA_NEW(memory, int32_t, most),
        .row_of = ARENA_NEW(memory, int32_t, most),
        .row_price = ARENA_NEW(memory, double, most),
        .column_price = ARENA_NEW(memory, double, most),
        .distance = ARENA_NEW(memory, double, most),
        .reached_from = ARENA_NEW(memory, int32_t, most),
        .columns = ARENA_NEW(memory, int32_t, most),
    };
    if (memory->status == DC_OK) {
        assignment_clear(state, most);
    }
}

void assignment_clear(assignment *state, int32_t size)
{
    state->size = size;
    for (int32_t i = 0; i < size; i++) {
        state->column_of[i] = state->row_of[i] = -1;
        state->row_price[i] = state->column_price[i] = 0;
    }
}

void assignment_release(assignment *state, int32_t row)
{
    if (state->column_of[row] >= 0) {
        state->row_of[state->column_of[row]] = -1;
        state->column_of[row] = -1;
    }
}

static const double *row_costs(const assignment *state, const double *costs, int32_t row)
{
    return costs + (size_t)row * (size_t)state->size;
}

/* Extends the paths through a row to the columns from place `settled` on. Returns the place of the
   nearest, preferring an unmatched one, or -1 if none can be reached. */
static int32_t scan_row(assignment *state, const double *costs, int32_t row, double offset,
                        int32_t settled)
{
    const double *cost = row_costs(state, costs, row);
    double least = INFINITY;
    int32_t nearest = -1;
    for (int32_t place = settled; place < state->size; place++) {
        int32_t column = state->columns[place];
        double distance = cost[column] - state->column_price[column] + offset;
        if (distance < state->distance[column]) {
            state->distance[column] = distance;
            state->reached_from[column] = row;
        }
        distance = state->distance[column];
        if (distance < least || (distance == least && state->row_of[column] < 0)) {
            least = distance;
            nearest = place;
        }
    }
    return least < INFINITY ? nearest : -1;
}

/* Makes the path to the last settled column tight, and flips it. */
static void take_path(assignment *state, int32_t start, int32_t settled)
{
    int32_t column = state->columns[settled - 1];
    double length = state->distance[column];
    state->row_price[start] = length;
    for (int32_t place = 0; place < settled - 1; place++) {
        int32_t passed = state->columns[place];
        double slack = length - state->distance[passed];
        state->column_price[passed] -= slack;
        state->row_price[state->row_of[passed]] += slack;
    }
    while (column >= 0) {
        int32_t row = state->reached_from[column];
        int32_t previous = state->column_of[row];
        state->row_of[column] = row;
        state->column_of[row] = column;
        column = previous;
    }
}

void assignment_begin_path(assignment *state, int32_t row)
{
    for (int32_t column = 0; column < state->size; column++) {
        state->distance[column] = INFINITY;
        state->columns[column] = column;
    }
    state->path_start = row;
    state->settled = 0;
}

path_outcome assignment_extend_path(assignment *state, const double *costs, int32_t most_rows)
{
    int32_t settled = state->settled;
    int32_t column = settled > 0 ? state->columns[settled - 1] : -1;
    for (int32_t scanned = 0; scanned < most_rows; scanned++) {
        int32_t row = column < 0 ? state->path_start : state->row_of[column];
        double offset = column < 0 ? 0 : state->distance[column] - state->row_price[row];
        int32_t place = scan_row(state, costs, row, offset, settled);
        if (place < 0) {
            return PATH_NONE;
        }
        column = state->columns[place];
        state->columns[place] = state->columns[settled];
        state->columns[settled++] = column;
        if (state->row_of[column] < 0) {
            take_path(state, state->path_start, settled);
            return PATH_TAKEN;
        }
    }
    state->settled = settled;
    return PATH_UNFINISHED;
}

bool assignment_augment(assignment *state, const double *costs, int32_t row)
{
    assignment_begin_path(state, row);
    return assignment_extend_path(state, costs, INT32_MAX) == PATH_TAKEN;
}

void assignment_reprice_row(assignment *state, const double *costs, int32_t row)
{
    const double *cost = row_costs(state, costs, row);
    double least = INFINITY;
    for (int32_t column = 0; column < state->size; column++) {
        double reduced = cost[column] - state->column_price[column];
        least = reduced < least ? reduced : least;
    }
    state->row_price[row] = least < INFINITY ? least : 0;
    int32_t held = state->column_of[row];
    if (held >= 0 && cost[held] - state->column_price[held] > state->row_price[row]) {
        assignment_release(state, row);
    }
}

bool assignment_resolve(assignment *state, const double *costs)
{
    for (int32_t row = 0; row < state->size; row++) {
        assignment_reprice_row(state, costs, row);
    }
    for (int32_t row = 0; row < state->size; row++) {
        if (state->column_of[row] < 0 && !assignment_augment(state, costs, row)) {
            return false;
        }
    }
    return true;
}

bool assignment_solve(assignment *state, const double *costs, int32_t size)
{
    assignment_clear(state, size);
    return assignment_resolve(state, costs);
}

double assignment_cost(const assignment *state, const double *costs)
{
    double total = 0;
    for (int32_t row = 0; row < state->size; row++) {
        if (state->column_of[row] >= 0) {
            total += row_costs(state, costs, row)[state->column_of[row]];
        }
    }
    return total;
}
