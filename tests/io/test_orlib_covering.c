/* The readers of set covering and set partitioning files. */
#include "reading.h"

#include <float.h>
#include <math.h>

/* Columns {1, 2}, {2, 3} and {3} at costs 1, 2 and 4. */
#define SMALL_SCP "3 3\n1 2 4\n1 1\n2 1 2\n2 2 3\n"
#define SMALL_SPP "3 3\n1 2 1 2\n2 2 2 3\n4 1 3\n"

static double value_of(const dc_oracle *oracle, int32_t first, int32_t second)
{
    double value = NAN;
    ASSERT_OK(dc_oracle_value(oracle, (const int32_t[]){first, second}, 2, &value));
    return value;
}

START_TEST(the_content_tells_a_cover_from_a_partition)
{
    dc_oracle *cover = read_text(SMALL_SCP);
    dc_oracle *partition = read_text(SMALL_SPP);
    ck_assert_str_eq(dc_oracle_kind(cover), "set-cover");
    ck_assert_str_eq(dc_oracle_kind(partition), "set-partition");
    ck_assert(value_of(cover, 0, 1) == 3 && value_of(partition, 0, 1) == INFINITY);
    ck_assert(value_of(cover, 0, 2) == 5 && value_of(partition, 0, 2) == 5);
    ck_assert(value_of(cover, 1, 2) == INFINITY && value_of(partition, 1, 2) == INFINITY);
    dc_oracle_free(cover);
    dc_oracle_free(partition);
}

START_TEST(errors_name_the_line_and_what_belongs_there)
{
    const bad_text covers[] = {
        {"2 2\n1 x\n", "line 2: expected the cost of column 2 of 2"},
        {"2 2\n1 1\n1 3\n", "line 3: expected a column (1 to 2) of row 1"},
        {"2 2\n1 1\n1 1\n", "the number of columns (0 to 2) of row 2"},
        {SMALL_SCP "7\n", "line 6"},
        {"90000000 90000000\n1\n", "the cost of column 2 of 90000000"},
    };
    const bad_text partitions[] = {
        {"2 1\n5 2 1 0\n", "line 2: expected a row (1 to 2) of column 1"},
        {"2 1\n5 3 1 2 2\n", "the number of rows (0 to 2) of column 1"},
        {"90000000 1\n5 1 1\n", "the header promises 90000000 rows"},
    };
    assert_all_refused("orlib-scp", covers, COUNT_OF(covers));
    assert_all_refused("orlib-spp", partitions, COUNT_OF(partitions));
    assert_all_refused("orlib-rail", partitions, COUNT_OF(partitions));
    const bad_text triples[] = {
        {"4 2\n1 2 3\n2 3 5\n", "line 3: expected a column (1 to 4) of row 2 of 2"},
        {"4 2\n1 2 3\n2 3\n", "of row 2 of 2, but the file ends"},
        {"4 1\n1 2 1\n", "line 2: expected three different columns in row 1"},
        {"4 1\n1 2 2\n", "line 2: expected three different columns in row 1"},
        {"4 1\n1 2 3\n2 3 4\n", "line 3: expected the end of the file"},
    };
    assert_all_refused("steiner", triples, COUNT_OF(triples));
}

START_TEST(the_least_positive_cost_leaves_a_cover_feasible)
{
    static const char text[] = "1 1\n5e-324\n1 1\n";
    static const char *const formats[] = {"orlib-scp", "orlib-spp", "orlib-rail"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        dc_oracle *oracle = NULL;
        dc_solver *solver = NULL;
        ASSERT_OK(read_as(formats[i], text, strlen(text), &oracle));
        ASSERT_OK(dc_solver_create(oracle, &solver));
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
        ck_assert(dc_solver_value(solver) == DBL_TRUE_MIN);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}
END_TEST

TEST_SUITE("covering files", the_content_tells_a_cover_from_a_partition,
           the_least_positive_cost_leaves_a_cover_feasible,
           errors_name_the_line_and_what_belongs_there)
