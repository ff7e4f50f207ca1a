/* Numbers as text. */
#ifndef DCSOLVE_COMMON_NUMBERS_H
#define DCSOLVE_COMMON_NUMBERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct figure {
    char text[48];
} figure;

/* Reads all of text[0..length) as a whole number from 0. */
bool parse_count(const char *text, size_t length, int32_t *count);

/* Reads all of text[0..length) as a finite number. The text must be terminated somewhere. */
bool parse_number(const char *text, size_t length, double *number);

/* A number with no more digits than it takes to read it back; "null" if it is not finite. */
figure exact(double number);

/* A number as people read it: without the noise of its last binary digits. */
figure readable(double number);

/* The gap as a percentage of the value, rounded up, or "-" if that has no meaning. */
figure readable_gap(double gap, double value);

enum {
    PLANNER_DIGITS = 6
};

/* An amount as a planner writes it: its whole part in groups of three, and so many significant
   digits. One that is exact to two decimal places keeps them. `way` is round, floor or ceil. */
figure amount_to(double number, int digits, double (*way)(double));

/* The same to PLANNER_DIGITS, and to the nearest. */
figure amount(double number);

/* The digits with which amount_to tells a value from its bound. */
int digits_apart(double value, double bound);

/* A distance to the few digits that a planner reads. */
figure rounded(double number);

static inline const char *plural(double count)
{
    return count == 1 ? "" : "s";
}

#endif
