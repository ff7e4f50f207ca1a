/* The common unit of data, which is found a block at a time. */
#include "numeric/reals.h"
#include "support.h"

enum {
    COUNT = 200
};

/* Of multiples of 6, with one other value among them. */
static double unit_with(double other, int32_t place)
{
    double values[COUNT];
    for (int32_t i = 0; i < COUNT; i++) {
        values[i] = 6 * (i - 50);
    }
    values[place] = other;
    unit_finder finder = {0};
    unit_finder_add(&finder, values, COUNT);
    return unit_finder_result(finder, 1e6);
}

START_TEST(one_value_anywhere_decides_the_unit)
{
    for (int32_t place = 0; place < COUNT; place++) {
        ck_assert_double_eq(unit_with(600, place), 6);
        ck_assert_double_eq(unit_with(INFINITY, place), 6);
        ck_assert_double_eq(unit_with(-9, place), 3);
        ck_assert_double_eq(unit_with(6e14 + 2, place), 2);
        ck_assert_double_eq(unit_with(6.5, place), 0);
        ck_assert_double_eq(unit_with(1e-200, place), 0);
        ck_assert_double_eq(unit_with(nextafter(6, 7), place), 0);
        ck_assert_double_eq(unit_with(6 * 0x1p60, place), 0);
    }
}

TEST_SUITE("reals", one_value_anywhere_decides_the_unit)
