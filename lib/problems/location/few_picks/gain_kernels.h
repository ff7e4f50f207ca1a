/* The inner loops of the search for few picks. A `width` is a multiple of SIMD_PADDING. */
#ifndef DC_LOCATION_FEW_PICKS_GAIN_KERNELS_H
#define DC_LOCATION_FEW_PICKS_GAIN_KERNELS_H

#include "numeric/cpu.h"

#include <stdint.h>

/* A client whose saving rises. */
typedef struct saving_rise {
    int32_t client;
    int32_t from;
    int32_t to;
} saving_rise;

/* What picking one column does to the others' gains. */
typedef struct gain_update {
    const int32_t *savings; /* a row a client, aligned */
    int32_t width;
    const saving_rise *rises;
    int32_t rise_count;
    int32_t picked; /* its key; only lower keys stay candidates, and the rest turn negative */
} gain_update;

typedef struct gain_kernels {
    /* Takes from each key the part of every rise that its column could have given. Returns the
       highest key, or -1 if all are negative. */
    int32_t (*update)(const gain_update *pick, const int32_t *keys, int32_t *updated);

    /* The highest key below a limit, or -1 if none is 0 or more. */
    int32_t (*next_below)(const int32_t *keys, int32_t width, int32_t limit);
} gain_kernels;

DECLARE_KERNELS(gain_kernels, gain_kernels);

#endif
