/* The knapsack problem of a set's candidates under one budget: can their gains, simply added up,
   lift its score over a limit? If not, then by submodularity no larger set scores more. */
#ifndef DC_GENERIC_LAZY_PACKING_H
#define DC_GENERIC_LAZY_PACKING_H

#include "numeric/reals.h"

typedef struct packing_item {
    double ratio; /* gain / cost */
    double gain;  /* positive, and never below the true one */
    double cost;  /* positive */
    int32_t element;
    int32_t stamp; /* the depth at which the gain was computed */
} packing_item;

typedef struct packing {
    packing_item *items; /* by falling ratio */
    int32_t count;
    double score;
    double room;
    double cheapest; /* at most the least cost */
} packing;

/* The limit, and the highest of the bounds by which sets were given up. Both leave rounding out. */
typedef struct packing_goal {
    double limit;
    double highest;
} packing_goal;

static inline bool goal_rules_out(packing_goal *goal, double bound)
{
    if (bound <= goal->limit) {
        goal->highest = greater(goal->highest, bound);
        return true;
    }
    return false;
}

/* The optimum if items may be taken in part (Dantzig, 1957). */
typedef struct fractional_packing {
    double bound;
    double price; /* the ratio of the item that is cut, or 0 */
    int32_t whole_count;
} fractional_packing;

fractional_packing packing_relax(const packing *problem);

/* Puts the items in order, if all but the first `unsorted` are. */
void packing_sort(packing *problem, int32_t unsorted);

/* Copies to `kept` the items that fit and can be part of a set over the limit. That may be the
   problem's own array, and becomes it. */
void packing_sift(packing *problem, packing_goal *goal, packing_item *kept);

static inline bool packing_is_open(const packing *problem, packing_goal *goal)
{
    return !goal_rules_out(goal, packing_relax(problem).bound);
}

/* What is left once the first item is taken. It shares the items. */
static inline packing packing_with_first(const packing *problem)
{
    return (packing){problem->items + 1, problem->count - 1, problem->score + problem->items->gain,
                     problem->room - problem->items->cost, problem->cheapest};
}

static inline void packing_remove_first(packing *problem)
{
    problem->items++;
    problem->count--;
}

#endif
