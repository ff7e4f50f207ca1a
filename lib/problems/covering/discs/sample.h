/* Covering by discs, on a sample of the clients. Whatever bounds the covers of a sample bounds
   those of all. It starts with a client in each small cell of the map, and takes in those that
   covers miss. Clients and sites are named by their places in their trees. */
#ifndef DC_COVERING_DISCS_SAMPLE_H
#define DC_COVERING_DISCS_SAMPLE_H

#include "costs/costs.h"
#include "costs/discs/index.h"

typedef struct client_sample {
    arena *memory;
    const location *distances;
    disc_index index;

    /* The sites. */
    double *costs;
    uint32_t *choices; /* a mask for each block: those that are free, and cost something */
    int32_t *given;    /* those that are in, or free and cost nothing */
    int32_t given_count;
    double paid; /* for those, rounded down */

    /* The clients that no given site covers. */
    disc_table rows;       /* each one's choices */
    int32_t *row_of;       /* by client, or -1 */
    uint32_t *sampled;     /* a mask for each block */
    uint32_t *times_given; /* by client: the given sites that cover it */
    bool *matters;         /* by client: it stays in the sample at the next level */
    bool is_stranded;      /* a client has no site at all */
    int32_t *cell_starts;
    int32_t cell_count;
} client_sample;

/* The caller checks the arena. */
void sample_open(client_sample *sample, arena *memory, const location *distances, vector_unit unit);

/* Null costs are 1. */
void sample_set_sites(client_sample *sample, const dc_interval *interval, const double *costs);

/* Draws the sample anew, for the pairs that cost less than the level. It may pause. */
dc_status sample_set_level(client_sample *sample, search_node *node, double level);

/* Does nothing for a client that is sampled, or that a given site covers. */
dc_status sample_add(client_sample *sample, int32_t client);

/* Whether it takes so much memory that it should grow no more. */
bool sample_is_full(const client_sample *sample);

#endif
