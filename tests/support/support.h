/* What every Check program shares: assertions on statuses, public data, and control over
   allocation. A program lists its tests once, at its end:

       TEST_SUITE("intervals", a_new_interval_is_free, a_copy_is_independent)

   A test that ends with blocks still allocated fails. */
#ifndef DC_TESTS_SUPPORT_H
#define DC_TESTS_SUPPORT_H

#include <dc/status.h>

#include <check.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Check writes to a file for each assertion that holds, which would dwarf the tests' own work. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
#define _mark_point(file, line) ((void)0)

/* How many random cases to try: sanitizers are some twenty times slower. */
#ifdef DC_SANITIZED
#define CASES(count) (((count) + 9) / 10)
#else
#define CASES(count) (count)
#endif

/* `many` if DC_LONG_TESTS is "all", and otherwise `few`. */
int32_t by_patience(int32_t few, int32_t many);

/* Each program defines this, normally through TEST_SUITE. */
Suite *test_suite(void);

/* Makes a suite from a list that ends with null. */
Suite *suite_of(const char *name, const TTest *const *tests);

#define TEST_SUITE(name, ...)                                                                      \
    Suite *test_suite(void)                                                                        \
    {                                                                                              \
        const TTest *const tests_[] = {__VA_ARGS__, NULL};                                         \
        return suite_of(name, tests_);                                                             \
    }

#define ASSERT_OK(call)                                                                            \
    do {                                                                                           \
        dc_status status_ = (call);                                                                \
        ck_assert_msg(status_ == DC_OK, "%s gave status %d: %s", #call, (int)status_,              \
                      dc_last_error());                                                            \
    } while (0)

/* The call must give this status, and a message that contains the fragment. */
#define ASSERT_FAILS(call, status, fragment)                                                       \
    do {                                                                                           \
        dc_status status_ = (call);                                                                \
        ck_assert_msg(status_ == (status) && strstr(dc_last_error(), (fragment)) != NULL,          \
                      "%s gave status %d and \"%s\", not %s and \"%s\"", #call, (int)status_,      \
                      dc_last_error(), #status, (fragment));                                       \
    } while (0)

/* Says why the running test, or a part of it, cannot run here; the caller then leaves that out.
   Unless a test fails, ctest reports the program as skipped. */
__attribute__((format(printf, 1, 2))) void skip(const char *format, ...);

bool anything_was_skipped(void);

/* For a test of every vector unit: a unit that is missing falls back to a narrower one, which the
   test would then compare with itself. */
void skip_missing_vector_units(void);

/* Whether this build solves linear programs. If not, skips `what`. */
bool has_clp_for(const char *what);

/* The path of a file under DC_DATA_DIR, valid until the next call. If that is unset, skips and
   returns null. */
const char *data_path(const char *name);

/* Lets `count` allocations succeed and fails the next one, once. A negative count fails none. */
void fail_allocation_after(int64_t count);

/* Whether an allocation has failed since the latest fail_allocation_after. */
bool allocation_failed(void);

/* How many blocks from calloc are not yet freed. */
int64_t live_blocks(void);

#endif
