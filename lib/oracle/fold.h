/* Folding: a sum of linear terms and of one family's oracles is itself an oracle of that family,

       the sum's score = scale * the folded oracle's score + shift,

   and a search of that oracle has the family's bounds. The sum itself never changes. */
#ifndef DC_ORACLE_FOLD_H
#define DC_ORACLE_FOLD_H

#include "oracle/sum.h"

/* What a family's `fold` is given. It writes an oracle whose score, times `scale`, is the terms'
   plus the weights of the set; or it leaves `out` null. That oracle may borrow the terms' data. */
typedef struct sum_folding {
    int32_t n;
    const sum_term *terms; /* at least one, each with a positive factor */
    size_t count;
    const double *weights; /* by element */
    bool has_weights;      /* one of them is not 0 */
    double scale;          /* 1, unless the family prefers a term's factor to a copy of its data */
} sum_folding;

typedef struct folded_sum {
    dc_oracle *oracle; /* null if there is nothing to fold; it must not outlive the sum */
    double scale;
    double shift;
} folded_sum;

/* Takes any oracle. */
dc_status oracle_fold(const dc_oracle *oracle, folded_sum *out);

#endif
