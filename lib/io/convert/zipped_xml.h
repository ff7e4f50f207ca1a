/* Streams the XML files of a zip archive, the *parts* of a workbook, through minizip and expat. */
#ifndef DC_IO_CONVERT_ZIPPED_XML_H
#define DC_IO_CONVERT_ZIPPED_XML_H

#include "io/text/source.h"

/* It must stay in place while it is open. */
typedef struct zip_archive {
    source *input;
    void *handle;
    size_t position;
    uint64_t unpacked; /* by all reads so far */
} zip_archive;

dc_status zip_archive_open(source *input, zip_archive *archive);
void zip_archive_close(zip_archive *archive);
bool zip_archive_has(zip_archive *archive, const char *part);

/* Names come without their namespace's prefix. Only `start` is needed. A failure ends the read. */
typedef struct xml_handlers {
    dc_status (*start)(void *user, const char *name, const char **attributes);
    dc_status (*text)(void *user, const char *text, size_t length);
    dc_status (*end)(void *user, const char *name);
} xml_handlers;

dc_status zip_archive_parse(zip_archive *archive, const char *part, const xml_handlers *handlers,
                            void *user);

/* An attribute's value, or "". */
const char *xml_attribute(const char **attributes, const char *name);

/* Whether an attribute is "1" or "true". */
bool xml_flag(const char **attributes, const char *name);

/* The text as a whole number from 0 to INT32_MAX, or -1. */
int32_t xml_count(const char *text, size_t length);

#endif
