/* Spreads the numbers that hold for all over the sites and the clients. */
#include "planning/capacities.h"

#include <dc/capacitated.h>
#include <dc/location.h>

#include <math.h>

static const double *repeat_or(arena *memory, double number, int32_t count, const double *otherwise)
{
    if (isnan(number)) {
        return otherwise;
    }
    double *numbers = ARENA_NEW(memory, double, count);
    for (int32_t i = 0; numbers != NULL && i < count; i++) {
        numbers[i] = number;
    }
    return numbers;
}

dc_status capacities_impose(dc_oracle *costs, const capacity_terms *terms, capacity_data data,
                            dc_oracle **out)
{
    arena memory = {0};
    double capacity =
        isnan(terms->capacity) && data.capacities == NULL ? INFINITY : terms->capacity;
    const double *capacities = repeat_or(&memory, capacity, costs->n, data.capacities);
    const double *least_loads = repeat_or(&memory, terms->least_load, costs->n, data.least_loads);
    const double *unserved_costs =
        repeat_or(&memory, terms->unserved_cost, dc_location_client_count(costs), NULL);
    dc_status status = arena_check(&memory);
    if (status == DC_OK) {
        status = dc_capacitated_create(costs, terms->sourcing, data.demands, capacities,
                                       least_loads, unserved_costs, out);
    }
    arena_free(&memory);
    return status;
}
