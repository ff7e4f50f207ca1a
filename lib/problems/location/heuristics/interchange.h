/* The greedy and interchange heuristics of Cornuejols, Fisher and Nemhauser (1977), within the
   constraints of the whole problem. */
#ifndef DC_LOCATION_HEURISTICS_INTERCHANGE_H
#define DC_LOCATION_HEURISTICS_INTERCHANGE_H

#include "core/heap.h"
#include "costs/service.h"
#include "engine/part.h"
#include "interval/activities.h"
#include "numeric/reals.h"

typedef struct interchange {
    arena memory;
    service *open;
    double *closing_loss;      /* by open site: what its clients lose without it */
    double *regained;          /* by open site: how much of that the candidate gives back */
    double cost;               /* of the open sites, with unserved clients at their stand-in cost */
    accurate_sum running_cost; /* the same, kept up to date while the columns are sparse */
    double best_closing;       /* the most that closing one site alone gains */
    activity_list activities;  /* of the whole problem's constraints */

    int32_t *candidates; /* the sites that may enter; the caller fills them */
    int32_t candidate_count;
    heap queue;           /* greedy's, with room for every site */
    int64_t work;         /* in the units of savings.h */
    int64_t offered_work; /* at the latest offer */
} interchange;

extern const workspace_type interchange_type;

/* Starts from these sites, which include the forced ones and are not too many. Like the two below,
   it may pause. */
dc_status interchange_start(interchange *search, search_node *node, const int32_t *sites,
                            int32_t count);

/* Adds candidates for as long as they gain or the set is too small, and offers the set. */
dc_status interchange_add_greedily(interchange *search, search_node *node);

/* Goes from a large enough set to a local optimum under opening, closing and swapping, and offers
   it. The candidates are tried in a ring, from the place `next`. While the set breaks a constraint,
   any exchange that lessens the excess counts as an improvement. Otherwise it stops early once
   `work` has reached the limit. */
dc_status interchange_descend(interchange *search, search_node *node, int32_t next,
                              int64_t work_limit);

#endif
