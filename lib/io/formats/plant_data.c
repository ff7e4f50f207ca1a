/* Reads each kind of number of a plant location file, and makes the oracle. */
#include "io/formats/plant_data.h"

#include "problems/location/location.h"

#include <math.h>

dc_status plant_allocate(arena *memory, const tokens *words, plant_data *data)
{
    int64_t pairs = (int64_t)data->site_count * data->client_count;
    bool has_capacities = data->terms.sourcing != NULL;
    if (tokens_may_hold(words,
                        pairs + data->site_count + (has_capacities ? data->client_count : 0))) {
        data->fixed_costs = ARENA_NEW(memory, double, data->site_count);
        data->costs = ARENA_NEW(memory, double, pairs);
        data->capacities = has_capacities ? ARENA_NEW(memory, double, data->site_count) : NULL;
        data->demands = has_capacities ? ARENA_NEW(memory, double, data->client_count) : NULL;
    }
    return arena_check(memory);
}

static dc_status store(double *numbers, size_t index, double number)
{
    if (numbers != NULL) {
        numbers[index] = number;
    }
    return DC_OK;
}

dc_status plant_read_fixed_cost(tokens *words, plant_data *data, int32_t site)
{
    double cost = 0;
    if (!tokens_number(words, &cost)) {
        return EXPECTED(words, "the fixed cost of site %d of %d", site + 1, data->site_count);
    }
    return store(data->fixed_costs, (size_t)site, cost);
}

dc_status plant_read_capacity(tokens *words, plant_data *data, int32_t site)
{
    double capacity = 0;
    bool is_number = tokens_cost(words, &capacity);
    /* The largest OR-Library files have this word in place of the number. */
    if (!is_number && tokens_starts_with(words, "capacity")) {
        return !isnan(data->terms.capacity)
                   ? store(data->capacities, (size_t)site, NAN)
                   : FAIL(DC_ERROR_FORMAT,
                          "%.400s, line %lld: the file leaves the capacity open; set the option "
                          "capacity",
                          words->input->name, tokens_line(words));
    }
    if (!is_number || capacity < 0) {
        return EXPECTED(words, "the capacity (0 or more) of site %d of %d", site + 1,
                        data->site_count);
    }
    return store(data->capacities, (size_t)site, capacity);
}

dc_status plant_read_demand(tokens *words, plant_data *data, int32_t client)
{
    double demand = 0;
    if (!tokens_number(words, &demand) || demand < 0) {
        return EXPECTED(words, "the demand (0 or more) of client %d of %d", client + 1,
                        data->client_count);
    }
    return store(data->demands, (size_t)client, demand);
}

dc_status plant_read_cost(tokens *words, plant_data *data, int32_t client, int32_t site)
{
    double cost = 0;
    if (!tokens_cost(words, &cost)) {
        return EXPECTED(words, "the cost of serving client %d of %d from site %d of %d", client + 1,
                        data->client_count, site + 1, data->site_count);
    }
    return store(data->costs, data->costs_read++, cost);
}

static dc_status note_replaced_capacities(source *input, const plant_data *data)
{
    for (int32_t site = 0; !isnan(data->terms.capacity) && site < data->site_count; site++) {
        if (!isnan(data->capacities[site]) && data->capacities[site] != data->terms.capacity) {
            return source_note(input,
                               "The file's capacities were replaced by the option capacity.");
        }
    }
    return DC_OK;
}

dc_status plant_create_oracle(source *input, const plant_data *data, dc_oracle **out)
{
    source_drop_text(input);
    location_matrix matrix = {.client_count = data->client_count,
                              .site_count = data->site_count,
                              .costs = data->costs,
                              .client_stride = data->by_client ? (size_t)data->site_count : 1,
                              .site_stride = data->by_client ? 1 : (size_t)data->client_count,
                              .fixed_costs = data->fixed_costs,
                              .weights = data->per_unit ? data->demands : NULL};
    if (data->terms.sourcing == NULL) {
        return location_from_matrix(&matrix, out);
    }
    TRY(note_replaced_capacities(input, data));
    dc_oracle *costs = NULL;
    TRY(location_from_matrix(&matrix, &costs));
    capacity_data limits = {.demands = data->demands,
                            .capacities = isnan(data->terms.capacity) ? data->capacities : NULL};
    dc_status status = capacities_impose(costs, &data->terms, limits, out);
    dc_oracle_free(costs);
    return status;
}
