/* Encodings, line ends, and files that are not text. */
#include "io/text/source.h"
#include "reading.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static void assert_decodes(const char *bytes, size_t size, const char *expected)
{
    source input = {.name = "in.txt", .text = bytes, .size = size};
    ASSERT_OK(source_decode(&input));
    ck_assert_uint_eq(input.size, strlen(expected));
    ck_assert_mem_eq(input.text, expected, input.size);
    arena_free(&input.memory);
}

static void assert_not_text(const char *bytes, size_t size, const char *message)
{
    dc_oracle *oracle = NULL;
    ASSERT_FAILS(read_as("auto", bytes, size, &oracle), DC_ERROR_FORMAT, message);
}

START_TEST(utf8_loses_only_its_mark)
{
    assert_decodes(BYTES("Zürich € 𝛑"), "Zürich € 𝛑");
    assert_decodes(BYTES("\xEF\xBB\xBFZürich"), "Zürich");
}
END_TEST

START_TEST(utf16_is_read_in_both_byte_orders_with_or_without_a_mark)
{
    assert_decodes(BYTES("\xFF\xFEx\0\xAC\x20\x35\xD8\xD1\xDE"), "x€𝛑");
    assert_decodes(BYTES("\xFE\xFF\0x\x20\xAC\xD8\x35\xDE\xD1"), "x€𝛑");
    assert_decodes(BYTES("x\0\r\0\n\0\xFC\0"), "x\nü");
    assert_decodes(BYTES("\0x\0\r\0\n\0\xFC"), "x\nü");
    assert_decodes(BYTES("\xFF\xFEx\0\x35\xD8"), "x\xEF\xBF\xBD");
}
END_TEST

START_TEST(what_is_not_utf8_is_windows_1252)
{
    assert_decodes(BYTES("Z\xFCrich \x80 \x9F"), "Zürich € Ÿ");
    assert_decodes(BYTES("caf\xE9"), "café");
    assert_decodes(BYTES("\xE0\x80\x80"), "à€€");
}
END_TEST

START_TEST(every_line_end_becomes_a_line_feed)
{
    assert_decodes(BYTES("a\r\nb\rc\n\r\n"), "a\nb\nc\n\n");
    assert_decodes(BYTES("a\r\n\x1A"), "a\n");
    assert_decodes(BYTES("a\x1A\x1A\r\n"), "a");
    assert_not_text(BYTES("1 1\r\n9 1\r\rx"), "line 4: expected the demand");
}
END_TEST

START_TEST(binary_files_are_refused_by_kind)
{
    assert_not_text(BYTES("BZh91AY&"), "in.txt: the file is compressed with bzip2");
    assert_not_text(BYTES("PK\x03\x04\x14\0"), "zip archive");
    assert_not_text(BYTES("\xFF\xFE\0\0x\0\0\0"), "UTF-32");
    assert_not_text(BYTES("\xFF\xFEx\0y"), "ends inside a character");
    assert_not_text(BYTES("2 3\n99 1\0 0\n"), "line 2: byte 0x00 is not text");
    assert_not_text(BYTES("2 3\n\x1A\n99 1"), "line 2: byte 0x1A is not text");
}
END_TEST

START_TEST(a_message_never_cuts_a_character_in_two)
{
    assert_not_text(BYTES("FILE: x\n€€€€€€€€€€€€€€€€€€€€"), "found \"€€€€€€€€€€€€€...\"");
}
END_TEST

TEST_SUITE("decoding", utf8_loses_only_its_mark,
           utf16_is_read_in_both_byte_orders_with_or_without_a_mark,
           what_is_not_utf8_is_windows_1252, every_line_end_becomes_a_line_feed,
           binary_files_are_refused_by_kind, a_message_never_cuts_a_character_in_two)
