/* A maximum flow in whole numbers, by blocking flows (Dinitz, 1970), in steps of bounded work. */
#ifndef DC_NUMERIC_MAX_FLOW_H
#define DC_NUMERIC_MAX_FLOW_H

#include "core/memory.h"

#include <stdbool.h>

typedef struct flow_arc {
    int32_t to;
    int32_t next; /* from the same vertex, or -1 */
    int64_t room;
} flow_arc;

typedef struct flow_network {
    int32_t vertex_count; /* the last two are the source and the sink */
    int32_t arc_count;
    flow_arc *arcs; /* each beside its reverse */
    int32_t *first_arc;
    int64_t value;

    int32_t *distance; /* from the source, or -1; at the end that tells the sides of a least cut */
    int32_t *current_arc;
    int32_t *queue; /* of vertices while distances are measured, and then the arcs of a path */
    int32_t scanned;
    int32_t queued;
    int32_t path_length;
    bool measuring;
    int64_t arcs_scanned; /* in this call */
} flow_network;

/* The caller checks the arena. */
void flow_allocate(flow_network *network, arena *memory, int32_t most_vertices, int32_t most_arcs);

/* Leaves so many vertices, then the source and the sink, and no arcs. */
void flow_clear(flow_network *network, int32_t inner_count);

/* The capacities out of the source must add up to less than 2^63. */
void flow_add_arc(flow_network *network, int32_t from, int32_t to, int64_t capacity);

/* Works for a millisecond or so. Returns whether the flow is now maximal. */
bool flow_advance(flow_network *network);

#endif
