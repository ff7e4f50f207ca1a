/* Where the parts of a matrix of distances lie. Its rows are clients and its columns sites, or the
   reverse, and some of either may hold names, weights, fixed costs or limits instead. */
#ifndef DC_IO_TABLE_PLACE_GRID_H
#define DC_IO_TABLE_PLACE_GRID_H

#include "io/table/matrix.h"
#include "io/table/place_reading.h"

/* What a matrix may say of its sites and clients. */
enum {
    WEIGHTS = LIMIT_COUNT, /* the limits come first */
    FIXED_COSTS,
    FIGURE_COUNT
};

extern const int32_t figure_kinds[FIGURE_COUNT];

typedef struct place_grid {
    place_reading *read;
    headed_table *table; /* the columns that are not taken hold distances */
    csv_layout layout;
    bool transposed; /* the rows are sites */
    bool *is_unused; /* by column */
    int32_t name_column;
    int32_t figure_columns[FIGURE_COUNT];
    const char *figure_rows[FIGURE_COUNT];
    int32_t row_count; /* of distances, as is the next */
    int32_t column_count;
    int32_t *columns;      /* where those lie */
    const char **row_text; /* likewise */
} place_grid;

dc_status find_grid(place_reading *read, headed_table *table, place_grid *grid);

static inline bool is_figure_row(const place_grid *grid, const char *row)
{
    return row == grid->figure_rows[WEIGHTS] || row == grid->figure_rows[FIXED_COSTS] ||
           row == grid->figure_rows[CAPACITIES] || row == grid->figure_rows[LEAST_LOADS];
}

#endif
