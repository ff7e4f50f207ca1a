/* Capacitated plant location with the demands in one block, and then the costs site by site: the
   files of Holmberg, Ronnqvist and Yuan (1999), and those of Avella and Boccia (2009). */
#include "io/formats/plant_data.h"

typedef dc_status read_number_fn(tokens *words, plant_data *data, int32_t place);

static dc_status read_block(tokens *words, plant_data *data, read_number_fn *read, int32_t count)
{
    for (int32_t place = 0; place < count; place++) {
        TRY(read(words, data, place));
    }
    return DC_OK;
}

static dc_status read_costs_by_site(tokens *words, plant_data *data)
{
    for (int32_t site = 0; site < data->site_count; site++) {
        for (int32_t client = 0; client < data->client_count; client++) {
            TRY(plant_read_cost(words, data, client, site));
        }
    }
    return tokens_finish(words, data->site_count, "sites");
}

dc_status read_holmberg(source *input, const option_value *options, dc_oracle **out)
{
    tokens words = tokens_start(input);
    plant_data data = {.terms = read_capacity_terms(options, "single")};
    TRY(tokens_size(&words, "sites", &data.site_count));
    TRY(tokens_size(&words, "clients", &data.client_count));
    TRY(plant_allocate(&input->memory, &words, &data));
    for (int32_t site = 0; site < data.site_count; site++) {
        TRY(plant_read_capacity(&words, &data, site));
        TRY(plant_read_fixed_cost(&words, &data, site));
    }
    TRY(read_block(&words, &data, plant_read_demand, data.client_count));
    TRY(read_costs_by_site(&words, &data));
    return plant_create_oracle(input, &data, out);
}

dc_status read_plc(source *input, const option_value *options, dc_oracle **out)
{
    tokens words = tokens_start(input);
    plant_data data = {.per_unit = true, .terms = read_capacity_terms(options, "split")};
    TRY(tokens_size(&words, "clients", &data.client_count));
    TRY(tokens_size(&words, "sites", &data.site_count));
    TRY(plant_allocate(&input->memory, &words, &data));
    TRY(read_block(&words, &data, plant_read_demand, data.client_count));
    TRY(read_block(&words, &data, plant_read_capacity, data.site_count));
    TRY(read_block(&words, &data, plant_read_fixed_cost, data.site_count));
    TRY(read_costs_by_site(&words, &data));
    return plant_create_oracle(input, &data, out);
}
