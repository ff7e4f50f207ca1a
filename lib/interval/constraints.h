/* Linear constraints on a set: lower <= the sum of its members' coefficients <= upper.

   There is one rule by which a set meets one: its exact sum passes neither limit by more than a
   tolerance, which depends only on the set and the constraint. docs/modelling.md has the formula.
 */
#ifndef DC_INTERVAL_CONSTRAINTS_H
#define DC_INTERVAL_CONSTRAINTS_H

#include "core/memory.h"

#include <stdbool.h>

typedef struct constraint_entry {
    int32_t element;
    int32_t constraint;
    int32_t next; /* the element's next entry, or -1 */
    double coefficient;
} constraint_entry;

typedef struct linear_constraint {
    int32_t start; /* its entries */
    int32_t end;

    /* The limits as the host gave them, which may be infinite. */
    double given_lower;
    double given_upper;
    double lower_tolerance;
    double upper_tolerance;
    double size_cap;

    /* The exact sum of every feasible set lies within these, so they are what a bound may use. */
    double lower;
    double upper;

    /* Every set whose exact sum lies within these meets the constraint. */
    double inner_lower;
    double inner_upper;

    double rounding;      /* bounds the error of any plain sum of its coefficients */
    bool ill_conditioned; /* that error is so large that propagation sums exactly */

    /* No exact sum over the interval lies outside these, as of the last constraints_propagate.
       Fixing elements since then has only narrowed the true range. */
    double least;
    double most;

    /* Scratch. */
    double trial_sum;
    bool waiting; /* to be propagated */
    int32_t next_waiting;
} linear_constraint;

typedef struct constraint_list {
    arena *memory;
    int32_t n;
    int32_t count;
    int32_t entry_count;
    linear_constraint *items;
    constraint_entry *entries;
    int32_t *first_entry; /* by element; null until there is a constraint */
    bool *is_member;      /* by element; scratch, and all false between calls */
    size_t capacity;
    size_t entry_capacity;
} constraint_list;

/* Checks and adds a host's constraint. Null coefficients are ones; null items are 0 to count - 1.
 */
dc_status constraints_add(constraint_list *list, const int32_t *items, const double *coefficients,
                          int32_t count, double lower, double upper);

/* Adds all of another list's constraints. On failure it adds none. */
dc_status constraints_append(constraint_list *list, const constraint_list *given);

/* Tells a workspace whether a host has changed the constraints since it last saw them. */
uint64_t constraints_digest(const constraint_list *list);

/* Removes all constraints after the first `count`. */
void constraints_truncate(constraint_list *list, int32_t count);

/* The first constraint that distinct items break, or -1. Sets every constraint's trial_sum. */
int32_t constraints_find_broken(const constraint_list *list, const int32_t *items, int32_t count);

/* The first constraint whose given limits distinct items pass by enough for a user to care, or -1.
   Writes by how much. Only huge numbers get so much tolerance. */
int32_t constraints_find_strained(const constraint_list *list, const int32_t *items, int32_t count,
                                  double *excess);

/* Whether flipping a free element to a side keeps every constraint of every set of the interval. */
bool constraints_allow_flip(const constraint_list *list, int32_t element, int32_t side);

static inline int32_t constraints_first_entry(const constraint_list *list, int32_t element)
{
    return list->count == 0 ? -1 : list->first_entry[element];
}

#endif
