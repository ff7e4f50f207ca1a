/* One input on its way to an oracle: its name, its text and the scratch memory of the read. */
#ifndef DC_IO_TEXT_SOURCE_H
#define DC_IO_TEXT_SOURCE_H

#include "core/notes.h"

#include <stdbool.h>

/* What the text was before io/convert made rows of it. */
typedef enum source_origin {
    FROM_TEXT,
    FROM_XLSX,
    FROM_GEOJSON
} source_origin;

typedef struct source {
    arena memory; /* freed when the read ends */
    const char *name;
    const char *text; /* not terminated */
    size_t size;
    char *buffer; /* the block that holds the text, or null while the text is the host's */
    note_list notes;
    const char *sheet;    /* the one asked for, or null */
    bool is_main;         /* the reader's options on layout speak of it */
    bool may_be_padded;   /* the text ends at a byte 0 that starts a line */
    source_origin origin; /* unless it is FROM_TEXT, a cell is a number just if it has no quotes */
    bool has_geometry;    /* the last two columns are the features' x and y */
    int32_t plane_system; /* the code of the coordinate system that it declares, or 0 */
} source;

/* Says what the read guessed, ignored or tolerated. The oracle that it makes takes the notes. */
#define source_note(input, ...) notes_add(&(input)->notes, &(input)->memory, __VA_ARGS__)

/* Refuses an input of over 4 GiB: the text is held whole, beside the arrays that it becomes. */
dc_status source_check_size(const char *name, uint64_t size);

/* Loads the file called input->name. It need not be seekable. If there is no such file, a name
   FILE#SHEET is split into input->name and input->sheet. */
dc_status source_load(source *input);

/* Makes the text UTF-8 with "\n" line ends, no byte-order mark and no control character but white
   space, or says why it is not text. Every format reads only text that has been through this. */
dc_status source_decode(source *input);

/* Makes a block of input->memory the text, and frees the old one. */
void source_replace(source *input, char *buffer, size_t size);

/* Frees the text. A format calls it before it builds the oracle, to lower the peak of memory. */
void source_drop_text(source *input);

static inline const char *source_end(const source *input)
{
    return input->text + input->size;
}

bool source_starts_with(const source *input, const char *prefix, size_t length);

/* The line break at or after a place in the text, or else the text's end. */
const char *source_line_end(const source *input, const char *place);

/* The line of a place, from 1. It is counted on demand, which keeps reading fast. */
long long source_line(const source *input, const char *place);

typedef struct place_name {
    char text[32];
} place_name;

/* A place in the file's own terms: "line 7", "row 7" of a sheet, or "feature 6". */
place_name source_place(const source *input, const char *place);

/* A column from 1 in the file's own terms: "28", or "AB" of a sheet. */
place_name source_column(source_origin origin, int32_t column);

/* Counts the places where a reader tolerated one kind of thing, so that one note tells of all. */
typedef struct tally {
    long long count;
    const char *first; /* in the text */
} tally;

static inline void tally_add(tally *seen, const char *place)
{
    seen->first = seen->count++ == 0 || place < seen->first ? place : seen->first;
}

/* Notes "SENTENCE (3 times, first on line 7).", unless the count is 0. It needs the text. */
dc_status source_note_tally(source *input, tally seen, const char *sentence);

#endif
