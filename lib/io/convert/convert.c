/* Chooses the conversions, and holds the limit that they share. */
#include "io/convert/convert.h"

#include "io/text/tokens.h"

enum {
    FREE_MEBIBYTES = 64 /* so much is cheap, however small the file */
};

dc_status refuse_without_library(const source *input, const char *kind, const char *packages)
{
    return FAIL(DC_ERROR_FORMAT,
                "%.400s: the file is %s, which this build of libdc cannot read; install %s "
                "(Debian's names), and build libdc afresh",
                input->name, kind, packages);
}

dc_status check_growth(const source *input, uint64_t packed, uint64_t unpacked)
{
    if (unpacked > ((uint64_t)FREE_MEBIBYTES << 20U) + MOST_GROWTH * packed) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: the file unpacks past the limit of %d MiB plus %d times its size; if "
                    "it is sound, unpack it or save it as CSV",
                    input->name, FREE_MEBIBYTES, MOST_GROWTH);
    }
    return source_check_size(input->name, unpacked);
}

/* A brace alone may open a name, such as a GUID. */
static bool is_json_object(const source *input)
{
    tokens words = tokens_start(input);
    if (!tokens_next(&words) || words.word[0] != '{') {
        return false;
    }
    return words.length > 1 ? words.word[1] == '"' : tokens_next(&words) && words.word[0] == '"';
}

dc_status source_convert(source *input)
{
    if (source_starts_with(input, "\x1F\x8B", 2)) {
        TRY(convert_gzip(input));
    }
    if (source_starts_with(input, "PK\x03\x04", 4)) {
        return convert_xlsx(input);
    }
    TRY(source_decode(input));
    if (input->sheet != NULL) {
        return FAIL(DC_ERROR_FORMAT, "%.400s is no xlsx workbook, so it has no sheet \"%.80s\"",
                    input->name, input->sheet);
    }
    return is_json_object(input) ? convert_geojson(input) : DC_OK;
}
