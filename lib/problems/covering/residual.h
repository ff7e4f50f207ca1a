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

typedef enum verdict_kind {
    VERDICT_NEEDED,   /* a row has no other column */
    VERDICT_CLASHES,  /* in a partition, it overlaps a chosen column */
    VERDICT_DOMINATED /* a cover can swap it for the substitute, or without one simply lose it */
} verdict_kind;

/* Why a column was taken out. Each verdict rests on those before it. */
typedef struct verdict {
    verdict_kind kind;
    int32_t site;
    int32_t substitute; /* or -1 */
} verdict;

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
    int64_t work;
} dominance_sweep;

typedef struct residual {
    arena *memory;
    const location *problem;
    bool exact;       /* each row is to be covered once */
    bool counts_only; /* columns cost 1, and their number is limited by its cost alone */

    double reach;
    double beyond; /* the least cost that is out of reach */
    line_list rows;
    line_list columns;
    double *costs;  /* by column */
    double *prices; /* by client: the Lagrangean multipliers */
    double paid;    /* for the chosen and the needed columns */
    double paid_size;
    int32_t fewest; /* how many further columns there may be */
    int32_t most;
    bool infeasible;

    verdict *verdicts;
    int32_t verdict_count;

    int32_t stretch; /* lines between two polls */
    int32_t loaded;  /* sites of the interval so far */
    compaction compacting;
    dominance_sweep sweep;
    double *scratch;
} residual;

/* Set `exact` and `counts_only` first. The caller checks the arena. */
void residual_open(residual *left, arena *memory, const location *problem);

void residual_begin(residual *left, const dc_interval *interval, double reach);

/* Renumbers the lines that are not dropped. Until residual_compact has finished, only their counts
   and names may be read. */
void residual_begin_compaction(residual *left);

/* Does nothing unless a compaction has begun. Like all that take a node here, it may pause, and
   then goes on where it was. */
dc_status residual_compact(residual *left, search_node *node);

/* The rest need a compact problem, and end by beginning a compaction if there is cause. */

/* Reads the interval's columns. */
dc_status residual_load(residual *left, search_node *node);

/* Takes the columns that are a row's only one. Returns whether that may have made more of them. */
bool residual_take_needed(residual *left);

/* For a cover only. */
dc_status residual_drop_dominated_rows(residual *left, search_node *node);
dc_status residual_drop_dominated_columns(residual *left, search_node *node);

static inline void residual_drop_column(residual *left, int32_t column, verdict_kind kind,
                                        int32_t substitute)
{
    left->columns.dropped[column] = true;
    left->verdicts[left->verdict_count++] =
        (verdict){kind, left->columns.names[column], substitute};
}

static inline const int32_t *line_begin(const line_list *lines, int32_t line)
{
    return lines->entries + lines->starts[line];
}

static inline int32_t line_length(const line_list *lines, int32_t line)
{
    return (int32_t)(lines->starts[line + 1] - lines->starts[line]);
}

static inline size_t residual_entry_count(const residual *left)
{
    return left->columns.starts[left->columns.count];
}

#endif
