/* A small seeded generator (Steele, Lea and Flood's SplitMix64), the same on every platform. */
#ifndef DC_CORE_RANDOM_H
#define DC_CORE_RANDOM_H

#include <stdint.h>

typedef struct random_source {
    uint64_t state;
} random_source;

static inline uint64_t random_bits(random_source *source)
{
    source->state += 0x9e3779b97f4a7c15U;
    uint64_t mixed = source->state;
    mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 31U);
}

/* Uniform on 0 to limit - 1. */
static inline int32_t random_below(random_source *source, int32_t limit)
{
    return (int32_t)(((random_bits(source) >> 32U) * (uint64_t)limit) >> 32U);
}

/* Uniform on [0, 1). */
static inline double random_fraction(random_source *source)
{
    return (double)(random_bits(source) >> 11U) * 0x1p-53;
}

#endif
