/* Tells a heuristic how far its set is from meeting the constraints, and how an exchange would
   change that. A constraint's activity is the sum of the set's coefficients. Its excess, the
   distance from there to the limits, counts in its largest coefficient, so that constraints weigh
   alike. */
#ifndef DC_LOCATION_HEURISTICS_ACTIVITIES_H
#define DC_LOCATION_HEURISTICS_ACTIVITIES_H

#include "interval/constraints.h"

typedef struct constraint_activity {
    double sum;
    double pending; /* the coefficient of the site that is about to open */
    double unit;    /* of the excess */
} constraint_activity;

typedef struct activity_list {
    const constraint_list *constraints;
    constraint_activity *items;
    size_t capacity;
    double excess; /* 0 if the set meets every constraint */
} activity_list;

dc_status activities_open(activity_list *list, arena *memory, const constraint_list *constraints);

/* Computes the activities and the excess of a set afresh. */
void activities_set(activity_list *list, const int32_t *sites, int32_t count);

/* Adds a site to the activities, but not to `excess`. */
void activities_add(activity_list *list, int32_t site);

/* Whether opening a site takes no activity past a limit, or further past it. */
bool activities_have_room(const activity_list *list, int32_t site);

/* The shares of the upper limits that a site uses, added up. */
double activities_share(const activity_list *list, int32_t site);

/* Supposes a site open until activities_withdraw, and returns by how much the excess falls. */
double activities_propose(activity_list *list, int32_t site);
void activities_withdraw(activity_list *list, int32_t site);

/* By how much more the excess falls if an open site closes. */
double activities_closing_relief(const activity_list *list, int32_t site);

#endif
