/* Linear constraints in the Lagrangean relaxation: each has a price, which is added to the sites'
   fixed costs and moves with the clients' multipliers. A price above 0 holds a row's upper limit,
   and one below 0 its lower limit. */
#ifndef DC_LOCATION_ROW_PRICES_H
#define DC_LOCATION_ROW_PRICES_H

#include "core/interval.h"
#include "problems/location/kernels.h"

typedef struct row_price {
    double centre;
    double trial;
    double direction;
    double slope;
    double stride;
    double sum_in;    /* of the sites that are in */
    double magnitude; /* of the limits and all the coefficients */
} row_price;

typedef struct row_prices {
    row_price *of_row;
    size_t capacity;
    int32_t count;
} row_prices;

/* Makes room for the interval's rows. `site_stride` is how far the price of one average site should
   move for each site too many; with 0 the prices stay as they were. */
dc_status row_prices_load(row_prices *prices, arena *memory, const dc_interval *interval,
                          double site_stride);

void row_prices_take_in(row_prices *prices, const row_list *rows, int32_t site);

/* Sets the trial prices. Returns what they add to the bound apart from the free sites, rounded
   down by enough to cover those too. */
double row_prices_move(row_prices *prices, const row_list *rows, double step);

/* What the trial prices add to a site's fixed cost. */
double row_prices_of_site(const row_prices *prices, const row_list *rows, int32_t site);

/* Finds the subgradient for the chosen sites, and adds to its products. */
void row_prices_measure(row_prices *prices, const row_list *rows, const int32_t *chosen,
                        int32_t count, ascent_products *products);

void row_prices_blend(row_prices *prices, double share);
void row_prices_accept(row_prices *prices);

#endif
