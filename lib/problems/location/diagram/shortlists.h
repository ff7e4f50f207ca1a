/* The problem that is left on a frame's free sites, which are its variables: each client's sites
   within a reach, the cheapest first. A client may pay its reach instead, which only lowers costs.
   Costs count from the client's least cost. */
#ifndef DC_LOCATION_DIAGRAM_SHORTLISTS_H
#define DC_LOCATION_DIAGRAM_SHORTLISTS_H

#include "problems/location/diagram/frame.h"

typedef struct listed_pair {
    double cost;
    int32_t variable;
    int32_t client;
} listed_pair;

/* A workspace. */
typedef struct shortlists {
    arena memory;
    site_frame *frame;
    int32_t client_count;
    bool complete;  /* false if they would be too large, or if no set is of an allowed size */
    int32_t fewest; /* variables that a set has */
    int32_t most;

    /* By variable. */
    int32_t count;
    int32_t *places; /* in the frame */
    double *fixed;
    double *openings;

    /* By client. */
    double *multipliers; /* up to the reach */
    double *reach;
    int64_t *starts;
    listed_pair *pairs;
    listed_pair *found; /* the same pairs by variable */
    int64_t pair_count;
    size_t capacities[2];
} shortlists;

extern const workspace_type shortlists_type;

/* A reach passes the frame's multiplier by this share of that and of their mean, or by the margin
   if that is less. It may pause. */
dc_status shortlists_fill(shortlists *lists, search_node *node, double share, double margin);

static inline int64_t list_length(const shortlists *lists, int32_t client)
{
    return lists->starts[client + 1] - lists->starts[client];
}

/* Adds a multiple of what a client pays above their costs to its variables' savings. */
static inline void add_savings(const shortlists *lists, int32_t client, double multiplier,
                               double sign, double *savings)
{
    const listed_pair *end = lists->pairs + lists->starts[client + 1];
    const listed_pair *pair = lists->pairs + lists->starts[client];
    for (; pair < end && pair->cost < multiplier; pair++) {
        savings[pair->variable] += sign * (multiplier - pair->cost);
    }
}

#endif
