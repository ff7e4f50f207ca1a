/* Linear constraints in the Lagrangean relaxation: each has a price, which is added to the sites'
   fixed costs and moves with the clients' multipliers. A price above 0 holds a row's upper limit,
   and one below 0 its lower limit. */
#ifndef DC_LOCATION_LAGRANGEAN_CONSTRAINT_PRICES_H
#define DC_LOCATION_LAGRANGEAN_CONSTRAINT_PRICES_H

#include "interval/interval.h"

typedef struct constraint_price {
    double price;
    double step_scale;
    double sum_in;    /* of the sites that are in */
    double sum;       /* with the fractional ones */
    double squares;   /* of the coefficients */
    double magnitude; /* of the limits and the coefficients */
} constraint_price;

typedef struct constraint_prices {
    constraint_price *items;
    size_t capacity;
    int32_t count;
} constraint_prices;

/* Takes the interval's rows in. The prices start at 0 if `anew`, and otherwise stay. */
dc_status constraint_prices_load(constraint_prices *prices, arena *memory,
                                 const dc_interval *interval, bool anew);

void constraint_prices_take_in(constraint_prices *prices, const constraint_list *rows,
                               int32_t site);

/* Sets the strides so that each row acts on the sites about as strongly as `coupling` says. */
void constraint_prices_scale(constraint_prices *prices, double coupling);

/* Moves the prices with the rows' excess at these weighted sites. */
void constraint_prices_move(constraint_prices *prices, const constraint_list *rows,
                            const int32_t *sites, const int32_t *weights, int32_t count,
                            double step);

/* What the prices add to the bound apart from the free sites, rounded down by enough to cover
   those too. */
double constraint_prices_total(const constraint_prices *prices, const constraint_list *rows);

/* What the prices add to a site's fixed cost. */
double constraint_prices_of_site(const constraint_prices *prices, const constraint_list *rows,
                                 int32_t site);

#endif
