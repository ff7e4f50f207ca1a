/* Finds the pairs of points that cost less than one level, a disc at a time. Clients and sites are
   named by their places in their trees. */
#ifndef DC_COSTS_DISCS_INDEX_H
#define DC_COSTS_DISCS_INDEX_H

#include "costs/discs/disc_kernels.h"
#include "costs/space/geometry.h"
#include "engine/part.h"

typedef struct disc_index {
    const geometry *space;
    const disc_kernels *kernels;
    double *reaches;  /* by client: exactly its pairs have a squared distance below this */
    double *shortest; /* by node of the clients' tree: the least of those */
    double *longest;
    disc_block *found;
    int64_t work; /* in simple operations; a caller takes it with disc_take_work */
} disc_index;

/* There are clients and sites. The caller checks the arena. */
void disc_index_open(disc_index *index, arena *memory, const geometry *space, vector_unit unit);

/* It may pause. */
dc_status disc_set_level(disc_index *index, search_node *node, double level);

/* The clients of a site, and the sites of a client. Each lasts until the next call of either. */
disc disc_of_site(disc_index *index, int32_t site);
disc disc_of_client(disc_index *index, int32_t client);

/* Cuts one of the two trees into cells whose diagonal is at most `fineness` times the discs'
   radius. Writes where each begins, and then the end; returns their number. */
int32_t disc_cut_cells(const disc_index *index, const point_tree *tree, double fineness,
                       int32_t *starts);

/* The place from `begin` to before `end` that is nearest the mean of them. */
int32_t disc_middle_place(const point_tree *tree, int32_t begin, int32_t end);

static inline int64_t disc_take_work(disc_index *index)
{
    int64_t work = index->work;
    index->work = 0;
    return work;
}

static inline void disc_add(disc_index *index, disc points, uint32_t amount, uint32_t *values)
{
    index->work += 8 + 4 * (int64_t)points.count;
    index->kernels->add(points, amount, values);
}

static inline uint32_t disc_sum(disc_index *index, disc points, const uint32_t *values)
{
    index->work += 8 + 3 * (int64_t)points.count;
    return index->kernels->sum(points, values);
}

/* Discs that are kept, one after another. */
typedef struct disc_table {
    int32_t count;
    int32_t *owners; /* by line: the place whose disc it is */
    size_t *starts;
    disc_block *blocks;
    size_t capacity;
} disc_table;

/* The caller checks the arena. */
void disc_table_open(disc_table *table, arena *memory, int32_t most_lines);

/* Keeps the places whose bit is set in `allowed`, which has a mask for each block; null for all. */
dc_status disc_table_append(disc_table *table, arena *memory, int32_t owner, disc points,
                            const uint32_t *allowed);

static inline disc disc_table_line(const disc_table *table, int32_t line)
{
    return (disc){table->blocks + table->starts[line],
                  (int32_t)(table->starts[line + 1] - table->starts[line])};
}

#endif
