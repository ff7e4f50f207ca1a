/* Labels for elements that are pairs, such as the edge "3-7". */
#ifndef DC_PLANNING_LABELS_H
#define DC_PLANNING_LABELS_H

#include "oracle/oracle.h"

typedef struct pair_labels {
    const char **labels;
    char *text; /* a slot for each element, which fits the longest label */
    size_t slot;
    char mark;
} pair_labels;

/* Gives the oracle room for labels of two numbers up to `highest`, with the mark between them. */
dc_status pair_labels_start(dc_oracle *oracle, int32_t highest, char mark, pair_labels *out);

/* Takes numbers from 0, and writes them from 1. */
void pair_labels_set(const pair_labels *made, int32_t element, int32_t first, int32_t second);

#endif
