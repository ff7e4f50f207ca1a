/* The prices' share of the bound, and their projected subgradient step. */
#include "problems/location/lagrangean/constraint_prices.h"

#include "numeric/reals.h"

static constraint_price unpriced(const constraint_list *list, const linear_constraint *limits)
{
    constraint_price made = {.magnitude = (isfinite(limits->lower) ? fabs(limits->lower) : 0) +
                                          (isfinite(limits->upper) ? fabs(limits->upper) : 0)};
    for (int32_t entry = limits->start; entry < limits->end; entry++) {
        double coefficient = list->entries[entry].coefficient;
        made.magnitude += fabs(coefficient);
        made.squares += coefficient * coefficient;
    }
    return made;
}

dc_status constraint_prices_load(constraint_prices *prices, arena *memory,
                                 const dc_interval *interval, bool anew)
{
    const constraint_list *list = &interval->constraints;
    TRY(ARENA_RESERVE(memory, prices->items, prices->capacity, list->count));
    prices->constraints = list;
    prices->count = list->count;
    for (int32_t index = 0; index < list->count; index++) {
        if (anew) {
            prices->items[index] = unpriced(list, &list->items[index]);
        }
        prices->items[index].activity_in = 0;
    }
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        constraint_prices_take_in(prices, interval->order[i]);
    }
    return DC_OK;
}

void constraint_prices_take_in(constraint_prices *prices, int32_t element)
{
    const constraint_entry *entries = prices->constraints->entries;
    for (int32_t entry = constraints_first_entry(prices->constraints, element); entry >= 0;
         entry = entries[entry].next) {
        prices->items[entries[entry].constraint].activity_in += entries[entry].coefficient;
    }
}

double constraint_prices_of(const constraint_prices *prices, int32_t element)
{
    const constraint_entry *entries = prices->constraints->entries;
    double total = 0;
    for (int32_t entry = constraints_first_entry(prices->constraints, element); entry >= 0;
         entry = entries[entry].next) {
        total += prices->items[entries[entry].constraint].price * entries[entry].coefficient;
    }
    return total;
}

double constraint_prices_total(const constraint_prices *prices)
{
    double total = 0;
    double error = 0;
    for (int32_t index = 0; index < prices->count; index++) {
        const constraint_price *priced = &prices->items[index];
        const linear_constraint *limits = &prices->constraints->items[index];
        if (priced->price != 0) {
            double limit = priced->price > 0 ? limits->upper : limits->lower;
            total += priced->price * (priced->activity_in - limit);
            error += rounding_error(limits->end - limits->start + prices->count + 2,
                                    fabs(priced->price) * priced->magnitude);
        }
    }
    return total - error;
}

void constraint_prices_scale(constraint_prices *prices, double coupling)
{
    for (int32_t index = 0; index < prices->count; index++) {
        constraint_price *priced = &prices->items[index];
        priced->step_scale = priced->squares > 0 ? lesser(coupling / priced->squares, 1e200) : 0;
    }
}

void constraint_prices_move(constraint_prices *prices, const int32_t *elements,
                            const int32_t *weights, int32_t count, double full_weight, double step)
{
    const constraint_entry *entries = prices->constraints->entries;
    for (int32_t index = 0; index < prices->count; index++) {
        prices->items[index].activity = prices->items[index].activity_in;
    }
    for (int32_t i = 0; prices->count > 0 && i < count; i++) {
        for (int32_t entry = constraints_first_entry(prices->constraints, elements[i]); entry >= 0;
             entry = entries[entry].next) {
            prices->items[entries[entry].constraint].activity +=
                entries[entry].coefficient * weights[i] / full_weight;
        }
    }
    for (int32_t index = 0; index < prices->count; index++) {
        constraint_price *priced = &prices->items[index];
        const linear_constraint *limits = &prices->constraints->items[index];
        double size = step * priced->step_scale;
        double above = priced->price + size * (priced->activity - limits->upper);
        double below = priced->price + size * (priced->activity - limits->lower);
        priced->price = above > 0 && above < 1e200    ? above
                        : below < 0 && below > -1e200 ? below
                                                      : 0;
    }
}
