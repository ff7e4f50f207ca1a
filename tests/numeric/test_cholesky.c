/* Dense factorisations against plain loops, on every vector unit. */
#include "core/random.h"
#include "numeric/cholesky.h"
#include "support.h"

#include <math.h>

enum {
    LARGEST = 37
};

static double original[LARGEST][LARGEST];

static dense random_definite(arena *memory, int32_t size)
{
    random_source random = {(uint64_t)size};
    dense matrix = dense_create(memory, size, size);
    for (int32_t row = 0; row < size; row++) {
        for (int32_t column = row; column < size; column++) {
            original[row][column] = random_fraction(&random) + (row == column ? size : -0.5);
            original[column][row] = original[row][column];
            dense_row(matrix, row)[column] = original[row][column];
        }
    }
    return matrix;
}

/* The first `pivots` rows times their transpose, plus what is left, must be the original. */
static void assert_reproduces(dense factor, int32_t size, int32_t pivots)
{
    for (int32_t row = 0; row < size; row++) {
        for (int32_t column = row; column < size; column++) {
            double sum = row < pivots ? 0 : dense_row(factor, row)[column];
            for (int32_t level = 0; level <= row && level < pivots; level++) {
                sum += dense_row(factor, level)[row] * dense_row(factor, level)[column];
            }
            ck_assert_double_eq_tol(sum, original[row][column], 1e-12);
        }
    }
}

START_TEST(elimination_leaves_a_factor_and_the_schur_complement)
{
    for (int32_t size = 0; size <= LARGEST; size++) {
        for (int32_t pivots = 0; pivots <= size; pivots++) {
            arena memory = {0};
            dense matrix = random_definite(&memory, size);
            ck_assert(cholesky_eliminate(dense_kernels_for(VECTOR_BEST), matrix, size, pivots));
            assert_reproduces(matrix, size, pivots);
            arena_free(&memory);
        }
    }
}

START_TEST(an_indefinite_matrix_has_no_factor)
{
    arena memory = {0};
    dense matrix = random_definite(&memory, 9);
    dense_row(matrix, 2)[7] = 11;
    ck_assert(!cholesky_factor(dense_kernels_for(VECTOR_BEST), matrix, 9));
    arena_free(&memory);
}

START_TEST(an_update_adds_an_outer_product)
{
    const dense_kernels *kernels = dense_kernels_for(VECTOR_BEST);
    arena memory = {0};
    dense matrix = random_definite(&memory, LARGEST);
    ck_assert(cholesky_factor(kernels, matrix, LARGEST));
    double vector[LARGEST];
    for (int32_t row = 0; row < LARGEST; row++) {
        vector[row] = sin(row);
        for (int32_t column = 0; column < LARGEST; column++) {
            original[row][column] += sin(row) * sin(column);
        }
    }
    cholesky_update(kernels, matrix, LARGEST, vector);
    assert_reproduces(matrix, LARGEST, LARGEST);
    arena_free(&memory);
}

static dense checked_inverse(arena *memory, int32_t size, vector_unit unit)
{
    dense factor = random_definite(memory, size);
    dense inverse = dense_create(memory, size, size);
    ck_assert(cholesky_factor(dense_kernels_for(unit), factor, size));
    cholesky_invert(dense_kernels_for(unit), factor, size, inverse);
    for (int32_t row = 0; row < size; row++) {
        for (int32_t column = 0; column < size; column++) {
            double sum = 0;
            for (int32_t level = 0; level <= row; level++) {
                sum += dense_row(factor, level)[row] * dense_row(inverse, level)[column];
            }
            ck_assert_double_eq_tol(sum, row == column, 1e-13);
        }
    }
    return inverse;
}

START_TEST(every_vector_unit_finds_the_same_inverse)
{
    skip_missing_vector_units();
    for (int32_t size = 1; size <= LARGEST; size++) {
        arena memory = {0};
        dense plain = checked_inverse(&memory, size, VECTOR_PORTABLE);
        for (vector_unit unit = VECTOR_AVX2; unit <= VECTOR_AVX512; unit++) {
            dense wide = checked_inverse(&memory, size, unit);
            for (size_t i = 0; i < plain.stride * (size_t)size; i++) {
                ck_assert_double_eq(plain.values[i], wide.values[i]);
            }
        }
        arena_free(&memory);
    }
}

TEST_SUITE("cholesky", elimination_leaves_a_factor_and_the_schur_complement,
           an_indefinite_matrix_has_no_factor, an_update_adds_an_outer_product,
           every_vector_unit_finds_the_same_inverse)
