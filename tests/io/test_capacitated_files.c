/* The orlib-cap, holmberg, plc and pmedcap formats. */
#include "reading.h"

/* Sites of capacity 5 and 6 that cost 10 and 1, and demands of 2, 3 and 4. The first site gains
   3 a unit on the first two clients, and 2 on the last. */
#define ORLIB "2 3\n5 10\n6 1\n2\n2 8\n3\n6 15\n4\n4 12\n"
#define HOLMBERG "2 3\n5 10\n6 1\n2 3 4\n2 6 4\n8 15 12\n"
#define PLC "3 2\n2 3 4\n5 6\n10 1\n1 2 1\n4 5 3\n"
#define PMEDCAP "1 0\n4 2 6\n1 0 0 2\n2 1 1 3\n3 2 0 3\n4 9 9 1\n"

/* Options are names and values in turn, before a null. */
static dc_status read_with(const char *text, const char *const *options, dc_oracle **out)
{
    dc_reader *reader = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    for (; *options != NULL; options += 2) {
        ASSERT_OK(dc_reader_set_text(reader, options[0], options[1]));
    }
    dc_status status = dc_reader_read_bytes(reader, text, (int64_t)strlen(text), "in.txt", out);
    dc_reader_free(reader);
    return status;
}

#define OPTIONS(...) ((const char *[]){__VA_ARGS__, NULL})

static void assert_optimum(const char *text, const char *const *options, double expected)
{
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(read_with(text, options, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert_double_eq_tol(dc_solver_value(solver), expected, 1e-9);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(three_layouts_give_the_same_problem)
{
    assert_optimum(ORLIB, OPTIONS("format", "orlib-cap"), 11 + 2 + 6 + 12);
    assert_optimum(ORLIB, OPTIONS("sourcing", "split"), 31);
    assert_optimum(HOLMBERG, OPTIONS("format", "holmberg", "sourcing", "split"), 31);
    assert_optimum(PLC, OPTIONS("format", "plc"), 31);
}
END_TEST

START_TEST(options_change_the_terms)
{
    assert_optimum(ORLIB, OPTIONS("format", "auto"), 10 + 2 + 6 + 4);
    assert_optimum(ORLIB, OPTIONS("capacity", "7"), 11 + 2 + 6 + 2 + 6);
    assert_optimum(PLC, OPTIONS("format", "plc", "unserved_cost", "1.5"), 1.5 * 9);
    assert_optimum(PLC, OPTIONS("format", "plc", "least_load", "4.5"), 31 + 0.5 * 3);
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_with(ORLIB, OPTIONS("capacity", "7"), &oracle));
    assert_notes(oracle, ORLIB, OPTIONS("capacities were replaced"));
}
END_TEST

START_TEST(pmedcap_floors_distances_and_opens_p_sites)
{
    /* The second point serves the first and a third of the third, whose rest goes to the last. */
    assert_optimum(PMEDCAP, OPTIONS("sourcing", "split"), 1 + 1.0 / 3 + 11 * 2.0 / 3);
    assert_optimum(PMEDCAP, OPTIONS("sourcing", "split", "capacity", "8"), 2);
}
END_TEST

START_TEST(an_option_that_would_play_no_part_is_refused)
{
    dc_oracle *oracle = NULL;
    ASSERT_FAILS(read_with(ORLIB, OPTIONS("unserved_cost", "1"), &oracle), DC_ERROR_ARGUMENT,
                 "the option unserved_cost needs capacities");
    ASSERT_FAILS(read_with(SMALL_UFLLIB, OPTIONS("capacity", "1"), &oracle), DC_ERROR_ARGUMENT,
                 "the option capacity needs");
    const char *const open = "1 1\ncapacity 3\n2\n5\n";
    ASSERT_FAILS(read_with(open, OPTIONS("sourcing", "split"), &oracle), DC_ERROR_FORMAT,
                 "line 2: the file leaves the capacity open");
    assert_optimum(open, OPTIONS("capacity", "2"), 8);
}
END_TEST

START_TEST(holmberg_may_be_padded)
{
    static const char padded[] = HOLMBERG "\0\0\0";
    static const char overwritten[] = HOLMBERG "\0 39. 4.\n";
    static const char broken[] = "2 3\n5 10\n6 1\n2 3 4\n2 6 4\n8 15 1\0002\n";
    dc_reader *reader = NULL;
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    ASSERT_OK(dc_reader_set_text(reader, "format", "holmberg"));
    ASSERT_OK(dc_reader_set_text(reader, "sourcing", "split"));
    ASSERT_OK(dc_reader_read_bytes(reader, padded, sizeof padded - 1, NULL, &oracle));
    assert_notes(oracle, padded, OPTIONS(NULL));
    ASSERT_OK(dc_reader_read_bytes(reader, overwritten, sizeof overwritten - 1, NULL, &oracle));
    assert_notes(oracle, overwritten, OPTIONS("What follows the byte 0 on line 7 was ignored"));
    dc_reader_free(reader);
    ASSERT_FAILS(read_as("holmberg", broken, sizeof broken - 1, &oracle), DC_ERROR_FORMAT,
                 "line 6: byte 0x00 is not text");
    ASSERT_FAILS(read_as("auto", padded, sizeof padded - 1, &oracle), DC_ERROR_FORMAT,
                 "set the option format to holmberg");
}
END_TEST

START_TEST(a_damaged_file_is_refused_with_the_place)
{
    static const bad_text holmberg[] = {
        {"2 1\n5 1\n-5 1\n", "line 3: expected the capacity (0 or more) of site 2 of 2"},
        {"1 2\n5 1\n1 -1\n", "line 3: expected the demand (0 or more) of client 2 of 2"},
        {"90000000 90000000\n5 1\n", "site 2 of 90000000, but the file ends"},
        {"0 90000000\n5 1\n", "client 3 of 90000000, but the file ends"},
        {HOLMBERG "1", "line 7: expected the end of the file"},
    };
    static const bad_text plc[] = {
        {"3 2\n2 3 4\n5 6\n10 1\n1 2 1\n4 5", "client 3 of 3 from site 2 of 2, but the file ends"},
        {"1 1\n2\n5\ninf\n1", "line 4: expected the fixed cost of site 1 of 1"},
    };
    static const bad_text pmedcap[] = {
        {"1 0\n2 1 5\n1 0 0 1\n2 1 x 1\n", "line 4: expected a coordinate of point 2 of 2"},
        {"1 0\n2 1 5\n1 0 0 1\n3 1 1 1\n", "line 4: expected the number 2 that starts point 2"},
        {"1 0\n90000000 1 5\n1 0 0 1\n", "point 2 of 90000000, but the file ends"},
        {PMEDCAP "5", "line 7: expected the end of the file"},
    };
    assert_all_refused("holmberg", holmberg, COUNT_OF(holmberg));
    assert_all_refused("plc", plc, COUNT_OF(plc));
    assert_all_refused("pmedcap", pmedcap, COUNT_OF(pmedcap));
}
END_TEST

TEST_SUITE("capacitated files", three_layouts_give_the_same_problem, options_change_the_terms,
           pmedcap_floors_distances_and_opens_p_sites, an_option_that_would_play_no_part_is_refused,
           holmberg_may_be_padded, a_damaged_file_is_refused_with_the_place)
