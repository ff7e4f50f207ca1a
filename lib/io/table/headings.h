/* What a heading's words say of its column, without the values below it. */
#ifndef DC_IO_TABLE_HEADINGS_H
#define DC_IO_TABLE_HEADINGS_H

#include "io/reader_options.h"
#include "io/table/cell.h"

/* A kind of column goes by its option, such as READER_COST_COLUMN. These have none. */
enum {
    COLUMN_ORIGIN = READER_OPTION_COUNT,
    COLUMN_DESTINATION,
    COLUMN_INDEX, /* the row numbers that a program adds */
    COLUMN_KIND_COUNT
};

#define NAME_WORDS " name names nm label title nom nome nombre naam"

/* What such a column holds, as in "the weights". */
const char *kind_meaning(int32_t kind);

/* Above 0 if the whole heading is a usual name of this kind; the higher, the better. */
size_t heading_usual_rank(csv_cell heading, int32_t kind);

/* Above 0 if a word of the heading suggests this kind and none rules it out; likewise. */
int32_t heading_rank(csv_cell heading, int32_t kind);

/* Whether the heading suggests this kind and has no word that could name a place: "Annual demand"
   and "zone_id", but not "Demand 1" or "Zone North". */
bool heading_is_plain(csv_cell heading, int32_t kind);

/* Whether the heading is a word of this kind and then a small number or a letter: "Site 12". */
bool heading_is_numbered(csv_cell heading, int32_t kind);

/* Whether the heading has one of these lower-case words, each of which has a space before it. A *
   at either end of one stands for any letters. */
bool heading_has(csv_cell heading, const char *words);

/* Whether both have a word in common that is no number, as "Site 1" and "Site 2" do. */
bool headings_share_word(csv_cell one, csv_cell other);

#endif
