/* A checkpoint with a good checksum and figures that no search writes. */
#include "core/digest.h"
#include "io/reading.h"

enum {
    CORRECTIONS_AT = 92, /* of the first interval, when there is no solution */
    CHECKSUM_SIZE = 8
};

static void put(char *bytes, uint64_t value)
{
    for (int i = 0; i < 8; i++, value >>= 8U) {
        bytes[i] = (char)(unsigned char)value;
    }
}

START_TEST(a_center_search_ends_although_its_corrections_exceed_the_accuracy)
{
    /* Two of these points on a line leave the others within 1, and nothing does better. */
    static const char text[] = "x,y\n0,0\n1,0\n2,0\n10,0\n11,0\n";
    dc_reader *reader = NULL;
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    ASSERT_OK(dc_reader_set_text(reader, "problem", "center"));
    ASSERT_OK(dc_reader_read_bytes(reader, text, (int64_t)strlen(text), NULL, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_size(solver, 0, 2));

    char bytes[256];
    int64_t size = 0;
    ASSERT_OK(dc_solver_save(solver, bytes, sizeof bytes, &size));
    const double corrections = 1e18;
    uint64_t bits = 0;
    memcpy(&bits, &corrections, sizeof bits);
    put(bytes + CORRECTIONS_AT, bits);
    put(bytes + size - CHECKSUM_SIZE, digest_bytes(bytes, (size_t)size - CHECKSUM_SIZE));
    ASSERT_OK(dc_solver_load(solver, bytes, size));

    ASSERT_OK(dc_solver_run(solver));
    ck_assert_double_eq(dc_solver_value(solver), 1);
    ck_assert_double_le(dc_solver_bound(solver), 1);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
    dc_reader_free(reader);
}
END_TEST

TEST_SUITE("forged checkpoints", a_center_search_ends_although_its_corrections_exceed_the_accuracy)
