/* Proof that a function is not submodular: an element that adds more to a set than to a subset. */
#ifndef DC_ORACLE_WITNESS_H
#define DC_ORACLE_WITNESS_H

#include "interval/interval.h"
#include "numeric/reals.h"
#include "oracle/oracle.h"

typedef struct witness {
    const int32_t *smaller; /* neither set holds the element, which is passed over if listed */
    int32_t smaller_count;
    const int32_t *larger;
    int32_t larger_count;
    int32_t element;
    double smaller_gain; /* scores */
    double larger_gain;
} witness;

/* Whether the gain grew by more than a relative `noise` in scores of this size explains. A sum's
   scores can be far smaller than the terms that were rounded to make them. */
static inline bool gain_grew(const dc_oracle *oracle, double smaller_gain, double larger_gain,
                             double size, double noise)
{
    return larger_gain - smaller_gain > noise * size + rounding_error(16, oracle->cancelled);
}

enum {
    WITNESS_TEXT_SIZE = 768
};

/* Writes the two sets as the ends of an interval, and says what they show, as part of a sentence.
 */
void witness_describe(const dc_oracle *oracle, const witness *found, dc_interval *sets, char *text,
                      size_t size);

/* Makes a description the message, and returns DC_ERROR_NOT_SUBMODULAR. */
dc_status witness_failure(const char *description);

#endif
