/* Finds cheap covers of a residual problem. */
#ifndef DC_COVERING_WEIGHTING_H
#define DC_COVERING_WEIGHTING_H

#include "core/heap.h"
#include "interval/activities.h"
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
    int64_t effort;       /* entries read */
    int64_t clock;        /* flips made */
    heap candidates;      /* by their merit when it was last computed, which only falls */

    int32_t *times_covered; /* by row: how many chosen columns have it */
    uint32_t *coverers;     /* by row: the exclusive or of those */
    int64_t *weights;       /* by row */
    int64_t *stakes;   /* by column: the weight that a flip covers or uncovers; the paper's score */
    int64_t *flipped;  /* by column: when it last was */
    double *cheapness; /* by column: 1 over its cost */

    /* The rows as the moves see them: the residual problem's, or only their entries in the core. */
    line_list rows;
    line_list core_rows;
    bool *in_core; /* by column */

    activity_list activities; /* with the elements that are in, and the essential columns */
    int32_t *column_of;       /* by site; stale for one that is no column */
} weighting;

static inline bool weighting_is_feasible(const weighting *search)
{
    return search->uncovered.count == 0 && search->activities.broken == 0;
}

/* The caller checks the arena. */
void weighting_open(weighting *search, arena *memory, const location *problem);

/* Rounds the relaxation to a cover without spare columns. A partition may leave rows uncovered.
   It may pause, as may a move. */
dc_status weighting_start(weighting *search, const residual_problem *residual, const volume *dual,
                          search_node *node);

/* Whether there are so many columns a row that the moves should keep to a core. */
bool weighting_wants_core(const residual_problem *residual, const dc_interval *interval);

/* After a start, keeps the moves to the chosen columns and each row's best by reduced cost. It may
   pause. */
dc_status weighting_narrow(weighting *search, const residual_problem *residual, const volume *dual,
                           search_node *node);

/* Covers a random row, relieves a random broken constraint, drops columns until the set costs less
   than `goal`, and makes the uncovered rows and broken constraints heavier. Not for a partition. */
dc_status weighting_move(weighting *search, const residual_problem *residual, double goal,
                         search_node *node);

#endif
