/* The dense linear assignment problem, by shortest augmenting paths (Tomizawa, 1971; Jonker and
   Volgenant, 1987).

   Costs are row-major, size x size, and INFINITY forbids a pair. A matching keeps two invariants:
   no reduced cost is negative, and a matched pair's is 0. Whole costs give whole, exact prices.
   With other costs the invariants hold only up to rounding, so a bound must allow for that. */
#ifndef DC_NUMERIC_ASSIGNMENT_H
#define DC_NUMERIC_ASSIGNMENT_H

#include "core/memory.h"

#include <stdbool.h>

typedef struct assignment {
    int32_t size;
    int32_t *column_of; /* by row, or -1 */
    int32_t *row_of;    /* by column, or -1 */
    double *row_price;
    double *column_price;

    /* The search for a path; the arrays are by column. */
    int32_t path_start;
    int32_t settled;
    double *distance;
    int32_t *reached_from;
    int32_t *columns;
} assignment;

typedef enum path_outcome {
    PATH_TAKEN,
    PATH_NONE,
    PATH_UNFINISHED
} path_outcome;

/* Makes room for any size up to `most`, and clears it at that size. The caller checks the arena. */
void assignment_allocate(assignment *matching, arena *memory, int32_t most);

/* Leaves nothing matched, and all prices 0. */
void assignment_clear(assignment *matching, int32_t size);

/* Unmatches a row, if it is matched. Call it after raising the cost of its pair. */
void assignment_release(assignment *matching, int32_t row);

/* Matches one unmatched row, in O(size^2). The invariants must hold on the matched rows, as they do
   after costs have only risen. Returns false, having changed nothing, if no assignment exists. */
bool assignment_augment(assignment *matching, const double *costs, int32_t row);

/* The same in stretches, for a caller that yields between them. A row takes O(size). */
void assignment_begin_path(assignment *matching, int32_t row);
path_outcome assignment_extend_path(assignment *matching, const double *costs, int32_t most_rows);

/* Restores the invariants in a row, after any change of costs. It keeps the column prices, and the
   row's pair if that is still its cheapest. */
void assignment_reprice_row(assignment *matching, const double *costs, int32_t row);

/* A warm start: reprices and then matches every row. Returns false if no assignment exists. */
bool assignment_resolve(assignment *matching, const double *costs);

/* The same from nothing, in O(size^3). */
bool assignment_solve(assignment *matching, const double *costs, int32_t size);

/* The cost of the matched pairs. */
double assignment_cost(const assignment *matching, const double *costs);

static inline double assignment_reduced_cost(const assignment *matching, const double *costs,
                                             int32_t row, int32_t column)
{
    return costs[(size_t)row * (size_t)matching->size + (size_t)column] -
           matching->column_price[column] - matching->row_price[row];
}

#endif
