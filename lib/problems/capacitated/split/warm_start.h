/* What a node of split demand leaves to its children. */
#ifndef DC_CAPACITATED_SPLIT_WARM_START_H
#define DC_CAPACITATED_SPLIT_WARM_START_H

#include "dual/constraint_prices.h"
#include "problems/capacitated/capacitated.h"

/* A split, from which the children learn what it has gained. */
typedef struct past_split {
    int32_t element; /* or SPLIT_ON_SIZE */
    int32_t size;
    double opening; /* or the fraction in the number of open sites */
    double bound;
} past_split;

typedef struct split_warm_start {
    past_split parent;
    double constraint_prices[SAVED_PRICES];
    double figures[]; /* the clients' multipliers, the sites' prices, and as floats the openings */
} split_warm_start;

static inline size_t split_warm_start_size(const capacitated *problem)
{
    size_t n = (size_t)problem->base.n;
    return sizeof(split_warm_start) +
           ((size_t)problem->client_count + n + (n + 1) / 2) * sizeof(double);
}

#endif
