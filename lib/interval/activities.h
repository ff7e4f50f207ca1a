/* Tells a heuristic how far its set is from meeting the constraints, and how a flip would change
   that. A constraint's activity is the sum of the set's coefficients. Its excess, the distance from
   there to the limits, counts in its largest coefficient, so that constraints weigh alike. These
   figures only steer: node_offer tests a set afresh. */
#ifndef DC_INTERVAL_ACTIVITIES_H
#define DC_INTERVAL_ACTIVITIES_H

#include "interval/constraints.h"
#include "numeric/reals.h"

typedef struct constraint_activity {
    double sum;
    double unit;   /* of the excess */
    double weight; /* of the excess: 1 over the unit, and more once it has been stressed */
    double before; /* the sum without the proposed element */
} constraint_activity;

typedef struct activity_list {
    const constraint_list *constraints;
    constraint_activity *items;
    size_t capacity;
    int32_t broken; /* how many constraints the set does not meet */
} activity_list;

/* Starts at the empty set. */
dc_status activities_open(activity_list *list, arena *memory, const constraint_list *constraints);

/* Computes the activities of a set afresh. */
void activities_set(activity_list *list, const int32_t *items, int32_t count);

/* Adds an element with the sign 1, or drops it with -1. */
void activities_flip(activity_list *list, int32_t element, double sign);

static inline double activity_excess(const activity_list *list, int32_t index, double sum)
{
    const linear_constraint *limits = &list->constraints->items[index];
    return greater(greater(limits->lower - sum, sum - limits->upper), 0);
}

/* By how much that flip would lower the weighted excess. */
static inline double activities_relief(const activity_list *list, int32_t element, double sign)
{
    const constraint_list *all = list->constraints;
    double relief = 0;
    for (int32_t i = constraints_first_entry(all, element); i >= 0; i = all->entries[i].next) {
        int32_t index = all->entries[i].constraint;
        double sum = list->items[index].sum;
        relief += list->items[index].weight *
                  (activity_excess(list, index, sum) -
                   activity_excess(list, index, sum + sign * all->entries[i].coefficient));
    }
    return relief;
}

/* The weighted excess of all constraints. */
double activities_excess(const activity_list *list);

/* Supposes an element added until activities_withdraw, which leaves no rounding error, and returns
   its relief. It does not change `broken`. */
double activities_propose(activity_list *list, int32_t element);
void activities_withdraw(activity_list *list, int32_t element);

/* Whether adding an element takes no activity past a limit, or further past it. */
bool activities_have_room(const activity_list *list, int32_t element);

/* The shares of the upper limits that an element uses, added up. */
double activities_share(const activity_list *list, int32_t element);

/* The broken constraint of this rank, which is below `broken`. */
int32_t activities_find_broken(const activity_list *list, int32_t rank);

/* For a walk that may break constraints: the next cost of a unit of excess, which rises while one
   is broken, and otherwise falls. */
static inline double activities_next_penalty(const activity_list *list, double penalty,
                                             double least, double most)
{
    return lesser(greater(penalty * (list->broken > 0 ? 1.2 : 0.9), least), most);
}

/* Makes each broken constraint weigh one unit more. */
void activities_stress(activity_list *list);

#endif
