/* Finds cheap covers of all clients by discs. */
#ifndef DC_COVERING_DISCS_WALK_H
#define DC_COVERING_DISCS_WALK_H

#include "problems/covering/discs/sample.h"

enum {
    FIRST_WEIGHT = 10, /* of a client; it rises in steps of 1 or more */
    WALK_NEIGHBOURS = 64
};

typedef struct disc_walk {
    client_sample *sample;

    /* By site. */
    int32_t *chosen; /* a list, without the given sites */
    int32_t chosen_count;
    int32_t *chosen_place;
    uint32_t *gains;  /* the weight of its uncovered clients */
    uint32_t *losses; /* of those that it alone covers */
    int64_t *flipped; /* when it last was */

    /* By client. */
    uint32_t *times_covered;
    uint32_t *coverers; /* the sum of the chosen sites that cover it */
    uint32_t *weights;  /* they count only in the sample, and outlast a level */
    int32_t *uncovered; /* a list, of the sample */
    int32_t uncovered_count;
    int32_t *uncovered_place;
    int32_t next_checked;
    bool is_heavy; /* a weight is so large that sums of them might wrap around */

    double cost; /* of the chosen sites */
    int64_t clock;
    int32_t neighbours[WALK_NEIGHBOURS]; /* chosen sites whose loss the latest flip has lowered */
    int32_t neighbour_count;

    bool has_cover; /* of all clients, in the latest run */
    int32_t *cover; /* the cheapest */
    int32_t cover_count;
    double cover_cost;
} disc_walk;

/* The caller checks the arena. */
void walk_open(disc_walk *walk, client_sample *sample);

/* Forgets the sites and the weights. */
void walk_reset(disc_walk *walk);

/* Takes in the sample as it now is, and keeps the chosen sites. It may pause, as may a run. */
dc_status walk_load(disc_walk *walk, search_node *node);

/* Looks for ever cheaper covers whose chosen sites cost less than `goal`, for about so much work,
   or until one costs at most `enough`. With an infinite goal it does not stop before the first. */
dc_status walk_run(disc_walk *walk, search_node *node, double goal, double enough, int64_t work);

#endif
