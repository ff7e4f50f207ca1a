/* Everything goes a panel of rows at a time: one product brings in all the earlier rows, and the
   few rows of the panel then settle among themselves. */
#include "numeric/cholesky.h"

#include <math.h>
#include <string.h>

dense dense_create(arena *memory, int32_t rows, int32_t columns)
{
    size_t stride = (size_t)dense_padded(columns);
    return (dense){ARENA_NEW(memory, double, stride *(size_t)rows), stride};
}

void dense_clear(dense matrix, int32_t rows, int32_t columns)
{
    for (int32_t row = 0; row < rows; row++) {
        memset(dense_row(matrix, row), 0, (size_t)dense_padded(columns) * sizeof(double));
    }
}

void dense_set_identity(dense matrix, int32_t size)
{
    dense_clear(matrix, size, size);
    for (int32_t row = 0; row < size; row++) {
        dense_row(matrix, row)[row] = 1;
    }
}

void dense_column_squares(const dense_kernels *kernels, dense matrix, int32_t rows, int32_t columns,
                          double *squares)
{
    memset(squares, 0, (size_t)columns * sizeof *squares);
    for (int32_t row = 0; row < rows; row++) {
        kernels->add_squares(squares, dense_row(matrix, row), 1, columns);
    }
}

/* Takes the finished rows `from` to `to` - 1 out of `rows` rows of `target`, from row `first`. */
static void subtract_rows(const dense_kernels *kernels, dense factor, dense target, int32_t first,
                          int32_t rows, int32_t from, int32_t to, int32_t width)
{
    kernels->subtract_product(dense_from(target, first, 0),
                              dense_columns(dense_from(factor, from, 0), first),
                              dense_from(target, from, 0), rows, to - from, width);
}

bool cholesky_eliminate(const dense_kernels *kernels, dense matrix, int32_t size, int32_t pivots)
{
    for (int32_t first = 0; first < size; first += DENSE_PANEL) {
        int32_t rows = dense_panel_rows(first, size);
        int32_t left = first / DENSE_PADDING * DENSE_PADDING;
        int32_t width = dense_padded(size) - left;
        dense right = dense_from(matrix, 0, left);
        subtract_rows(kernels, matrix, right, first, rows, 0, first < pivots ? first : pivots,
                      width);
        for (int32_t row = first; row < first + rows && first < pivots; row++) {
            subtract_rows(kernels, matrix, right, row, 1, first, row < pivots ? row : pivots,
                          width);
            double *entries = dense_row(matrix, row);
            if (row >= pivots) {
                continue;
            }
            if (!(entries[row] > 0)) {
                return false;
            }
            double root = sqrt(entries[row]);
            kernels->scale(entries + left, 1 / root, width);
            memset(entries + left, 0, (size_t)(row - left) * sizeof *entries);
            entries[row] = root;
        }
    }
    return true;
}

double cholesky_log_det(dense factor, int32_t size)
{
    double sum = 0;
    for (int32_t row = 0; row < size; row++) {
        sum += log(dense_row(factor, row)[row]);
    }
    return 2 * sum;
}

static void solve_panel(const dense_kernels *kernels, dense factor, int32_t size, dense sides,
                        int32_t first, int32_t width)
{
    int32_t rows = dense_panel_rows(first, size);
    subtract_rows(kernels, factor, sides, first, rows, 0, first, width);
    for (int32_t row = first; row < first + rows; row++) {
        subtract_rows(kernels, factor, sides, row, 1, first, row, width);
        kernels->scale(dense_row(sides, row), 1 / dense_row(factor, row)[row], width);
    }
}

void cholesky_solve(const dense_kernels *kernels, dense factor, int32_t size, dense sides,
                    int32_t columns)
{
    for (int32_t first = 0; first < size; first += DENSE_PANEL) {
        solve_panel(kernels, factor, size, sides, first, dense_padded(columns));
    }
}

void cholesky_invert(const dense_kernels *kernels, dense factor, int32_t size, dense inverse)
{
    dense_set_identity(inverse, size);
    for (int32_t first = 0; first < size; first += DENSE_PANEL) {
        solve_panel(kernels, factor, size, inverse, first, dense_padded(first + 1));
    }
}

void cholesky_update(const dense_kernels *kernels, dense factor, int32_t size, double *vector)
{
    for (int32_t row = 0; row < size; row++) {
        double *entries = dense_row(factor, row) + row;
        double length = sqrt(entries[0] * entries[0] + vector[row] * vector[row]);
        kernels->rotate(entries, vector + row, entries[0] / length, vector[row] / length,
                        size - row);
    }
}
