/* The format `tsplib`. */
#include "io/reading.h"

#include <stdio.h>

#define POINTS(metric, points)                                                                     \
    "NAME:a\nTYPE : TSP (b)\nDIMENSION :2\nEDGE_WEIGHT_TYPE: " metric                              \
    "\nNODE_COORD_SECTION\n" points
#define MATRIX "DIMENSION: 2\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"

static double length_along(const dc_oracle *oracle, const int32_t *cities)
{
    int32_t items[4];
    double length = 0;
    ASSERT_OK(dc_tour_items(oracle, cities, items));
    ASSERT_OK(dc_oracle_value(oracle, items, dc_tour_city_count(oracle), &length));
    return length;
}

/* The edges 12, 13, 14, 23, 24 and 34 cost 1, 2, 4, 8, 16 and 32. */
START_TEST(all_nine_layouts_give_the_same_costs)
{
    static const char *const layouts[][2] = {
        {"FULL_MATRIX", "9999 1 2 4 1 0\n8 16 2 8 -1 32 4 16 32 1e30"},
        {"UPPER_ROW", "1 2\n4 8 16 32"},
        {"LOWER_COL", "1 2 4 8 16 32"},
        {"LOWER_ROW", "1 2 8 4 16 32"},
        {"UPPER_COL", "1 2 8 4 16 32"},
        {"UPPER_DIAG_ROW", "0 1 2 4 0 8 16 0 32 0"},
        {"LOWER_DIAG_COL", "0 1 2 4 0 8 16 0 32 0"},
        {"LOWER_DIAG_ROW", "0 1 0 2 8 0 4 16 32 0"},
        {"UPPER_DIAG_COL", "0 1 0 2 8 0 4 16 32 0"}};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        char text[256];
        (void)snprintf(
            text, sizeof text,
            "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: %s\n"
            "EDGE_WEIGHT_SECTION\n%s\nDISPLAY_DATA_SECTION\n1 0 0 2 0 1 3 1 0 4 1 1\nEOF",
            layouts[i][0], layouts[i][1]);
        dc_oracle *oracle = read_text(text);
        ck_assert_double_eq(length_along(oracle, (int32_t[]){0, 1, 2, 3}), 1 + 8 + 32 + 4);
        ck_assert_double_eq(length_along(oracle, (int32_t[]){0, 2, 1, 3}), 2 + 8 + 16 + 4);
        ck_assert_str_eq(dc_oracle_label(oracle, 4), "2-4");
        dc_oracle_free(oracle);
    }
}
END_TEST

/* The last two points are the first cities of burma14, which are 153 km apart. */
START_TEST(each_metric_rounds_in_its_own_way)
{
    static const struct {
        const char *text;
        double distance;
    } cases[] = {{POINTS("EUC_2D", "2 1 1\n1 0 0"), 1},
                 {POINTS("EUC_2D", "1 0 0\n2 0 2.5e0"), 3},
                 {POINTS("CEIL_2D", "1 0 0\n2 1 1"), 2},
                 {POINTS("ATT", "1 0 0\n2 0 10"), 4},
                 {POINTS("GEO", "1 16.47 96.10\n2 16.47 94.44\nEOF"), 153}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        dc_oracle *oracle = read_text(cases[i].text);
        ck_assert_double_eq(length_along(oracle, (int32_t[]){0, 1}), 2 * cases[i].distance);
        dc_oracle_free(oracle);
    }
}
END_TEST

START_TEST(errors_name_the_line_and_what_belongs_there)
{
    static const bad_text cases[] = {
        {MATRIX "0 1\nEOF", "line 5: expected the weight from city 2 to city 1"},
        {MATRIX "0 1 2 0 7", "line 4: expected EOF"},
        {MATRIX "0 1 2 0\nFIXED_EDGES_SECTION\n1 2 -1", "found \"FIXED_EDGES_SECTION\""},
        {POINTS("EUC_3D", ""), "line 4: expected the weight type"},
        {POINTS("ATT", "1 0 0\n1 0 1"), "line 7: expected the number of a city"},
        {POINTS("ATT", "1 0 0\n2 0"), "a coordinate of city 2"},
        {"TYPE: CVRP", "TSP or ATSP"},
        {"DIMENSION: 5001", "from 1 to 5000"},
        {"NODE_COORD_SECTION", "DIMENSION before"},
        {"DIMENSION: 3\nEOF", "either an EDGE_WEIGHT_SECTION"}};
    assert_all_refused("tsplib", cases, COUNT_OF(cases));
}
END_TEST

static dc_status read_median(const char *text, const char *rounding, dc_oracle **out)
{
    dc_reader *reader = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    ASSERT_OK(dc_reader_set_text(reader, "problem", "median"));
    ASSERT_OK(dc_reader_set_text(reader, "rounding", rounding));
    dc_status status = dc_reader_read_bytes(reader, text, (int64_t)strlen(text), "in.tsp", out);
    dc_reader_free(reader);
    return status;
}

START_TEST(cities_are_clients_and_sites_with_the_rounding_asked_for)
{
    static const struct {
        const char *text;
        const char *rounding;
        double distance;
    } cases[] = {{POINTS("EUC_2D", "1 0 0\n2 0 2.75"), "auto", 3},
                 {POINTS("EUC_2D", "1 0 0\n2 0 2.75"), "floor", 2},
                 {POINTS("EUC_2D", "1 0 0\n2 0 2.75"), "none", 2.75},
                 {POINTS("CEIL_2D", "1 0 0\n2 0 2.25"), "auto", 3},
                 {POINTS("CEIL_2D", "1 0 0\n2 0 2.25"), "nearest", 2},
                 {POINTS("ATT", "1 0 0\n2 0 10"), "auto", 4},
                 {MATRIX "99 1 7 99", "auto", 7}};
    dc_oracle *oracle = NULL;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double value = 0;
        ASSERT_OK(read_median(cases[i].text, cases[i].rounding, &oracle));
        ASSERT_OK(dc_oracle_value(oracle, (int32_t[]){0}, 1, &value));
        ck_assert_double_eq(value, cases[i].distance);
        dc_oracle_free(oracle);
    }
    ASSERT_FAILS(read_median(MATRIX "0 1 1 0", "floor", &oracle), DC_ERROR_FORMAT, "EUC_2D");
    ASSERT_FAILS(read_median("DIMENSION: 99999999\nNODE_COORD_SECTION\n1 0 0", "auto", &oracle),
                 DC_ERROR_FORMAT, "each of the 99999999 cities");
    ASSERT_FAILS(read_median("DIMENSION: 5001\nEDGE_WEIGHT_SECTION\n", "auto", &oracle),
                 DC_ERROR_FORMAT, "more than 5000 need");
}
END_TEST

TEST_SUITE("tsplib", all_nine_layouts_give_the_same_costs, each_metric_rounds_in_its_own_way,
           errors_name_the_line_and_what_belongs_there,
           cities_are_clients_and_sites_with_the_rounding_asked_for)
