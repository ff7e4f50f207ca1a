/* A depth-first search of a gain table, which keeps all gains up to date on the vector unit.

   A set scores at most its base plus its sites' gains, so the best few gains bound a branch. No
   site costs anything and there are no rows, so only the largest sets need be tried. */
#ifndef DC_LOCATION_FEW_PICKS_DIVE_H
#define DC_LOCATION_FEW_PICKS_DIVE_H

#include "engine/part.h"
#include "problems/location/few_picks/gain_kernels.h"
#include "problems/location/few_picks/gain_table.h"

enum {
    MOST_PICKS = 32,     /* a dive recurses so deep */
    OFFER_WORK = 1 << 16 /* work is counted in cells of the table */
};

/* One level of a dive. Its candidates are tried in the order of their keys, the leader first. */
typedef struct rung {
    int32_t *keys;
    int32_t *ranked; /* the best keys so far; the bound counts the last `picks` */
    int32_t ranked_count;
    int32_t picks;
    int64_t score;
    int64_t bound; /* -1 if too few candidates are left */
} rung;

/* Zero-initialise it, and free its arena in the end. */
typedef struct diver {
    arena memory;
    const gain_kernels *kernels;
    int64_t work; /* over all tables, and so are the offers */
    int64_t offers;

    gain_table table;
    rung rungs[MOST_PICKS];
    int32_t *levels;    /* by client: what the picks so far save it */
    saving_rise *rises; /* a stack */
    int32_t *set;       /* the open sites, then the picks */
    int32_t set_count;

    int64_t limit; /* the cutoff, in the table's figures */
    int64_t work_limit;
    int64_t highest; /* of the bounds that closed a branch */
} diver;

bool diver_suits(const search_node *node, const dc_interval *interval);

/* The interval must suit, and have room for a site. */
dc_status diver_load(diver *own, const search_node *node, const dc_interval *interval);

/* Bounds the sets without a discarded site; -INFINITY if too few sites are left. */
double diver_bound(const diver *own);

int32_t diver_leader(const diver *own);
void diver_discard_leader(diver *own);

/* Searches and bounds the sets with the leader; the bound is INFINITY if `work` is not enough. */
dc_status diver_search_leader(diver *own, search_node *node, int64_t work, double *bound);

/* Estimates the work of searching the whole table from one random path (Knuth, 1975). The mean of
   many estimates tends to the truth. Afterwards the diver serves for nothing else. */
double diver_estimate(diver *own, double cutoff, random_source *random);

#endif
