/* Scaling by powers of two, and directed rounding to whole numbers. Such a scale changes no digit,
   so the one rounding is the one that is asked for, and a bound on whole numbers stays true. */
#ifndef DC_NUMERIC_SCALING_H
#define DC_NUMERIC_SCALING_H

#include "numeric/reals.h"

/* The largest power of two that keeps `size` times it below 2^bits. Sizes under 2^-900 count as
   that much, so for up to 120 bits neither the scale nor its inverse overflows. */
static inline double scale_to_bits(double size, int bits)
{
    int exponent = 0;
    (void)frexp(greater(size, 0x1p-900), &exponent);
    return ldexp(1, bits - exponent);
}

/* The least whole number that is not below value * scale, even if the product underflows. */
static inline double scaled_up(double value, double scale)
{
    double whole = ceil(value * scale);
    return whole == 0 && value > 0 ? 1 : whole;
}

static inline double scaled_down(double value, double scale)
{
    return -scaled_up(-value, scale);
}

#endif
