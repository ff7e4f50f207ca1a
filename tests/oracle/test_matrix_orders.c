/* Every constructor that takes a matrix reads the same one from each of its forms. */
#include "oracle/oracle.h"
#include "support.h"

#include <dc/dc.h>

#include <math.h>

enum {
    ROWS = 4,
    MOST_COLUMNS = 4,
    FAMILIES = 10,
    FIRST_SQUARE_FAMILY = 8
};

static const double table[ROWS][MOST_COLUMNS] = {
    {0.5, 0, 0.25, 1}, {0, 0.75, 0, 0.125}, {1, 0, 0, 0.5}, {0, 0.375, 0.625, 0}};

typedef struct form {
    int32_t column_count;
    int64_t entry_count;
    const int32_t *rows;
    const int32_t *columns;
    const double *values;
} form;

static dc_status create(int32_t family, form given, dc_oracle **out)
{
#define MATRIX ROWS, given.column_count, given.entry_count, given.rows, given.columns, given.values
    switch (family) {
    case 0:
        return dc_location_create(MATRIX, NULL, NULL, out);
    case 1:
        return dc_facility_create(MATRIX, NULL, out);
    case 2:
        return dc_coverage_create(MATRIX, NULL, out);
    case 3:
        return dc_influence_create(MATRIX, NULL, out);
    case 4:
        return dc_feature_create(MATRIX, NULL, "sqrt", out);
    case 5:
        return dc_saturated_create(MATRIX, NULL, (double[ROWS]){0.5, 1, 2, 0.75}, out);
    case 6:
        return dc_set_cover_create(MATRIX, NULL, out);
    case 7:
        return dc_set_partition_create(MATRIX, NULL, out);
    case FIRST_SQUARE_FAMILY:
        return dc_quadratic_create(MATRIX, NULL, DC_MAXIMIZE, out);
    default:
        return dc_graph_cut_create(MATRIX, NULL, 0.5, out);
    }
#undef MATRIX
}

static void assert_same_values(const dc_oracle *first, const dc_oracle *second)
{
    for (uint32_t set = 0; set < 1U << dc_oracle_size(first); set++) {
        int32_t items[MOST_COLUMNS];
        int32_t count = 0;
        for (uint32_t rest = set; rest != 0; rest &= rest - 1) {
            items[count++] = __builtin_ctz(rest);
        }
        double values[2];
        ASSERT_OK(dc_oracle_value(first, items, count, &values[0]));
        ASSERT_OK(dc_oracle_value(second, items, count, &values[1]));
        ck_assert_double_eq(values[0], values[1]);
    }
}

START_TEST(dense_orders_agree_with_triplets)
{
    for (int32_t family = 0; family < FAMILIES; family++) {
        int32_t width = family < FIRST_SQUARE_FAMILY ? 3 : ROWS;
        int32_t count = ROWS * width;
        int32_t rows[ROWS * MOST_COLUMNS];
        int32_t columns[ROWS * MOST_COLUMNS];
        double by_rows[ROWS * MOST_COLUMNS];
        double by_columns[ROWS * MOST_COLUMNS];
        for (int32_t entry = 0; entry < count; entry++) {
            rows[entry] = entry / width;
            columns[entry] = entry % width;
            by_rows[entry] = table[rows[entry]][columns[entry]];
            by_columns[columns[entry] * ROWS + rows[entry]] = by_rows[entry];
        }
        dc_oracle *sparse = NULL;
        ASSERT_OK(create(family, (form){width, count, rows, columns, by_rows}, &sparse));
        const form forms[] = {{width, count, NULL, NULL, by_rows},
                              {width, DC_ROW_MAJOR, NULL, NULL, by_rows},
                              {width, DC_COLUMN_MAJOR, NULL, NULL, by_columns}};
        for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
            dc_oracle *dense = NULL;
            ASSERT_OK(create(family, forms[i], &dense));
            assert_same_values(sparse, dense);
            ck_assert_uint_eq(dense->digest, sparse->digest);
            dc_oracle_free(dense);
        }
        dc_oracle_free(sparse);
    }
}
END_TEST

START_TEST(a_bad_entry_is_named_by_its_row_and_column_in_either_order)
{
    double values[ROWS * 2] = {[6] = NAN};
    dc_oracle *oracle = NULL;
    ASSERT_FAILS(dc_influence_create(ROWS, 2, DC_ROW_MAJOR, NULL, NULL, values, NULL, &oracle),
                 DC_ERROR_ARGUMENT, "row 3, column 0");
    ASSERT_FAILS(dc_influence_create(ROWS, 2, DC_COLUMN_MAJOR, NULL, NULL, values, NULL, &oracle),
                 DC_ERROR_ARGUMENT, "row 2, column 1");
}
END_TEST

START_TEST(an_order_goes_only_with_a_dense_matrix)
{
    const int32_t indices[ROWS] = {0};
    dc_oracle *oracle = NULL;
    for (int32_t family = 0; family < FAMILIES; family++) {
        ASSERT_FAILS(
            create(family, (form){ROWS, DC_COLUMN_MAJOR, indices, indices, table[0]}, &oracle),
            DC_ERROR_ARGUMENT, "need null rows and columns");
        ASSERT_FAILS(create(family, (form){ROWS, DC_ROW_MAJOR, NULL, NULL, NULL}, &oracle),
                     DC_ERROR_ARGUMENT, "are null");
        ASSERT_FAILS(create(family, (form){ROWS, -1, NULL, NULL, table[0]}, &oracle),
                     DC_ERROR_ARGUMENT, "the number of entries is -1");
    }
}
END_TEST

TEST_SUITE("matrix orders", dense_orders_agree_with_triplets,
           a_bad_entry_is_named_by_its_row_and_column_in_either_order,
           an_order_goes_only_with_a_dense_matrix)
