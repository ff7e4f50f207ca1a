/* What is left of a covering problem at a node: the rows that the chosen columns do not cover, and
   the free columns. A column covers the rows whose cost there is below a reach. */
#ifndef DC_LOCATION_MODELS_RESIDUAL_H
#define DC_LOCATION_MODELS_RESIDUAL_H

#include "node/node.h"
#include "problems/location/costs.h"

/* The rows or the columns, one after another. */
typedef struct line_list {
    int32_t count;
    int32_t *names; /* the clients or sites that they stand for */
    size_t *starts;
    int32_t *entries; /* lines of the other kind */
    size_t capacity;
    bool *dropped; /* until residual_compact */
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

    int32_t loaded; /* sites of the interval so far */
    double *scratch;
} residual;

/* The caller checks the arena. */
void residual_open(residual *left, arena *memory, const location *problem);

void residual_begin(residual *left, const dc_interval *interval, double reach);

/* Reads the interval's columns. May pause, and then goes on where it was. */
dc_status residual_load(residual *left, node *at);

/* Removes the dropped lines. */
void residual_compact(residual *left);

/* Takes the columns that are a row's only one, until there are none. */
void residual_propagate(residual *left);

/* Drops dominated rows and columns of a cover, and returns how many. */
int32_t residual_drop_dominated(residual *left);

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
