/* How a file calls an oracle's elements and clients: by name, or else by number from 1. An oracle
   gets its labels once, before it is handed over. */
#ifndef DC_PLANNING_LABELS_H
#define DC_PLANNING_LABELS_H

#include "oracle/oracle.h"

/* Copies a name for each element and each client. Either list is null if they have only numbers. */
dc_status labels_attach(dc_oracle *oracle, const char *const *elements, const char *const *clients,
                        int32_t client_count);

/* The name of one of the oracle's clients, or null. */
const char *labels_client(const dc_oracle *oracle, int32_t client);

/* ---- For elements that are pairs, such as the edge "3-7" ---- */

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
