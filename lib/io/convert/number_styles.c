/* Reads the number formats of a workbook's styles, and writes numbers by them. */
#include "io/convert/number_styles.h"

#ifdef DC_WITH_XLSX

#include "io/text/tokens.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum {
    FORMAT_IDS = 1 << 16,
    MOST_PADDED = 15, /* digits */
    DAY = 86400,      /* seconds */
    DAYS_TO_1904 = 1462,
    DAYS_TO_1970 = 25569,
    DAYS_TO_10000 = 2958466,
    FALSE_LEAP_DAY = 60 /* spreadsheets count a 29 February 1900 */
};

typedef struct style_reading {
    arena *memory;
    number_styles *out;
    number_style *formats; /* by their ids */
    bool in_formats;
    bool in_cell_styles;
} style_reading;

static void set_built_in_formats(number_style *formats)
{
    for (int32_t id = 14; id <= 58; id++) {
        formats[id].is_time = (id >= 18 && id <= 21) || (id >= 45 && id <= 47);
        formats[id].is_date = id <= 17 || id == 22 || (id >= 27 && id <= 36) || id >= 50;
    }
}

/* Quoted text, escaped letters, colours and locales say nothing; [h], [m] and [s] are durations. */
static number_style style_of(const char *code)
{
    size_t zeros = strspn(code, "0");
    if (code[zeros] == '\0') {
        return (number_style){.digits = (uint8_t)(zeros <= MOST_PADDED ? zeros : 0)};
    }
    number_style style = {0};
    bool has_m = false; /* months, unless there are hours or seconds */
    for (; *code != '\0' && *code != ';'; code += *code != '\0') {
        char letter = lower_case(*code);
        if (letter == '"') {
            code += 1 + strcspn(code + 1, "\"");
        } else if (letter == '[') {
            style.is_time |= code[1 + strspn(code + 1, "hHmMsS")] == ']';
            code += strcspn(code, "]");
        } else if (strchr("\\_*", letter) != NULL) {
            code++;
        } else if (strchr("0#?", letter) != NULL && !style.is_time) {
            return (number_style){0}; /* an amount, perhaps with a unit such as km */
        } else {
            style.is_date |= letter == 'y' || letter == 'd';
            style.is_time |= letter == 'h' || letter == 's';
            has_m |= letter == 'm';
        }
    }
    style.is_date |= has_m && !style.is_time;
    return style;
}

static dc_status start_element(void *user, const char *name, const char **attributes)
{
    style_reading *reading = user;
    number_styles *out = reading->out;
    const char *id_text = xml_attribute(attributes, "numFmtId");
    int32_t id = xml_count(id_text, strlen(id_text));
    bool has_id = id > 0 && id < FORMAT_IDS;
    reading->in_formats |= strcmp(name, "numFmts") == 0;
    reading->in_cell_styles |= strcmp(name, "cellXfs") == 0;
    if (reading->in_formats && has_id) {
        reading->formats[id] = style_of(xml_attribute(attributes, "formatCode"));
    } else if (reading->in_cell_styles && strcmp(name, "xf") == 0) {
        TRY(ARENA_RESERVE(reading->memory, out->styles, out->capacity, out->count + 1));
        out->styles[out->count++] = reading->formats[has_id ? id : 0];
    }
    return DC_OK;
}

static dc_status end_element(void *user, const char *name)
{
    style_reading *reading = user;
    reading->in_formats &= strcmp(name, "numFmts") != 0;
    reading->in_cell_styles &= strcmp(name, "cellXfs") != 0;
    return DC_OK;
}

dc_status number_styles_read(zip_archive *archive, const char *part, number_styles *out)
{
    static const xml_handlers handlers = {.start = start_element, .end = end_element};
    arena *memory = &archive->input->memory;
    style_reading reading = {
        .memory = memory, .out = out, .formats = ARENA_NEW(memory, number_style, FORMAT_IDS)};
    TRY(arena_check(memory));
    set_built_in_formats(reading.formats);
    return zip_archive_parse(archive, part, &handlers, &reading);
}

static size_t format_date(double days, bool from_1904, char *text, size_t size)
{
    days += from_1904 ? DAYS_TO_1904 : days < FALSE_LEAP_DAY;
    long long seconds = llround(days * DAY);
    time_t moment = (time_t)(seconds - (long long)DAYS_TO_1970 * DAY);
    struct tm date = {0};
    (void)gmtime_r(&moment, &date);
    return seconds % DAY == 0 ? strftime(text, size, "%Y-%m-%d", &date)
                              : strftime(text, size, "%Y-%m-%d %H:%M:%S", &date);
}

dc_status number_styles_put(const number_styles *styles, int32_t index, double value,
                            row_text *rows)
{
    bool has_style = index >= 0 && (size_t)index < styles->count;
    number_style style = has_style ? styles->styles[index] : (number_style){0};
    bool is_in_calendar = value >= 0 && value < DAYS_TO_10000;
    char text[64];
    if (style.is_date && is_in_calendar) {
        return rows_put_text(rows, text, format_date(value, styles->from_1904, text, sizeof text));
    }
    if (style.is_time && is_in_calendar) {
        long long seconds = llround(value * DAY);
        (void)snprintf(text, sizeof text, "%lld:%02lld:%02lld", seconds / 3600, seconds / 60 % 60,
                       seconds % 60);
        return rows_put_text(rows, text, strlen(text));
    }
    if (value >= 0 && value < 0x1p53 && value == floor(value)) {
        (void)snprintf(text, sizeof text, "%0*lld", style.digits, (long long)value);
        return rows_put(rows, text, strlen(text));
    }
    return rows_put_number(rows, value);
}

#endif
