/* The prices' share of a bound, and their steps. */
#include "dual/constraint_prices.h"

#include "numeric/reals.h"

/* A price times its constraint's magnitude stays below this, and so far from overflow. */
static const double LARGEST_CHARGE = 1e200;

/* An adaptive step's growth before and after its first turn, and its range around the first. */
static const double FIRST_GROWTH = 2;
static const double LATER_GROWTH = 1.2;
static const double LONGEST_STRIDE = 1e6;
static const double SHORTEST_STRIDE = 1.0 / 64;

static const linear_constraint *limits_of(const constraint_prices *prices, int32_t index)
{
    return &prices->interval->constraints.items[index];
}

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

/* A price of the wrong sign for the limits, or one that is too large, becomes 0. */
static void set_price(constraint_prices *prices, int32_t index, double price)
{
    const linear_constraint *limits = limits_of(prices, index);
    bool valid = isfinite(price > 0 ? limits->upper : limits->lower) &&
                 fabs(price) * prices->items[index].magnitude < LARGEST_CHARGE;
    prices->items[index].price = valid ? price : 0;
}

dc_status constraint_prices_load(constraint_prices *prices, arena *memory,
                                 const dc_interval *interval, bool anew)
{
    const constraint_list *list = &interval->constraints;
    TRY(ARENA_RESERVE(memory, prices->items, prices->capacity, list->count));
    prices->interval = interval;
    for (int32_t index = 0; index < list->count; index++) {
        constraint_price old =
            !anew && index < prices->count ? prices->items[index] : (constraint_price){0};
        prices->items[index] = unpriced(list, &list->items[index]);
        prices->items[index].step_scale = old.step_scale;
        set_price(prices, index, old.price);
    }
    prices->count = list->count;
    for (int32_t i = 0; list->count > 0 && i < interval->now.in_count; i++) {
        constraint_prices_take_in(prices, interval->order[i]);
    }
    return DC_OK;
}

void constraint_prices_take_in(constraint_prices *prices, int32_t element)
{
    const constraint_list *list = &prices->interval->constraints;
    for (int32_t i = constraints_first_entry(list, element); i >= 0; i = list->entries[i].next) {
        prices->items[list->entries[i].constraint].activity_in += list->entries[i].coefficient;
    }
}

void constraint_prices_write(const constraint_prices *prices, double *saved, int32_t room)
{
    for (int32_t index = 0; index < prices->count && index < room; index++) {
        saved[index] = prices->items[index].price;
    }
}

void constraint_prices_read(constraint_prices *prices, const double *saved, int32_t room)
{
    for (int32_t index = 0; index < prices->count; index++) {
        const linear_constraint *limits = limits_of(prices, index);
        double price = index < room ? saved[index] : prices->items[index].price;
        bool binds = price > 0 ? limits->most > limits->upper : limits->least < limits->lower;
        set_price(prices, index, binds ? price : 0);
    }
}

/* ---- The bound ---- */

/* An element's figure has a rounding for each constraint, and an activity one for each entry. The
   sizes of all of a constraint's terms add up to at most the price times its magnitude. */
double constraint_prices_total(const constraint_prices *prices, double roundings)
{
    double total = 0;
    double error = 0;
    for (int32_t index = 0; index < prices->count; index++) {
        const constraint_price *priced = &prices->items[index];
        const linear_constraint *limits = limits_of(prices, index);
        if (priced->price != 0) {
            double limit = priced->price > 0 ? limits->upper : limits->lower;
            total += priced->price * (priced->activity_in - limit);
            error += rounding_error(roundings + (limits->end - limits->start) + prices->count + 2,
                                    fabs(priced->price) * priced->magnitude);
        }
    }
    return total - error;
}

void constraint_prices_keep(constraint_prices *prices)
{
    for (int32_t index = 0; index < prices->count; index++) {
        prices->items[index].kept = prices->items[index].price;
    }
}

void constraint_prices_restore(constraint_prices *prices)
{
    for (int32_t index = 0; index < prices->count; index++) {
        prices->items[index].price = prices->items[index].kept;
    }
}

/* ---- Measuring a solution ---- */

void constraint_prices_clear(constraint_prices *prices)
{
    for (int32_t index = 0; index < prices->count; index++) {
        prices->items[index].activity = prices->items[index].activity_in;
    }
}

