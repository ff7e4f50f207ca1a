/* The volume algorithm's steps, for the few multipliers of rows. */
#include "problems/location/row_prices.h"

#include "numeric/reals.h"

static void start_row(row_price *price, const row_list *rows, int32_t index, double site_stride)
{
    const constraint *priced = &rows->rows[index];
    double sizes = 0;
    for (int32_t entry = priced->start; entry < priced->end; entry++) {
        sizes += fabs(rows->entries[entry].coefficient);
    }
    double usual = sizes > 0 ? sizes / (priced->end - priced->start) : 1;
    double limits = (isfinite(priced->lower) ? fabs(priced->lower) : 0) +
                    (isfinite(priced->upper) ? fabs(priced->upper) : 0);
    *price = (row_price){.stride = lesser(site_stride / (usual * usual), 1e200),
                         .magnitude = sizes + limits};
}

dc_status row_prices_load(row_prices *prices, arena *memory, const dc_interval *interval,
                          double site_stride)
{
    const row_list *rows = &interval->rows;
    TRY(ARENA_RESERVE(memory, prices->of_row, prices->capacity, rows->count));
    prices->count = rows->count;
    for (int32_t index = 0; index < rows->count; index++) {
        if (site_stride > 0) {
            start_row(&prices->of_row[index], rows, index, site_stride);
        }
        prices->of_row[index].sum_in = 0;
    }
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        row_prices_take_in(prices, rows, interval->order[i]);
    }
    return DC_OK;
}

void row_prices_take_in(row_prices *prices, const row_list *rows, int32_t site)
{
    for (int32_t entry = rows_first_entry(rows, site); entry >= 0;
         entry = rows->entries[entry].next) {
        prices->of_row[rows->entries[entry].row].sum_in += rows->entries[entry].coefficient;
    }
}

double row_prices_move(row_prices *prices, const row_list *rows, double step)
{
    double total = 0;
    double error = 0;
    for (int32_t index = 0; index < prices->count; index++) {
        row_price *price = &prices->of_row[index];
        const constraint *priced = &rows->rows[index];
        double moved = price->centre + step * price->stride * price->direction;
        double limit = moved > 0 ? priced->upper : priced->lower;
        price->trial = isfinite(limit) && isfinite(moved) ? moved : 0;
        if (price->trial != 0) {
            total += moved * (price->sum_in - limit);
            error += rounding_error(priced->end - priced->start + prices->count + 2,
                                    fabs(moved) * price->magnitude);
        }
    }
    return total - error;
}

double row_prices_of_site(const row_prices *prices, const row_list *rows, int32_t site)
{
    double total = 0;
    for (int32_t entry = rows_first_entry(rows, site); entry >= 0;
         entry = rows->entries[entry].next) {
        total += prices->of_row[rows->entries[entry].row].trial * rows->entries[entry].coefficient;
    }
    return total;
}

void row_prices_measure(row_prices *prices, const row_list *rows, const int32_t *chosen,
                        int32_t count, ascent_products *products)
{
    (void)rows_find_broken(rows, chosen, count); /* for the sums */
    for (int32_t index = 0; index < prices->count; index++) {
        row_price *price = &prices->of_row[index];
        const constraint *priced = &rows->rows[index];
        double sum = price->sum_in + priced->trial_sum;
        double nearest = lesser(greater(sum, priced->lower), priced->upper);
        price->slope = sum - (price->trial > 0   ? priced->upper
                              : price->trial < 0 ? priced->lower
                                                 : nearest);
        products->slope_slope += price->stride * price->slope * price->slope;
        products->slope_direction += price->stride * price->slope * price->direction;
    }
}

void row_prices_blend(row_prices *prices, double share)
{
    for (int32_t index = 0; index < prices->count; index++) {
        row_price *price = &prices->of_row[index];
        price->direction += share * (price->slope - price->direction);
    }
}

void row_prices_accept(row_prices *prices)
{
    for (int32_t index = 0; index < prices->count; index++) {
        prices->of_row[index].centre = prices->of_row[index].trial;
    }
}
