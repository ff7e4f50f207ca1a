/* The interval on which diagrams are built, with the multipliers that were found there. What they
   prove holds for every node within it. Figures are costs. */
#ifndef DC_LOCATION_DIAGRAM_FRAME_H
#define DC_LOCATION_DIAGRAM_FRAME_H

#include "costs/reach.h"
#include "dual/constraint_prices.h"
#include "engine/part.h"

/* A site that is not out. */
typedef struct frame_site {
    int32_t site;
    int32_t side;    /* in the diagram under way */
    bool chosen;     /* by the best solution, as of the latest core */
    double fixed;    /* with the constraints' prices */
    double opening;  /* in the linear program */
    double regret;   /* about how much more the sets with it cost than those without */
    double bound[2]; /* on the sets that have it on each side */
} frame_site;

/* A workspace. */
typedef struct site_frame {
    arena memory;
    const location *problem;
    dc_interval *interval;
    bool loaded;
    int32_t count;
    frame_site *sites;
    double *multipliers; /* by client, above its least cost */
    double constant;     /* the least costs and the prices' total, rounded down */
    double bound;
    double first_bound; /* the node's */

    constraint_prices prices;
    reach_finder finder;
    double *levels;  /* scratch, by client */
    double *scratch; /* by site, twice */
    bool *marks;     /* by site; all false between calls */
} site_frame;

extern const workspace_type site_frame_type;

/* Takes the node's interval, bound and warm start. */
dc_status frame_load(site_frame *frame, const search_node *node);

/* Sets the first regrets, which are the reduced costs. It may pause. */
dc_status frame_price(site_frame *frame, search_node *node);

/* Bounds a node within the frame, and fixes its sites. */
void frame_apply(const site_frame *frame, search_node *node);

/* How many things of this size a diagram may have: its share of the memory limit, up to `most`. */
int64_t affordable_count(const search_node *node, int64_t most, int32_t bytes);

/* Leaves free each site of which both sides may cost less than the ceiling. Returns how many. */
int32_t frame_free_undecided(site_frame *frame, double ceiling);

/* After that, narrows the free sites to a core: the fractional ones, those that the best solution
   has against their regret, and about so many of the least regret for each open site. */
void frame_free_core(site_frame *frame, const solution *best, double share);

/* What a place among the open sites is worth: a threshold on the reduced gains that leaves an
   allowed number above it, and 0 if that does. Needs fewest <= most <= count. */
double price_of_a_place(const double *gains, int32_t count, int32_t fewest, int32_t most,
                        double *scratch);

#endif
