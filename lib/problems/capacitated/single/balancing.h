/* Prices that balance the loads of a given set of sites, when each client takes the site with the
   least cost plus price times demand. They are nearly the duals of the flow of split demand, which
   takes far longer to find where a site has many clients. */
#ifndef DC_CAPACITATED_SINGLE_BALANCING_H
#define DC_CAPACITATED_SINGLE_BALANCING_H

#include "problems/capacitated/single/ejection.h"

typedef struct balancing {
    ejection_search *search; /* it has the set, and gets the candidates and the assignment */
    double estimate; /* no assignment to the candidates costs less; INFINITY if a client has none */

    /* By site. */
    bool *is_open;
    double *prices; /* negative where the least load binds; the caller gives the first */
    double *best_prices;
    double *steps;
    double *loads;
} balancing;

/* The caller checks the arena. */
void balancing_allocate(balancing *balance, arena *memory, ejection_search *search);

/* It may pause. */
dc_status balance_loads(balancing *balance);

#endif
