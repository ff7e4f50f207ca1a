/* Linear constraints in a Lagrangean bound on costs. A constraint lower <= a x <= upper with the
   price p adds p * (a x - upper) to the cost if p > 0, and p * (a x - lower) if p < 0. Neither is
   positive for a feasible set, so the bound holds at any prices. Nothing here depends on location.
 */
#ifndef DC_LOCATION_LAGRANGEAN_CONSTRAINT_PRICES_H
#define DC_LOCATION_LAGRANGEAN_CONSTRAINT_PRICES_H

#include "interval/interval.h"

typedef struct constraint_price {
    double price;
    double step_scale;  /* its step size, as a multiple of the common one */
    double activity_in; /* a x over the elements that are in */
    double activity;    /* with the fractional ones */
    double squares;     /* of the coefficients */
    double magnitude;   /* of the limits and the coefficients */
} constraint_price;

typedef struct constraint_prices {
    const constraint_list *constraints;
    constraint_price *items;
    size_t capacity;
    int32_t count;
} constraint_prices;

/* Takes the interval's constraints in. The prices start at 0 if `anew`, and otherwise stay. */
dc_status constraint_prices_load(constraint_prices *prices, arena *memory,
                                 const dc_interval *interval, bool anew);

/* Call it for each element that is fixed in after that. */
void constraint_prices_take_in(constraint_prices *prices, int32_t element);

/* What the prices add to a free element's cost. */
double constraint_prices_of(const constraint_prices *prices, int32_t element);

/* What the prices add to the bound apart from the free elements, rounded down by enough to cover
   those too. */
double constraint_prices_total(const constraint_prices *prices);

/* Sets each step scale to coupling / |a|^2, so that all constraints move the elements alike. */
void constraint_prices_scale(constraint_prices *prices, double coupling);

/* Moves each price with its constraint's violation at x = weights / full_weight. */
void constraint_prices_move(constraint_prices *prices, const int32_t *elements,
                            const int32_t *weights, int32_t count, double full_weight, double step);

#endif
