/* The 0-1 knapsack problem, with real gains and whole weights of any size. */
#ifndef DC_CAPACITATED_SINGLE_PACKING_H
#define DC_CAPACITATED_SINGLE_PACKING_H

#include "core/memory.h"

#include <stdbool.h>

typedef struct packing_item {
    double gain; /* positive */
    int64_t weight;
    double ratio;  /* scratch */
    int32_t owner; /* two numbers for the caller */
    int32_t index;
} packing_item;

typedef struct packing {
    double bound;  /* on the gain of any packing, but for rounding */
    double price;  /* of a unit of capacity, in the linear program */
    int32_t count; /* of the items in the best packing found, which now stand first */
    int64_t work;
} packing;

typedef struct packing_limits {
    int64_t most_work;
    int32_t most_packed; /* where more items fit, the linear program's bound is close enough */
} packing_limits;

/* Room for the dynamic program. */
typedef struct packer {
    struct packing_state *states[2];
} packer;

/* The caller checks the arena. */
void packer_allocate(packer *solver, arena *memory);

/* The weights add up to less than 2^62. The packing is the best, and its gain is the bound, unless
   a limit is passed. */
packing pack_items(const packer *solver, packing_item *items, int32_t count, int64_t capacity,
                   packing_limits limits);

#endif
