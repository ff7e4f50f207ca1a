/* Turns whatever an editor or a spreadsheet saved into clean UTF-8. Text that is clean already is
   only scanned, never copied. */
#include "io/text/source.h"

#include <stdbool.h>
#include <string.h>

enum {
    SAMPLE_SIZE = 512, /* so many bytes decide whether unmarked text is UTF-16 */
    END_OF_FILE_MARK = 0x1A,
    REPLACEMENT_CHARACTER = 0xFFFD
};

/* ---- Files that are not text ---- */

static dc_status refuse_known_binaries(const source *input)
{
    static const struct {
        const char *signature;
        size_t length;
        const char *advice;
    } kinds[] = {
        {"\x1F\x8B", 2, "compressed with gzip twice; unpack it first"},
        {"BZh91AY", 7, "compressed with bzip2; unpack it first"},
        {"\xFD\x37zXZ", 5, "compressed with xz; unpack it first"},
        {"\x28\xB5\x2F\xFD", 4, "compressed with zstd; unpack it first"},
        {"\xD0\xCF\x11\xE0", 4, "an old or encrypted Office document; save it as xlsx or CSV"},
        {"\xFF\xFE\0\0", 4, "in UTF-32; save it as UTF-8"},
        {"\0\0\xFE\xFF", 4, "in UTF-32; save it as UTF-8"},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (source_starts_with(input, kinds[i].signature, kinds[i].length)) {
            return FAIL(DC_ERROR_FORMAT, "%.400s: the file is %s", input->name, kinds[i].advice);
        }
    }
    return DC_OK;
}

static bool is_stray_control(unsigned char byte)
{
    return byte < '\t' || (byte > '\r' && byte < ' ');
}

/* Whether it is a byte 0 after whole lines of numbers. */
static bool starts_padding(const source *input, const char *place)
{
    for (const char *letter = input->text; letter < place; letter++) {
        if (strchr("0123456789.+-eEinf \t\n", *letter) == NULL) {
            return false;
        }
    }
    return *place == '\0' && place > input->text && place[-1] == '\n';
}

static dc_status refuse_control_characters(const source *input)
{
    const unsigned char *bytes = (const unsigned char *)input->text;
    unsigned char any = 0;
    for (size_t i = 0; i < input->size; i++) { /* no early exit, so that it vectorises */
        any |= (unsigned char)is_stray_control(bytes[i]);
    }
    if (any == 0) {
        return DC_OK;
    }
    while (!is_stray_control(*bytes)) {
        bytes++;
    }
    bool may_be_holmberg = input->is_main && starts_padding(input, (const char *)bytes);
    return FAIL(DC_ERROR_FORMAT,
                "%.400s, line %lld: byte 0x%02X is not text; the file is binary or damaged%s",
                input->name, source_line(input, (const char *)bytes), *bytes,
                may_be_holmberg
                    ? ", or one of Holmberg's, for which set the option format to holmberg"
                    : "");
}

/* Holmberg's files were written over longer ones, whose rest follows the bytes 0. */
static dc_status drop_padding(source *input)
{
    const char *zero = input->may_be_padded ? memchr(input->text, 0, input->size) : NULL;
    if (zero == NULL || !starts_padding(input, zero)) {
        return DC_OK;
    }
    const char *rest = zero;
    while (rest < source_end(input) && (unsigned char)*rest <= ' ') {
        rest++;
    }
    if (rest < source_end(input)) {
        TRY(source_note(input, "What follows the byte 0 on line %lld was ignored.",
                        source_line(input, zero)));
    }
    input->size = (size_t)(zero - input->text);
    return DC_OK;
}

/* ---- Encodings ---- */

/* Returns the length of the character in UTF-8, and writes it at buffer[offset] unless that is
 * null. */
static size_t put_utf8(char *buffer, size_t offset, uint32_t character)
{
    static const uint32_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = 1U + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    if (buffer != NULL) {
        for (size_t i = length - 1; i > 0; i--, character >>= 6U) {
            buffer[offset + i] = (char)(0x80U | (character & 0x3FU));
        }
        buffer[offset] = (char)(lead[length] | character);
    }
    return length;
}

