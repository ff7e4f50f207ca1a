/* Finds cheap covers of a residual problem. */
#ifndef DC_COVERING_WEIGHTING_H
#define DC_COVERING_WEIGHTING_H

#include "core/heap.h"
#include "problems/covering/volume.h"

/* A subset, as a prefix of a permutation. */
typedef struct prefix_set {
    int32_t count;
    int32_t *items;
    int32_t *place;
} prefix_set;

typedef struct weighting {
    prefix_set chosen;    /* columns */
    prefix_set uncovered; /* rows */
    double cost;          /* with what is already paid */
    int64_t effort;
    int64_t clock;
    int64_t move_start; /* the clock before a move that is not finished, or -1 */

    int32_t rounded; /* columns that the rounding has seen */
    heap candidates; /* by their merit when it was last computed, which only falls */

    int32_t *times_covered; /* by row: how many chosen columns have it */
    uint32_t *coverers;     /* by row: the exclusive or of those */
    int64_t *weights;       /* by row */
    int64_t *stakes;        /* by column: the weight that flipping it would cover or uncover */
    int64_t *flipped;       /* by column: when it last was */
    double *cheapness;      /* by column: 1 over its cost */
} weighting;

/* The caller checks the arena. */
void weighting_open(weighting *search, arena *memory, const location *problem);

void weighting_clear(weighting *search, const residual_problem *residual);

/* Rounds the relaxation to a cover without spare columns, after weighting_clear. A partition may
   leave rows uncovered. May pause, and then goes on. */
dc_status weighting_round(weighting *search, const residual_problem *residual, const volume *dual,
                          search_node *node);

/* A move covers a row, and then drops columns until the set costs less than `goal`. Its second half
   may pause, and does nothing if no move has begun. Not for a partition. */
void weighting_begin_move(weighting *search, const residual_problem *residual,
                          random_source *random);
dc_status weighting_finish_move(weighting *search, const residual_problem *residual, double goal,
                                search_node *node);

#endif
