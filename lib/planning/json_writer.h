/* Writes JSON into a host's buffer, and counts what does not fit. The text is also safe inside an
   HTML script element, and the same in any locale. Commas come by themselves. */
#ifndef DC_PLANNING_JSON_WRITER_H
#define DC_PLANNING_JSON_WRITER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct json_writer {
    char *bytes;
    int64_t capacity;
    int64_t size;
    bool after_value;
} json_writer;

/* With null bytes, it only counts. */
json_writer json_writer_on(char *bytes, int64_t capacity);

/* Copies text as it is. */
void json_write_verbatim(json_writer *out, const char *text, size_t length);

void json_write_open(json_writer *out, char bracket);
void json_write_close(json_writer *out, char bracket);

/* Returns `out`, for the call that writes the member's value. */
json_writer *json_write_key(json_writer *out, const char *key);

void json_write_null(json_writer *out);
void json_write_boolean(json_writer *out, bool truth);
void json_write_string(json_writer *out, const char *text); /* null for null */
void json_write_number(json_writer *out, double number);    /* to 15 digits; null unless finite */
void json_write_numbers(json_writer *out, const double *numbers, int64_t count); /* null for null */

#endif
