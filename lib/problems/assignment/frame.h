/* A problem restated in whole numbers that are never negative. Each permutation of the frame's open
   facilities that uses no barred cell costs at least

       base + grain * (gained + its cells' linear costs + its pairs' costs).

   Moving cost between the three terms is exact, and rounding and capping only lower it. */
#ifndef DC_PROBLEMS_ASSIGNMENT_FRAME_H
#define DC_PROBLEMS_ASSIGNMENT_FRAME_H

#include "numeric/assignment.h"
#include "problems/assignment/board.h"
#include "problems/assignment/kernels.h"

typedef struct frame {
    bool filled;
    board view;
    double base;
    double grain; /* a power of 2 */
    int64_t gained;
    double linear[ASCENT_MOST * ASCENT_MOST];      /* by cell; whole, or INFINITY if barred */
    double cell_bounds[ASCENT_MOST * ASCENT_MOST]; /* on its permutations with that cell */
    int32_t *pairs;
} frame;

static inline int32_t frame_stride(int32_t size)
{
    return (size + TILE - 1) / TILE * TILE;
}

/* The table of two rows. Between sweeps it has a line for each location of the earlier. */
static inline int32_t *frame_pair(const frame *costs, int32_t earlier, int32_t later)
{
    int32_t size = costs->view.size;
    return costs->pairs +
           (ptrdiff_t)(later * (later - 1) / 2 + earlier) * size * frame_stride(size);
}

static inline double frame_bound(const frame *costs, double extra)
{
    return costs->base + costs->grain * ((double)costs->gained + extra);
}

dc_status frame_create(arena *memory, int32_t size, frame **out);

/* Whether the frame speaks for every permutation of the board. */
bool frame_covers(const frame *costs, const board *view, const dc_interval *interval);

/* Starts from the data. Returns false if the board has no permutation. */
bool frame_build(frame *costs, const board *view, const search_node *node, assignment *matching);

/* Starts from a larger frame that covers the board. */
void frame_inherit(frame *costs, const board *view, const frame *parent);

/* Moves the linear costs' best assignment out of them, and returns it; INFINITY if there is none.
 */
double frame_reduce_linear(frame *costs, assignment *matching);

#endif
