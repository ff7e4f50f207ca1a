/* Linear constraints in a Lagrangean bound on costs. A constraint lower <= a x <= upper with the
   price p adds p * (a x - upper) to the cost if p > 0, and p * (a x - lower) if p < 0. Neither is
   positive for a feasible set, so the bound holds at any prices. The limits are the outer ones.

   A bound adds constraint_prices_of to each free element's cost, solves its relaxation, and adds
   constraint_prices_total. It then measures its solution, and moves the prices by one of the rules
   below. A bound on scores subtracts both. */
#ifndef DC_DUAL_CONSTRAINT_PRICES_H
#define DC_DUAL_CONSTRAINT_PRICES_H

#include "interval/interval.h"

enum {
    SAVED_PRICES = 32 /* in a warm start; further constraints keep the latest node's */
};

typedef struct constraint_price {
    double price;
    double kept;        /* the price at the best bound */
    double step_scale;  /* its step size, as a multiple of the common one */
    double stride;      /* its latest adaptive step, or 0 */
    bool turned;        /* those steps have changed their direction */
    double activity_in; /* a x over the elements that are in */
    double activity;    /* of the latest solution */
    double mean;        /* a moving average of that, which the steps follow */
    double squares;     /* of the coefficients */
    double magnitude;   /* of the limits and the coefficients */
} constraint_price;

typedef struct constraint_prices {
    const dc_interval *interval;
    constraint_price *items;
    size_t capacity;
    int32_t count;
} constraint_prices;

/* Takes the interval's constraints in. The prices start at 0 if `anew`, and otherwise stay. */
dc_status constraint_prices_load(constraint_prices *prices, arena *memory,
                                 const dc_interval *interval, bool anew);

/* Call it for each element that is fixed in after that. */
void constraint_prices_take_in(constraint_prices *prices, int32_t element);

/* To and from a warm start with room for so many. Reading drops the price of a limit that no set of
   the propagated interval can pass. */
void constraint_prices_write(const constraint_prices *prices, double *saved, int32_t room);
void constraint_prices_read(constraint_prices *prices, const double *saved, int32_t room);

/* ---- The bound ---- */

/* What the prices add to a free element's cost. */
static inline double constraint_prices_of(const constraint_prices *prices, int32_t element)
{
    const constraint_list *list = &prices->interval->constraints;
    double total = 0;
    for (int32_t i = constraints_first_entry(list, element); i >= 0; i = list->entries[i].next) {
        total += prices->items[list->entries[i].constraint].price * list->entries[i].coefficient;
    }
    return total;
}

/* What the prices add to the bound apart from the free elements. It is rounded down by enough to
   cover those too, if the caller puts each one's figure through at most so many more roundings. */
double constraint_prices_total(const constraint_prices *prices, double roundings);

/* Remembers the prices, and goes back to them. */
void constraint_prices_keep(constraint_prices *prices);
void constraint_prices_restore(constraint_prices *prices);

/* ---- Measuring a solution ---- */

/* Starts from the elements that are in. Then add each free element's share. */
void constraint_prices_clear(constraint_prices *prices);
void constraint_prices_add(constraint_prices *prices, int32_t element, double share);

/* Both, for a list of elements. It passes over those that are in. */
void constraint_prices_measure(constraint_prices *prices, const int32_t *elements, int32_t count);

/* Gives the solution this share of the mean activities. The first one's share is 1. */
void constraint_prices_blend(constraint_prices *prices, double share);

/* ---- Subgradient steps, beside other multipliers ---- */

/* Sets each step scale to coupling / |a|^2. With the squared length of the family's own rows as the
   coupling, all rows move the elements alike. */
void constraint_prices_scale(constraint_prices *prices, double coupling);

/* The constraints' part in the direction's squared norm. */
double constraint_prices_norm(const constraint_prices *prices);

/* Adds their part in the products of the direction d and the latest subgradient g. */
typedef struct direction_products {
    double agreement; /* d g */
    double toward;    /* d (d - g) */
    double apart;     /* (d - g) (d - g) */
} direction_products;

void constraint_prices_compare(const constraint_prices *prices, direction_products *products);

/* Moves each price with its constraint's mean violation. */
void constraint_prices_step(constraint_prices *prices, double length);

/* ---- Adaptive steps, where no gap tells their length ---- */

/* Moves each price by a step of its own, which grows while it keeps its direction and halves when
   it turns (Riedmiller and Braun, 1993). The first changes a typical element's cost by `first`.
   Returns false if no price moved. */
bool constraint_prices_adapt(constraint_prices *prices, double first);

#endif
