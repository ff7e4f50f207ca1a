/* How the file calls an element. */
#ifndef DCSOLVE_COMMON_LABELS_H
#define DCSOLVE_COMMON_LABELS_H

#include "common/numbers.h"

#include <dc/dc.h>

#include <stdbool.h>

bool has_names(const dc_oracle *oracle);

/* The file's own name or number for an element. A number is written into `room`. */
const char *label_of(const dc_oracle *oracle, int32_t element, figure *room);

/* Finds the element with this label. The search starts at *element, so lists in order are quick. */
bool find_label(const dc_oracle *oracle, const char *text, size_t length, int32_t *element);

/* The number of characters. */
int label_width(const char *label);

/* Prints a label on one line, with spaces after it up to the width. */
void print_label(const char *label, int width);

#endif
