/* Open intervals that belong to no dive, highest ceiling first. Each is self-contained. */
#ifndef DC_SEARCH_POOL_H
#define DC_SEARCH_POOL_H

#include "core/interval.h"

/* What an interval inherits from the node that was split. */
typedef struct inheritance {
    double ceiling;
    double corrections;
    bool has_memo;
    bool handed_over;
} inheritance;

typedef struct subproblem {
    inheritance passed;
    int32_t at_least;
    int32_t at_most;
    unsigned char data[]; /* the memo, then two bits of membership for each element */
} subproblem;

typedef struct pool {
    arena memory;
    int32_t n;
    size_t memo_size;
    subproblem **heap;
    size_t count;
    size_t capacity;
} pool;

/* The bytes that one subproblem takes. */
size_t pool_entry_size(const pool *open);

/* Adds the interval as it was at `mark`, with `element` also fixed to `side` unless it is -1.
   `memo` is read only if the inheritance has one. */
dc_status pool_push(pool *open, const dc_interval *interval, interval_mark mark, int32_t element,
                    int32_t side, inheritance passed, const void *memo);

/* The subproblem with the highest ceiling, or null. */
const subproblem *pool_best(const pool *open);

/* Removes that subproblem, and writes its interval and any memo. */
void pool_pop(pool *open, dc_interval *interval, void *memo);

void pool_clear(pool *open);

#endif
