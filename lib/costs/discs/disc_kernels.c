/* Each lane tests its own bit of a block's mask. */
#include "costs/discs/disc_kernels.h"

#include "numeric/simd.h"

typedef uint32_t lanes __attribute__((vector_size(SIMD_BYTES), aligned(4), may_alias));

enum {
    LANES = SIMD_BYTES / 4,
    BLOCK_VECTORS = BLOCK_PLACES / LANES
};

static inline lanes lanes_within(uint32_t mask, int part)
{
    static const uint32_t bits[16] = {1,     2,     4,     8,     0x10,   0x20,   0x40,   0x80,
                                      0x100, 0x200, 0x400, 0x800, 0x1000, 0x2000, 0x4000, 0x8000};
    lanes own = *(const lanes *)bits << (part * LANES);
    return (lanes)((own & mask) == own);
}

static void add(disc points, uint32_t amount, uint32_t *values)
{
    for (int32_t i = 0; i < points.count; i++) {
        disc_block block = points.blocks[i];
        lanes *target = (lanes *)(values + block.first);
#pragma GCC unroll 8
        for (int part = 0; part < BLOCK_VECTORS; part++) {
            target[part] += lanes_within(block.mask, part) & amount;
        }
    }
}

static uint32_t sum(disc points, const uint32_t *values)
{
    lanes sums = {0};
    for (int32_t i = 0; i < points.count; i++) {
        disc_block block = points.blocks[i];
        const lanes *source = (const lanes *)(values + block.first);
#pragma GCC unroll 8
        for (int part = 0; part < BLOCK_VECTORS; part++) {
            sums += lanes_within(block.mask, part) & source[part];
        }
    }
    uint32_t total = 0;
    for (int lane = 0; lane < LANES; lane++) {
        total += sums[lane];
    }
    return total;
}

const disc_kernels KERNEL_TABLE(disc_kernels) = {.add = add, .sum = sum};
