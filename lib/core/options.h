/* Options by name. One table of descriptions serves the setters, the help text and the docs. */
#ifndef DC_CORE_OPTIONS_H
#define DC_CORE_OPTIONS_H

#include "core/memory.h"

#include <stdbool.h>

typedef enum option_type {
    OPTION_NUMBER,
    OPTION_INTEGER,
    OPTION_TEXT
} option_type;

/* Defaults and ranges are text, so what the help shows is what the setter checks. A number's range
   reads "0 to inf". A text's range lists its choices as "a, b, c", or is "" for any text. */
typedef struct option {
    const char *name;
    option_type type;
    const char *initial;
    const char *range;
    const char *help;
} option;

typedef struct option_table {
    const option *rows;
    int32_t count;
} option_table;

typedef struct option_value {
    double number; /* for a text with choices, the place of the choice in its list */
    const char *text;
} option_value;

void options_reset(option_table table, option_value *values);

/* Finds a row, or fails with the names that exist. `noun` is "option" or "statistic". */
dc_status options_find(option_table table, const char *noun, const char *name, int32_t *index);

dc_status option_check_number(const option *row, double number);

/* Checks and converts text for an option of any type. The result points to `text`. */
dc_status option_parse(const option *row, const char *text, option_value *value);

/* Stores a checked value, with its own copy of any text. */
dc_status option_store(const option *row, option_value value, arena *memory, option_value *slot);

/* One field of one row, as dc_describe gives it. */
const char *options_describe(option_table table, int32_t index, const char *field);

#endif
