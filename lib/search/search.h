/* The one search loop. It knows no problem: it runs a plan's parts on a node, splits the node, and
   dives depth first, leaving now and then for the open interval with the highest ceiling. */
#ifndef DC_SEARCH_SEARCH_H
#define DC_SEARCH_SEARCH_H

#include "node/node.h"
#include "search/pool.h"

enum {
    MAX_ADDED_PARTS = 16,
    PLAN_STAGES = MAX_ADDED_PARTS + 2 * METHOD_STAGES
};

/* A method, with the host's own parts. */
typedef struct plan {
    const part *stages[PLAN_STAGES]; /* the host's, the method's, then its successor's */
    part copies[METHOD_STAGES];      /* of the stages that take the method's parameter */
    int32_t method_start;
    int32_t successor_start;
    int32_t stage_count;
    const part *brancher[2]; /* before and after a handover */
    bool depth_first;
} plan;

/* A half of a split that waits on the dive's stack: the interval at `mark`, and one decision. */
typedef struct branch {
    interval_mark mark;
    int32_t element; /* or SPLIT_ON_SIZE, when the mark says it all */
    int32_t side;
    int32_t level;
    int64_t parent_number;
    inheritance passed;
    double highest_ceiling; /* of this branch and those under it */
} branch;

typedef struct search {
    arena memory;
    node *at;
    plan plan;
    pool open;

    branch *stack;
    size_t stack_count;
    size_t stack_capacity;
    char *memos; /* one for each place on the stack */
    size_t memo_capacity;
    int64_t dive_start; /* the count of finished nodes when this dive began */

    bool working;              /* `at` is a node that has begun and not ended */
    int32_t stage;             /* the one that is running, or -1 */
    int32_t stage_free_count;  /* when it began */
    int32_t seen[PLAN_STAGES]; /* the number of free elements that each stage has dealt with */

    int64_t finished_nodes;
    int32_t deepest_level;
} search;

/* Prepares a zeroed search, which borrows the oracle. */
dc_status search_open(search *run, dc_oracle *oracle, memory_meter *meter);
void search_close(search *run);

/* Drops all open and closed intervals, keeps the best solution, and starts from the root. */
dc_status search_restart(search *run, const dc_interval *root, double ceiling);

bool search_is_over(const search *run);

/* Finishes at most one node. After any failure it can be called again. */
dc_status search_advance(search *run);

/* No solution scores above this. */
double search_ceiling(const search *run);

int64_t search_open_count(const search *run);

#endif
