/* A flag's value that may be a range, such as 2-8 or 100-500:50. */
#ifndef DCSOLVE_INPUT_RANGE_H
#define DCSOLVE_INPUT_RANGE_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    LONGEST_RANGE = 10000
};

typedef struct range {
    double first; /* NaN if the flag was not given */
    double last;
    double step; /* 0 for a single value */
} range;

static inline range no_range(void)
{
    return (range){NAN, NAN, 0};
}

static inline bool is_given(range values)
{
    return !isnan(values.first);
}

static inline bool is_range(range values)
{
    return values.step > 0;
}

/* K or FIRST-LAST, in whole numbers from 0. */
bool parse_sizes(const char *text, range *sizes);

/* B, FIRST-LAST or FIRST-LAST:STEP. */
bool parse_amounts(const char *text, range *amounts);

/* Both ends are among the values, so the last step may be short. */
double range_count(range values);
double range_value(range values, int32_t index);

#endif
