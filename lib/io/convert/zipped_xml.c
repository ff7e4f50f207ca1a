/* A part is never held whole. Its declared size is checked before any of it is unpacked, and
   it may not grow past that. minizip only finds its bytes, as its own inflating leaks when memory
   runs out. */
#include "io/convert/zipped_xml.h"

#ifdef DC_WITH_XLSX

#include "io/convert/convert.h"
#include "io/convert/inflating.h"

#include <errno.h>
#include <expat.h>
#include <string.h>
#include <unzip.h>

enum {
    CHUNK = 1 << 16,
    LONGEST_TAG = 64 * CHUNK, /* expat scans an unfinished tag again for each chunk */
    DEEPEST = 100,            /* each open element takes memory */
    IN_ANY_CASE = 2           /* for unzLocateFile */
};

/* ---- The input's bytes as minizip's file ---- */

static voidpf open_bytes(voidpf archive, const void *name, int mode)
{
    (void)name, (void)mode;
    return archive;
}

static uLong read_bytes(voidpf user, voidpf stream, void *buffer, uLong size)
{
    (void)stream;
    zip_archive *archive = user;
    size_t left = archive->input->size - archive->position;
    size_t count = size < left ? size : left;
    memcpy(buffer, archive->input->text + archive->position, count);
    archive->position += count;
    return count;
}

static ZPOS64_T tell_bytes(voidpf user, voidpf stream)
{
    (void)stream;
    return ((const zip_archive *)user)->position;
}

static long seek_bytes(voidpf user, voidpf stream, ZPOS64_T offset, int origin)
{
    (void)stream;
    zip_archive *archive = user;
    size_t base = origin == ZLIB_FILEFUNC_SEEK_END ? archive->input->size : 0;
    base = origin == ZLIB_FILEFUNC_SEEK_CUR ? archive->position : base;
    if (offset > archive->input->size - base) {
        return -1;
    }
    archive->position = base + (size_t)offset;
    return 0;
}

static int never_fails(voidpf user, voidpf stream)
{
    (void)user, (void)stream;
    return 0;
}

static dc_status out_of_memory(const zip_archive *archive)
{
    return FAIL(DC_ERROR_MEMORY, "out of memory while unpacking %.400s", archive->input->name);
}

dc_status zip_archive_open(source *input, zip_archive *archive)
{
    *archive = (zip_archive){.input = input};
    zlib_filefunc64_def file = {.zopen64_file = open_bytes,
                                .zread_file = read_bytes,
                                .ztell64_file = tell_bytes,
                                .zseek64_file = seek_bytes,
                                .zclose_file = never_fails,
                                .zerror_file = never_fails,
                                .opaque = archive};
    errno = 0;
    archive->handle = unzOpen2_64("", &file);
    if (archive->handle != NULL) {
        return DC_OK;
    }
    return errno == ENOMEM
               ? out_of_memory(archive)
               : FAIL(DC_ERROR_FORMAT, "%.400s: the zip archive or workbook is damaged or cut off",
                      input->name);
}

void zip_archive_close(zip_archive *archive)
{
    (void)unzClose(archive->handle);
}

bool zip_archive_has(zip_archive *archive, const char *part)
{
    return unzLocateFile(archive->handle, part, IN_ANY_CASE) == UNZ_OK;
}

/* ---- XML ---- */

typedef struct xml_reading {
    zip_archive *archive;
    const char *part;
    const xml_handlers *handlers;
    void *user;
    XML_Parser parser;
    dc_status status;
    int32_t depth;
    size_t since_event; /* bytes */
    unz_file_info64 facts;
    z_stream stream; /* also of a part that is only stored */
    Bytef *packed;
    uLong checksum;
    uint64_t size;
} xml_reading;

static dc_status refuse_part(const xml_reading *reading, const char *fault)
{
    return FAIL(DC_ERROR_FORMAT, "%.400s: the workbook is damaged in %.100s: %s",
                reading->archive->input->name, reading->part, fault);
}

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon != NULL ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes != NULL; attributes += 2) {
        if (strcmp(local_name(attributes[0]), name) == 0 &&
            strncmp(attributes[0], "xmlns:", strlen("xmlns:")) != 0) {
            return attributes[1];
        }
    }
    return "";
}

bool xml_flag(const char **attributes, const char *name)
{
    const char *value = xml_attribute(attributes, name);
    return strcmp(value, "1") == 0 || strcmp(value, "true") == 0;
}

int32_t xml_count(const char *text, size_t length)
{
    int64_t count = 0;
    for (size_t i = 0; i < length; i++) {
        count = 10 * count + (text[i] - '0');
        if (text[i] < '0' || text[i] > '9' || count > INT32_MAX) {
            return -1;
        }
    }
    return length > 0 ? (int32_t)count : -1;
}

static void finish_event(xml_reading *reading, dc_status status)
{
    reading->since_event = 0;
    reading->status = status;
    if (status != DC_OK) {
        (void)XML_StopParser(reading->parser, XML_FALSE);
    }
}

/* expat may still call a handler after it was stopped. */
static void on_start(void *user, const char *name, const char **attributes)
{
    xml_reading *reading = user;
    if (reading->status == DC_OK) {
        finish_event(reading,
                     ++reading->depth > DEEPEST
                         ? refuse_part(reading, "its elements nest too deeply")
                         : reading->handlers->start(reading->user, local_name(name), attributes));
    }
}

