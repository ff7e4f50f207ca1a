/* An interval's free sites as a small problem in whole numbers: what each would save each client,
   given the sites that are open. Savings are rounded up, so no set scores more than the table says,
   and the table's own function has diminishing returns exactly. */
#ifndef DC_LOCATION_FEW_PICKS_GAIN_TABLE_H
#define DC_LOCATION_FEW_PICKS_GAIN_TABLE_H

#include "costs/costs.h"
#include "interval/interval.h"

typedef struct client_saving {
    int32_t client;
    int32_t saving;
} client_saving;

/* Every figure is a multiple of `column_mask + 1`. A key is a column's gain plus its number, so
   keys differ, and the highest names its own column. */
typedef struct gain_table {
    int32_t count; /* of columns */
    int32_t width; /* the same, padded */
    int32_t column_mask;
    double scale; /* figures for a unit of score; a power of two */
    double base;  /* the open sites' score, plus all that rounding can hide */

    int32_t *sites;   /* by column */
    int32_t *keys;    /* by column; -1 in the padding */
    int32_t *savings; /* by client, then by column */
    int32_t *starts;  /* of each column's positive savings */
    client_saving *entries;

    double *paid; /* by client */
    double *row_scratch;
} gain_table;

/* Whether the interval is small enough, no site costs anything to open, and no set of sites strands
   a client. */
bool gain_table_suits(const location *problem, const dc_interval *interval);

/* The table's arrays go into `memory`. */
dc_status gain_table_load(gain_table *table, arena *memory, const location *problem,
                          const dc_interval *interval);

static inline int32_t key_column(const gain_table *table, int32_t key)
{
    return key & table->column_mask;
}

static inline int32_t key_gain(const gain_table *table, int32_t key)
{
    return key & ~table->column_mask;
}

#endif
