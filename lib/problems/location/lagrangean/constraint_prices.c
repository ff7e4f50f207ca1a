/* The ascent's steps for the few multipliers of rows. */
#include "problems/location/lagrangean/constraint_prices.h"

#include "numeric/reals.h"
#include "problems/location/lagrangean/kernels.h"

static constraint_price unpriced(const constraint_list *rows, const linear_constraint *priced)
{
    constraint_price made = {.magnitude = (isfinite(priced->lower) ? fabs(priced->lower) : 0) +
                                          (isfinite(priced->upper) ? fabs(priced->upper) : 0)};
    for (int32_t entry = priced->start; entry < priced->end; entry++) {
        double coefficient = rows->entries[entry].coefficient;
        made.magnitude += fabs(coefficient);
        made.squares += coefficient * coefficient;
    }
    return made;
}

dc_status constraint_prices_load(constraint_prices *prices, arena *memory,
                                 const dc_interval *interval, bool anew)
{
    const constraint_list *rows = &interval->constraints;
    TRY(ARENA_RESERVE(memory, prices->items, prices->capacity, rows->count));
    prices->count = rows->count;
    for (int32_t index = 0; index < rows->count; index++) {
        if (anew) {
            prices->items[index] = unpriced(rows, &rows->items[index]);
        }
        prices->items[index].sum_in = 0;
    }
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        constraint_prices_take_in(prices, rows, interval->order[i]);
    }
    return DC_OK;
}

void constraint_prices_take_in(constraint_prices *prices, const constraint_list *rows, int32_t site)
{
    for (int32_t entry = constraints_first_entry(rows, site); entry >= 0;
         entry = rows->entries[entry].next) {
        prices->items[rows->entries[entry].constraint].sum_in += rows->entries[entry].coefficient;
    }
}

void constraint_prices_scale(constraint_prices *prices, double coupling)
{
    for (int32_t index = 0; index < prices->count; index++) {
        constraint_price *own = &prices->items[index];
        own->step_scale = own->squares > 0 ? lesser(coupling / own->squares, 1e200) : 0;
    }
}

void constraint_prices_move(constraint_prices *prices, const constraint_list *rows,
                            const int32_t *sites, const int32_t *weights, int32_t count,
                            double step)
{
    for (int32_t index = 0; index < prices->count; index++) {
        prices->items[index].sum = prices->items[index].sum_in;
    }
    for (int32_t i = 0; prices->count > 0 && i < count; i++) {
        for (int32_t entry = constraints_first_entry(rows, sites[i]); entry >= 0;
             entry = rows->entries[entry].next) {
            prices->items[rows->entries[entry].constraint].sum +=
                rows->entries[entry].coefficient * weights[i] / FULL_WEIGHT;
        }
    }
    for (int32_t index = 0; index < prices->count; index++) {
        constraint_price *own = &prices->items[index];
        double above = own->price + step * own->step_scale * (own->sum - rows->items[index].upper);
        double below = own->price + step * own->step_scale * (own->sum - rows->items[index].lower);
        own->price = above > 0 && above < 1e200 ? above : below < 0 && below > -1e200 ? below : 0;
    }
}

double constraint_prices_total(const constraint_prices *prices, const constraint_list *rows)
{
    double total = 0;
    double error = 0;
    for (int32_t index = 0; index < prices->count; index++) {
        const constraint_price *own = &prices->items[index];
        const linear_constraint *priced = &rows->items[index];
        if (own->price != 0) {
            total += own->price * (own->sum_in - (own->price > 0 ? priced->upper : priced->lower));
            error += rounding_error(priced->end - priced->start + prices->count + 2,
                                    fabs(own->price) * own->magnitude);
        }
    }
    return total - error;
}

double constraint_prices_of_site(const constraint_prices *prices, const constraint_list *rows,
                                 int32_t site)
{
    double total = 0;
    for (int32_t entry = constraints_first_entry(rows, site); entry >= 0;
         entry = rows->entries[entry].next) {
        total +=
            prices->items[rows->entries[entry].constraint].price * rows->entries[entry].coefficient;
    }
    return total;
}
