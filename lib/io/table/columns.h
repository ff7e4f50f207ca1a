/* Finds a table's columns by their headings: the one that an option names, or else the one with a
   usual name. A kind of column goes by its option, such as READER_COST_COLUMN. */
#ifndef DC_IO_TABLE_COLUMNS_H
#define DC_IO_TABLE_COLUMNS_H

#include "io/table/csv.h"

enum {
    NO_COLUMN = -1
};

typedef struct headed_table {
    csv_table rows;
    csv_cell *headings; /* of the first row, even if the option header disowns them */
    int32_t width;
    bool has_header;
    bool *taken;
    const char *body;
} headed_table;

/* One search runs through all the tables of a problem. */
typedef struct column_search {
    const option_value *options;
    bool found[READER_OPTION_COUNT];
    char used[MESSAGE_SIZE / 2];     /* the columns found, for people to check */
    char headings[MESSAGE_SIZE / 2]; /* all those seen, for messages */
} column_search;

dc_status headed_open(source *input, const option_value *options, column_search *search,
                      headed_table *table);

/* Whether the option names a column, and is not "auto" or "none". */
bool column_is_named(const column_search *search, int32_t kind);

/* Whether the text is a usual name for this kind of column. */
bool column_is_usual(csv_cell heading, int32_t kind);

/* Whether column_find would find one or more. */
bool column_exists(const column_search *search, const headed_table *table, int32_t kind);

/* Takes a column that no other kind has, or gives NO_COLUMN. Fails if there are two. */
dc_status column_find(column_search *search, headed_table *table, int32_t kind, int32_t *column);

/* The same, but fails without one. */
dc_status column_require(column_search *search, headed_table *table, int32_t kind, int32_t *column);

/* Tells people of two names that may be meant as one. */
void column_note_alike(column_search *search, const char *noun, const char *one, const char *other);

/* Fails if an option names a column that was not used. */
dc_status column_check_named(const column_search *search);

/* Fails if the latest row is wider than the header, as when a name holds an unquoted separator. */
dc_status headed_check_row(const headed_table *table);

#endif
