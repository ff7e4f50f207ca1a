/* What is left of a covering problem at a node: the rows that the chosen columns do not cover, and
   the free columns. A column covers the rows whose cost there is below a reach. */
#ifndef DC_COVERING_RESIDUAL_H
#define DC_COVERING_RESIDUAL_H

#include "costs/costs.h"
#include "engine/part.h"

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
    COLUMN_OVERLAPS,  /* in a partition, it overlaps a chosen column */
    COLUMN_DOMINATED  /* a cover can swap it for the substitute, or without one simply lose it */
} reduction_kind;

/* Why a column was taken out. Each verdict rests on those before it. */
typedef struct reduction {
    reduction_kind kind;
    int32_t site;
    int32_t substitute; /* or -1 */
} reduction;

/* The passes over the columns that remove the dropped lines, and then list the rows afresh. */
typedef enum compaction_pass {
    COMPACT_DONE,
    COMPACT_SQUEEZE,
    COMPACT_COUNT,
    COMPACT_PLACE
} compaction_pass;

typedef struct compaction {
    compaction_pass pass;
    int32_t column; /* the next in this pass */
    int32_t old_count;
    size_t old_start; /* of that column, before the squeeze */
} compaction;

/* A sweep for dominated rows, or columns. */
typedef struct dominance_sweep {
    int32_t line;
    int64_t effort;
} dominance_sweep;

typedef struct residual_problem {
    arena *memory;
    const location *problem;
    bool is_partition; /* each row is to be covered once */
    bool is_center;    /* columns cost 1, and their number is limited by its cost alone */

    double radius;
    double next_distance; /* the least cost that is out of reach */
    line_list rows;
    line_list columns;
    double *costs;       /* by column */
    double *multipliers; /* by client: the Lagrangean multipliers */
    double paid;         /* for the chosen and the needed columns */
    double paid_magnitude;
    int32_t fewest; /* how many further columns there may be */
    int32_t most;
    bool infeasible;

    reduction *reductions;
    int32_t reduction_count;

    int32_t stretch; /* lines between two polls */
    int32_t loaded;  /* sites of the interval so far */
    compaction compacting;
    dominance_sweep sweep;
    double *scratch;
} residual_problem;

/* Set `exact` and `counts_only` first. The caller checks the arena. */
void residual_open(residual_problem *residual, arena *memory, const location *problem);

void residual_begin(residual_problem *residual, const dc_interval *interval, double radius);

/* Renumbers the lines that are not dropped. Until residual_compact has finished, only their counts
   and names may be read. */
void residual_begin_compaction(residual_problem *residual);

/* Does nothing unless a compaction has begun. Like all that take a node here, it may pause, and
   then goes on where it was. */
dc_status residual_compact(residual_problem *residual, search_node *node);

/* The rest need a compact problem, and end by beginning a compaction if there is cause. */

/* Reads the interval's columns. */
dc_status residual_load(residual_problem *residual, search_node *node);

/* Takes the columns that are a row's only one. Returns whether that may have made more of them. */
bool residual_take_needed(residual_problem *residual);

/* For a cover only. */
dc_status residual_drop_dominated_rows(residual_problem *residual, search_node *node);
dc_status residual_drop_dominated_columns(residual_problem *residual, search_node *node);

static inline void residual_drop_column(residual_problem *residual, int32_t column,
                                        reduction_kind kind, int32_t substitute)
{
    residual->columns.dropped[column] = true;
    residual->reductions[residual->reduction_count++] =
        (reduction){kind, residual->columns.names[column], substitute};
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