void constraint_prices_add(constraint_prices *prices, int32_t element, double share)
{
    const constraint_list *list = &prices->interval->constraints;
    for (int32_t i = constraints_first_entry(list, element); i >= 0; i = list->entries[i].next) {
        prices->items[list->entries[i].constraint].activity += list->entries[i].coefficient * share;
    }
}

void constraint_prices_measure(constraint_prices *prices, const int32_t *elements, int32_t count)
{
    constraint_prices_clear(prices);
    for (int32_t i = 0; prices->count > 0 && i < count; i++) {
        if (interval_membership(prices->interval, elements[i]) != DC_IN) {
            constraint_prices_add(prices, elements[i], 1);
        }
    }
}

void constraint_prices_blend(constraint_prices *prices, double share)
{
    for (int32_t index = 0; index < prices->count; index++) {
        constraint_price *priced = &prices->items[index];
        priced->mean = (1 - share) * priced->mean + share * priced->activity;
    }
}

/* ---- Steps ---- */

/* How the bound changes with the price at the mean activity; 0 if the price should rest at 0. */
static double slope_of(const constraint_prices *prices, int32_t index)
{
    const constraint_price *priced = &prices->items[index];
    const linear_constraint *limits = limits_of(prices, index);
    double above = priced->mean - limits->upper;
    double below = priced->mean - limits->lower;
    if (priced->price != 0) {
        return priced->price > 0 ? above : below;
    }
    return above > 0 ? above : lesser(below, 0);
}

void constraint_prices_scale(constraint_prices *prices, double coupling)
{
    for (int32_t index = 0; index < prices->count; index++) {
        constraint_price *priced = &prices->items[index];
        priced->step_scale = priced->squares > 0 ? lesser(coupling / priced->squares, 1e200) : 0;
    }
}

double constraint_prices_norm(const constraint_prices *prices)
{
    double norm = 0;
    for (int32_t index = 0; index < prices->count; index++) {
        double slope = slope_of(prices, index);
        norm += prices->items[index].step_scale * slope * slope;
    }
    return norm;
}

void constraint_prices_compare(const constraint_prices *prices, direction_products *products)
{
    for (int32_t index = 0; index < prices->count; index++) {
        const constraint_price *priced = &prices->items[index];
        double along = slope_of(prices, index);
        double difference = priced->mean - priced->activity;
        if (along != 0) {
            products->agreement += priced->step_scale * along * (along - difference);
            products->toward += priced->step_scale * along * difference;
            products->apart += priced->step_scale * difference * difference;
        }
    }
}

void constraint_prices_step(constraint_prices *prices, double length)
{
    for (int32_t index = 0; index < prices->count; index++) {
        const constraint_price *priced = &prices->items[index];
        const linear_constraint *limits = limits_of(prices, index);
        double size = length * priced->step_scale;
        double above = priced->price + size * (priced->mean - limits->upper);
        double below = priced->price + size * (priced->mean - limits->lower);
        set_price(prices, index, above > 0 ? above : below < 0 ? below : 0);
    }
}

static void adapt_price(constraint_prices *prices, int32_t index, double slope, double first)
{
    constraint_price *priced = &prices->items[index];
    const linear_constraint *limits = limits_of(prices, index);
    double unit = first / sqrt(priced->squares / (limits->end - limits->start));
    bool turns = priced->stride != 0 && (priced->stride > 0) != (slope > 0);
    priced->turned |= turns;
    double factor = turns ? 0.5 : priced->turned ? LATER_GROWTH : FIRST_GROWTH;
    double length = priced->stride != 0 ? factor * fabs(priced->stride) : unit;
    length = lesser(greater(length, SHORTEST_STRIDE * unit), LONGEST_STRIDE * unit);
    priced->stride = slope > 0 ? length : -length;
    double next = priced->price + priced->stride;
    set_price(prices, index, next * priced->price < 0 ? 0 : next);
}

bool constraint_prices_adapt(constraint_prices *prices, double first)
{
    bool moved = false;
    for (int32_t index = 0; index < prices->count; index++) {
        const linear_constraint *limits = limits_of(prices, index);
        double slope = slope_of(prices, index);
        /* The outer limits lie a little beyond an activity that meets its limit exactly. */
        double tolerance =
            1e-7 * prices->items[index].magnitude / (limits->end - limits->start + 1);
        if (fabs(slope) > tolerance && prices->items[index].squares > 0) {
            double before = prices->items[index].price;
            adapt_price(prices, index, slope, first);
            moved |= prices->items[index].price != before;
        }
    }
    return moved;
}
