/* Small random capacitated problems, with ties, gaps, zero demands and tight capacities. */
#ifndef DC_TESTS_CAPACITATED_INSTANCES_H
#define DC_TESTS_CAPACITATED_INSTANCES_H

#include "referee.h"

#include <math.h>

enum {
    MOST_SITES = 8,
    MOST_CLIENTS = 9
};

/* Amounts are whole here. The oracle gets them times `scale`. */
typedef struct instance {
    int32_t sites;
    int32_t clients;
    double scale;
    double costs[MOST_CLIENTS * MOST_SITES];
    double fixed[MOST_SITES];
    double demands[MOST_CLIENTS];
    double unserved[MOST_CLIENTS];
    double capacities[MOST_SITES];
    double least_loads[MOST_SITES];
    bool has_least_loads;
} instance;

static inline instance random_instance(random_source *random, int32_t seed)
{
    static const double scales[] = {1, 0.1, 1, 1e9, 1.0 / 3, 3.14159e-7, 1};
    instance made = {.sites = seed % 11 == 0 ? seed / 11 % 3 : 3 + seed % (MOST_SITES - 2),
                     .clients = seed % 13 == 0 ? seed / 13 % 3 : 3 + random_below(random, 7),
                     .scale = scales[seed % 7],
                     .has_least_loads = random_below(random, 3) == 0};
    int32_t range = random_below(random, 3) == 0 ? 4 : 60;
    int32_t largest = random_below(random, 4) == 0 ? 1 : 9;
    bool has_gaps = random_below(random, 3) == 0;
    bool may_skip = random_below(random, 3) == 0;
    int32_t fixed_range = random_below(random, 4) * range / 2;
    int32_t total = 0;
    for (int32_t client = 0; client < made.clients; client++) {
        int32_t demand = random_below(random, 8) == 0 ? 0 : 1 + random_below(random, largest);
        total += demand;
        made.demands[client] = demand;
        made.unserved[client] =
            may_skip && random_below(random, 3) > 0 ? random_below(random, range / 2) : HUGE_VAL;
        for (int32_t site = 0; site < made.sites; site++) {
            double cost = 1 + random_below(random, range) - (seed % 5 == 0 ? 3 : 0);
            made.costs[client * made.sites + site] =
                has_gaps && random_below(random, 3) == 0 ? INFINITY : cost;
        }
    }
    int32_t room = 2 + total / (1 + random_below(random, 3));
    for (int32_t site = 0; site < made.sites; site++) {
        int32_t capacity = random_below(random, room);
        made.fixed[site] = 1000 * (seed % 5 == 0) + random_below(random, fixed_range + 1);
        made.fixed[site] = seed % 17 == 0 && site == 0 ? -7 : made.fixed[site];
        made.capacities[site] = random_below(random, 12) == 0 ? HUGE_VAL : capacity;
        made.least_loads[site] = made.has_least_loads ? random_below(random, capacity + 1) : 0;
    }
    return made;
}

static inline dc_oracle *oracle_of(const instance *made, const char *sourcing)
{
    instance scaled = *made;
    for (int32_t client = 0; client < made->clients; client++) {
        scaled.demands[client] *= made->scale;
        scaled.unserved[client] /= made->scale;
    }
    for (int32_t site = 0; site < made->sites; site++) {
        scaled.capacities[site] *= made->scale;
        scaled.least_loads[site] *= made->scale;
    }
    dc_oracle *costs = NULL;
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_location_create(made->clients, made->sites, DC_ROW_MAJOR, NULL, NULL, made->costs,
                                 made->fixed, NULL, &costs));
    ASSERT_OK(dc_capacitated_create(costs, sourcing, scaled.demands, scaled.capacities,
                                    scaled.least_loads, scaled.unserved, &oracle));
    dc_oracle_free(costs);
    return oracle;
}

#endif
