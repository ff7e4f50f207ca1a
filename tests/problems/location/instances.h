/* Seeded random location problems, with their tables of values. */
#ifndef DC_TESTS_PROBLEMS_LOCATION_INSTANCES_H
#define DC_TESTS_PROBLEMS_LOCATION_INSTANCES_H

#include "referee.h"

#include <math.h>

enum {
    MOST_CLIENTS = 70
};

typedef struct instance {
    int32_t clients;
    int32_t sites;
    double costs[MOST_CLIENTS * REFEREE_MAX_N]; /* a row a client */
    double fixed[REFEREE_MAX_N];
    double weights[MOST_CLIENTS];
} instance;

static inline void tabulate(const instance *data, trial *task)
{
    static double cheapest[1 << REFEREE_MAX_N];
    task->n = data->sites;
    task->sense = DC_MINIMIZE;
    task->values[0] = 0;
    for (uint32_t set = 1; set < 1U << data->sites; set++) {
        task->values[set] = task->values[set & (set - 1)] + data->fixed[__builtin_ctz(set)];
    }
    for (int32_t client = 0; client < data->clients; client++) {
        cheapest[0] = task->values[0] = INFINITY;
        for (uint32_t set = 1; set < 1U << data->sites; set++) {
            double cost = data->costs[client * data->sites + __builtin_ctz(set)];
            cheapest[set] = cost < cheapest[set & (set - 1)] ? cost : cheapest[set & (set - 1)];
            task->values[set] +=
                isinf(cheapest[set]) ? INFINITY : cheapest[set] * data->weights[client];
        }
    }
}

static inline double draw_cost(random_source *random, int32_t levels)
{
    return levels > 0 ? random_below(random, levels) : 10 * random_fraction(random);
}

/* With ties, twin sites, negative costs, unusable pairs, big-M costs and extreme scales. */
static inline void random_instance(instance *data, trial *task, int32_t seed)
{
    static const int32_t level_choices[] = {0, 0, 2, 5, 100};
    static const double scales[] = {1, 1, 1, 1e-9, 1e12};
    static const double dear_costs[] = {INFINITY, 1e12, 300};
    random_source random = {(uint64_t)seed};
    data->sites = random_below(&random, seed % 4 == 0 ? REFEREE_MAX_N + 1 : 11);
    data->clients = random_below(&random, seed % 2 == 0 ? MOST_CLIENTS : 12);
    int32_t levels = level_choices[random_below(&random, 5)];
    double scale = scales[random_below(&random, 5)];
    double shift = random_below(&random, 5) == 0 ? -3 : 0;
    double dear = dear_costs[random_below(&random, 3)];
    double dear_share = random_below(&random, 3) * 0.3;
    double fixed_size = random_below(&random, 3) * (1 + random_below(&random, 4));
    bool weighted = random_below(&random, 3) == 0;
    bool twins = data->sites > 1 && random_below(&random, 4) == 0;
    for (int32_t site = 0; site < data->sites; site++) {
        data->fixed[site] = scale * fixed_size * (draw_cost(&random, levels) + 2 + shift);
    }
    for (int32_t client = 0; client < data->clients; client++) {
        double *row = data->costs + (ptrdiff_t)client * data->sites;
        data->weights[client] = weighted ? draw_cost(&random, levels) : 1;
        for (int32_t site = 0; site < data->sites; site++) {
            bool is_dear = random_fraction(&random) < dear_share;
            row[site] = scale * (is_dear ? dear : draw_cost(&random, levels) + shift);
        }
        if (twins) {
            row[1] = row[0];
            data->fixed[1] = data->fixed[0];
        }
    }
    tabulate(data, task);
    task->seed = seed;
    task->rules = random_rules(&random, data->sites);
}

static inline dc_oracle *oracle_of(const instance *data)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_location_create(data->clients, data->sites, DC_ROW_MAJOR, NULL, NULL, data->costs,
                                 data->fixed, data->weights, &oracle));
    return oracle;
}

#endif
