/* Every model starts from a location oracle of the plain distances, without the clients' weights.
   The model keeps that oracle, to say how far each client is from its site. */
#include "planning/model.h"

#include "costs/reach.h"
#include "planning/labels.h"
#include "problems/covering/partial.h"

#include <dc/covering.h>
#include <dc/location.h>

#include <stdio.h>

static dc_status create_location(const planning_data *data, const double *weights, dc_oracle **out)
{
    const place_group *sites = &data->sites;
    const place_group *clients = &data->clients;
    if (data->from_points) {
        const char *unit = data->terms.unit;
        const char *rounding = data->terms.rounding;
        char metric[32];
        (void)snprintf(metric, sizeof metric, "%s%s%s%s%s", data->metric, unit != NULL ? "-" : "",
                       unit != NULL ? unit : "", rounding != NULL ? "-" : "",
                       rounding != NULL ? rounding : "");
        return dc_location_create_points(clients->count, sites->count, metric, clients->points,
                                         data->sites_are_clients ? NULL : sites->points,
                                         sites->amounts, weights, out);
    }
    const distance_list *listed = &data->listed;
    return dc_location_create(clients->count, sites->count, listed->count, listed->clients,
                              listed->sites, listed->distances, sites->amounts, weights, out);
}

static dc_status check_capacity_terms(const planning_data *data)
{
    const planning_terms *terms = &data->terms;
    if (data->problem == PLANNING_CENTER) {
        return FAIL(DC_ERROR_ARGUMENT, "the problem center takes no capacities; try the problem "
                                       "median with the option max_distance");
    }
    if (terms->share > 0 || terms->times > 0) {
        return FAIL(DC_ERROR_ARGUMENT, "the option %s cannot be combined with capacities",
                    terms->share > 0 ? "share" : "times");
    }
    if (!isnan(terms->capacities.unserved_cost) && planning_needs_radius(data->problem)) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "the option unserved_cost is for the problems location and median, not %s",
                    data->problem_name);
    }
    return DC_OK;
}

static dc_status check_terms(const planning_data *data)
{
    const planning_terms *terms = &data->terms;
    const char *name = data->problem_name;
    if ((terms->share > 0 || terms->times > 0) && data->problem != PLANNING_COVER) {
        return FAIL(DC_ERROR_ARGUMENT, "the option %s is for the problem cover, not %s",
                    terms->share > 0 ? "share" : "times", name);
    }
    if (terms->has_max_distance && planning_needs_radius(data->problem)) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "the option max_distance is for the problems location, median and center; %s "
                    "has the option radius",
                    name);
    }
    if (terms->rate > 0 && data->problem != PLANNING_LOCATION && data->problem != PLANNING_MEDIAN) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "the option rate is for the problems location and median, not %s", name);
    }
    if (terms->unit != NULL && !planning_is_on_globe(data)) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "the option units is for distances from latitude and longitude; these are in "
                    "the table's own unit");
    }
    if (terms->rounding != NULL && !data->from_points) {
        return FAIL(DC_ERROR_ARGUMENT, "the option rounding is for distances between points; these "
                                       "distances are listed");
    }
    return terms->capacities.sourcing != NULL ? check_capacity_terms(data) : DC_OK;
}

/* Lists the pairs that are no further apart than the maximum distance. */
static dc_status list_near_pairs(const location *distances, double most, arena *memory,
                                 distance_list *near)
{
    reach_finder finder;
    reach_open_radius(&finder, memory, distances, most);
    TRY(arena_check(memory));
    size_t capacities[3] = {0};
    *near = (distance_list){0};
    for (int32_t site = 0; site < distances->base.n; site++) {
        site_column column = reach_column(&finder, site);
        int64_t room = near->count + column.count + 1;
        TRY(ARENA_RESERVE(memory, near->clients, capacities[0], room));
        TRY(ARENA_RESERVE(memory, near->sites, capacities[1], room));
        TRY(ARENA_RESERVE(memory, near->distances, capacities[2], room));
        for (int32_t entry = 0; entry < column.count; entry++) {
            near->clients[near->count] = column_client(column, entry);
            near->sites[near->count] = site;
            near->distances[near->count++] = column.costs[entry];
        }
    }
    return DC_OK;
}

/* The location oracle of the usable pairs, with weights times the rate. */
static dc_status create_service(const planning_data *data, const double *weights,
                                dc_oracle *distances, arena *memory, dc_oracle **out)
{
    const planning_terms *terms = &data->terms;
    planning_data usable = *data;
    if (terms->has_max_distance) {
        usable.from_points = false;
        TRY(list_near_pairs((const location *)distances, terms->max_distance, memory,
                            &usable.listed));
    }
    if (terms->rate > 0) {
        double *rated = ARENA_NEW(memory, double, data->clients.count);
        TRY(arena_check(memory));
        for (int32_t client = 0; client < data->clients.count; client++) {
            rated[client] = terms->rate * (weights != NULL ? weights[client] : 1);
        }
        weights = rated;
    }
    if (weights == NULL && !terms->has_max_distance) {
        *out = oracle_retain(distances);
        return DC_OK;
    }
    TRY(create_location(&usable, weights, out));
    oracle_inherit_naming(*out, distances);
    return DC_OK;
}

