/* Copies the state of the ascent to and from a warm start. */
#include "problems/location/lagrangean/warm_start.h"

#include <string.h>

size_t warm_start_size(const location *problem)
{
    size_t doubles = (size_t)problem->client_count + ((size_t)problem->base.n + 1) / 2;
    return sizeof(location_warm_start) + doubles * sizeof(double);
}

void warm_start_write(location_warm_start *warm_start, const ascent *climb, double estimate)
{
    const relaxation *relaxed = climb->relaxed;
    size_t client_count = (size_t)relaxed->problem->client_count;
    float *openings = (void *)(warm_start->multipliers + client_count);
    memcpy(warm_start->multipliers, relaxed->by_client.multipliers, client_count * sizeof(double));
    for (int32_t index = 0; index < relaxed->rows.count && index < WARM_START_CONSTRAINTS;
         index++) {
        warm_start->constraint_prices[index] = relaxed->rows.items[index].price;
    }
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        openings[relaxed->sites[i]] = (float)relaxed->opening[i];
    }
    warm_start->size_price = climb->size_price;
    warm_start->estimate = estimate;
    warm_start->branched_on = NOT_BRANCHED;
}

void warm_start_read(const location_warm_start *warm_start, ascent *climb)
{
    relaxation *relaxed = climb->relaxed;
    size_t client_count = (size_t)relaxed->problem->client_count;
    const float *openings = (const void *)(warm_start->multipliers + client_count);
    memcpy(relaxed->by_client.multipliers, warm_start->multipliers, client_count * sizeof(double));
    for (int32_t index = 0; index < relaxed->rows.count && index < WARM_START_CONSTRAINTS;
         index++) {
        relaxed->rows.items[index].price = warm_start->constraint_prices[index];
    }
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        relaxed->opening[i] = openings[relaxed->sites[i]];
    }
    climb->size_price = warm_start->size_price;
}
