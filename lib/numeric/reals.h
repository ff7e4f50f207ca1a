/* Small tools for doubles: order, accurate sums, rounding errors and common units. */
#ifndef DC_NUMERIC_REALS_H
#define DC_NUMERIC_REALS_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Whole numbers below this add and subtract exactly. */
#define EXACT_LIMIT 0x1p52

/* Unlike fmin and fmax these are single instructions; they must not be given NaN. */
static inline double lesser(double left, double right)
{
    return left < right ? left : right;
}

static inline double greater(double left, double right)
{
    return left > right ? left : right;
}

/* The next double above a finite one; nextafter is too slow for inner loops. */
static inline double just_above(double value)
{
    int64_t bits = 0;
    value += 0; /* -0 becomes 0 */
    memcpy(&bits, &value, sizeof bits);
    bits += bits < 0 ? -1 : 1;
    memcpy(&value, &bits, sizeof bits);
    return value;
}

static inline bool is_whole(double value)
{
    return fabs(value) < EXACT_LIMIT && value == (double)(int64_t)value;
}

/* Bounds the error of `operations` roundings of figures whose sizes add up to `magnitude`. */
static inline double rounding_error(double operations, double magnitude)
{
    return operations * DBL_EPSILON * magnitude;
}

/* A sum of finite terms that carries its rounding errors along (Neumaier, 1974). */
typedef struct accurate_sum {
    double sum;
    double error;
} accurate_sum;

static inline void accurate_add(accurate_sum *total, double term)
{
    double sum = total->sum + term;
    double term_taken = sum - total->sum;
    total->error += (total->sum - (sum - term_taken)) + (term - term_taken);
    total->sum = sum;
}

static inline double accurate_total(accurate_sum total)
{
    return total.sum + total.error;
}

/* Finds the greatest common divisor of data that is whole, or decimal, or all of one size.
   Zero-initialise it. */
typedef struct unit_finder {
    int64_t divisor; /* of the data with its decimal point moved `decimals` places */
    int decimals;
    bool fractional; /* some of it is not exactly whole */
    bool irregular;  /* or not even decimal */
    double size;     /* of all that is not 0; NaN if they differ */
} unit_finder;

/* Sums of more grains than this have too much rounding error to tell their multiple. */
#define MOST_GRAINS 1e11

/* Infinite values are passed over. */
void unit_finder_add(unit_finder *finder, const double *values, size_t count);

/* The unit of any sum of the data whose size stays below `largest_sum`; 0 if there is none. */
double unit_finder_result(unit_finder finder, double largest_sum);

/* The same for data that is not whole: the sums are multiples of this but for rounding. */
double unit_finder_grain(unit_finder finder, double largest_sum);

/* Reorders values so that the `count` least come first, and returns the greatest of those.
   Needs 1 <= count <= size. `guess` is a value near the answer, or any value. */
double select_least(double *values, int32_t size, int32_t count, double guess);

void sort_descending(double *values, int32_t count);

#endif
