/* Tables as spreadsheets save them give the same problem as clean ones, or a clear error. */
#include "reading.h"

#include <stdio.h>
#include <stdlib.h>

/* Takes names and values of options, up to a null. */
static dc_status read_table(const char *text, const char *const *options, dc_oracle **out)
{
    dc_reader *reader = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    for (; *options != NULL; options += 2) {
        ASSERT_OK(dc_reader_set_text(reader, options[0], options[1]));
    }
    dc_status status = dc_reader_read_bytes(reader, text, (int64_t)strlen(text), "in.csv", out);
    dc_reader_free(reader);
    return status;
}

#define OPTIONS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define FACILITY "problem", "facility"
#define COVERAGE "problem", "coverage"

/* Checks the values of two candidates, each alone, and the name of the second. */
static void assert_pair(const char *text, const char *const *options, double first, double second,
                        const char *label)
{
    dc_oracle *oracle = NULL;
    ck_assert_msg(read_table(text, options, &oracle) == DC_OK, "%s\n%s", text, dc_last_error());
    ck_assert_msg(dc_oracle_size(oracle) == 2, "%s", text);
    for (int32_t element = 0; element < 2; element++) {
        double value = 0;
        ASSERT_OK(dc_oracle_value(oracle, &element, 1, &value));
        ck_assert_msg(fabs(value - (element == 0 ? first : second)) < 1e-9, "%s\n%g", text, value);
    }
    ck_assert_pstr_eq(dc_oracle_label(oracle, 1), label);
    ck_assert_ptr_null(dc_oracle_label(oracle, 2));
    ck_assert_ptr_null(dc_oracle_label(oracle, -1));
    dc_oracle_free(oracle);
}

static void assert_refused(const char *text, const char *const *options, const char *message)
{
    dc_oracle *oracle = NULL;
    ASSERT_FAILS(read_table(text, options, &oracle), DC_ERROR_FORMAT, message);
    ck_assert_ptr_null(oracle);
}

START_TEST(every_spelling_of_a_bare_matrix_gives_the_same_numbers)
{
    static const char *const texts[] = {
        "1.5,2\n3,1200\n",
        "1.5,2\r\n\r\n,\r\n3,1200",
        "1.5, 2,,\n 3 ,1.2e3,,\n",
        "1,5;2\n3;1.200\n",
        "1,5;2;\n3;1 200;\n",
        "1.5\t2\n3\t1,200\n",
        "  1.5   2\n  3  1200  \n",
        "1.5|2\n3|1'200\n",
        "\"1,5\",\"2\"\n\"3\",\"1200\"\n",
        "150%,2\n3,\"1,200.0\"\n",
        "\xEF\xBB\xBFsep=:\n1.5:2\n3:1200\n",
        "Scores; draft\n\n1.5,2\n3,1200\n",
        "# made by hand, in May\n1,5;2\n3;1200\n",
        ",,1.5,2\n,,3,1200\n",
        "Scores,,\n,1.5,2\n,3,1200\n",
        "north,1.5,2\nsouth,3,1200\n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_pair(texts[i], OPTIONS(FACILITY), 4.5, 1202, NULL);
    }
}
END_TEST

