/* A workbook stores a date as a number of days, and a code such as 00501 as 501. Only the cell's
   style tells them from amounts (ECMA-376, part 1, 18.8.30 and 18.8.31). */
#ifndef DC_IO_CONVERT_NUMBER_STYLES_H
#define DC_IO_CONVERT_NUMBER_STYLES_H

#include "io/convert/rows.h"
#include "io/convert/zipped_xml.h"

typedef struct number_style {
    bool is_date;
    bool is_time;
    uint8_t digits; /* to which zeros pad a whole number */
} number_style;

typedef struct number_styles {
    number_style *styles;
    size_t count;
    size_t capacity;
    bool from_1904; /* the day 0 of early Macs */
} number_styles;

dc_status number_styles_read(zip_archive *archive, const char *part, number_styles *out);

/* Appends a number as a cell: a date or a time as ISO 8601 text, and an amount in full. */
dc_status number_styles_put(const number_styles *styles, int32_t index, double value,
                            row_text *rows);

#endif
