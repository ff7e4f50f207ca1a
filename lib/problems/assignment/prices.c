/* Takes the prices of constraints from elements to cells, and activities back. */
#include "problems/assignment/prices.h"

#include "numeric/reals.h"

void qap_add_prices(const constraint_prices *prices, const partial_assignment *partial,
                    double *costs)
{
    for (int32_t row = 0; prices->count > 0 && row < partial->size; row++) {
        for (int32_t column = 0; column < partial->size; column++) {
            costs[row * partial->size + column] +=
                constraint_prices_of(prices, partial_element(partial, row, column));
        }
    }
}

/* The roundings are as many as the oracle's margin allows for. */
double qap_priced_offset(const constraint_prices *prices, const qap *problem)
{
    double roundings = 16.0 * problem->n * problem->n;
    return prices->count == 0 ? 0
                              : constraint_prices_total(prices, roundings) -
                                    rounding_error(roundings, problem->magnitude);
}

double qap_priced_bound(const constraint_prices *prices, const qap *problem, double cost)
{
    double bound = cost - problem->margin + qap_priced_offset(prices, problem);
    return prices->count > 0 && bound > 2 * problem->magnitude ? INFINITY : bound;
}

void qap_measure(constraint_prices *prices, const partial_assignment *partial,
                 const int32_t *column_of, double share)
{
    constraint_prices_clear(prices);
    for (int32_t row = 0; row < partial->size; row++) {
        constraint_prices_add(prices, partial_element(partial, row, column_of[row]), 1);
    }
    constraint_prices_blend(prices, share);
}

bool qap_adapt_prices(constraint_prices *prices, const qap *problem, double cost)
{
    return constraint_prices_adapt(prices,
                                   tuning.qap_first_price * qap_typical_cost(problem, cost));
}
