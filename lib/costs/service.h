/* A set of open sites, with each client's two cheapest. It is the oracle's cursor, and the state
   on which the heuristics work. */
#ifndef DC_COSTS_SERVICE_H
#define DC_COSTS_SERVICE_H

#include "costs/assign.h"

/* What a client had before a site opened. A client of -1 marks where a site's changes begin. */
typedef struct service_change {
    int32_t client;
    nearest_pair before;
} service_change;

typedef struct service {
    set_cursor base;
    const location *problem;
    const cost_kernels *kernels;

    const double *unserved; /* the problem's, unless a heuristic has set its own before a move */

    /* By client. Where there is no such site, it is -1 and the cost is `unserved`. */
    int32_t *first_site;
    int32_t *second_site;
    double *first_cost;
    double *second_cost;

    /* Undoes the latest openings, as far back as it has room. */
    service_change *trail;
    int32_t trail_count;
    int32_t trail_room;
    int32_t last_opened; /* the site that the trail can undo, or -1 */

    /* Flips wait here, in a ring, once too many have come since the cursor was last asked. */
    int32_t *waiting;
    bool *is_waiting; /* by site */
    int32_t first_waiting;
    int32_t waiting_count;
    int32_t prompt_flips; /* left before they wait */
    bool never_waits;     /* its owner reads the arrays after each flip */

    double *column_scratch;
    int32_t *places;
} service;

extern const cursor_ops service_cursor_ops;

/* What opening a site saves the clients, less its fixed cost. */
double service_opening_gain(const service *served, int32_t site);

/* Carries out the flips that wait. */
void service_catch_up(service *served);

/* Moves to any set. All of its flips wait. */
void service_move(service *served, const int32_t *sites, int32_t count);

#endif
