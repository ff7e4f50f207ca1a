/* What a file format supplies, and the list of formats. */
#ifndef DC_IO_FORMAT_H
#define DC_IO_FORMAT_H

#include "io/reader_options.h"
#include "io/tokens.h"

#include <dc/oracle.h>

/* One line registers a format: its name, its detect_fn and its read_fn. */
#define FORMATS(FORMAT)                                                                            \
    FORMAT("orlib-uncap", detect_orlib_uncap, read_orlib_uncap)                                    \
    FORMAT("ufllib", detect_ufllib, read_ufllib)                                                   \
    FORMAT("orlib-pmed", detect_orlib_pmed, read_orlib_pmed)                                       \
    FORMAT("orlib-scp", detect_orlib_scp, read_orlib_scp)                                          \
    FORMAT("orlib-spp", detect_orlib_spp, read_orlib_spp)                                          \
    FORMAT("csv", detect_csv, read_csv)                                                            \
    FORMAT("covariance", detect_covariance, read_covariance)                                       \
    FORMAT("qaplib", detect_qaplib, read_qaplib)                                                   \
    FORMAT("qmst", detect_qmst, read_qmst)                                                         \
    FORMAT("rudy", detect_rudy, read_rudy)                                                         \
    FORMAT("qubo", detect_qubo, read_qubo)                                                         \
    FORMAT("orlib-qubo", detect_orlib_qubo, read_orlib_qubo)                                       \
    FORMAT("tsplib", detect_tsplib, read_tsplib)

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

#define DECLARE_FORMAT(name, detect, read)                                                         \
    detect_fn detect;                                                                              \
    read_fn read;
FORMATS(DECLARE_FORMAT)
#undef DECLARE_FORMAT

typedef struct file_format {
    const char *name;
    detect_fn *detect;
    read_fn *read;
} file_format;

/* The format that the options name, or else the one that the text settles. */
dc_status format_choose(const source *input, const option_value *options, const file_format **out);

#endif
