/* Every model starts from a location oracle of the plain distances, without the clients' weights.
   The model keeps that oracle, to say how far each client is from its site. */
#include "planning/model.h"

#include "planning/labels.h"

#include <dc/covering.h>
#include <dc/location.h>

static dc_status create_location(const planning_data *data, const double *weights, dc_oracle **out)
{
    const place_group *sites = &data->sites;
    const place_group *clients = &data->clients;
    if (data->from_points) {
        return dc_location_create_points(
            clients->count, sites->count, data->metric, clients->points,
            data->sites_are_clients ? NULL : sites->points, sites->amounts, weights, out);
    }
    const distance_list *listed = &data->listed;
    return dc_location_create(clients->count, sites->count, listed->count, listed->clients,
                              listed->sites, listed->distances, sites->amounts, weights, out);
}

/* Each model inherits the labels of the distances. */
static dc_status derive_model(const planning_data *data, dc_oracle *distances, dc_oracle **out)
{
    const double *weights = data->clients.amounts;
    switch (data->problem) {
    case PLANNING_COVER:
        return dc_cover_create(distances, data->radius, out);
    case PLANNING_MAX_COVER:
        return dc_max_cover_create(distances, data->radius, weights, out);
    case PLANNING_CENTER:
        return dc_center_create(distances, out);
    case PLANNING_LOCATION:
    case PLANNING_MEDIAN:
        break;
    }
    if (weights == NULL) {
        *out = oracle_retain(distances);
        return DC_OK;
    }
    TRY(create_location(data, weights, out));
    oracle_inherit_naming(*out, distances);
    return DC_OK;
}

dc_status planning_create_model(const planning_data *data, dc_oracle **out)
{
    dc_oracle *distances = NULL;
    dc_oracle *model = NULL;
    TRY(create_location(data, NULL, &distances));
    dc_status status =
        labels_attach(distances, data->sites.names, data->clients.names, data->clients.count);
    if (status == DC_OK) {
        status = derive_model(data, distances, &model);
    }
    if (status == DC_OK) {
        status = places_attach(model, data, distances);
    }
    dc_oracle_free(distances);
    return oracle_finish(model, status, out);
}
