/* The subproblem that every Lagrangean bound is left with under a size limit, and fixing by reduced
   cost. With r the reduced gains, it is

       maximise the sum of r[i] over a set of fewest to most items.

   The solution takes the items with r > 0, or the nearest allowed number of the best. Reversing one
   item's decision lowers the bound by that item's penalty, and fixes it if that reaches the cutoff.
   A bound on costs negates them. */
#ifndef DC_DUAL_SELECTION_H
#define DC_DUAL_SELECTION_H

#include "engine/part.h"
#include "numeric/reals.h"

typedef struct selection {
    int32_t count;        /* of the items taken */
    double weakest_taken; /* their least reduced gain; INFINITY if there is none */
    double best_left;     /* the greatest of the others; -INFINITY if there is none */
    double entry_price; /* what one more item displaces: the weakest, or nothing if there is room */
    double
        exit_credit;  /* what a freed place earns: the best left, or nothing if it may stay free */
    double sum;       /* of the reduced gains taken */
    double magnitude; /* of their sizes, for the rounding error */
} selection;

static inline int32_t selection_size(int32_t positive, int32_t fewest, int32_t most)
{
    return positive < fewest ? fewest : positive > most ? most : positive;
}

/* For a caller that finds the best items by itself. It leaves the sum to that caller. */
static inline selection selection_of(int32_t count, int32_t fewest, int32_t most,
                                     double weakest_taken, double best_left)
{
    return (selection){.count = count,
                       .weakest_taken = weakest_taken,
                       .best_left = best_left,
                       .entry_price = lesser(weakest_taken, count < most ? 0 : INFINITY),
                       .exit_credit = greater(best_left, count > fewest ? 0 : -INFINITY)};
}

/* Solves the subproblem in linear time. Needs fewest <= most <= count, and room for `count` figures
   in `scratch`. */
selection select_best(const double *reduced, int32_t count, int32_t fewest, int32_t most,
                      double *scratch);

/* How far the bound falls if an item must be taken, or left. At most one of the two is positive. */
static inline double penalty_if_taken(const selection *best, double reduced)
{
    return best->entry_price - reduced;
}

static inline double penalty_if_left(const selection *best, double reduced)
{
    return reduced - best->exit_credit;
}

/* A penalty is a difference of rounded figures, so only this share of it counts. The errors of the
   reduced gains themselves belong in the bound. */
#define PENALTY_SHARE (1 - 1e-9)

/* Fixes each of the free elements whose penalty takes `bound`, the node's bound by this selection,
   to the cutoff. */
void fix_by_reduced_cost(search_node *node, const selection *best, double bound,
                         const int32_t *elements, const double *reduced, int32_t count);

#endif
