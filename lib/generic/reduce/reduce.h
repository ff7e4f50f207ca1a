/* Reducers that need only an oracle. */
#ifndef DC_GENERIC_REDUCE_REDUCE_H
#define DC_GENERIC_REDUCE_REDUCE_H

#include "engine/ends.h"

extern const part preservation_part;
extern const part correcting_part;
extern const part monotone_part;
extern const part ceiling_part; /* only its bound, for the heuristics */
extern const part pp_order_part;
extern const part correcting_order_part;

/* A rule at T takes an element; a rule at S drops one. */
static inline int32_t side_at_end(end_name end)
{
    return end == END_TOP ? DC_IN : DC_OUT;
}

/* Whether the constraints let every set undo this element's flip from an end. */
static inline bool may_undo_flip(const dc_interval *interval, end_name end, int32_t element)
{
    return end == END_TOP ? interval_may_take(interval, element)
                          : interval_may_drop(interval, element);
}

#endif
