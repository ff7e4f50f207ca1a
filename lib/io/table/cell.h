/* One cell of a table, and what it shows without the rest of the table. */
#ifndef DC_IO_TABLE_CELL_H
#define DC_IO_TABLE_CELL_H

#include "io/text/tokens.h"

#include <string.h>

/* A piece of the text, without its quotes and the spaces round it. */
typedef struct csv_cell {
    const char *text;
    size_t length;
    bool quoted; /* if so, "" in the text stands for " */
} csv_cell;

static inline csv_cell csv_cell_of(const char *text)
{
    return (csv_cell){text, strlen(text), false};
}

/* How much of a cell a message quotes. */
static inline int csv_quoted_length(csv_cell cell)
{
    return (int)tokens_quoted_length(&(tokens){.word = cell.text, .length = cell.length});
}

/* The choices of the option `decimal`, and what a table can show instead of one. */
typedef enum decimal_mark {
    MARK_UNKNOWN,
    MARK_POINT,
    MARK_COMMA,
    MARK_UNCLEAR
} decimal_mark;

/* Whether the cell is this word, in any letter case. */
bool csv_is(csv_cell cell, const char *word);

typedef enum cell_kind {
    CELL_MISSING, /* empty, or a mark such as NaN or #N/A */
    CELL_NUMBER,
    CELL_NAME /* any other text, and digits with a leading zero such as 007 */
} cell_kind;

cell_kind csv_kind(csv_cell cell);

/* Whether csv_kind gives CELL_MISSING, but faster. */
bool csv_is_missing(csv_cell cell);

enum {
    GROUP_DIGITS = 3 /* between the marks of thousands */
};

/* Reads a number with this decimal mark; the other mark then groups thousands. */
bool csv_parse_number(csv_cell cell, decimal_mark mark, double *value);

#endif
