/* gzip round any format: whole, in members, damaged, and as a bomb. */
#include "converting.h"

#ifdef DC_WITH_GZIP

#define ZLIB_CONST
#include <zlib.h>

static char packed[1 << 18];

/* Packs a member at an offset, and gives its end. */
static size_t pack(const char *text, size_t size, size_t offset)
{
    z_stream stream = {.next_in = (const Bytef *)text,
                       .avail_in = (uInt)size,
                       .next_out = (Bytef *)packed + offset,
                       .avail_out = (uInt)(sizeof packed - offset)};
    ck_assert_int_eq(deflateInit2(&stream, 9, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY), Z_OK);
    ck_assert_int_eq(deflate(&stream, Z_FINISH), Z_STREAM_END);
    ck_assert_int_eq(deflateEnd(&stream), Z_OK);
    return offset + stream.total_out;
}

START_TEST(the_format_is_told_from_what_is_packed)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_as("auto", packed, pack(SMALL_ORLIB, strlen(SMALL_ORLIB), 0), &oracle));
    assert_is_small_problem(oracle);
}
END_TEST

START_TEST(members_are_joined_and_then_decoded)
{
    size_t size = pack("\nc,d", 4, pack("", 0, pack("\xEF\xBB\xBFx,y\r", 7, 0)));
    memset(packed + size, 0, 9);
    assert_converts((source){.text = packed, .size = size}, "x,y\nc,d", NULL);
    assert_converts((source){.text = packed, .size = size + 9}, "x,y\nc,d", NULL);
}
END_TEST

START_TEST(damage_is_refused)
{
    size_t size = pack(SMALL_ORLIB, strlen(SMALL_ORLIB), 0);
    for (size_t kept = 2; kept < size; kept++) {
        assert_median_refused(packed, kept, "it is cut off");
    }
    memset(packed + size, 'x', 4);
    assert_median_refused(packed, size + 4, "in: the gzip file is damaged");
    packed[size - 5] ^= 1;
    assert_median_refused(packed, size, "incorrect data check");
}
END_TEST

/* The last member is cut off, so a reader that got so far would say that. */
START_TEST(a_bomb_is_refused_before_its_end)
{
    static char zeros[1 << 20];
    size_t member = pack(zeros, sizeof zeros, 0);
    for (size_t i = member; i < sizeof packed; i++) {
        packed[i] = packed[i - member];
    }
    assert_median_refused(packed, 100 * member - 1, "unpacks past the limit of 64 MiB plus 200");
}
END_TEST

TEST_SUITE("gzip", the_format_is_told_from_what_is_packed, members_are_joined_and_then_decoded,
           damage_is_refused, a_bomb_is_refused_before_its_end)

#else

START_TEST(the_message_names_the_package)
{
    assert_median_refused("\x1F\x8B\x08", 3, "install zlib1g-dev");
    skip("reading gzip needs zlib");
}
END_TEST

TEST_SUITE("gzip", the_message_names_the_package)

#endif
