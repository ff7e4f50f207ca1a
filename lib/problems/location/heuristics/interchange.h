/* The greedy and interchange heuristics of Cornuejols, Fisher and Nemhauser (1977), within the
   constraints of the whole problem. */
#ifndef DC_LOCATION_HEURISTICS_INTERCHANGE_H
#define DC_LOCATION_HEURISTICS_INTERCHANGE_H

#include "core/heap.h"
#include "costs/service.h"
#include "engine/part.h"
#include "numeric/reals.h"
#include "problems/location/heuristics/activities.h"

typedef struct interchange {
    arena memory;
    service *open;
    double *closing_loss;      /* by open site: what its clients lose without it */
    double *regained;          /* by open site: how much of that the candidate gives back */
    double cost;               /* of the open sites, with unserved clients at their stand-in cost */
    accurate_sum running_cost; /* the same, kept up to date while the rows are sparse */
    double best_closing;       /* the most that closing one site alone gains */
    activity_list activities;  /* of the whole problem's linear rows */

    int32_t *candidates; /* the sites that may enter; the caller fills them */
    int32_t candidate_count;
    int32_t next;    /* the candidate to try */
    int32_t untried; /* since the last improvement */
    heap queue;      /* while building greedily */
    bool fresh;      /* not run since it was started */
    bool building;
    bool offering;  /* an offer was paused while its set was being scored */
    bool finished;  /* but for that */
    bool may_close; /* the set has changed since closing a site was last tried */
    int32_t priced; /* candidates that have entered the queue */
    int64_t polled_work;
    int64_t offered_work;
    int64_t work; /* in the units of savings.h */
} interchange;

extern const workspace_type interchange_type;

/* Starts from these sites, which include the forced ones and are not too many. With `build`, the
   greedy heuristic first adds to them; without, they must be enough. */
void interchange_start(interchange *search, const int32_t *sites, int32_t count, bool build);

/* The greedy stage of interchange_run. It leaves the figures of the open sites out of date. */
dc_status interchange_build(interchange *search, search_node *node);

/* Goes on to a local optimum under opening, closing and swapping, and offers it. While the set
   breaks a linear row, any exchange that brings it nearer to the rows counts as an improvement. */
dc_status interchange_run(interchange *search, search_node *node);

#endif
