/* The inner loops of the conflict cover, on unsigned lanes of 8 or of 16 bits. All is whole
   numbers in a fixed order, so every vector unit gives the same result. */
#ifndef DC_QUADRATIC_COVER_KERNELS_H
#define DC_QUADRATIC_COVER_KERNELS_H

#include "numeric/cpu.h"

#include <stdint.h>

enum {
    WORD_LANES = 64, /* a line is padded to whole words, with gains of 0 */
    COVER_WORDS = 16,
    COVER_ELEMENTS = COVER_WORDS * WORD_LANES
};

typedef struct cover_task {
    const void *penalties; /* a square of lines, with a diagonal of 0 */
    const void *gains;     /* one line */
    int32_t words;         /* of a line */
    int32_t step;          /* the heaviest that a clique may be; at least 1 */
    int32_t budget;        /* for all cliques together */
} cover_task;

typedef struct cover_kernels {
    int32_t lane_size;

    /* Covers the gains with cliques, first lanes first, until the budget is spent. Marks in `left`
       the elements that are not fully covered, and returns what was spent: no set of the others is
       worth more. */
    int32_t (*cover)(const cover_task *task, uint64_t *left);

    /* Lowers the gains by a line of penalties, stopping at 0. */
    void (*subtract)(const void *gains, const void *penalties, int32_t words, void *out);

    /* out[i] = line[places[i]] */
    void (*gather)(const void *line, const int32_t *places, int32_t count, void *out);
} cover_kernels;

DECLARE_KERNELS(cover_kernels, cover_narrow);
DECLARE_KERNELS(cover_kernels, cover_wide);

#endif