/* Gives the character at input->text[*offset], and moves past it. */
typedef uint32_t (*decoder)(const source *input, size_t *offset);

static uint32_t next_windows_1252(const source *input, size_t *offset)
{
    static const uint16_t from_0x80[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    unsigned char byte = (unsigned char)input->text[(*offset)++];
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static uint32_t utf16_unit(const source *input, size_t offset, size_t high_byte)
{
    const unsigned char *bytes = (const unsigned char *)input->text + offset;
    return (uint32_t)bytes[high_byte] << 8U | bytes[1 - high_byte];
}

static uint32_t next_utf16(const source *input, size_t *offset, size_t high_byte)
{
    uint32_t first = utf16_unit(input, *offset, high_byte);
    *offset += 2;
    if (first < 0xD800 || first > 0xDFFF) {
        return first;
    }
    uint32_t second = *offset < input->size ? utf16_unit(input, *offset, high_byte) : 0;
    if (first > 0xDBFF || second < 0xDC00 || second > 0xDFFF) {
        return REPLACEMENT_CHARACTER;
    }
    *offset += 2;
    return 0x10000 + ((first - 0xD800) << 10U) + (second - 0xDC00);
}

static uint32_t next_utf16_little(const source *input, size_t *offset)
{
    return next_utf16(input, offset, 1);
}

static uint32_t next_utf16_big(const source *input, size_t *offset)
{
    return next_utf16(input, offset, 0);
}

static size_t write_as_utf8(const source *input, decoder next, char *buffer)
{
    size_t size = 0;
    for (size_t offset = 0; offset < input->size;) {
        size += put_utf8(buffer, size, next(input, &offset));
    }
    return size;
}

static dc_status transcode(source *input, decoder next)
{
    char *buffer = ARENA_NEW(&input->memory, char, write_as_utf8(input, next, NULL));
    TRY(arena_check(&input->memory));
    source_replace(input, buffer, write_as_utf8(input, next, buffer));
    return DC_OK;
}

/* Null unless the text is UTF-16. Without a mark it shows in digits and spaces, whose high bytes
   are zero. */
static decoder utf16_decoder(const source *input)
{
    size_t units = (input->size < SAMPLE_SIZE ? input->size : SAMPLE_SIZE) / 2;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < 2 * units; i++) {
        zeros[i % 2] += input->text[i] == '\0';
    }
    if (source_starts_with(input, "\xFF\xFE", 2) ||
        (zeros[1] > units / 2 && zeros[0] <= units / 8)) {
        return next_utf16_little;
    }
    if (source_starts_with(input, "\xFE\xFF", 2) ||
        (zeros[0] > units / 2 && zeros[1] <= units / 8)) {
        return next_utf16_big;
    }
    return NULL;
}

/* Reads the well-formed UTF-8 character at input->text[offset]. Returns its length, or 0. */
static size_t get_utf8(const source *input, size_t offset, uint32_t *out)
{
    const unsigned char *bytes = (const unsigned char *)input->text + offset;
    *out = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4 || length > input->size - offset) {
        return 0;
    }
    uint32_t character = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0U) != 0x80) {
            return 0;
        }
        character = character << 6U | (bytes[i] & 0x3FU);
    }
    *out = character;
    bool exists = character < 0xD800 || (character > 0xDFFF && character <= 0x10FFFF);
    return exists && put_utf8(NULL, 0, character) == length ? length : 0;
}

static bool is_utf8(const source *input)
{
    const unsigned char *bytes = (const unsigned char *)input->text;
    unsigned char all_bits = 0;
    for (size_t i = 0; i < input->size; i++) {
        all_bits |= bytes[i];
    }
    for (size_t offset = 0; all_bits >= 0x80 && offset < input->size;) {
        uint32_t character = 0;
        size_t length = get_utf8(input, offset, &character);
        if (length == 0) {
            return false;
        }
        offset += length;
    }
    return true;
}

