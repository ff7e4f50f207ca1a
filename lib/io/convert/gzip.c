/* Unpacks gzip (RFC 1952) with zlib. Members that follow each other are joined, as by gunzip. */
#include "io/convert/convert.h"

#ifdef DC_WITH_GZIP

#include "io/convert/inflating.h"

enum {
    GZIP_WINDOW = 16 + MAX_WBITS,
    STEP = 1 << 20 /* bytes between checks of the limit */
};

typedef struct unpacked {
    char *bytes;
    size_t size;
    size_t capacity;
} unpacked;

static uInt one_step(size_t size)
{
    return size < STEP ? (uInt)size : STEP;
}

/* The last four bytes give the last member's size. It is only a hint, as it may be false. */
static size_t likely_size(const source *input)
{
    size_t size = 0;
    for (size_t i = 1; i <= 4 && i <= input->size; i++) {
        size = size << 8U | (unsigned char)input->text[input->size - i];
    }
    return size / MOST_GROWTH < input->size ? size : 0;
}

/* Tapes and some servers pad a file with zeros. */
static bool is_padding(const char *place, const char *end)
{
    while (place < end && *place == '\0') {
        place++;
    }
    return place == end;
}

static dc_status inflate_members(source *input, z_stream *stream, unpacked *out)
{
    TRY(ARENA_RESERVE(&input->memory, out->bytes, out->capacity, likely_size(input) + 1));
    for (const char *next = input->text;;) {
        TRY(ARENA_RESERVE(&input->memory, out->bytes, out->capacity, out->size + 1));
        stream->next_in = (const Bytef *)next;
        stream->avail_in = one_step((size_t)(source_end(input) - next));
        stream->next_out = (Bytef *)out->bytes + out->size;
        stream->avail_out = one_step(out->capacity - out->size);
        int result = inflate(stream, Z_NO_FLUSH);
        TRY(arena_check(&input->memory));
        next = (const char *)stream->next_in;
        out->size = (size_t)((char *)stream->next_out - out->bytes);
        TRY(check_growth(input, (uint64_t)(next - input->text), out->size));
        if (result == Z_STREAM_END) {
            if (is_padding(next, source_end(input))) {
                return DC_OK;
            }
            result = inflateReset(stream);
        }
        if (result != Z_OK) {
            return FAIL(DC_ERROR_FORMAT, "%.400s: the gzip file is damaged at byte %lld: %s",
                        input->name, (long long)(next - input->text),
                        stream->msg != NULL ? stream->msg : "it is cut off");
        }
    }
}

dc_status convert_gzip(source *input)
{
    z_stream stream;
    TRY(start_inflating(input, GZIP_WINDOW, &stream));
    unpacked out = {0};
    dc_status status = inflate_members(input, &stream, &out);
    (void)inflateEnd(&stream);
    TRY(status);
    source_replace(input, out.bytes, out.size);
    return DC_OK;
}

#else

dc_status convert_gzip(source *input)
{
    return refuse_without_library(input, "compressed with gzip", "zlib1g-dev");
}

#endif
