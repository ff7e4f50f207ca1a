/* Shorthands for the tests of lib/io/convert. */
#ifndef DC_TESTS_IO_CONVERTING_H
#define DC_TESTS_IO_CONVERTING_H

#include "reading.h"

#include "io/convert/convert.h"

/* The bytes become this text, with a note that has the fragment, or else with none. Before that,
   each allocation fails in turn. */
static inline void assert_converts(source given, const char *expected, const char *note)
{
    given.name = "in";
    for (int64_t allowed = 0;; allowed++) {
        source input = given;
        fail_allocation_after(allowed);
        dc_status status = source_convert(&input);
        bool failed = allocation_failed();
        fail_allocation_after(-1);
        ck_assert_msg(status == (failed ? DC_ERROR_MEMORY : DC_OK), "%s", dc_last_error());
        if (!failed) {
            ck_assert_msg(input.size == strlen(expected) &&
                              memcmp(input.text, expected, input.size) == 0,
                          "got\n%.*s\nand not\n%s", (int)input.size, input.text, expected);
            const char *first = input.notes.count > 0 ? input.notes.lines[0] : "no note";
            ck_assert_msg(strstr(first, note != NULL ? note : "no note") != NULL, "%s", first);
        }
        arena_free(&input.memory);
        if (!failed) {
            return;
        }
    }
}

/* Reads bytes that messages call "in" as a p-median problem. */
static inline dc_status read_median(const char *bytes, size_t size, dc_oracle **out)
{
    dc_reader *reader = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    ASSERT_OK(dc_reader_set_text(reader, "problem", "median"));
    dc_status status = dc_reader_read_bytes(reader, bytes, (int64_t)size, "in", out);
    dc_reader_free(reader);
    return status;
}

static inline void assert_median_refused(const char *bytes, size_t size, const char *fragment)
{
    dc_oracle *oracle = NULL;
    ASSERT_FAILS(read_median(bytes, size, &oracle), DC_ERROR_FORMAT, fragment);
}

/* The cost of opening one site alone. */
static inline double median_cost(const char *bytes, size_t size, int32_t site)
{
    dc_oracle *oracle = NULL;
    double value = 0;
    ASSERT_OK(read_median(bytes, size, &oracle));
    ASSERT_OK(dc_oracle_value(oracle, &site, 1, &value));
    dc_oracle_free(oracle);
    return value;
}

#endif
