/* A product keeps a tile of its result in registers, and runs along the rows of its right factor.
   Each entry then sees the same operations in the same order on every vector unit. */
#include "numeric/dense_kernels.h"

#include "numeric/simd.h"

enum {
    TILE_VECTORS = 2
};

__attribute__((always_inline)) static inline void
subtract_tile(dense target, coefficients left, dense right, int32_t depth, int rows, int vectors)
{
    reals tile[DENSE_PANEL][TILE_VECTORS];
    for (int row = 0; row < rows; row++) {
        for (int vector = 0; vector < vectors; vector++) {
            tile[row][vector] = reals_load(dense_from(target, row, vector * REAL_LANES).values);
        }
    }
    for (int32_t step = 0; step < depth; step++) {
        const double *factors = left.values + (size_t)step * left.column_step;
        for (int vector = 0; vector < vectors; vector++) {
            reals source = reals_load(dense_from(right, step, vector * REAL_LANES).values);
            for (int row = 0; row < rows; row++) {
                tile[row][vector] -= factors[(size_t)row * left.row_step] * source;
            }
        }
    }
    for (int row = 0; row < rows; row++) {
        for (int vector = 0; vector < vectors; vector++) {
            reals_store(dense_from(target, row, vector * REAL_LANES).values, tile[row][vector]);
        }
    }
}

__attribute__((always_inline)) static inline void
subtract_strip(dense target, coefficients left, dense right, int32_t depth, int32_t width, int rows)
{
    int32_t column = 0;
    for (; column + TILE_VECTORS * REAL_LANES <= width; column += TILE_VECTORS * REAL_LANES) {
        subtract_tile(dense_from(target, 0, column), left, dense_from(right, 0, column), depth,
                      rows, TILE_VECTORS);
    }
    if (column < width) {
        subtract_tile(dense_from(target, 0, column), left, dense_from(right, 0, column), depth,
                      rows, 1);
    }
}

static void subtract_product(dense target, coefficients left, dense right, int32_t rows,
                             int32_t depth, int32_t width)
{
    for (int32_t row = 0; row < rows && depth > 0;) {
        coefficients strip = left;
        strip.values += (size_t)row * left.row_step;
        if (row + DENSE_PANEL <= rows) {
            subtract_strip(dense_from(target, row, 0), strip, right, depth, width, DENSE_PANEL);
            row += DENSE_PANEL;
        } else {
            subtract_strip(dense_from(target, row, 0), strip, right, depth, width, 1);
            row++;
        }
    }
}

static double dot(const double *left, const double *right, int32_t length)
{
    real_sum sum = {0};
    FOR_EACH_VECTOR (i, part, length) {
        sum.part[part] += reals_load(left + i) * reals_load(right + i);
    }
    return real_sum_total(&sum);
}

static void scale(double *values, double factor, int32_t length)
{
    for (int32_t i = 0; i < length; i++) {
        values[i] *= factor;
    }
}

static void add_scaled(double *restrict target, const double *restrict source, double factor,
                       int32_t length)
{
    for (int32_t i = 0; i < length; i++) {
        target[i] += factor * source[i];
    }
}

static void add_squares(double *restrict target, const double *restrict source, double factor,
                        int32_t length)
{
    for (int32_t i = 0; i < length; i++) {
        target[i] += factor * source[i] * source[i];
    }
}

static void rotate(double *restrict first, double *restrict second, double cosine, double sine,
                   int32_t length)
{
    for (int32_t i = 0; i < length; i++) {
        double turned = cosine * first[i] + sine * second[i];
        second[i] = cosine * second[i] - sine * first[i];
        first[i] = turned;
    }
}

const dense_kernels KERNEL_TABLE(dense_kernel_table) = {
    subtract_product, dot, scale, add_scaled, add_squares, rotate,
};
