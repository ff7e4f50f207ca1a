/* Writes the comma-separated text that a sheet or a list of features becomes. Text is always in
   quotes and a number never is, and a row is always one line, so a line's number gives its place.
 */
#ifndef DC_IO_CONVERT_ROWS_H
#define DC_IO_CONVERT_ROWS_H

#include "io/text/source.h"

/* Zero-initialise it, with its input. The input's size limits its growth. */
typedef struct row_text {
    source *input;
    char *text;
    size_t size;
    size_t capacity;
} row_text;

/* Appends bytes as they are. They must not lie in this text. */
dc_status rows_put(row_text *rows, const char *bytes, size_t length);

/* Appends commas or line ends. */
dc_status rows_repeat(row_text *rows, char letter, size_t count);

/* Appends a cell of UTF-8 text. Line breaks and other control characters become spaces. */
dc_status rows_put_text(row_text *rows, const char *text, size_t length);

/* Appends a number in few digits that read back exactly, so that it can also serve as a name. */
dc_status rows_put_number(row_text *rows, double value);

/* Makes the rows the input's text. */
dc_status rows_finish(row_text *rows, source_origin origin);

#endif
