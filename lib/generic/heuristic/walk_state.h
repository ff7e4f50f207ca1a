/* Where a greedy walk stands. */
#ifndef DC_GENERIC_HEURISTIC_WALK_STATE_H
#define DC_GENERIC_HEURISTIC_WALK_STATE_H

#include "core/heap.h"
#include "generic/heuristic/moves.h"

typedef enum walk_style {
    WALK_LAZY = 1,     /* refresh a gain only when it leads (Minoux, 1978) */
    WALK_BY_COST = 2,  /* rank by gain for each share of the rows' room that is used */
    WALK_THOROUGH = 4, /* may evaluate the larger end, to bound a function that is not monotone */
    WALK_SILENT = 8    /* no offers, no bounds and no checks: any function has a greedy order */
} walk_style;

typedef enum walk_phase {
    WALK_BEGIN,
    WALK_ARRIVE,
    WALK_SCAN,
    WALK_CHOOSE,
    WALK_REPORT,
    WALK_DONE
} walk_phase;

typedef struct walk {
    arena memory;
    const dc_interval *scope; /* propagated, and within the node's interval */
    unsigned style;
    walk_phase phase;
    int64_t number; /* for starts_afresh */

    /* The results. */
    set_cursor *set; /* its items stand in the order of taking */
    double bound;    /* on the scope */
    bool found;      /* the set is feasible and has a value */

    bool started_valueless;
    bool packing;    /* the start is feasible and rows only fill up, so there is no dead end */
    bool rows_first; /* while a row is broken, only elements that help are candidates */

    /* By element: its gain at the first `measured_at` items of the set, which bounds its gain now.
       They are INFINITY and -1 if nothing is known. */
    double *gain;
    int32_t *measured_at;
    double score;
    double size; /* of the scores on the way */

    dc_interval *path; /* the scope, with the decisions so far */
    int32_t broken_rows;
    int32_t dead_ends;
    interval_mark *decisions;
    int32_t depth;

    heap queue;
    int32_t misfits; /* since the queue was last sifted */
    double *cost;
    int32_t choice;    /* or -1 */
    int32_t progress;  /* elements scanned, or gains refreshed, in this phase */
    int32_t next_stop; /* the size of the set at which to offer it and bound in any case */
    int32_t *batch;
    double *fresh;
} walk;

#endif
