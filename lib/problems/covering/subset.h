/* The clients of indexed points that the residual problem has as rows. A few decide most covers, so
   the others join only once a cover misses them. */
#ifndef DC_COVERING_SUBSET_H
#define DC_COVERING_SUBSET_H

#include "costs/reach.h"
#include "engine/part.h"

typedef struct client_subset {
    const location *distances; /* null if every client is a row, and the columns are stored */
    bool *holds;               /* by client */
    int32_t count;
    double *levels;
    double *nearest; /* by client: its distance from a cover */
    reach_finder finder;
} client_subset;

/* It starts empty. The caller checks the arena. */
void subset_open(client_subset *subset, arena *memory, const location *distances, vector_unit unit);

/* Makes the finder list the pairs of the subset that cost less than the level. */
void subset_set_level(client_subset *subset, double level);

/* Adds the furthest of the clients that have none of these sites below the radius. It may pause. */
dc_status subset_add_missed(client_subset *subset, search_node *node, const int32_t *sites,
                            int32_t count, double radius);

static inline void subset_add(client_subset *subset, int32_t client)
{
    subset->count += !subset->holds[client];
    subset->holds[client] = true;
}

#endif
