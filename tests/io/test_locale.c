/* A host whose locale has decimal commas reads and writes numbers with a point all the same. */
#include "reading.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LOG_SIZE = 4096
};

/* The locale that locale.cmake built has to load. It stays for the rest of the program. */
static bool use_decimal_commas(void)
{
#ifdef LOCALE_FOLDER
    ck_assert_int_eq(setenv("LOCPATH", LOCALE_FOLDER, 1), 0);
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "de_DE"));
#else
    if (setlocale(LC_ALL, "de_DE.UTF-8") == NULL && setlocale(LC_ALL, "fr_FR.UTF-8") == NULL) {
        skip("there is no locale with decimal commas; install Debian's package locales");
        return false;
    }
#endif
    char text[8];
    (void)snprintf(text, sizeof text, "%.1f", 2.5);
    ck_assert_str_eq(text, "2,5");
    return true;
}

/* Only a number with many digits or a large exponent reaches the C library's strtod. */
START_TEST(files_are_read_with_a_point)
{
    if (!use_decimal_commas()) {
        return;
    }
    assert_is_small_problem(read_text(SMALL_ORLIB));
    assert_is_small_problem(
        read_text("FILE: x\n2 3 0\n1 10 1 2 6\n2 .5 4 5.25000000000000000001 3"));
    const bad_text comma = {"FILE: x\n1 1 0\n1 2,5 3\n", "found \"2,5\""};
    assert_all_refused("auto", &comma, 1);
}
END_TEST

START_TEST(options_are_read_with_a_point)
{
    if (!use_decimal_commas()) {
        return;
    }
    dc_oracle *oracle = read_text(SMALL_ORLIB);
    dc_solver *solver = NULL;
    double accuracy = 0;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "accuracy", "2.5e-30"));
    ASSERT_OK(dc_solver_get_number(solver, "accuracy", &accuracy));
    ck_assert_double_eq(accuracy, 2.5e-30);
    ASSERT_FAILS(dc_solver_set_text(solver, "accuracy", "2,5"), DC_ERROR_ARGUMENT, "\"2,5\"");
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}
END_TEST

static int32_t keep_line(void *user, const char *line)
{
    char *log = user;
    size_t length = strlen(log);
    (void)snprintf(log + length, LOG_SIZE - length, "%s\n", line);
    return 0;
}

START_TEST(errors_notes_and_logs_are_written_with_a_point)
{
    if (!use_decimal_commas()) {
        return;
    }
    ASSERT_NOTES("orlib-uncap", "1 1\n6.5 1\n1234.25 1\n", "6.5, and the total demand is 1234.25.");
    dc_oracle *oracle = read_text(SMALL_ORLIB);
    dc_solver *solver = NULL;
    char log[LOG_SIZE] = "";
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_FAILS(dc_solver_set_number(solver, "accuracy", -2.5e-30), DC_ERROR_ARGUMENT, "-2.5e-30");
    ASSERT_OK(dc_solver_on_log(solver, keep_line, log));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_msg(strstr(log, "Value 12.75, bound 12.75,") != NULL, "the log is: %s", log);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}
END_TEST

TEST_SUITE("locale", files_are_read_with_a_point, options_are_read_with_a_point,
           errors_notes_and_logs_are_written_with_a_point)
