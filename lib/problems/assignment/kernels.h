/* The inner step of the dual ascent, for one facility at all its locations at once. */
#ifndef DC_PROBLEMS_ASSIGNMENT_KERNELS_H
#define DC_PROBLEMS_ASSIGNMENT_KERNELS_H

#include "numeric/cpu.h"

#include <stdint.h>

enum {
    ASCENT_MOST = 32,  /* open facilities; the pairs' costs take size^4 / 2 entries */
    TILE = 16,         /* lines of costs are padded to a multiple of this */
    COST_CAP = 1 << 22 /* stands for anything dearer, so that no sum overflows */
};

/* `pairs` are the size - 1 tables that a facility shares with the others: `size` lines of `stride`
   costs from 0 to the cap, with a line for each of its own locations, and readable up to line
   `stride`. */
typedef struct facility_star {
    int32_t size;
    int32_t stride;
    int32_t *pairs[ASCENT_MOST];
    int32_t *turned; /* scratch for ASCENT_MOST^3 costs */
    int32_t row_price[ASCENT_MOST * ASCENT_MOST];
    int32_t column_price[ASCENT_MOST * ASCENT_MOST];
} facility_star;

typedef struct ascent_kernels {
    /* For each location, finds feasible prices for the assignment of the other facilities, and
       writes their sum to `gained`. */
    void (*price)(facility_star *star, int32_t *gained);

    /* Takes the prices off the tables, adds each location's share, and leaves them transposed. */
    void (*settle)(const facility_star *star, const int32_t *shares);
} ascent_kernels;

DECLARE_KERNELS(ascent_kernels, ascent_kernels);

#endif