static void on_text(void *user, const char *text, int length)
{
    xml_reading *reading = user;
    reading->since_event = 0;
    if (reading->status == DC_OK && reading->handlers->text != NULL) {
        finish_event(reading, reading->handlers->text(reading->user, text, (size_t)length));
    }
}

static void on_end(void *user, const char *name)
{
    xml_reading *reading = user;
    reading->depth--;
    if (reading->status == DC_OK && reading->handlers->end != NULL) {
        finish_event(reading, reading->handlers->end(reading->user, local_name(name)));
    }
}

/* No workbook has one, and without one there are no entities to expand. */
static void on_doctype(void *user, const char *name, const char *system, const char *public_id,
                       int has_subset)
{
    (void)name, (void)system, (void)public_id, (void)has_subset;
    finish_event(user, refuse_part(user, "it declares a document type"));
}

/* Gives a count of 0 at the part's end. */
static dc_status unpack_chunk(xml_reading *reading, Bytef *chunk, int *count)
{
    z_stream *stream = &reading->stream;
    void *handle = reading->archive->handle;
    bool is_stored = reading->facts.compression_method == 0;
    int result = Z_OK;
    *count = is_stored ? unzReadCurrentFile(handle, chunk, CHUNK) : 0;
    while (!is_stored && *count == 0 && result == Z_OK) {
        if (stream->avail_in == 0) {
            int fetched = unzReadCurrentFile(handle, reading->packed, CHUNK);
            stream->next_in = reading->packed;
            stream->avail_in = fetched > 0 ? (uInt)fetched : 0;
        }
        stream->next_out = chunk;
        stream->avail_out = CHUNK;
        result = inflate(stream, Z_NO_FLUSH);
        TRY(arena_check(&reading->archive->input->memory));
        *count = CHUNK - (int)stream->avail_out;
    }
    if (*count < 0 || (result != Z_OK && result != Z_STREAM_END)) {
        return refuse_part(reading, "it does not unpack");
    }
    reading->size += (uint64_t)*count;
    reading->checksum = crc32(reading->checksum, chunk, (uInt)*count);
    if (reading->size > reading->facts.uncompressed_size) {
        return refuse_part(reading, "it is longer than it says");
    }
    return *count > 0 || reading->checksum == reading->facts.crc
               ? DC_OK
               : refuse_part(reading, "its checksum is wrong");
}

static dc_status parse_chunks(xml_reading *reading)
{
    for (int count = 1; count > 0;) {
        void *chunk = XML_GetBuffer(reading->parser, CHUNK);
        if (chunk == NULL) {
            return out_of_memory(reading->archive);
        }
        TRY(unpack_chunk(reading, chunk, &count));
        reading->since_event += (size_t)count;
        if (reading->since_event > LONGEST_TAG) {
            return refuse_part(reading, "a tag is too long");
        }
        if (XML_ParseBuffer(reading->parser, count, count == 0) != XML_STATUS_OK) {
            TRY(reading->status);
            enum XML_Error error = XML_GetErrorCode(reading->parser);
            return error == XML_ERROR_NO_MEMORY ? out_of_memory(reading->archive)
                                                : refuse_part(reading, XML_ErrorString(error));
        }
    }
    return DC_OK;
}

static dc_status parse_open_part(xml_reading *reading)
{
    reading->parser = XML_ParserCreate(NULL);
    if (reading->parser == NULL) {
        return out_of_memory(reading->archive);
    }
    XML_SetUserData(reading->parser, reading);
    XML_SetElementHandler(reading->parser, on_start, on_end);
    XML_SetCharacterDataHandler(reading->parser, on_text);
    XML_SetStartDoctypeDeclHandler(reading->parser, on_doctype);
    dc_status status = parse_chunks(reading);
    XML_ParserFree(reading->parser);
    return status;
}

dc_status zip_archive_parse(zip_archive *archive, const char *part, const xml_handlers *handlers,
                            void *user)
{
    xml_reading reading = {.archive = archive, .part = part, .handlers = handlers, .user = user};
    unz_file_info64 facts;
    if (!zip_archive_has(archive, part) ||
        unzGetCurrentFileInfo64(archive->handle, &facts, NULL, 0, NULL, 0, NULL, 0) != UNZ_OK) {
        return refuse_part(&reading, "it is missing");
    }
    uint64_t size = archive->input->size;
    TRY(check_growth(archive->input, facts.compressed_size < size ? facts.compressed_size : size,
                     facts.uncompressed_size));
    archive->unpacked += facts.uncompressed_size;
    TRY(check_growth(archive->input, size, archive->unpacked));
    bool is_plain = facts.compression_method == 0 || facts.compression_method == Z_DEFLATED;
    if (!is_plain || (facts.flag & 1U) != 0) {
        return refuse_part(&reading, "it is encrypted, or packed in an unusual way");
    }
    reading.facts = facts;
    reading.packed = ARENA_NEW(&archive->input->memory, Bytef, CHUNK);
    TRY(arena_check(&archive->input->memory));
    TRY(start_inflating(archive->input, -MAX_WBITS, &reading.stream));
    int opened = unzOpenCurrentFile2(archive->handle, NULL, NULL, true);
    if (opened != UNZ_OK) {
        return opened == UNZ_INTERNALERROR ? out_of_memory(archive)
                                           : refuse_part(&reading, "it does not unpack");
    }
    dc_status status = parse_open_part(&reading);
    (void)unzCloseCurrentFile(archive->handle);
    (void)inflateEnd(&reading.stream);
    arena_release(&archive->input->memory, reading.packed);
    return status;
}

#endif
