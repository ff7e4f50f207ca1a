/* Spreads the numbers that hold for all over the sites and the clients. */
#include "planning/capacities.h"

#include "core/text.h"

#include <dc/capacitated.h>
#include <dc/location.h>

#include <math.h>

static const double *given_or_repeated(arena *memory, const double *given, double number,
                                       int32_t count)
{
    if (given != NULL || isnan(number)) {
        return given;
    }
    double *numbers = ARENA_NEW(memory, double, count);
    for (int32_t i = 0; numbers != NULL && i < count; i++) {
        numbers[i] = number;
    }
    return numbers;
}

/* The oracle would refuse it too, but not by the name that the file has. */
static dc_status check_limits(const dc_oracle *costs, const double *capacities,
                              const double *least_loads)
{
    for (int32_t site = 0; capacities != NULL && least_loads != NULL && site < costs->n; site++) {
        if (least_loads[site] > capacities[site]) {
            const char *name = dc_oracle_label(costs, site);
            return FAIL(DC_ERROR_ARGUMENT,
                        "the site \"%.80s\" has a least load of %s, but a capacity of only %s",
                        name != NULL ? name : number_text(site + 1), number_text(least_loads[site]),
                        number_text(capacities[site]));
        }
    }
    return DC_OK;
}

dc_status capacities_impose(dc_oracle *costs, const capacity_terms *terms, capacity_data data,
                            dc_oracle **out)
{
    arena memory = {0};
    const double *capacities =
        given_or_repeated(&memory, data.capacities, terms->capacity, costs->n);
    const double *least_loads =
        given_or_repeated(&memory, data.least_loads, terms->least_load, costs->n);
    const double *unserved_costs =
        given_or_repeated(&memory, NULL, terms->unserved_cost, dc_location_client_count(costs));
    dc_status status = arena_check(&memory);
    status = status == DC_OK ? check_limits(costs, capacities, least_loads) : status;
    if (status == DC_OK) {
        status = dc_capacitated_create(costs, terms->sourcing, data.demands, capacities,
                                       least_loads, unserved_costs, out);
    }
    arena_free(&memory);
    return status;
}
