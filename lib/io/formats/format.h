/* What a file format supplies, and the list of formats. */
#ifndef DC_IO_FORMATS_FORMAT_H
#define DC_IO_FORMATS_FORMAT_H

#include "io/reader_options.h"
#include "io/text/tokens.h"

#include <dc/oracle.h>

/* One line registers a format: its format_id, its name, its problem as a note calls it, its
   detect_fn and its read_fn. One that only second_readings.c can tell has detect_never. */
#define FORMATS(FORMAT)                                                                            \
    FORMAT(ORLIB_UNCAP, "orlib-uncap", "plant location", detect_orlib_uncap, read_orlib_uncap)     \
    FORMAT(UFLLIB, "ufllib", "plant location by sites", detect_ufllib, read_ufllib)                \
    FORMAT(ORLIB_PMED, "orlib-pmed", "a p-median problem", detect_orlib_pmed, read_orlib_pmed)     \
    FORMAT(ORLIB_SCP, "orlib-scp", "a set cover by rows", detect_orlib_scp, read_orlib_scp)        \
    FORMAT(ORLIB_SPP, "orlib-spp", "a set partition", detect_orlib_spp, read_orlib_spp)            \
    FORMAT(ORLIB_RAIL, "orlib-rail", "a set cover by columns", detect_never, read_orlib_rail)      \
    FORMAT(STEINER, "steiner", "a set cover of triples", detect_never, read_steiner)               \
    FORMAT(CSV, "csv", "a table", detect_csv, read_csv)                                            \
    FORMAT(COVARIANCE, "covariance", "a covariance matrix", detect_covariance, read_covariance)    \
    FORMAT(QAPLIB, "qaplib", "a quadratic assignment", detect_qaplib, read_qaplib)                 \
    FORMAT(QMST, "qmst", "a quadratic spanning tree", detect_qmst, read_qmst)                      \
    FORMAT(RUDY, "rudy", "a max-cut", detect_rudy, read_rudy)                                      \
    FORMAT(QUBO, "qubo", "a QUBO to minimise", detect_qubo, read_qubo)                             \
    FORMAT(ORLIB_QUBO, "orlib-qubo", "a QUBO to maximise", detect_orlib_qubo, read_orlib_qubo)     \
    FORMAT(TSPLIB, "tsplib", "a tour", detect_tsplib, read_tsplib)

#define FORMAT_ID(id, name, problem, detect, read) FORMAT_##id,
typedef enum format_id {
    FORMATS(FORMAT_ID) FORMAT_COUNT
} format_id;
#undef FORMAT_ID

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

typedef struct file_format {
    const char *name;
    const char *problem;
    detect_fn *detect;
    read_fn *read;
} file_format;

extern const file_format file_formats[FORMAT_COUNT];

/* The format that the options name, or else the one that the text settles. */
dc_status format_choose(source *input, const option_value *options, const file_format **out);

/* A reader that sees a second reading notes it or refuses the file, unless its format was named. */
static inline bool format_is_named(const option_value *options)
{
    return options[READER_FORMAT].number != CHOICE_AUTO;
}

#endif
