/* Most formats are bare numbers, and one text may be two problems. A format that was detected, and
   not named, is therefore a guess: a note names each other reading, with the way to ask for it. */
#ifndef DC_IO_DETECTION_H
#define DC_IO_DETECTION_H

#include "io/formats/format.h"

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

/* Takes the detected format and each format's fit. Notes the other readings, and changes the format
   if the content speaks for one of them. */
dc_status weigh_second_readings(source *input, const outline *text, const fit *fits,
                                format_id *format);

#endif
