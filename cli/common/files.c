/* Reads a stream to its end, and has the library write a file whole. */
#include "common/files.h"

#include <dc/dc.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    FIRST_BUFFER_SIZE = 65536
};

outcome read_all(FILE *file, const char *name, char **bytes, size_t *size)
{
    size_t capacity = FIRST_BUFFER_SIZE;
    do {
        char *grown = realloc(*bytes, capacity + 1);
        if (grown == NULL) {
            return FAIL(BAD_INPUT, "cannot read %s: out of memory", name);
        }
        *bytes = grown;
        *size += fread(grown + *size, 1, capacity - *size, file);
        grown[*size] = '\0';
        capacity *= 2;
    } while (!feof(file) && !ferror(file));
    return ferror(file) ? FAIL(BAD_INPUT, "cannot read %s", name) : SUCCESS;
}

/* Not through check(), which would spell a word of the path as a flag. */
static outcome report(dc_status status)
{
    return status == DC_OK ? SUCCESS : FAIL(BAD_INPUT, "%s", dc_last_error());
}

outcome check_writable(const char *path)
{
    return report(dc_write_file(path, NULL, DC_CHECK_ONLY));
}

outcome write_file(const char *path, const char *bytes, size_t size)
{
    return report(dc_write_file(path, bytes, (int64_t)size));
}
