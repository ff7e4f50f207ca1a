/* Makes small workbooks for the tests and the fuzzer. */
#ifndef DC_TESTS_IO_ZIPPING_H
#define DC_TESTS_IO_ZIPPING_H

#include <stdint.h>
#include <string.h>

enum {
    ZIP_ROOM = 1 << 15
};

typedef struct zip_bytes {
    char bytes[ZIP_ROOM];
    size_t size;
} zip_bytes;

static inline void zip_put(zip_bytes *zip, const char *bytes, size_t size)
{
    size = size < ZIP_ROOM - zip->size ? size : ZIP_ROOM - zip->size;
    memcpy(zip->bytes + zip->size, bytes, size);
    zip->size += size;
}

/* Little-endian. */
static inline void zip_put_number(zip_bytes *zip, size_t number, int width)
{
    for (int i = 0; i < width; i++, number >>= 8U) {
        zip_put(zip, &(char){(char)number}, 1);
    }
}

static inline uint32_t zip_checksum(const char *bytes, size_t size)
{
    uint32_t sum = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        sum ^= (unsigned char)bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            sum = sum >> 1U ^ (sum & 1U) * 0xEDB88320U;
        }
    }
    return ~sum;
}

/* Each part is a line "@PATH" and the text up to the next such line. Parts are stored as they are,
   and each claims `claimed` more bytes than it has. */
static inline void zip_parts(const char *parts, size_t claimed, zip_bytes *zip)
{
    zip_bytes directory = {.size = 0};
    size_t count = 0;
    zip->size = 0;
    for (; *parts == '@'; count++) {
        const char *path = parts + 1;
        size_t length = strcspn(path, "\n");
        const char *text = path + length + (path[length] != '\0');
        const char *next = strstr(text, "\n@");
        parts = next != NULL ? next + 1 : text + strlen(text);
        size_t size = (size_t)(parts - text);
        size_t start = zip->size;
        zip_put(zip, "PK\3\4\24\0\0\0\0\0\0\0\41\0", 14);
        zip_put_number(zip, zip_checksum(text, size), 4);
        zip_put_number(zip, size, 4);
        zip_put_number(zip, size + claimed, 4);
        zip_put_number(zip, length, 4);
        zip_put(&directory, "PK\1\2\24\0", 6);
        if (zip->size == start + 30) {
            zip_put(&directory, zip->bytes + start + 4, 26);
        }
        zip_put_number(&directory, 0, 10);
        zip_put_number(&directory, start, 4);
        zip_put(&directory, path, length);
        zip_put(zip, path, length);
        zip_put(zip, text, size);
    }
    size_t start = zip->size;
    zip_put(zip, directory.bytes, directory.size);
    zip_put(zip, "PK\5\6\0\0\0\0", 8);
    zip_put_number(zip, count, 2);
    zip_put_number(zip, count, 2);
    zip_put_number(zip, directory.size, 4);
    zip_put_number(zip, start, 6);
}

/* All of a workbook but its last part, the sheet "Data", whose XML is to follow. */
#define WORKBOOK(settings, more_sheets, strings, styles)                                           \
    "@_rels/.rels\n<R><Relationship Type='a/officeDocument' Target='xl/workbook.xml'/></R>\n"      \
    "@xl/workbook.xml\n<workbook>" settings "<sheets>" more_sheets                                 \
    "<sheet name='Data' r:id='d'/></sheets></workbook>\n"                                          \
    "@xl/_rels/workbook.xml.rels\n<R><Relationship Type='a/styles' Target='styles.xml'/>"          \
    "<Relationship Type='a/sharedStrings' Target='strings.xml'/>"                                  \
    "<Relationship Id='d' Type='a/worksheet' Target='/xl/data.xml'/>"                              \
    "<Relationship Id='o' Type='a/worksheet' Target='other.xml'/>"                                 \
    "<Relationship Id='e' Type='a/worksheet' Target='empty.xml'/></R>\n"                           \
    "@xl/strings.xml\n<sst>" strings "</sst>\n@xl/styles.xml\n<styleSheet>" styles                 \
    "</styleSheet>\n@xl/other.xml\n<w><row><c><v>99</v></c></row></w>\n@xl/empty.xml\n<w/>\n"      \
    "@xl/data.xml\n"

#endif
