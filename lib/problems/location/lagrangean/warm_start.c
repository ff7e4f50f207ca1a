/* Copies the state of the ascent to and from a memo. */
#include "problems/location/lagrangean/warm_start.h"

#include <string.h>

size_t memo_size(const location *problem)
{
    size_t doubles = (size_t)problem->client_count + ((size_t)problem->base.n + 1) / 2;
    return sizeof(location_memo) + doubles * sizeof(double);
}

void memo_write(location_memo *memo, const ascent *climb, double estimate)
{
    const relaxation *relaxed = climb->relaxed;
    size_t client_count = (size_t)relaxed->problem->client_count;
    float *openings = (void *)(memo->multipliers + client_count);
    memcpy(memo->multipliers, relaxed->by_client.multipliers, client_count * sizeof(double));
    for (int32_t index = 0; index < relaxed->rows.count && index < MEMO_ROWS; index++) {
        memo->row_prices[index] = relaxed->rows.of_row[index].price;
    }
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        openings[relaxed->sites[i]] = (float)relaxed->opening[i];
    }
    memo->size_price = climb->size_price;
    memo->estimate = estimate;
    memo->branched_on = NOT_BRANCHED;
}

void memo_read(const location_memo *memo, ascent *climb)
{
    relaxation *relaxed = climb->relaxed;
    size_t client_count = (size_t)relaxed->problem->client_count;
    const float *openings = (const void *)(memo->multipliers + client_count);
    memcpy(relaxed->by_client.multipliers, memo->multipliers, client_count * sizeof(double));
    for (int32_t index = 0; index < relaxed->rows.count && index < MEMO_ROWS; index++) {
        relaxed->rows.of_row[index].price = memo->row_prices[index];
    }
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        relaxed->opening[i] = openings[relaxed->sites[i]];
    }
    climb->size_price = memo->size_price;
}
