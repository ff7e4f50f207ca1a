/* Sends each client to its nearest open site, and adds up what each site serves. */
#include "planning/loads.h"

#include "problems/capacitated/capacitated.h"

#include <dc/location.h>
#include <dc/places.h>

#include <string.h>

static bool places_say(const dc_oracle *oracle, const char *name, const char *text)
{
    return strcmp(dc_places_text(oracle, name), text) == 0;
}

static dc_status copy_numbers(const dc_oracle *oracle, const char *name, arena *memory,
                              double **out)
{
    int32_t count = 0;
    TRY(dc_places_numbers(oracle, name, NULL, 0, &count));
    *out = count > 0 ? ARENA_NEW(memory, double, count) : NULL;
    TRY(arena_check(memory));
    return dc_places_numbers(oracle, name, *out, count, &count);
}

static dc_status read_places(territory *area, arena *memory)
{
    const dc_oracle *oracle = area->oracle;
    int32_t count = 0;
    area->problem = dc_places_text(oracle, "problem");
    area->client_count = dc_places_client_count(oracle);
    area->on_globe = places_say(oracle, "metric", "great-circle");
    area->as_the_crow_flies = places_say(oracle, "shape", "points");
    area->unit = dc_places_text(oracle, "unit") != NULL ? dc_places_text(oracle, "unit") : "";
    TRY(dc_places_numbers(oracle, "radius", &area->radius, 1, &count));
    area->only_reach_counts =
        places_say(oracle, "problem", "cover") || places_say(oracle, "problem", "max-cover");
    TRY(dc_places_numbers(oracle, area->only_reach_counts ? "radius" : "max_distance", &area->reach,
                          1, &count));
    double times = 1;
    TRY(dc_places_numbers(oracle, "times", &times, 1, &count));
    area->times = (int32_t)times;
    TRY(copy_numbers(oracle, "weights", memory, &area->weights));
    TRY(copy_numbers(oracle, "fixed_costs", memory, &area->fixed_costs));
    TRY(copy_numbers(oracle, "client_points", memory, &area->client_points));
    TRY(copy_numbers(oracle, "site_points", memory, &area->site_points));
    if (area->client_points == NULL || area->site_points == NULL) {
        area->client_points = area->site_points = NULL;
        return DC_OK;
    }
    area->sites_are_clients = area->site_count == area->client_count;
    for (int64_t i = 0; area->sites_are_clients && i < 2 * (int64_t)area->site_count; i++) {
        area->sites_are_clients = area->site_points[i] == area->client_points[i];
    }
    return DC_OK;
}

dc_status territory_read(dc_oracle *oracle, arena *memory, territory *out)
{
    *out = (territory){.oracle = oracle,
                       .limits = as_capacitated(oracle),
                       .problem = "location",
                       .unit = "",
                       .site_count = dc_oracle_size(oracle),
                       .radius = INFINITY,
                       .reach = INFINITY,
                       .times = 1,
                       .has_places = dc_places_client_count(oracle) >= 0};
    if (out->has_places) {
        return read_places(out, memory);
    }
    if (out->limits != NULL) {
        out->client_count = out->limits->client_count;
        out->weights = out->limits->demands;
        out->fixed_costs = out->limits->costs->fixed;
        return DC_OK;
    }
    if (strcmp(dc_oracle_kind(oracle), "location") != 0) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "a plan needs a location oracle or a table of places, not a %s oracle",
                    dc_oracle_kind(oracle));
    }
    out->client_count = dc_location_client_count(oracle);
    out->fixed_costs = ARENA_NEW(memory, double, out->site_count);
    TRY(arena_check(memory));
    return dc_location_fixed_costs(oracle, out->fixed_costs);
}

void load_accumulate(load *sum, load part)
{
    sum->clients += part.clients;
    sum->weight += part.weight;
    sum->travel += part.travel;
    sum->worst = fmax(sum->worst, part.worst);
    sum->fixed += part.fixed;
    sum->capacity += part.capacity;
}

static void add_client(const territory *area, allocation *made, int32_t client, bool only_covered)
{
    double weight = client_weight(area, client);
    double distance = made->distance_of[client];
    load own = {.clients = 1, .weight = weight, .travel = weight * distance, .worst = distance};
    made->total_weight += weight;
    if (made->is_covered[client]) {
        load_accumulate(&made->covered, own);
    } else if (only_covered) {
        made->site_of[client] = -1;
    }
    int32_t site = made->site_of[client];
    load_accumulate(site >= 0 ? &made->loads[site] : &made->unserved, own);
    made->flows[made->flow_count++] = (plan_flow){client, site, 1, site >= 0 ? distance : INFINITY};
}

static dc_status mark_covered(const territory *area, const int32_t *sites, int32_t count,
                              arena *memory, allocation *made)
{
    if (area->times == 1) {
        for (int32_t client = 0; client < area->client_count; client++) {
            made->is_covered[client] =
                made->site_of[client] >= 0 && made->distance_of[client] <= area->radius;
        }
        return DC_OK;
    }
    int32_t *near = ARENA_NEW(memory, int32_t, area->client_count);
    double *distances = ARENA_NEW(memory, double, area->client_count);
    TRY(arena_check(memory));
    for (int32_t i = 0; i < count; i++) {
        TRY(dc_places_assign(area->oracle, &sites[i], 1, NULL, distances));
        for (int32_t client = 0; client < area->client_count; client++) {
            near[client] += isfinite(distances[client]) && distances[client] <= area->radius;
            made->is_covered[client] = near[client] >= area->times;
        }
    }
    return DC_OK;
}

dc_status allocation_open(const territory *area, arena *memory, allocation *out)
{
    const load empty = {.worst = NAN};
    *out = (allocation){.site_of = ARENA_NEW(memory, int32_t, area->client_count),
                        .distance_of = ARENA_NEW(memory, double, area->client_count),
                        .is_covered = ARENA_NEW(memory, bool, area->client_count),
                        .loads = ARENA_NEW(memory, load, area->site_count),
                        .served = empty,
                        .covered = empty};
    TRY(arena_check(memory));
    for (int32_t site = 0; site < area->site_count; site++) {
        out->loads[site] = empty;
    }
    return DC_OK;
}

void allocation_sum_sites(const territory *area, const int32_t *sites, int32_t count,
                          allocation *made)
{
    for (int32_t i = 0; i < count; i++) {
        made->loads[sites[i]].fixed = area->fixed_costs != NULL ? area->fixed_costs[sites[i]] : 0;
        load_accumulate(&made->served, made->loads[sites[i]]);
    }
}

dc_status allocate_clients(const territory *area, const int32_t *sites, int32_t count,
                           arena *memory, allocation *out)
{
    TRY(allocation_open(area, memory, out));
    out->flows = ARENA_NEW(memory, plan_flow, area->client_count);
    TRY(arena_check(memory));
    TRY((area->has_places ? dc_places_assign : dc_location_assign)(area->oracle, sites, count,
                                                                   out->site_of, out->distance_of));
    TRY(mark_covered(area, sites, count, memory, out));
    bool only_covered = strcmp(area->problem, "max-cover") == 0;
    for (int32_t client = 0; client < area->client_count; client++) {
        add_client(area, out, client, only_covered);
    }
    allocation_sum_sites(area, sites, count, out);
    return DC_OK;
}