static dc_status create_cover(const planning_data *data, dc_oracle *distances, dc_oracle **out)
{
    double share = data->terms.share > 0 ? data->terms.share : 1;
    int32_t times = data->terms.times > 0 ? data->terms.times : 1;
    if (share == 1 && times == 1) {
        return dc_cover_create(distances, data->radius, out);
    }
    dc_oracle *cover = NULL;
    TRY(listed_cover_create(distances, data->radius, &cover));
    dc_status status = partial_cover_create(cover, data->clients.amounts, share, times, out);
    dc_oracle_free(cover);
    return status;
}

static dc_status create_center(const planning_data *data, dc_oracle *distances, arena *memory,
                               dc_oracle **out)
{
    dc_oracle *usable = NULL;
    TRY(create_service(data, NULL, distances, memory, &usable));
    dc_status status = dc_center_create(usable, out);
    dc_oracle_free(usable);
    return status;
}

/* The location oracle of the pairs within the radius. In a cover they cost nothing, and in a
   maximal cover each gains its client's weight. */
static dc_status create_reach(const planning_data *data, dc_oracle *distances, arena *memory,
                              dc_oracle **out)
{
    planning_data near = *data;
    near.from_points = false;
    TRY(list_near_pairs((const location *)distances, data->radius, memory, &near.listed));
    bool is_cover = data->problem == PLANNING_COVER;
    for (int64_t pair = 0; pair < near.listed.count; pair++) {
        near.listed.distances[pair] = is_cover ? 0 : -1;
    }
    if (is_cover && near.sites.amounts == NULL) {
        double *ones = ARENA_NEW(memory, double, near.sites.count);
        TRY(arena_check(memory));
        for (int32_t site = 0; site < near.sites.count; site++) {
            ones[site] = 1;
        }
        near.sites.amounts = ones;
    }
    TRY(create_location(&near, data->clients.amounts, out));
    oracle_inherit_naming(*out, distances);
    return DC_OK;
}

static dc_status create_capacitated(const planning_data *data, dc_oracle *distances, arena *memory,
                                    dc_oracle **out)
{
    const double *weights = data->clients.amounts;
    capacity_terms terms = data->terms.capacities;
    bool maximises = data->problem == PLANNING_MAX_COVER;
    terms.unserved_cost = maximises ? 0 : terms.unserved_cost;
    dc_oracle *costs = NULL;
    TRY(planning_needs_radius(data->problem)
            ? create_reach(data, distances, memory, &costs)
            : create_service(data, weights, distances, memory, &costs));
    capacity_data limits = {weights, data->sites.capacities, data->sites.least_loads};
    dc_status status = capacities_impose(costs, &terms, limits, out);
    dc_oracle_free(costs);
    if (status == DC_OK && maximises) {
        (*out)->sense = DC_MAXIMIZE; /* its score, the negated cost, is the weight covered */
    }
    return status;
}

/* Each model inherits the labels of the distances. */
static dc_status derive_model(const planning_data *data, dc_oracle *distances, arena *memory,
                              dc_oracle **out)
{
    const double *weights = data->clients.amounts;
    if (data->terms.capacities.sourcing != NULL) {
        return create_capacitated(data, distances, memory, out);
    }
    switch (data->problem) {
    case PLANNING_COVER:
        return create_cover(data, distances, out);
    case PLANNING_MAX_COVER:
        return dc_max_cover_create(distances, data->radius, weights, out);
    case PLANNING_CENTER:
        return create_center(data, distances, memory, out);
    case PLANNING_LOCATION:
    case PLANNING_MEDIAN:
        break;
    }
    return create_service(data, weights, distances, memory, out);
}

dc_status planning_create_model(const planning_data *data, dc_oracle **out)
{
    dc_oracle *distances = NULL;
    dc_oracle *model = NULL;
    TRY(check_terms(data));
    TRY(create_location(data, NULL, &distances));
    dc_status status =
        labels_attach(distances, data->sites.names, data->clients.names, data->clients.count);
    if (status == DC_OK) {
        arena memory = {0};
        status = derive_model(data, distances, &memory, &model);
        arena_free(&memory);
    }
    if (status == DC_OK) {
        status = places_attach(model, data, distances);
    }
    dc_oracle_free(distances);
    return oracle_finish(model, status, out);
}
