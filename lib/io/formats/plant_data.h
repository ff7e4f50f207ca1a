/* The numbers of a plant location file with a full matrix, in whichever order it lists them. */
#ifndef DC_IO_FORMATS_PLANT_DATA_H
#define DC_IO_FORMATS_PLANT_DATA_H

#include "io/formats/format.h"

/* The arrays are null when the text is too short for its header. It is then read without storing
   anything, to find the place where it breaks off. */
typedef struct plant_data {
    int32_t site_count;
    int32_t client_count;
    double *fixed_costs;
    double *capacities;
    double *demands;
    double *costs; /* in the order of the file */
    size_t costs_read;
    bool by_client;       /* that order has all of a client's costs together */
    bool per_unit;        /* a cost is that of one unit of demand */
    capacity_terms terms; /* without a sourcing, capacities and demands play no part */
} plant_data;

dc_status plant_allocate(arena *memory, const tokens *words, plant_data *data);

dc_status plant_read_fixed_cost(tokens *words, plant_data *data, int32_t site);
dc_status plant_read_capacity(tokens *words, plant_data *data, int32_t site);
dc_status plant_read_demand(tokens *words, plant_data *data, int32_t client);
dc_status plant_read_cost(tokens *words, plant_data *data, int32_t client, int32_t site);

dc_status plant_create_oracle(source *input, const plant_data *data, dc_oracle **out);

#endif
