/* The cheapest path of a diagram among those of an allowed size. */
#ifndef DC_DUAL_DIAGRAM_SIZES_H
#define DC_DUAL_DIAGRAM_SIZES_H

#include "dual/diagram/paths.h"

/* Zero-initialise it. */
typedef struct sized_path {
    /* The caller's. */
    int32_t window;     /* paths are followed while their size is so near to that of the shares */
    int64_t most_cells; /* of the table by node and size */

    double bound; /* on the paths of an allowed size that are within the budget */
    bool found;   /* the best of them that was met is in `sides` */
    uint8_t *sides;

    struct size_table *table;
    size_t capacity;
} sized_path;

/* For a diagram that has just been measured. It may pause. */
dc_status find_sized_path(sized_path *path, const diagram *built, const diagram_paths *paths,
                          double budget, arena *memory, search_node *node);

#endif
