/* The orlib-uncap and ufllib formats. */
#include "reading.h"

#include <math.h>

START_TEST(both_layouts_give_the_same_problem)
{
    assert_is_small_problem(read_text(SMALL_ORLIB));
    assert_is_small_problem(read_text(SMALL_UFLLIB));
}
END_TEST

START_TEST(line_breaks_and_the_title_do_not_matter)
{
    assert_is_small_problem(read_text("2 3 99 10 99 .5 7 1 4 7 2 5.25 7 6 3"));
    assert_is_small_problem(read_text("2 3 0\n1 10 1 2 6\n2 0.5 4 5.25 3"));
    assert_is_small_problem(
        read_text("\n file:two words 7\n2\t3 0 1 1e1\n\n1 +2 6 2 5E-1 4 5.25 3.0"));
}
END_TEST

START_TEST(a_capacity_may_be_the_word)
{
    assert_is_small_problem(read_text("2 3\ncapacity 10\ncapacity .5\n7 1 4\n7 2 5.25\n7 6 3\n"));
}
END_TEST

START_TEST(costs_may_be_negative_huge_or_infinite)
{
    dc_oracle *oracle = read_text("FILE: x\n1 3 0\n1 -2 -7 9007199254740993 inf\n");
    int32_t site = 0;
    int32_t site_of[3];
    double costs[3];
    ASSERT_OK(dc_location_assign(oracle, &site, 1, site_of, costs));
    ck_assert_double_eq(costs[0], -7);
    ck_assert_double_eq(costs[1], ldexp(1, 53));
    ck_assert_int_eq(site_of[2], -1);
    dc_oracle_free(oracle);
}
END_TEST

START_TEST(a_damaged_orlib_file_is_refused_with_the_place)
{
    static const bad_text cases[] = {
        {"2 x\n9 1\n", "in.txt, line 1: expected the number of clients (0 to 100000000), but found "
                       "\"x\" (read as orlib-uncap)"},
        {"2 1.5\n9 1\n", "expected the number of clients"},
        {"2 -1\n9 1\n", "expected the number of clients"},
        {"2000000000 5\n9 1\n", "line 1: expected the number of sites"},
        {"90000000 90000000\n9 1\n",
         "line 2: expected the capacity of site 2 of 90000000, but the file ends"},
        {"2 1\n9 1\nlots 1\n", "line 3: expected the capacity of site 2 of 2, but found \"lots\""},
        {"2 1\n9 1\n9 inf\n7 1 2\n", "line 3: expected the fixed cost of site 2 of 2"},
        {"2 1\n9 1\n9 1\n\n\n", "line 3: expected the demand of client 1 of 1, but the file ends"},
        {"2 2\n9 1\n9 1\n7 1 2\n7 1",
         "line 5: expected the cost of serving client 2 of 2 from site 2 of 2, but the file ends"},
        {"2 1\n9 1\n9 1\n7 NaN 2\n", "client 1 of 1 from site 1 of 2, but found \"NaN\""},
        {"2 1\n9 1\n9 1\n7 1 -inf\n", "from site 2 of 2, but found \"-inf\""},
        {"2 1\n9 1\n9 1\n7 1 1e999\n", "but found \"1e999\""},
        {"2 1\n9 1\n9 1\n7 1 2,5\n", "but found \"2,5\""},
        {SMALL_ORLIB "\n8\n", "line 11: expected the end of the file, as the header's number of "
                              "clients is 3, but found \"8\""},
    };
    assert_all_refused("auto", cases, COUNT_OF(cases));
}
END_TEST

START_TEST(a_damaged_ufllib_file_is_refused_with_the_place)
{
    static const bad_text cases[] = {
        {"FILE: x", "line 1: expected the number of sites (0 to 100000000), but the file ends"},
        {"FILE: x\n2 2 5\n", "line 2: expected the 0 that ends the header, but found \"5\""},
        {"FILE: x\n2 2 0\n1 9 1 2 3\n2 9 1 2\n",
         "line 3: expected the number 2 that starts site 2 of 2, but found \"3\""},
        {"FILE: x\n2 2 0\n1 9 1 2\n2 9 one 2\n",
         "line 4: expected the cost of serving client 1 of 2 from site 2 of 2"},
        {"FILE: x\n90000000 90000000 0\n1 9 1 2\n",
         "client 3 of 90000000 from site 1 of 90000000, but the file ends"},
        {SMALL_UFLLIB "3 1 1 1 1\n", "line 5: expected the end of the file"},
    };
    assert_all_refused("auto", cases, COUNT_OF(cases));
}
END_TEST

START_TEST(a_file_that_lacks_its_last_words_is_never_accepted)
{
    const char *const texts[] = {SMALL_ORLIB, SMALL_UFLLIB};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        for (size_t size = 0; size + 1 < strlen(texts[i]); size++) {
            dc_oracle *oracle = NULL;
            ASSERT_FAILS(read_as("auto", texts[i], size, &oracle), DC_ERROR_FORMAT, "in.txt");
        }
    }
}
END_TEST

TEST_SUITE("plant location files", both_layouts_give_the_same_problem,
           line_breaks_and_the_title_do_not_matter, a_capacity_may_be_the_word,
           costs_may_be_negative_huge_or_infinite, a_damaged_orlib_file_is_refused_with_the_place,
           a_damaged_ufllib_file_is_refused_with_the_place,
           a_file_that_lacks_its_last_words_is_never_accepted)
