/* Finds a table's columns. In order of trust: the one that an option names, the one with a usual
   name, and a guess from a heading's words and the values below it, which gets a note. Doubts are
   gathered, so that one error names all the options that are needed. */
#ifndef DC_IO_TABLE_COLUMNS_H
#define DC_IO_TABLE_COLUMNS_H

#include "io/table/headed.h"
#include "io/table/headings.h"

/* One search runs through all the tables of a problem. */
typedef struct column_search {
    const option_value *options;
    bool found[COLUMN_KIND_COUNT];
    bool doubted[COLUMN_KIND_COUNT];
    char used[MESSAGE_SIZE / 2];     /* the columns found, for people to check */
    char headings[MESSAGE_SIZE / 3]; /* all those seen, for messages */
    char doubts[MESSAGE_SIZE / 2];   /* the options that are needed */
} column_search;

/* Opens a table, and keeps its headings for messages. */
dc_status column_open_table(column_search *search, source *input, const option_value *options,
                            headed_table *table);

/* Whether the option names a column, and is not "auto" or "none". */
bool column_is_named(const column_search *search, int32_t kind);

/* Whether the option is "auto". */
bool column_is_open(const column_search *search, int32_t kind);

/* Whether column_find would find one or more. */
bool column_exists(const column_search *search, const headed_table *table, int32_t kind);

/* Takes the free column that the option or a usual name gives, or gives NO_COLUMN. Two are a
   doubt. */
int32_t column_find(column_search *search, headed_table *table, int32_t kind);

/* How well a free column's words and values suit the kind: 0 not at all, and else the higher the
   better. */
int32_t column_rank(const column_search *search, const headed_table *table, int32_t kind,
                    int32_t column);

/* The first free column of the highest rank, or NO_COLUMN. `tied` may be null. */
int32_t column_likeliest(const column_search *search, const headed_table *table, int32_t kind,
                         bool *tied);

void column_take(column_search *search, headed_table *table, int32_t kind, int32_t column);

/* Takes a column as a guess, with a note. */
dc_status column_take_guess(column_search *search, headed_table *table, int32_t kind,
                            int32_t column);

/* Whether the kind is still without a column or a doubt, and its option leaves room for a guess. */
bool column_may_guess(const column_search *search, int32_t kind, int32_t column);

/* If column_may_guess, takes the likeliest column. Two are a doubt. */
dc_status column_guess(column_search *search, headed_table *table, int32_t kind, int32_t *column);

/* If column_may_guess, takes the free column of numbers if there is just one. */
dc_status column_guess_last(column_search *search, headed_table *table, int32_t kind,
                            int32_t *column);

/* Records that the kind's option is needed. Without a likely column, it offers all free ones whose
   values would do. */
void column_doubt(column_search *search, const headed_table *table, int32_t kind, int32_t likely);

/* Fails if there are doubts. */
dc_status column_settle(const column_search *search, const headed_table *table);

/* Lists the free columns whose values would do for the kind. */
void column_list_possible(const headed_table *table, int32_t kind, char *list, size_t size);

/* Names every column that is still free in a note. */
dc_status column_note_unused(const headed_table *table);

/* Tells people of two names that may be meant as one. */
void column_note_alike(column_search *search, const char *noun, const char *one, const char *other);

/* Fails if an option names a column that was not used. */
dc_status column_check_named(const column_search *search);

#endif
