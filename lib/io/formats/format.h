/* What a file format supplies. io/format_list.h lists them. */
#ifndef DC_IO_FORMATS_FORMAT_H
#define DC_IO_FORMATS_FORMAT_H

#include "io/format_list.h"
#include "io/reader_options.h"
#include "io/text/tokens.h"

#include <dc/oracle.h>

/* How well a text fits a format. The best fit wins if no other format shares it. */
typedef enum fit {
    FIT_NONE,
    FIT_LENGTH,  /* as many words as the header promises, in other lines than usual */
    FIT_OPENING, /* it starts as usual, so the reader can say what is wrong with the rest */
    FIT_BOTH,
    FIT_KEYWORD /* it has a word that only this format has */
} fit;

static inline fit fit_of(bool usual_opening, bool promised_length)
{
    if (usual_opening) {
        return promised_length ? FIT_BOTH : FIT_OPENING;
    }
    return promised_length ? FIT_LENGTH : FIT_NONE;
}

/* What most detectors want to know, found once. */
typedef struct outline {
    tokens start;
    int64_t word_count;
    int64_t line_words[2]; /* on the first two lines that have any */
    int32_t header_count;  /* how many of the first words are whole numbers from 0, up to 4 */
    int64_t header[4];
} outline;

typedef fit detect_fn(const outline *text);

/* Reads decoded text. Scratch memory comes from input->memory, and needs no freeing. */
typedef dc_status read_fn(source *input, const option_value *options, dc_oracle **out);

#define DECLARE_FORMAT(id, name, problem, detect, read)                                            \
    detect_fn detect;                                                                              \
    read_fn read;
FORMATS(DECLARE_FORMAT)
#undef DECLARE_FORMAT

/* What the content says of a format that has the same layout as the detected one. */
typedef enum evidence {
    EVIDENCE_AGAINST, /* nobody would mean it, so it gets no note */
    EVIDENCE_OPEN,
    EVIDENCE_FOR /* it replaces the detected format, and a note has said why */
} evidence;

/* The text may be damaged. `found` starts as EVIDENCE_AGAINST. */
typedef dc_status weigh_fn(source *input, evidence *found);

/* Each is in the file of its format. */
weigh_fn weigh_orlib_rail;
weigh_fn weigh_steiner;
weigh_fn weigh_qubo;

/* A reader that sees a second reading notes it or refuses the file, unless its format was named. */
static inline bool format_is_named(const option_value *options)
{
    return options[READER_FORMAT].number != CHOICE_AUTO;
}

#endif
