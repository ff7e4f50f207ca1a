/* A growing text of cells. */
#include "io/convert/rows.h"

#include "core/text.h"
#include "io/convert/convert.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

static dc_status make_room(row_text *rows, size_t more)
{
    TRY(check_growth(rows->input, rows->input->size, (uint64_t)rows->size + more));
    return ARENA_RESERVE(&rows->input->memory, rows->text, rows->capacity, rows->size + more + 1);
}

dc_status rows_put(row_text *rows, const char *bytes, size_t length)
{
    TRY(make_room(rows, length));
    memcpy(rows->text + rows->size, bytes, length);
    rows->size += length;
    return DC_OK;
}

dc_status rows_repeat(row_text *rows, char letter, size_t count)
{
    TRY(make_room(rows, count));
    memset(rows->text + rows->size, letter, count);
    rows->size += count;
    return DC_OK;
}

dc_status rows_put_text(row_text *rows, const char *text, size_t length)
{
    TRY(make_room(rows, 2 * length + 2));
    char *out = rows->text + rows->size;
    *out++ = '"';
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '"') {
            *out++ = '"';
        }
        if (text[i] != '\n' || i == 0 || text[i - 1] != '\r') {
            *out++ = (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]);
        }
    }
    *out++ = '"';
    rows->size = (size_t)(out - rows->text);
    return DC_OK;
}

/* The host's locale may write any bytes for the decimal point. */
static size_t format_digits(double value, int digits, char *text, size_t size)
{
    (void)snprintf(text, size, "%.*g", digits, value);
    size_t length = 0;
    for (const char *letter = text; *letter != '\0'; letter++) {
        if (strchr("0123456789+-einfa", *letter) != NULL) {
            text[length++] = *letter;
        } else if (length > 0 && text[length - 1] != '.') {
            text[length++] = '.';
        }
    }
    return length;
}

dc_status rows_put_number(row_text *rows, double value)
{
    char text[48];
    size_t length = 0;
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        double read_back = 0;
        length = format_digits(value, digits, text, sizeof text);
        if (number_parse(text, length, &read_back) && read_back == value) {
            break;
        }
    }
    return rows_put(rows, text, length);
}

dc_status rows_finish(row_text *rows, source_origin origin)
{
    TRY(rows_repeat(rows, '\n', 1));
    source_replace(rows->input, rows->text, rows->size);
    rows->input->origin = origin;
    return DC_OK;
}
