/* Open intervals that belong to no dive, highest dual bound first, and those lent out as jobs. Each
   is self-contained. */
#ifndef DC_ENGINE_POOL_H
#define DC_ENGINE_POOL_H

#include "engine/node.h"

#include <string.h>

/* What an interval inherits from the node that was split. */
typedef struct inheritance {
    double dual_bound;
    double corrections;
    bool has_warm_start;
    bool handed_over;
    bool is_root;
    int32_t decision_count;
} inheritance;

typedef struct subproblem {
    inheritance passed;
    int32_t at_least;
    int32_t at_most;
    uint64_t job;         /* while it is lent */
    unsigned char data[]; /* two bits of membership for each element, decisions, any warm start */
} subproblem;

typedef struct pool {
    arena memory;
    int32_t n;
    size_t warm_start_size;
    subproblem **heap; /* always has room for the lent ones too */
    size_t count;
    size_t capacity;
    size_t decision_count;   /* of all subproblems */
    size_t warm_start_count; /* subproblems that have one */
    subproblem **lent;
    size_t lent_count;
    size_t lent_capacity;
} pool;

static inline size_t pool_bits_size(int32_t n)
{
    return ((size_t)n + 3) / 4;
}

/* The bytes at the start of a subproblem's data that tell it from others. */
static inline size_t pool_packed_size(int32_t n, int32_t decision_count)
{
    return pool_bits_size(n) + (size_t)decision_count * sizeof(decision);
}

static inline decision pool_decision(const pool *open, const subproblem *entry, int32_t index)
{
    decision made;
    memcpy(&made, entry->data + pool_packed_size(open->n, index), sizeof made);
    return made;
}

/* The bytes that one subproblem takes, apart from its decisions. */
size_t pool_entry_size(const pool *open, bool has_warm_start);

/* Adds the node's interval as it was at `mark`, with `element` also fixed to `side` unless it is
   negative. The decisions are the node's, but `last` is the last of them unless it is null.
   `warm start` is read only if the inheritance has one. */
dc_status pool_push(pool *open, const search_node *node, interval_mark mark, int32_t element,
                    int32_t side, const decision *last, inheritance passed, const void *warm_start);

/* Adds a subproblem whose memberships and decisions are packed already. It has no warm start. */
dc_status pool_push_packed(pool *open, const subproblem *model, const unsigned char *bits);

/* Adds all of another pool's subproblems, the lent ones too. */
dc_status pool_copy(pool *open, const pool *source);

/* Adds the subproblems of a pool that lends none. Those that a donor has too get its warm starts.
 */
dc_status pool_copy_with_warm_starts(pool *open, const pool *source, const pool *donor,
                                     const pool *second_donor);

/* Removes the subproblem with the highest dual bound, and writes its interval, its decisions and
   any warm start to the node. */
inheritance pool_pop(pool *open, search_node *node);

/* The highest dual bound, the lent ones' included; -INFINITY if there is none. */
double pool_dual_bound(const pool *open);

/* Whether every subproblem is well formed, and keeps what `root` has fixed and its range of sizes.
 */
bool pool_lies_within(const pool *open, const dc_interval *root);

/* Lends `count` subproblems, of high and low dual bounds alike, and copies them to `job`. Their
 * digests are added to *name, which they are then lent under. */
dc_status pool_lend(pool *open, size_t count, pool *job, uint64_t *name);

/* How many decisions those subproblems would have. */
size_t pool_decisions_to_lend(const pool *open, size_t count);

bool pool_has_lent(const pool *open, uint64_t name);

/* Forgets the subproblems that were lent under a name. */
void pool_settle(pool *open, uint64_t name);

/* Takes back all that are lent. */
void pool_recall(pool *open);

void pool_clear(pool *open);

#endif
