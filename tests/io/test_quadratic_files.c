/* The readers of max-cut and QUBO files. */
#include "reading.h"

#include <math.h>

#define SMALL_RUDY "3 3\n1 2 5\n3 2 -1.5\n1 3 0\n"
#define SMALL_QUBO "3 4\n1 1 -7\n1 2 1.5\n3 3 2\n3 2 -4\n"
#define TWO_INSTANCES "2\n1 1\n1 1 9\n" SMALL_QUBO

/* Worked out from the formats' definitions. Bit i of the index stands for element i. */
static const double small_cuts[8] = {0, 5, 3.5, -1.5, -1.5, 3.5, 5, 0};
static const double small_forms[8] = {0, -7, 0, -4, 2, -5, -6, -10};

/* Frees the oracle. */
static void assert_values(dc_oracle *oracle, int32_t sense, const double *expected)
{
    ck_assert_int_eq(dc_oracle_size(oracle), 3);
    ck_assert_int_eq(dc_oracle_sense(oracle), sense);
    for (uint32_t set = 0; set < 8; set++) {
        int32_t items[3] = {0};
        int32_t count = 0;
        for (uint32_t element = 0; element < 3; element++) {
            if (set >> element & 1U) {
                items[count++] = (int32_t)element;
            }
        }
        double value = NAN;
        ASSERT_OK(dc_oracle_value(oracle, items, count, &value));
        ck_assert_double_eq(value, expected[set]);
    }
    dc_oracle_free(oracle);
}

static dc_status read_instance(const char *text, const char *instance, dc_oracle **out)
{
    dc_reader *reader = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    ASSERT_OK(dc_reader_set_text(reader, "instance", instance));
    dc_status status = dc_reader_read_bytes(reader, text, (int64_t)strlen(text), NULL, out);
    dc_reader_free(reader);
    return status;
}

START_TEST(the_content_settles_the_function_and_its_sense)
{
    assert_values(read_text(SMALL_RUDY), DC_MAXIMIZE, small_cuts);
    assert_values(read_text(SMALL_QUBO), DC_MINIMIZE, small_forms);
    assert_values(read_text("1\n" SMALL_QUBO), DC_MAXIMIZE, small_forms);
    assert_values(read_text("3 2 1 2\n5 3 2 -1.5"), DC_MAXIMIZE, small_cuts);
}

START_TEST(repeated_edges_add_up_and_loops_are_never_cut)
{
    const char *text = "3 4\n1 2 2\n2 3 -1.5\n2 1 3\n2 2 8\n";
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_as("rudy", text, strlen(text), &oracle));
    assert_values(oracle, DC_MAXIMIZE, small_cuts);
}

START_TEST(a_full_symmetric_matrix_reads_as_its_triangle)
{
    assert_values(read_text("3 7\n1 1 -7\n1 2 1.5\n2 1 1.5\n2 3 -4\n3 2 -4\n3 3 2\n3 3 2\n"),
                  DC_MINIMIZE, small_forms);
}

START_TEST(one_of_several_instances_has_to_be_chosen)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_instance(TWO_INSTANCES, "2", &oracle));
    assert_values(oracle, DC_MAXIMIZE, small_forms);
    ASSERT_FAILS(read_instance(TWO_INSTANCES, "3", &oracle), DC_ERROR_FORMAT, "from 1 to 2");
    ASSERT_FAILS(read_instance(SMALL_QUBO, "1", &oracle), DC_ERROR_ARGUMENT,
                 "for the format orlib-qubo, not qubo");
    const bad_text files[] = {
        {TWO_INSTANCES, "holds 2 instances; set the option instance"},
        {"0\n", "holds no instance"},
        {"3\n" SMALL_QUBO, "the file ends, in instance 2 of 3"},
        {"1\n" SMALL_QUBO SMALL_QUBO, "line 7: expected the end of the file"},
    };
    assert_all_refused("orlib-qubo", files, COUNT_OF(files));
}

START_TEST(errors_name_the_line_and_what_belongs_there)
{
    const bad_text files[] = {
        {"3 2\n0 1 5\n1 2 5\n", "line 2: expected a vertex (1 to 3) of edge 1 of 2"},
        {"3 2\n1 2 5\n1 3 nan\n", "line 3: expected the finite weight of edge 2 of 2"},
        {"3 2\n1 1 5\n1 4 5\n", "line 3: expected a variable (1 to 3) of entry 2 of 2"},
        {"3 3\n2 1 5\n1 1 5\n1 2 6\n", "lines 2 and 4: two values for the variables 1 and 2"},
        {SMALL_RUDY "2 3 1\n", "line 5: expected the end of the file"},
        {"9 90000000\n1 2 5\n", "edge 2 of 90000000, but the file ends"},
        {"90000000 1\n1 2 5\n", "line 1: the header promises 90000000 vertices"},
        {"2000000000 1\n1 2 5\n", "expected the number of vertices"},
    };
    assert_all_refused("auto", files, COUNT_OF(files));
}

TEST_SUITE("quadratic files", the_content_settles_the_function_and_its_sense,
           repeated_edges_add_up_and_loops_are_never_cut,
           a_full_symmetric_matrix_reads_as_its_triangle, one_of_several_instances_has_to_be_chosen,
           errors_name_the_line_and_what_belongs_there)
