/* The state of a greedy run on [S, T], which has reached the set P. */
#ifndef DC_GENERIC_HEURISTIC_GREEDY_PATH_H
#define DC_GENERIC_HEURISTIC_GREEDY_PATH_H

#include "core/heap.h"
#include "generic/heuristic/greedy.h"
#include "oracle/cursor.h"

typedef struct greedy_path {
    arena memory;
    const dc_interval *scope;
    unsigned style;

    set_cursor *set; /* P; its items stand in the order of taking */
    double score;    /* f(P), as a running sum */
    bool must_score; /* the cursor and the score lag behind `decided` */
    bool met_no_value;
    double magnitude; /* of the scores on the way */

    /* By element: its gain at the first `measured_at` items of P, which bounds its gain now. They
       are INFINITY and -1 if nothing is known. While P has no value, they are f(P + j). */
    double *gain;
    int32_t *measured_at;
    double *cost;
    heap queue;
    int32_t choice; /* or -1 */
    int32_t *batch;
    double *fresh; /* the gains of the batch */

    double bound;        /* on the scope */
    int32_t next_report; /* the number of picks at which to offer P in any case */

    dc_interval *decided; /* the scope, with the picks and all that the constraints make of them */
    int32_t broken;       /* constraints, at P */
    bool packing;         /* S is feasible and constraints only fill up, so there is no dead end */
    bool repair_first;    /* while a constraint is broken, only elements that help are candidates */
    int32_t misfits;      /* since the queue was last sifted */
    int32_t dead_ends;
    interval_mark *before_pick; /* by depth */
    int32_t depth;

    bool climbing;       /* a pass is under way, or was abandoned */
    int64_t solved_root; /* the number of the node */
} greedy_path;

extern const workspace_type greedy_path_type;

static inline int32_t pick_count(const greedy_path *path)
{
    return path->set->count - path->scope->now.in_count;
}

static inline bool is_solution(const greedy_path *path)
{
    return path->score > -INFINITY && path->broken == 0 &&
           interval_fewest_to_add(path->decided) == 0;
}

static inline bool has_succeeded(const greedy_path *path)
{
    return path->choice < 0 && is_solution(path);
}

/* Climbs from the bottom of `scope`, in a greedy_style. It may pause. */
dc_status greedy_make_pass(greedy_path *path, search_node *node, const dc_interval *scope,
                           unsigned style);

/* Refutes a function that is only declared submodular, if an element gains more at `larger`. */
dc_status greedy_check_gain(const greedy_path *path, search_node *node, int32_t element,
                            const set_cursor *larger, double gain, double magnitude);

/* Lowers the path's bound by the gains at P, and the node's if that is the scope. It may pause. */
dc_status greedy_bound_by_gains(greedy_path *path, search_node *node);

#endif