START_TEST(names_stay_text)
{
    static const char *const cases[][2] = {
        {"A,007\n1,2\n3,4\n", "007"},
        {"Scores,,\n,,\ntract,A,060750479.01\nx,1,2\ny,3,4\n", "060750479.01"},
        {",0,1\n0,1,2\n1,3,4\n", "1"},
        {"CLIENT;A;Bonn, west\n17;1;2\n5;3;4\n", "Bonn, west"},
        {"\"A\" \"B\"\n\"1\" 1 2\n\"2\" 3 4\n", "B"},
        {"A,\"the \"\"B\"\",\nnew\"\n1,2\n3,4\n", "the \"B\",\nnew"},
        {"A,5\" pipe\n1,2\n3,4\n", "5\" pipe"},
        {"A,K\xF6ln\n1,2\n3,4\n", "K\xC3\xB6ln"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_pair(cases[i][0], OPTIONS(FACILITY), 4, 6, cases[i][1]);
    }
}
END_TEST

START_TEST(each_ambiguity_names_the_option_that_settles_it)
{
    const char *text = "1,200;2\n3;4\n";
    assert_refused(text, OPTIONS(FACILITY), "may be 1200 or 1.2; set the option decimal");
    assert_pair(text, OPTIONS(FACILITY, "decimal", "comma"), 4.2, 6, NULL);
    assert_pair(text, OPTIONS(FACILITY, "decimal", "point"), 1203, 6, NULL);
    text = "A,7\n1,2\n";
    assert_refused(text, OPTIONS(FACILITY), "set the option header");
    assert_pair(text, OPTIONS(FACILITY, "header", "yes"), 1, 2, "7");
    assert_refused("0,1,2\n5,4,3\n", OPTIONS(FACILITY), "set the option header");
    text = "tract,A,B\n11,1,2\n12,3,4\n19,0,0\n";
    assert_refused(text, OPTIONS(FACILITY), "set the option row_names");
    assert_pair(text, OPTIONS(FACILITY, "row_names", "yes"), 4, 6, "B");
    text = "1,0\n1,1\n0,1\n";
    assert_refused(text, OPTIONS(COVERAGE), "set the option weight_line");
    assert_pair(text, OPTIONS(COVERAGE, "weight_line", "yes"), 1, 1, NULL);
    assert_pair(text, OPTIONS(COVERAGE, "weight_line", "no"), 2, 2, NULL);
    text = "A,B\n1,\n1,1\n";
    assert_refused(text, OPTIONS(COVERAGE), "set the option empty_cells");
    assert_pair(text, OPTIONS(COVERAGE, "empty_cells", "zero"), 2, 1, "B");
    assert_pair("May,2024\n1,2\n", OPTIONS(FACILITY, "skip_lines", "1"), 1, 2, NULL);
    assert_refused("1,2\n", OPTIONS("format", "auto"), "set the option problem");
}
END_TEST

START_TEST(weights_come_from_a_first_line_or_a_column)
{
    assert_pair("0.5,2,4\n1,0\n1,1\n0,1\n", OPTIONS(COVERAGE), 2.5, 6, NULL);
    assert_pair("0.5,2,4\n1,0,\n1,1,\n0,1,\n", OPTIONS(COVERAGE), 2.5, 6, NULL);
    assert_pair("id,A,Weight,B\nx,1,0.5,0\ny,1,2,1\n", OPTIONS(COVERAGE), 2.5, 2, "B");
    assert_pair("A,B,weight\n0.5,1,4\n", OPTIONS("problem", "influence"), 2, 4, "B");
}
END_TEST

START_TEST(a_fault_is_named_with_its_place)
{
    static const bad_text cases[] = {
        {"1,2\n\n3,NaN\n", "line 3, column 2 (\"NaN\"): expected a number"},
        {"1,#N/A\n3,4\n", "line 1, column 2"},
        {"1,2\n3,inf\n", "line 2, column 2 (\"inf\"): expected a finite"},
        {"1,2\n3,4\nx,5\n", "line 3, column 1"},
        {"1,2\n3,4\n5", "line 3: this row has 1 cell, but line 1 calls for 2"},
        {"A,B\n1,2\n3,4,5,6\n", "line 3: this row has 4 cells"},
        {"A,B\n1,2\n3,4,5\n", "line 3: this row has 3 cells"},
        {"A,B\n1,\"2\n3,4\n", "line 2: the quote that opens cell 2 never closes"},
        {"A,B,A\n1,2,3\n", "column 3 (\"A\"): an earlier column has the same name"},
        {"A,,B\n1,2,3\n", "column 2 (\"\"): this column has no name"},
        {"A,weight\n1,-2\n", "weight of 0 or more"},
        {"id,A\nx,1\nTotal,1\n", "line 3, column 1 (\"Total\"): this seems to hold sums"},
        {"A,B\n", "no row of numbers follows"},
        {",,\n,,\n", "no rows"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(cases[i].text, OPTIONS(FACILITY), cases[i].message);
    }
    assert_refused("1,0\n2,1\n", OPTIONS(COVERAGE), "expected 0 or 1");
    assert_refused("1,0\n1.5,1\n", OPTIONS("problem", "influence"), "expected a probability");
}
END_TEST

START_TEST(a_covariance_is_a_stream_or_a_table)
{
    assert_pair("2.0 1 1\n3\n", OPTIONS("format", "auto"), log(2), log(3), NULL);
    assert_pair("2,1\n1,3\n", OPTIONS("format", "covariance"), log(2), log(3), NULL);
    assert_pair("\tx\ty\nx\t2\t1\ny\t1\t3\n", OPTIONS("format", "covariance"), log(2), log(3), "y");
    assert_refused("2 1 1", OPTIONS("format", "covariance"), "3 numbers make no square");
    assert_refused("2 1\nNaN 3", OPTIONS("format", "covariance"), "row 2, column 1");
    assert_refused("2,1\n", OPTIONS("format", "covariance"), "square, not 1 x 2");
}
END_TEST

START_TEST(many_names_keep_their_order)
{
    enum {
        COUNT = 500
    };
    char text[8 * COUNT];
    size_t length = 0;
    for (int32_t i = 0; i < 2 * COUNT; i++) {
        length += (size_t)(i < COUNT ? snprintf(text + length, sizeof text - length, "s%d,", i)
                                     : snprintf(text + length, sizeof text - length, "%c5",
                                                i == COUNT ? '\n' : ','));
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_table(text, OPTIONS(FACILITY), &oracle));
    for (int32_t i = 0; i < COUNT; i++) {
        ck_assert_int_eq(strtol(dc_oracle_label(oracle, i) + 1, NULL, 10), i);
    }
    dc_oracle_free(oracle);
}
END_TEST

TEST_SUITE("tables", every_spelling_of_a_bare_matrix_gives_the_same_numbers, names_stay_text,
           each_ambiguity_names_the_option_that_settles_it,
           weights_come_from_a_first_line_or_a_column, a_fault_is_named_with_its_place,
           a_covariance_is_a_stream_or_a_table, many_names_keep_their_order)
