/* Shorthands for the readers' tests. */
#ifndef DC_TESTS_IO_READING_H
#define DC_TESTS_IO_READING_H

#include "support/support.h"

#include <dc/dc.h>

/* One problem in two formats: sites that cost 10 and 0.5, and three clients. */
#define SMALL_ORLIB "2 3\n99 10.\n99 .5\n7\n1 4\n7\n2 5.25\n7\n6 3\n"
#define SMALL_UFLLIB "FILE: small\n2 3 0\n1 10 1 2 6\n2 0.5 4 5.25 3\n"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

typedef struct bad_text {
    const char *text;
    const char *message;
} bad_text;

/* Reads bytes that messages call "in.txt". */
static inline dc_status read_as(const char *format, const char *bytes, size_t size, dc_oracle **out)
{
    dc_reader *reader = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    ASSERT_OK(dc_reader_set_text(reader, "format", format));
    dc_status status = dc_reader_read_bytes(reader, bytes, (int64_t)size, "in.txt", out);
    dc_reader_free(reader);
    return status;
}

static inline dc_oracle *read_text(const char *text)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_as("auto", text, strlen(text), &oracle));
    return oracle;
}

static inline void assert_all_refused(const char *format, const bad_text *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        dc_oracle *oracle = NULL;
        ASSERT_FAILS(read_as(format, cases[i].text, strlen(cases[i].text), &oracle),
                     DC_ERROR_FORMAT, cases[i].message);
        ck_assert_ptr_null(oracle);
    }
}

/* The oracle has a note for each fragment before the null, in order, and no other. Frees it. */
static inline void assert_notes(dc_oracle *oracle, const char *text, const char *const *fragments)
{
    int32_t index = 0;
    for (; fragments[index] != NULL; index++) {
        const char *note = dc_oracle_note(oracle, index);
        ck_assert_msg(note != NULL && strstr(note, fragments[index]) != NULL,
                      "note %d lacks \"%s\": %s\n%s", index, fragments[index],
                      note != NULL ? note : "there is none", text);
    }
    const char *extra = dc_oracle_note(oracle, index);
    ck_assert_msg(extra == NULL, "a note too many: %s\n%s", extra != NULL ? extra : "", text);
    dc_oracle_free(oracle);
}

static inline void assert_text_notes(const char *format, const char *text,
                                     const char *const *fragments)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_as(format, text, strlen(text), &oracle));
    assert_notes(oracle, text, fragments);
}

/* A lone NULL stands for no note. */
#define ASSERT_NOTES(format, text, ...)                                                            \
    assert_text_notes(format, text, (const char *[]){__VA_ARGS__, NULL})

/* Checks every number of the small problem, and frees the oracle. */
static inline void assert_is_small_problem(dc_oracle *oracle)
{
    const double expected[2][4] = {{10, 1, 2, 6}, {0.5, 4, 5.25, 3}};
    ck_assert_int_eq(dc_oracle_size(oracle), 2);
    ck_assert_int_eq(dc_location_client_count(oracle), 3);
    double fixed[2];
    ASSERT_OK(dc_location_fixed_costs(oracle, fixed));
    for (int32_t site = 0; site < 2; site++) {
        double costs[3];
        ASSERT_OK(dc_location_assign(oracle, &site, 1, NULL, costs));
        ck_assert_double_eq(fixed[site], expected[site][0]);
        for (int32_t client = 0; client < 3; client++) {
            ck_assert_double_eq(costs[client], expected[site][1 + client]);
        }
    }
    dc_oracle_free(oracle);
}

#endif
