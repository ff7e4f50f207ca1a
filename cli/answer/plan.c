/* Works out who is served from where, once for the report, the assignments and the map. */
#include "answer/plan.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int32_t places_count(const dc_oracle *oracle, const char *name)
{
    int32_t count = 0;
    return dc_places_numbers(oracle, name, NULL, 0, &count) == DC_OK ? count : 0;
}

static double places_radius(const dc_oracle *oracle)
{
    double radius = INFINITY;
    int32_t count = 0;
    (void)dc_places_numbers(oracle, "radius", &radius, 1, &count);
    return radius;
}

bool places_say(const dc_oracle *oracle, const char *name, const char *text)
{
    const char *said = dc_places_text(oracle, name);
    return said != NULL && strcmp(said, text) == 0;
}

static double *copy_numbers(const dc_oracle *oracle, const char *name)
{
    int32_t count = places_count(oracle, name);
    double *numbers = count > 0 ? allocate((size_t)count, sizeof *numbers) : NULL;
    (void)dc_places_numbers(oracle, name, numbers, count, &count);
    return numbers;
}

void load_add(load *sum, load part)
{
    sum->worst = sum->clients == 0   ? part.worst
                 : part.clients == 0 ? sum->worst
                                     : fmax(sum->worst, part.worst);
    sum->clients += part.clients;
    sum->weight += part.weight;
    sum->travel += part.travel;
    sum->fixed += part.fixed;
}

static void add_client(plan *chosen, int32_t client, bool only_covered)
{
    double weight = plan_weight(chosen, client);
    double distance = chosen->distance_of[client];
    load of_client = {
        .clients = 1, .weight = weight, .travel = weight * distance, .worst = distance};
    chosen->total_weight += weight;
    if (plan_covers(chosen, client)) {
        load_add(&chosen->covered, of_client);
    } else if (only_covered) {
        chosen->site_of[client] = -1;
    }
    if (chosen->site_of[client] >= 0) {
        load_add(&chosen->loads[chosen->site_of[client]], of_client);
    }
}

outcome plan_create(const dc_oracle *oracle, const int32_t *sites, int32_t count, plan **out)
{
    bool has_places = dc_places_client_count(oracle) >= 0;
    int32_t clients =
        has_places ? dc_places_client_count(oracle) : dc_location_client_count(oracle);
    plan *chosen = *out = allocate(1, sizeof *chosen);
    *chosen = (plan){.oracle = oracle,
                     .client_count = clients,
                     .site_of = allocate((size_t)clients, sizeof(int32_t)),
                     .distance_of = allocate((size_t)clients, sizeof(double)),
                     .weights = copy_numbers(oracle, "weights"),
                     .fixed_costs = copy_numbers(oracle, "fixed_costs"),
                     .client_points = copy_numbers(oracle, "client_points"),
                     .site_points = copy_numbers(oracle, "site_points"),
                     .radius = places_radius(oracle),
                     .loads = allocate((size_t)dc_oracle_size(oracle), sizeof(load))};
    if (has_places) {
        TRY(check(dc_places_assign(oracle, sites, count, chosen->site_of, chosen->distance_of)));
    } else {
        TRY(check(dc_location_assign(oracle, sites, count, chosen->site_of, chosen->distance_of)));
    }
    bool only_covered = places_say(oracle, "problem", "max-cover");
    for (int32_t client = 0; client < clients; client++) {
        add_client(chosen, client, only_covered);
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t site = sites[i];
        chosen->loads[site].fixed = chosen->fixed_costs != NULL ? chosen->fixed_costs[site] : 0;
        load_add(&chosen->served, chosen->loads[site]);
    }
    return SUCCESS;
}

void plan_free(plan *chosen)
{
    if (chosen != NULL) {
        free(chosen->site_of);
        free(chosen->distance_of);
        free(chosen->weights);
        free(chosen->fixed_costs);
        free(chosen->client_points);
        free(chosen->site_points);
        free(chosen->loads);
        free(chosen);
    }
}

const char *client_label(const dc_oracle *oracle, int32_t client, figure *room)
{
    const char *name = dc_places_client_label(oracle, client);
    (void)snprintf(room->text, sizeof room->text, "%d", client + 1);
    return name != NULL ? name : room->text;
}

const char *distance_unit(const dc_oracle *oracle)
{
    bool measured = places_say(oracle, "shape", "points");
    return measured && places_say(oracle, "metric", "great-circle") ? " km" : "";
}

figure covered_share(const plan *chosen)
{
    figure result = {"-"};
    double percent = 100 * chosen->covered.weight / chosen->total_weight;
    if (chosen->covered.clients == chosen->client_count) {
        return (figure){"100%"};
    }
    if (isfinite(percent)) { /* rounded down, so that nearly all is never all */
        (void)snprintf(result.text, sizeof result.text, "%.1f%%", floor(10 * percent + 1e-9) / 10);
    }
    return result;
}
