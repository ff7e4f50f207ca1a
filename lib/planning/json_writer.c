/* The pieces of JSON (RFC 8259). */
#include "planning/json_writer.h"

#include "core/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

json_writer json_writer_on(char *bytes, int64_t capacity)
{
    return (json_writer){.bytes = bytes, .capacity = capacity};
}

void json_write_verbatim(json_writer *out, const char *text, size_t length)
{
    if (out->bytes != NULL && out->size + (int64_t)length <= out->capacity) {
        memcpy(out->bytes + out->size, text, length);
    }
    out->size += (int64_t)length;
}

static void start_value(json_writer *out, const char *text)
{
    json_write_verbatim(out, ",", out->after_value);
    json_write_verbatim(out, text, strlen(text));
    out->after_value = true;
}

void json_write_open(json_writer *out, char bracket)
{
    start_value(out, (char[]){bracket, '\0'});
    out->after_value = false;
}

void json_write_close(json_writer *out, char bracket)
{
    json_write_verbatim(out, &bracket, 1);
    out->after_value = true;
}

json_writer *json_write_key(json_writer *out, const char *key)
{
    json_write_string(out, key);
    json_write_verbatim(out, ":", 1);
    out->after_value = false;
    return out;
}

void json_write_null(json_writer *out)
{
    start_value(out, "null");
}

void json_write_boolean(json_writer *out, bool truth)
{
    start_value(out, truth ? "true" : "false");
}

void json_write_string(json_writer *out, const char *text)
{
    if (text == NULL) {
        json_write_null(out);
        return;
    }
    start_value(out, "\"");
    for (; *text != '\0'; text++) {
        /* Without a "<", no name can end the script element or open a comment in it. */
        if ((unsigned char)*text < ' ' || *text == '<') {
            char escape[8];
            (void)snprintf(escape, sizeof escape, "\\u%04x", (unsigned)(unsigned char)*text);
            json_write_verbatim(out, escape, strlen(escape));
        } else {
            json_write_verbatim(out, "\\", *text == '"' || *text == '\\');
            json_write_verbatim(out, text, 1);
        }
    }
    json_write_verbatim(out, "\"", 1);
}

void json_write_number(json_writer *out, double number)
{
    start_value(out, isfinite(number) ? number_text(number) : "null");
}

void json_write_numbers(json_writer *out, const double *numbers, int64_t count)
{
    if (numbers == NULL) {
        json_write_null(out);
        return;
    }
    json_write_open(out, '[');
    for (int64_t i = 0; i < count; i++) {
        json_write_number(out, numbers[i]);
    }
    json_write_close(out, ']');
}
