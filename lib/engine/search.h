/* The one search loop. It knows no problem: it runs a pipeline's parts on a node, splits the node,
   and dives depth first, leaving now and then for the open interval with the highest dual bound. */
#ifndef DC_ENGINE_SEARCH_H
#define DC_ENGINE_SEARCH_H

#include "engine/part.h"
#include "engine/pool.h"

enum {
    MAX_ADDED_PARTS = 16,
    PIPELINE_STAGES = MAX_ADDED_PARTS + 2 + 2 * METHOD_STAGES
};

/* A method, with the host's own parts. */
typedef struct pipeline {
    const part *stages[PIPELINE_STAGES]; /* the host's, the method's, then its successor's */
    bool (*when[PIPELINE_STAGES])(const search_node *node);
    part copies[METHOD_STAGES]; /* of the stages that take the method's parameter */
    int32_t method_start;
    int32_t successor_start;
    int32_t stage_count;
    const part *brancher[2]; /* before and after a handover */

    /* If not null, the method's last stage is its relief: a selector that sees every node, and may
       set node->relieved. Then only that stage and the host's run, and this brancher, except in a
       subtree that it lends back by setting node->loan_level. */
    const part *relief_brancher;
    bool depth_first;
} pipeline;

/* A half of a split that waits on the dive's stack: the interval at `mark`, and one decision. */
typedef struct branch {
    interval_mark mark;
    int32_t element; /* or SPLIT_ON_SIZE, when the mark says it all; or SPLIT_ON_DETAIL */
    int32_t side;
    decision on_detail;
    int32_t level;
    int64_t parent_number;
    inheritance passed;
    double highest_dual_bound; /* of this branch and those under it */
} branch;

typedef struct search {
    arena memory;
    search_node *node;
    const pipeline *pipeline;
    pool *open; /* it may be shared; only the functions that say so touch it */

    branch *stack;
    size_t stack_count;
    size_t stack_capacity;
    char **
        warm_starts; /* one for each place on the stack; apart, as copying them all can take long */
    size_t warm_start_count;
    size_t warm_start_capacity;
    int64_t dive_start; /* the count of finished nodes when this dive began */
    double dive_bound;  /* the dual bound with which its first node was split */

    bool working;                  /* `node` is a node that has begun and not ended */
    int32_t seen[PIPELINE_STAGES]; /* the number of free elements that each stage has dealt with */

    bool shares_work;        /* with other threads or with jobs */
    size_t known_pool_count; /* which it may not read while other threads run */

    int64_t finished_nodes;
    int32_t deepest_level;
} search;

/* Prepares a zeroed search, which borrows the oracle and the pool. */
dc_status search_open(search *run, dc_oracle *oracle, pool *open);
void search_close(search *run);

/* Gives it the problem's constraints and a pipeline, which it borrows too. */
dc_status search_enlist(search *run, const pipeline *steps, const dc_interval *root);

/* Forgets its open and closed intervals. */
void search_clear(search *run);

void search_begin_root(search *run, double dual_bound);

/* Takes the next branch from its stack, or if that is empty, from the pool. */
void search_begin_next(search *run);

/* Closes or splits the node that has begun. After any failure it can be called again. */
dc_status search_finish_node(search *run);

bool search_dive_is_long(const search *run);

/* Moves the waiting branches to the pool, if that has room or it is `urgent`. */
dc_status search_end_dive(search *run, bool urgent);

/* All of the above in turn, for a search that has the pool to itself. */
dc_status search_advance(search *run);

/* Moves its intervals to the pool, the one that it works on too; of a tall stack, only some. */
dc_status search_surrender(search *run);

dc_status search_copy_dive(const search *run, pool *copies);

/* Of its own closed and open intervals. */
double search_dual_bound(const search *run);

static inline int64_t search_open_count(const search *run)
{
    return run->working + (int64_t)run->stack_count;
}

#endif
