/* Sums of doubles with no rounding at all, in a fixed-point number that spans their whole range
   (Kulisch's long accumulator). It decides what an ordinary sum leaves in doubt. */
#ifndef DC_NUMERIC_EXACT_SUM_H
#define DC_NUMERIC_EXACT_SUM_H

#include <stdint.h>

enum {
    EXACT_SUM_DIGITS = 68
};

/* Zero-initialise it. Digit i counts units of 2^(32 i - 1074), and has room for 2^30 terms. */
typedef struct exact_sum {
    int64_t digits[EXACT_SUM_DIGITS];
} exact_sum;

/* The term must be finite. */
void exact_add(exact_sum *sum, double term);

/* The sum to a few units in the last place. Its sign is exact, and so is 0. */
double exact_total(const exact_sum *sum);

/* A double that is next to the sum, and not above it. The sum must not overflow. */
double exact_total_down(const exact_sum *sum);

#endif
