/* The cells of one sheet of a workbook, and the strings that all its sheets share. */
#ifndef DC_IO_CONVERT_SHEET_H
#define DC_IO_CONVERT_SHEET_H

#include "io/convert/number_styles.h"

/* A piece of workbook.values. */
typedef struct value_span {
    uint32_t start;
    uint32_t length;
} value_span;

/* What a sheet needs of its workbook. */
typedef struct workbook {
    zip_archive archive;
    number_styles styles;
    bool awaits_calculation; /* it asks to be calculated when it is opened */
    row_text values;         /* of the shared strings and the cells, as the rows will have them */
    value_span *strings;
    size_t string_count;
    size_t string_capacity;
} workbook;

dc_status shared_strings_read(workbook *book, const char *part);

/* Writes the sheet with each cell at its own line and column, or nothing if it has no value. */
dc_status sheet_read(workbook *book, const char *part, row_text *rows);

#endif
