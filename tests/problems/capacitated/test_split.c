/* Split demand agrees with enumeration, in which each set's flow comes from a plain method. */
#include "instances.h"
#include "tunings.h"

#include <math.h>
#include <string.h>

enum {
    SOURCE = MOST_CLIENTS + MOST_SITES,
    SINK,
    VERTICES
};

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
    for (bool goes_on = true; goes_on;) {
        double sent = send_flow(&graph, &cost, &unmet);
        unsent -= sent;
        goes_on = sent > 0;
    }
    return unsent > 0 || unmet > 0 ? INFINITY : fabs(cost) < 1e-9 ? 0 : cost;
}

static dc_oracle *begin_trial(random_source *random, int32_t seed, instance *made)
{
    *made = random_instance(random, seed);
    for (int32_t pair = 0; seed % 4 == 3 && pair < made->clients * made->sites; pair++) {
        made->costs[pair] *= fmax(made->demands[pair / made->sites], 1); /* so values are whole */
    }
    task = (trial){.seed = seed, .n = made->sites, .sense = DC_MINIMIZE};
    task.rules = seed % 2 == 0 ? no_rules(task.n) : random_rules(random, task.n);
    for (uint32_t set = 0; set < 1U << task.n; set++) {
        task.values[set] = plain_value(made, set);
    }
    return oracle_of(made, "split");
}

START_TEST(values_and_methods_agree_with_enumeration)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(300); seed++) {
        instance made;
        dc_oracle *oracle = begin_trial(&random, seed, &made);
        judge_oracle(&task, oracle);
        judge_bounder(&task, oracle, "lagrangean");
        judge_method(&task, oracle, "auto", &random);
        if (!made.has_least_loads) {
            judge_method(&task, oracle, "dc1999", &random);
        }
        dc_oracle_free(oracle);
    }
}
END_TEST

/* With few steps at each node, the search branches, and fixes by weak multipliers. */
START_TEST(short_rounds_agree_with_enumeration)
{
    random_source random = {2};
    for (int32_t seed = 0; seed < CASES(400); seed++) {
        instance made;
        lower_thresholds(&random);
        dc_oracle *oracle = begin_trial(&random, seed, &made);
        judge_bounder(&task, oracle, "lagrangean");
        judge_method(&task, oracle, "auto", &random);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}
END_TEST

static void check_flows(const instance *made, const dc_solver *solver)
{
    enum {
        ROOM = MOST_CLIENTS * (MOST_SITES + 1)
    };
    int32_t clients[ROOM];
    int32_t sites[ROOM];
    double shares[ROOM];
    int32_t count = 0;
    ASSERT_OK(dc_solver_flows(solver, clients, sites, shares, ROOM, &count));
    uint32_t set = solution_of(solver);
    double served[MOST_CLIENTS] = {0};
    double loads[MOST_SITES] = {0};
    double cost = 0;
    for (int32_t i = 0; i < count; i++) {
        double amount = shares[i] * made->demands[clients[i]];
        ck_assert(i == 0 || clients[i - 1] < clients[i] || sites[i - 1] < sites[i]);
        ck_assert(shares[i] > 1e-3 && (sites[i] < 0 || (set >> sites[i] & 1U)));
        served[clients[i]] += shares[i];
        if (sites[i] < 0) {
            cost += amount * made->unserved[clients[i]];
        } else {
            cost += shares[i] * made->costs[clients[i] * made->sites + sites[i]];
            loads[sites[i]] += amount;
        }
    }
    for (int32_t client = 0; client < made->clients; client++) {
        ck_assert_double_eq_tol(served[client], 1, 1e-9);
    }
    for (int32_t site = 0; site < made->sites; site++) {
        if (set >> site & 1U) {
            cost += made->fixed[site];
            ck_assert(loads[site] <= made->capacities[site] + 1e-9);
            ck_assert(loads[site] >= made->least_loads[site] - 1e-9);
        }
    }
    ck_assert_double_eq_tol(cost, dc_solver_value(solver), 1e-7);
}

START_TEST(flows_meet_the_limits_and_add_up_to_the_value)
{
    random_source random = {3};
    int32_t solved = 0;
    for (int32_t seed = 0; seed < CASES(200); seed++) {
        instance made;
        dc_oracle *oracle = begin_trial(&random, seed, &made);
        dc_solver *solver = solver_for(&task, oracle, "auto");
        ASSERT_OK(dc_solver_run(solver));
        if (dc_solver_state(solver) == DC_OPTIMAL) {
            check_flows(&made, solver);
            solved++;
        }
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
    ck_assert_int_gt(solved, 0);
}
END_TEST

START_TEST(huge_costs_for_unusable_pairs_leave_the_optimum_alone)
{
    random_source random = {5};
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        instance made;
        dc_oracle_free(begin_trial(&random, seed, &made));
        double optimum = optimum_under(&task, &task.rules, NULL);
        if (optimum == INFINITY) {
            continue;
        }
        for (int32_t pair = 0; pair < made.clients * made.sites; pair++) {
            made.costs[pair] = fmin(made.costs[pair], seed % 3 == 0 ? 1e9 : 1e20);
        }
        dc_oracle *oracle = oracle_of(&made, "split");
        dc_solver *solver = solver_for(&task, oracle, "auto");
        ASSERT_OK(dc_solver_run(solver));
        judge_end(&task, solver, optimum);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}
END_TEST

/* Ten sites that share no client can serve all, with nothing to spare. The others cost less. */
START_TEST(the_root_finds_a_plan_that_is_hidden_among_cheaper_sites)
{
    enum {
        CLIENTS = 100,
        SITES = 60,
        PLANTED = 10
    };
    static double pairs[CLIENTS * SITES];
    double capacities[SITES];
    random_source random = {4};
    for (int32_t pair = 0; pair < CLIENTS * SITES; pair++) {
        int32_t site = pair % SITES;
        bool is_usable =
            site < PLANTED ? pair / SITES % PLANTED == site : random_below(&random, 5) == 0;
        pairs[pair] = !is_usable ? HUGE_VAL : site < PLANTED ? 100 : random_below(&random, 10);
        capacities[site] = (double)CLIENTS / PLANTED;
    }
    dc_oracle *costs = NULL;
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(
        dc_location_create(CLIENTS, SITES, DC_ROW_MAJOR, NULL, NULL, pairs, NULL, NULL, &costs));
    ASSERT_OK(dc_capacitated_create(costs, "split", NULL, capacities, NULL, NULL, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_size(solver, 0, PLANTED));
    finish_nodes(solver, 1);
    ck_assert(dc_solver_value(solver) <= 100 * CLIENTS);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
    dc_oracle_free(costs);
}
END_TEST

TEST_SUITE("split", huge_costs_for_unusable_pairs_leave_the_optimum_alone,
           the_root_finds_a_plan_that_is_hidden_among_cheaper_sites,
           values_and_methods_agree_with_enumeration, short_rounds_agree_with_enumeration,
           flows_meet_the_limits_and_add_up_to_the_value)
