/* Split demand agrees with enumeration, in which each set's flow comes from a plain method. */
#include "referee.h"
#include "tunings.h"

#include <math.h>
#include <string.h>

enum {
    MOST_SITES = 8,
    MOST_CLIENTS = 9,
    SOURCE = MOST_CLIENTS + MOST_SITES,
    SINK,
    VERTICES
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

typedef struct network {
    int32_t count;
    struct {
        int32_t from;
        int32_t to;
        double room;
        double cost;
        double unmet; /* -1 on the arc of a least load; it counts before any cost */
    } arcs[2 * (MOST_CLIENTS + 2) * (MOST_SITES + 2)];
} network;

static trial task;

static void add_arc(network *graph, int32_t from, int32_t to, double room, double cost,
                    double unmet)
{
    for (int32_t sign = 1; sign >= -1; sign -= 2) {
        graph->arcs[graph->count].from = sign > 0 ? from : to;
        graph->arcs[graph->count].to = sign > 0 ? to : from;
        graph->arcs[graph->count].room = sign > 0 ? room : 0;
        graph->arcs[graph->count].cost = sign * cost;
        graph->arcs[graph->count++].unmet = sign * unmet;
    }
}

/* Sends flow along one shortest path, by Bellman and Ford's method, and returns how much. */
static double send_flow(network *graph, double *cost, double *unmet)
{
    double distance[VERTICES];
    int32_t arrival[VERTICES] = {0};
    for (int32_t vertex = 0; vertex < VERTICES; vertex++) {
        distance[vertex] = vertex == SOURCE ? 0 : INFINITY;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (int32_t i = 0; i < graph->count; i++) {
            double reached =
                distance[graph->arcs[i].from] + graph->arcs[i].cost + 1e4 * graph->arcs[i].unmet;
            if (graph->arcs[i].room > 0 && reached < distance[graph->arcs[i].to] - 1e-9) {
                distance[graph->arcs[i].to] = reached;
                arrival[graph->arcs[i].to] = i;
                changed = true;
            }
        }
    }
    if (distance[SINK] == INFINITY) {
        return 0;
    }
    double amount = INFINITY;
    for (int32_t at = SINK; at != SOURCE; at = graph->arcs[arrival[at]].from) {
        amount = fmin(amount, graph->arcs[arrival[at]].room);
    }
    for (int32_t at = SINK; at != SOURCE; at = graph->arcs[arrival[at]].from) {
        graph->arcs[arrival[at]].room -= amount;
        graph->arcs[arrival[at] ^ 1].room += amount;
        *cost += amount * graph->arcs[arrival[at]].cost;
        *unmet += amount * graph->arcs[arrival[at]].unmet;
    }
    return amount;
}

static double plain_value(const instance *made, uint32_t set)
{
    network graph = {0};
    double cost = 0;
    double unmet = 0;
    for (int32_t site = 0; site < made->sites; site++) {
        if (set >> site & 1U) {
            double least = made->least_loads[site];
            cost += made->fixed[site];
            unmet += least;
            add_arc(&graph, MOST_CLIENTS + site, SINK, least, 0, -1);
            add_arc(&graph, MOST_CLIENTS + site, SINK, made->capacities[site] - least, 0, 0);
        }
    }
    for (int32_t client = 0; client < made->clients; client++) {
        double demand = made->demands[client];
        double cheapest = made->unserved[client] < INFINITY ? 0 : INFINITY;
        for (int32_t site = 0; site < made->sites; site++) {
            double pair = set >> site & 1U ? made->costs[client * made->sites + site] : INFINITY;
            cheapest = fmin(cheapest, pair);
            if (demand > 0 && pair < INFINITY) {
                add_arc(&graph, client, MOST_CLIENTS + site, demand, pair / demand, 0);
            }
        }
        if (made->unserved[client] < INFINITY) {
            add_arc(&graph, client, SINK, demand, made->unserved[client], 0);
        }
        add_arc(&graph, SOURCE, client, demand, 0, 0);
        cost += demand == 0 ? cheapest : 0;
    }
    double unsent = 0;
    for (int32_t client = 0; client < made->clients; client++) {
        unsent += made->demands[client];
    }
    for (double sent = 1; sent > 0; unsent -= sent) {
        sent = send_flow(&graph, &cost, &unmet);
    }
    return unsent > 0 || unmet > 0 ? INFINITY : fabs(cost) < 1e-9 ? 0 : cost;
}

static instance random_instance(random_source *random, int32_t seed)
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

static dc_oracle *oracle_of(const instance *made)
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
    ASSERT_OK(dc_capacitated_create(costs, "split", scaled.demands, scaled.capacities,
                                    scaled.least_loads, scaled.unserved, &oracle));
    dc_oracle_free(costs);
    return oracle;
}

static dc_oracle *begin_trial(random_source *random, int32_t seed, instance *made)
{
    *made = random_instance(random, seed);
    task = (trial){.seed = seed, .n = made->sites, .sense = DC_MINIMIZE};
    task.rules = seed % 2 == 0 ? no_rules(task.n) : random_rules(random, task.n);
    for (uint32_t set = 0; set < 1U << task.n; set++) {
        task.values[set] = plain_value(made, set);
    }
    return oracle_of(made);
}

START_TEST(values_and_methods_agree_with_enumeration)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(300); seed++) {
        instance made;
        dc_oracle *oracle = begin_trial(&random, seed, &made);
        judge_oracle(&task, oracle);
        judge_method(&task, oracle, "auto", &random);
        if (!made.has_least_loads) {
            judge_method(&task, oracle, "dc1999", &random);
        }
        dc_oracle_free(oracle);
    }
}
END_TEST

TEST_SUITE("split", values_and_methods_agree_with_enumeration)
