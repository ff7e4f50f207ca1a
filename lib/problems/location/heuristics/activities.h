/* Tells a heuristic how far its set is from meeting the linear rows, and how an exchange would
   change that. A row's excess counts in its largest coefficient, so that rows weigh alike. */
#ifndef DC_LOCATION_HEURISTICS_ACTIVITIES_H
#define DC_LOCATION_HEURISTICS_ACTIVITIES_H

#include "interval/constraints.h"

typedef struct constraint_activity {
    double sum;
    double pending; /* the coefficient of the site that is about to open */
    double grain;
} constraint_activity;

typedef struct activity_list {
    const constraint_list *rows;
    constraint_activity *lines; /* by row */
    size_t capacity;
    double excess; /* 0 if the set meets every row */
} activity_list;

dc_status activities_open(activity_list *activities, arena *memory, const constraint_list *rows);

/* Sums the rows afresh over a set. */
void activities_set(activity_list *activities, const int32_t *sites, int32_t count);

/* Adds a site to the sums, but not to `excess`. */
void activities_add(activity_list *activities, int32_t site);

/* Whether opening a site takes no row past a limit, or further past it. */
bool activities_have_room(const activity_list *activities, int32_t site);

/* The shares of the rows' upper limits that a site uses, added up. */
double activities_share(const activity_list *activities, int32_t site);

/* Supposes a site open until ledger_withdraw, and returns by how much the excess falls. */
double activities_propose(activity_list *activities, int32_t site);
void activities_withdraw(activity_list *activities, int32_t site);

/* By how much more it falls if an open site closes. */
double activities_closing_relief(const activity_list *activities, int32_t site);

#endif
