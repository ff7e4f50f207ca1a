/* What a set X costs above the Lagrangean bound, as a slack sum. With N[i](t) the number of
   sites of X that serve client i for at most t, and r the reduced costs at the multipliers u,

       cost(X) = (the sum of u) + (the sum of r over X) + (the sum of the clients' slacks),
       slack[i] = (the integral of max(N[i](t) - 1, 0) up to u[i])
                + (the integral of [N[i](t) = 0] from u[i] on).

   So a client gives a row for each step between the costs of its sites: a packing row below its
   multiplier, and a covering row above. The rows end at its reach, which only lowers its cost. */
#ifndef DC_LOCATION_DIAGRAM_SLACK_H
#define DC_LOCATION_DIAGRAM_SLACK_H

#include "dual/diagram/paths.h"
#include "problems/location/diagram/shortlists.h"

/* A workspace. */
typedef struct service_slack {
    arena memory;
    shortlists *lists;
    bool written; /* false if it would be too large */
    double base;  /* a set costs at least this plus the sum and the slack of its size */
    slack_sum sum;
    size_rule size;
    double *gains; /* by variable: minus r, less the price of a place */
} service_slack;

extern const workspace_type service_slack_type;

/* Writes the slack of complete shortlists, whose multipliers it first centres. It may pause. */
dc_status slack_write(service_slack *slack, search_node *node, int64_t most_entries);

#endif
