/* Numbers as text. */
#ifndef DCSOLVE_COMMON_NUMBERS_H
#define DCSOLVE_COMMON_NUMBERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct figure {
    char text[32];
} figure;

/* Reads all of text[0..length) as a whole number from 0. */
bool parse_count(const char *text, size_t length, int32_t *count);

/* Reads all of text[0..length) as a finite number. The text must be terminated somewhere. */
bool parse_number(const char *text, size_t length, double *number);

/* A number with no more digits than it takes to read it back; "null" if it is not finite. */
figure exact(double number);

/* A number as people read it: without the noise of its last binary digits. */
figure readable(double number);

/* The gap as a percentage of the value, or "-" if that has no meaning. */
figure readable_gap(double gap, double value);

/* A distance to the few digits that a planner reads. */
figure rounded(double number);

static inline const char *plural(double count)
{
    return count == 1 ? "" : "s";
}

#endif
