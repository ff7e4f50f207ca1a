/* The points within a disc lie in runs of their k-d tree's order, so a disc is a short list of bit
   masks, and arithmetic on its points suits the vector unit. */
#ifndef DC_COSTS_DISCS_DISC_KERNELS_H
#define DC_COSTS_DISCS_DISC_KERNELS_H

#include "numeric/cpu.h"

#include <stdint.h>

enum {
    BLOCK_PLACES = 32
};

typedef struct disc_block {
    int32_t first; /* a multiple of BLOCK_PLACES */
    uint32_t mask; /* bit i stands for the place first + i */
} disc_block;

typedef struct disc {
    const disc_block *blocks;
    int32_t count;
} disc;

/* `values` are by place, and padded. Sums wrap around. */
typedef struct disc_kernels {
    void (*add)(disc points, uint32_t amount, uint32_t *values);
    uint32_t (*sum)(disc points, const uint32_t *values);
} disc_kernels;

DECLARE_KERNELS(disc_kernels, disc_kernels);

/* Visits the places of a disc; `break` does not leave it. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is declared. */
#define FOR_EACH_PLACE(place, points)                                                              \
    for (int32_t block_ = 0, place = 0; block_ < (points).count; block_++)                         \
        for (uint32_t left_ = (points).blocks[block_].mask;                                        \
             left_ != 0 && (place = (points).blocks[block_].first + __builtin_ctz(left_), 1);      \
             left_ &= left_ - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