static uint32_t next_utf8_or_stray(const source *input, size_t *offset)
{
    uint32_t character = 0;
    size_t length = get_utf8(input, *offset, &character);
    *offset += length;
    return length > 0 ? character : next_windows_1252(input, offset);
}

/* A few bytes pasted in from Windows-1252 must not spoil all the other names in UTF-8. */
static decoder legacy_decoder(const source *input)
{
    int64_t lead = 0;
    for (size_t offset = 0; offset < input->size;) {
        uint32_t character = 0;
        size_t length = get_utf8(input, offset, &character);
        lead += (length > 1) - (length == 0);
        offset += length > 0 ? length : 1;
    }
    return lead > 0 ? next_utf8_or_stray : next_windows_1252;
}

/* Nothing in a file names its code page, so the note shows a line by which to judge the guess. */
static dc_status guess_code_page(source *input)
{
    size_t offset = 0;
    long long line = 1;
    uint32_t character = 0;
    for (size_t length = 0; (length = get_utf8(input, offset, &character)) > 0; offset += length) {
        line += character == '\r' ||
                (character == '\n' && (offset == 0 || input->text[offset - 1] != '\r'));
    }
    unsigned byte = (unsigned char)input->text[offset];
    char letter[sizeof "\xEF\xBF\xBD"] = "";
    (void)put_utf8(letter, 0, next_windows_1252(input, &offset));
    TRY(source_note(input,
                    "Text that is not UTF-8 was read as Windows-1252, so byte 0x%02X on line %lld "
                    "is \"%s\". If names look wrong, save the file as UTF-8.",
                    byte, line, letter));
    return transcode(input, legacy_decoder(input));
}

/* Half of a surrogate pair has become U+FFFD, so two names may now be one. */
static dc_status note_broken_utf16(source *input)
{
    for (size_t offset = 0; offset + 3 <= input->size; offset++) {
        if (memcmp(input->text + offset, "\xEF\xBF\xBD", 3) == 0) {
            return source_note(input,
                               "The UTF-16 text has broken characters, which were read as U+FFFD.");
        }
    }
    return DC_OK;
}

static void skip_byte_order_marks(source *input)
{
    while (source_starts_with(input, "\xEF\xBB\xBF", 3)) {
        input->text += 3;
        input->size -= 3;
    }
}

static dc_status convert_to_utf8(source *input)
{
    decoder utf16 = utf16_decoder(input);
    if (utf16 != NULL && input->size % 2 != 0) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: the file is in UTF-16, but ends inside a character",
                    input->name);
    }
    if (utf16 != NULL) {
        TRY(transcode(input, utf16));
        TRY(note_broken_utf16(input));
    }
    skip_byte_order_marks(input);
    return is_utf8(input) ? DC_OK : guess_code_page(input);
}

/* ---- Line ends ---- */

static dc_status unify_line_ends(source *input)
{
    if (memchr(input->text, '\r', input->size) == NULL) {
        return DC_OK;
    }
    if (input->buffer == NULL) {
        input->buffer = ARENA_NEW(&input->memory, char, input->size);
        TRY(arena_check(&input->memory));
    }
    size_t size = 0;
    char previous = '\0';
    for (size_t i = 0; i < input->size; i++) {
        char letter = input->text[i];
        if (letter == '\r') {
            input->buffer[size++] = '\n';
        } else if (letter != '\n' || previous != '\r') {
            input->buffer[size++] = letter;
        }
        previous = letter;
    }
    input->text = input->buffer;
    input->size = size;
    return DC_OK;
}

/* DOS ended a file with Ctrl-Z, and editors since may have added a line end. */
static void drop_end_of_file_marks(source *input)
{
    for (size_t size = input->size; size > 0; size--) {
        if (input->text[size - 1] == END_OF_FILE_MARK) {
            input->size = size - 1;
        } else if (input->text[size - 1] != '\n') {
            return;
        }
    }
}

dc_status source_decode(source *input)
{
    TRY(refuse_known_binaries(input));
    TRY(convert_to_utf8(input));
    TRY(unify_line_ends(input));
    TRY(drop_padding(input));
    drop_end_of_file_marks(input);
    return refuse_control_characters(input);
}
