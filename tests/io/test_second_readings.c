/* A text that may be two problems is never solved as one of them in silence. */
#include "core/random.h"
#include "reading.h"

#include <math.h>
#include <stdio.h>

/* The affine plane of order 3, with no line in rising order. Five points meet all twelve lines. */
#define NINE_POINTS                                                                                \
    "9 12\n2 1 3\n5 4 6\n8 7 9\n4 1 7\n5 2 8\n6 3 9\n5 1 9\n6 2 7\n4 3 8\n6 1 8\n4 2 9\n5 3 7\n"

/* Columns {1, 2}, {2, 3} and {4} cost 1, and {3, 4} costs 7. */
#define PARTITION_OR_COVER "4 4\n1 2 1 2\n1 2 2 3\n7 2 3 4\n1 1 4\n"

/* Rows 1 and 3 each force a column, and both of those have row 2. */
#define ONLY_A_COVER "3 2\n4 2 1 2\n5 2 2 3\n"

/* Two sites and four clients, with all demands first and then each site's costs. */
#define COSTS_BY_SITE "2 4\n0 10\n0 20\n1 1 1 1\n3 4 5 6\n9 8 7 6\n"

enum {
    MOST_ROWS = 6,
    MOST_COLUMNS = 7
};

/* Infinite if there is no solution. */
static double optimum(const char *format, const char *text)
{
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(read_as(format, text, strlen(text), &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_run(solver));
    double value = dc_solver_value(solver);
    ck_assert_int_eq(dc_solver_state(solver), isfinite(value) ? DC_OPTIMAL : DC_INFEASIBLE);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
    return value;
}

START_TEST(a_partition_names_the_cover)
{
    ASSERT_NOTES("auto", PARTITION_OR_COVER, "set the option format to orlib-rail");
    ck_assert_double_eq(optimum("auto", PARTITION_OR_COVER), 8);
    ck_assert_double_eq(optimum("orlib-rail", PARTITION_OR_COVER), 3);
    ASSERT_NOTES("orlib-spp", PARTITION_OR_COVER, NULL);
    ASSERT_NOTES("orlib-rail", PARTITION_OR_COVER, NULL);
    const bad_text tie = {"1 1\n5\n1 1\n", "orlib-scp, orlib-spp"};
    const bad_text tie_names_rail = {tie.text, "orlib-rail"};
    assert_all_refused("auto", &tie, 1);
    assert_all_refused("auto", &tie_names_rail, 1);
}
END_TEST

START_TEST(what_is_plainly_no_partition_is_a_cover)
{
    ASSERT_NOTES("auto", ONLY_A_COVER, "every row exactly once", "option format to orlib-spp");
    ck_assert_double_eq(optimum("auto", ONLY_A_COVER), 9);
    ck_assert_double_infinite(optimum("orlib-spp", ONLY_A_COVER));
    /* {1, 2} rules out {2, 3}, which forces {3, 4}, which rules out {4, 5}. */
    ck_assert_double_eq(optimum("auto", "5 4\n1 2 1 2\n1 2 2 3\n1 2 3 4\n1 2 4 5\n"), 3);
    /* Row 4 has no column, so this is no cover either. */
    ASSERT_NOTES("auto", "4 2\n4 2 1 2\n5 2 2 3\n", "read as a set partition");
}
END_TEST

static void write_columns(const uint32_t *columns, int32_t count, int32_t row_count, char *text)
{
    text += sprintf(text, "%d %d\n", row_count, count);
    for (int32_t column = 0; column < count; column++) {
        text += sprintf(text, "1.5 %d", __builtin_popcount(columns[column]));
        for (int32_t row = 0; row < row_count; row++) {
            text += columns[column] >> (uint32_t)row & 1U ? sprintf(text, " %d", row + 1) : 0;
        }
        text += sprintf(text, "\n");
    }
}

static void assert_only_covers(const uint32_t *columns, int32_t count, uint32_t all_rows)
{
    uint32_t covered = 0;
    for (uint32_t set = 0; set < 1U << (uint32_t)count; set++) {
        uint32_t twice = covered = 0;
        for (int32_t column = 0; column < count; column++) {
            uint32_t rows = set >> (uint32_t)column & 1U ? columns[column] : 0;
            twice |= covered & rows;
            covered |= rows;
        }
        ck_assert(covered != all_rows || twice != 0);
    }
    ck_assert_uint_eq(covered, all_rows);
}

START_TEST(enumeration_finds_no_partition_where_a_cover_is_chosen)
{
    random_source random = {1};
    int32_t covers = 0;
    for (int32_t trial = 0; trial < CASES(5000); trial++) {
        int32_t row_count = 2 + random_below(&random, MOST_ROWS - 1);
        int32_t count = 2 + random_below(&random, MOST_COLUMNS - 1);
        uint32_t all_rows = (1U << (uint32_t)row_count) - 1;
        uint32_t columns[MOST_COLUMNS];
        for (int32_t column = 0; column < count; column++) {
            columns[column] = 1 + (uint32_t)random_below(&random, (int32_t)all_rows);
        }
        char text[256];
        write_columns(columns, count, row_count, text);
        dc_oracle *oracle = NULL;
        if (read_as("auto", text, strlen(text), &oracle) == DC_OK &&
            strcmp(dc_oracle_kind(oracle), "set-cover") == 0) {
            assert_only_covers(columns, count, all_rows);
            covers++;
        }
        dc_oracle_free(oracle);
    }
    ck_assert_int_gt(covers, CASES(200));
}
END_TEST

START_TEST(a_pattern_tells_triples_from_weighted_edges)
{
    ASSERT_NOTES("auto", NINE_POINTS, "share exactly one line", "option format to rudy");
    ck_assert_double_eq(optimum("auto", NINE_POINTS), 5);
    ASSERT_NOTES("steiner", NINE_POINTS, NULL);
    ASSERT_NOTES("rudy", NINE_POINTS, NULL);
    const char *rising = "9 7\n1 2 3\n2 3 4\n3 4 5\n4 5 6\n5 6 7\n6 7 8\n7 8 9\n";
    ASSERT_NOTES("auto", rising, "option format to steiner");
    ck_assert_double_eq(optimum("steiner", rising), 3);
}
END_TEST

START_TEST(a_graph_whose_weights_pass_for_columns_stays_a_graph)
{
    const char *path = "3 2\n1 2 3\n2 3 1\n";
    ASSERT_NOTES("auto", path, "read as a max-cut (rudy), but it also fits a set cover of triples");
    ck_assert_double_eq(optimum("auto", path), 4);
    /* As many lines as a triple system has, but 1 and 3 share two of them. */
    ASSERT_NOTES("auto", "7 7\n1 2 3\n2 3 5\n3 4 6\n4 5 7\n5 6 1\n6 7 2\n7 1 3\n",
                 "option format to steiner");
    ASSERT_NOTES("auto", "3 2\n1 2 1\n2 3 1\n", NULL);
}
END_TEST

START_TEST(graphs_and_qubos_name_each_other)
{
    const char *signs = "3 2\n1 2 5\n2 3 -4\n";
    ASSERT_NOTES("auto", signs, "set the option format to qubo");
    ck_assert_double_eq(optimum("auto", signs), 5);
    ck_assert_double_eq(optimum("qubo", signs), -8);
    ASSERT_NOTES("auto", "3 2\n1 2 5\n2 3 4e-1\n", NULL);

#define DIAGONAL "2 3\n1 1 4\n2 2 6\n1 2 -3\n"
    ASSERT_NOTES("auto", DIAGONAL, "To maximise, add a first line \"1\"");
    ASSERT_NOTES("auto", DIAGONAL, "set the option format to rudy");
    ASSERT_NOTES("qubo", DIAGONAL, NULL);
    ASSERT_NOTES("auto", "1\n" DIAGONAL, NULL);
    ck_assert_double_eq(optimum("auto", DIAGONAL), 0);
    ck_assert_double_eq(optimum("auto", "1\n" DIAGONAL), 6);
}
END_TEST

START_TEST(a_header_that_could_be_an_edge_is_pointed_out)
{
#define STAR "5 4 1\n1 2 6\n1 3 7\n1 4 8\n1 5 9\n"
    ASSERT_NOTES("auto", STAR, "(orlib-pmed), but it also fits a list of edges with no header");
    ASSERT_NOTES("orlib-pmed", STAR, NULL);
    ck_assert_double_eq(optimum("auto", STAR), 30);
    ck_assert_double_eq(optimum("rudy", "5 5\n" STAR), 30);
    ASSERT_NOTES("auto", "4 6 1\n1 2 5\n1 3 5\n1 4 5\n2 3 5\n2 4 5\n3 4 5\n", NULL);
    ASSERT_NOTES("auto", "1 1\n3 2\n2 3\n", "give each edge a weight");
}
END_TEST

START_TEST(line_breaks_tell_the_order_of_a_plant_location_file)
{
    const bad_text by_site = {COSTS_BY_SITE, "lists all demands first"};
    assert_all_refused("auto", &by_site, 1);
    ASSERT_NOTES("orlib-uncap", COSTS_BY_SITE, NULL);
    ASSERT_NOTES("auto", "2 4\n0 10\n0 20\n1 3 9\n1 4 8\n1 5 7\n1 6 6\n", NULL);
    ASSERT_NOTES("auto", SMALL_ORLIB, NULL);
    ASSERT_NOTES("auto", "2 4 0 10 0 20 1 3 9 1 4 8 1 5 7 1 6 6\n", "read client by client");
    ASSERT_NOTES("auto", "2 3\n0 10\n0 20\n1 3 9\n1 4 8\n1 5 7\n", "read client by client");
}
END_TEST

START_TEST(a_square_of_numbers_names_its_other_readings)
{
    ASSERT_NOTES("auto", "2\n2 0 2 3\n1 0 1 2\n", "(qaplib), but it also fits a covariance matrix");
    ASSERT_NOTES("auto", "2\n0 1 1 0\n0 3 3 0\n", NULL);
    ASSERT_NOTES("auto", "1.5 0.5\n0.5 1.5\n", "set the option problem");
    ASSERT_NOTES("covariance", "1.5 0.5\n0.5 1.5\n", NULL);
}
END_TEST

START_TEST(a_format_that_fits_by_chance_is_named)
{
    /* As many numbers as two sites and one client have. */
    ASSERT_NOTES("auto", "2\n1 4\n1 0\n0 3\n3 0\n", "set the option format to orlib-uncap");
    /* As many as a graph with two edges has, but the vertices are out of range. */
    ASSERT_NOTES("auto", "2\n2 4\n7 0\n0 3\n3 0\n", NULL);
}
END_TEST

TEST_SUITE("second readings", a_partition_names_the_cover, what_is_plainly_no_partition_is_a_cover,
           enumeration_finds_no_partition_where_a_cover_is_chosen,
           a_pattern_tells_triples_from_weighted_edges,
           a_graph_whose_weights_pass_for_columns_stays_a_graph, graphs_and_qubos_name_each_other,
           a_header_that_could_be_an_edge_is_pointed_out,
           line_breaks_tell_the_order_of_a_plant_location_file,
           a_square_of_numbers_names_its_other_readings, a_format_that_fits_by_chance_is_named)
