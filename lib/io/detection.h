/* Settles a text's format. */
#ifndef DC_IO_DETECTION_H
#define DC_IO_DETECTION_H

#include "io/formats/format.h"

typedef struct file_format {
    const char *name;
    const char *problem;
    detect_fn *detect;
    read_fn *read;
} file_format;

/* The format that the options name, or else the one that the text settles. */
dc_status format_choose(source *input, const option_value *options, const file_format **out);

#endif
