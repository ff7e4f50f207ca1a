/* The choice of sites in the relaxation, a 0-1 knapsack problem with a range of sizes:

       minimise the sum of cost[j] over a set of fewest to most items that weighs at least `need`.

   Its linear program gives a bound, and each item's penalty. A set costs that bound, plus the sizes
   of the reduced costs of the items in which it differs, plus the prices of its slacks. So a search
   through the differences of least reduced cost finds the optimum. */
#ifndef DC_CAPACITATED_SPLIT_CHOICE_H
#define DC_CAPACITATED_SPLIT_CHOICE_H

#include "core/heap.h"
#include "dual/selection.h"

typedef struct site_choice {
    /* The problem. */
    int32_t count;
    double *costs;
    double *weights;
    double need;
    int32_t fewest;
    int32_t most;

    /* The results. Both bounds include their rounding errors. */
    double bound;
    double linear_bound;
    double price;     /* of a unit of weight; it starts the next search for one */
    double *gains;    /* price * weight - cost */
    selection linear; /* of those gains */
    bool *taken;      /* the best set that was found */
    int64_t work;

    bool *in_linear;
    double *scratch;
    heap_entry *waiting;
} site_choice;

/* The caller checks the arena. */
void choice_allocate(site_choice *choice, arena *memory, int32_t most_items);

/* Call it when anything but the costs has changed. Raises `fewest` to what the need calls for, and
   returns whether any set is feasible. */
bool choice_prepare(site_choice *choice);

void choice_solve(site_choice *choice);

#endif
