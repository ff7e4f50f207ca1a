/* The residual problem: what is left of a covering problem at a node, after presolve. It has the
   rows that the chosen columns do not cover, and the free columns. A column covers the rows whose
   cost there is below a radius, and a cover is a set of columns that covers every row. */
#ifndef DC_COVERING_RESIDUAL_H
#define DC_COVERING_RESIDUAL_H

#include "costs/radius.h"
#include "problems/covering/subset.h"

/* The rows or the columns, one after another. */
typedef struct line_list {
    int32_t count;
    int32_t *names; /* the clients or sites that they stand for */
    size_t *starts;
    int32_t *entries; /* lines of the other kind */
    size_t capacity;
    bool *dropped; /* until the next compaction */
    int32_t *renumbered;
} line_list;

typedef enum reduction_kind {
    COLUMN_ESSENTIAL, /* a row has no other column */
    COLUMN_OVERLAPS,  /* in a partition, it shares a row with a chosen column */
    COLUMN_DOMINATED  /* a cover can swap it for the substitute, or without one simply lose it */
} reduction_kind;

/* Why a column was taken out. Each reduction rests on those before it. */
typedef struct column_reduction {
    reduction_kind kind;
    int32_t site;
    int32_t substitute; /* or -1 */
} column_reduction;

typedef struct residual_problem {
    arena *memory;
    const location *problem;
    bool is_partition; /* each row is to be covered exactly once */
    bool is_center;    /* columns cost 1, so the limit on their number is a limit on the cost */

    client_subset subset;

    double radius;
    double next_distance; /* at most the least that is not below the radius */
    line_list rows;
    line_list columns;
    double *costs;       /* by column */
    double *multipliers; /* by client; they outlast a load */
    double paid;         /* for the chosen and the essential columns */
    double paid_magnitude;
    int32_t fewest; /* how many further columns there may be */
    int32_t most;
    bool infeasible;

    column_reduction *reductions;
    int32_t reduction_count;
    double *scratch;
} residual_problem;

/* Set `is_partition` and `is_center` first. The caller checks the arena. */
void residual_open(residual_problem *residual, arena *memory, const location *problem,
                   vector_unit unit);

/* Reads the node's interval. It may pause, as may the next two. */
dc_status residual_load(residual_problem *residual, search_node *node, double radius);

/* Takes essential columns until there are none, or the problem is seen to be infeasible. */
dc_status residual_propagate(residual_problem *residual, search_node *node);

/* One sweep over the rows and one over the columns. Not for a partition, and no row is empty.
   A column goes only if the constraints allow its swap. */
dc_status residual_drop_dominated(residual_problem *residual, search_node *node);

/* The bound on the distances of a cover, where the rows are a subset. */
static inline double residual_level(const residual_problem *residual)
{
    return residual->is_center ? residual->radius : residual->problem->radius->level;
}

static inline const int32_t *line_begin(const line_list *lines, int32_t line)
{
    return lines->entries + lines->starts[line];
}

static inline int32_t line_length(const line_list *lines, int32_t line)
{
    return (int32_t)(lines->starts[line + 1] - lines->starts[line]);
}

static inline size_t residual_entry_count(const residual_problem *residual)
{
    return residual->columns.starts[residual->columns.count];
}

#endif
