/* The linear program on a core of sites. Its value is the saddle point of

       (the sum of u) + (the sum over j of y[j] * (f[j] - s[j](u))),
       s[j](u) = the sum over i of max(u[i] - c[i][j], 0),

   for levels u and openings y of an allowed size. All of it only steers, in floats and in a unit of
   cost that is near the mean level. */
#ifndef DC_LOCATION_PRICED_SADDLE_H
#define DC_LOCATION_PRICED_SADDLE_H

#include "problems/location/priced/tiles.h"

typedef struct core_site {
    double opening;
    double least_opening; /* 1 if the site is in */
    double fixed;
    double saving;
    double saving_before;
    double coupling; /* the sum of g over its clients */
    double target;   /* the next opening is target - step * price, from its least to 1 */
    double step;
    double anchor; /* the opening at the latest restart */
    double sum;    /* of the openings since then */
} core_site;

typedef struct saddle {
    arena memory;
    discs *clients;
    tile_table *table;
    level_arrays by_client;
    double unit;
    double least_radius; /* of a client's scale */

    int32_t *sites; /* of the core, ascending */
    core_site *core;
    int32_t core_count;
    size_t core_room;
    float *openings; /* by site, between rounds */

    double price;   /* of a place in the range of sizes */
    double balance; /* the levels' step size, and one over the openings' */
    double primal;  /* the cost of the openings, after a round; in the problem's unit */
} saddle;

extern const workspace_type saddle_type;

/* Takes `sites` as the core, at their `openings`, and lets each level rise by a share of itself.
   It changes the discs. Like those below, it may pause. */
dc_status saddle_load(saddle *program, search_node *node, double headroom);

/* Takes so many steps, and restarts from their average. */
dc_status saddle_run_round(saddle *program, search_node *node, int32_t steps);

/* Takes up to so many steps under a growing reward for whole openings. */
dc_status saddle_make_whole(saddle *program, search_node *node, int32_t steps);

#endif
