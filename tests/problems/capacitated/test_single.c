/* Single sourcing agrees with enumeration over sets and assignments. */
#include "instances.h"
#include "tunings.h"

#include <string.h>

static trial task;

static double pair_cost(const instance *made, int32_t client, int32_t site)
{
    if (site >= 0) {
        return made->costs[client * made->sites + site];
    }
    return made->unserved[client] < INFINITY ? made->unserved[client] * made->demands[client]
                                             : INFINITY;
}

/* The cost of each group of clients at a site, or unserved. */
static void price_groups(const instance *made, int32_t site, double *costs)
{
    for (uint32_t group = 0; group < 1U << made->clients; group++) {
        double load = 0;
        costs[group] = site >= 0 ? made->fixed[site] : 0;
        for (int32_t client = 0; client < made->clients; client++) {
            if (group >> client & 1U) {
                load += made->demands[client];
                costs[group] += pair_cost(made, client, site);
            }
        }
        if (site >= 0 && (load > made->capacities[site] || load < made->least_loads[site])) {
            costs[group] = INFINITY;
        }
    }
}

/* least[set][group] is the cost of the best partition of the group among the set's sites. */
static void tabulate(const instance *made)
{
    static double least[1 << MOST_SITES][1 << MOST_CLIENTS];
    uint32_t everyone = (1U << made->clients) - 1;
    price_groups(made, -1, least[0]);
    task.values[0] = least[0][everyone];
    for (int32_t site = 0; site < made->sites; site++) {
        double costs[1 << MOST_CLIENTS] = {0};
        price_groups(made, site, costs);
        for (uint32_t others = 0; others < 1U << site; others++) {
            double *row = least[others | 1U << site];
            memcpy(row, least[others], sizeof *least);
            for (uint32_t group = 0; group <= everyone; group++) {
                row[group] += costs[0];
            }
            for (uint32_t own = 1; own <= everyone; own++) {
                for (uint32_t group = own; costs[own] < INFINITY && group <= everyone;
                     group = (group + 1) | own) {
                    double cost = costs[own] + least[others][group ^ own];
                    row[group] = cost < row[group] ? cost : row[group];
                }
            }
            task.values[others | 1U << site] = row[everyone];
        }
    }
}

static dc_oracle *begin_trial(random_source *random, int32_t seed, instance *made)
{
    *made = random_instance(random, seed);
    task = (trial){.seed = seed, .n = made->sites, .sense = DC_MINIMIZE, .has_details = true};
    task.rules = seed % 2 == 0 ? no_rules(task.n) : random_rules(random, task.n);
    tabulate(made);
    return oracle_of(made, "single");
}

/* The flows must be an assignment to the solution's sites, within their limits, of its value. */
static void judge_flows(const instance *made, const dc_solver *solver)
{
    int32_t clients[MOST_CLIENTS];
    int32_t sites[MOST_CLIENTS];
    double shares[MOST_CLIENTS];
    double loads[MOST_SITES] = {0};
    int32_t count = 0;
    ASSERT_OK(dc_solver_flows(solver, clients, sites, shares, MOST_CLIENTS, &count));
    ck_assert_int_eq(count, made->clients);
    uint32_t open = solution_of(solver);
    double total = 0;
    for (int32_t client = 0; client < count; client++) {
        ck_assert(clients[client] == client && shares[client] == 1);
        total += pair_cost(made, client, sites[client]);
        if (sites[client] >= 0) {
            ck_assert(open >> sites[client] & 1U);
            loads[sites[client]] += made->demands[client];
        }
    }
    for (int32_t site = 0; site < made->sites; site++) {
        if (open >> site & 1U) {
            ck_assert(made->least_loads[site] <= loads[site] &&
                      loads[site] <= made->capacities[site]);
            total += made->fixed[site];
        }
    }
    ck_assert_double_eq_tol(total, dc_solver_value(solver), 1e-9);
}

static void judge_searches(int32_t cases, uint64_t stream)
{
    random_source random = {stream};
    for (int32_t seed = 0; seed < cases; seed++) {
        instance made;
        dc_oracle *oracle = begin_trial(&random, seed, &made);
        judge_method(&task, oracle, "auto", &random);
        judge_bounder(&task, oracle, "knapsacks");
        dc_oracle_free(oracle);
    }
}

START_TEST(the_value_of_a_set_is_that_of_its_best_assignment)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(40); seed++) {
        instance made;
        dc_oracle *oracle = begin_trial(&random, seed, &made);
        if (made.sites <= 5) {
            judge_oracle(&task, oracle);
            judge_method(&task, oracle, "custom", &random);
        }
        dc_oracle_free(oracle);
    }
}
END_TEST

START_TEST(searches_agree_with_enumeration)
{
    judge_searches(CASES(200), 2);
}
END_TEST

/* With few steps, weak knapsacks and hardly a heuristic, the trees are deep. */
START_TEST(weak_searches_agree_with_enumeration)
{
    lower_thresholds(NULL);
    judge_searches(CASES(300), 3);
}
END_TEST

START_TEST(a_resumed_solver_has_the_assignment_of_its_value)
{
    lower_thresholds(NULL);
    random_source random = {4};
    for (int32_t seed = 0; seed < CASES(100); seed++) {
        static char bytes[1 << 18];
        instance made;
        dc_oracle *oracle = begin_trial(&random, seed, &made);
        dc_solver *solver = solver_for(&task, oracle, "auto");
        do {
            int64_t size = 0;
            finish_nodes(solver, 2);
            ASSERT_OK(dc_solver_save(solver, bytes, sizeof bytes, &size));
            dc_solver_free(solver);
            solver = solver_for(&task, oracle, "auto");
            ASSERT_OK(dc_solver_load(solver, bytes, size));
            if (isfinite(dc_solver_value(solver))) {
                judge_flows(&made, solver);
            }
        } while (dc_solver_state(solver) == DC_RUNNING);
        judge_end(&task, solver, optimum_under(&task, &task.rules, NULL));
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}
END_TEST

TEST_SUITE("single", the_value_of_a_set_is_that_of_its_best_assignment,
           searches_agree_with_enumeration, weak_searches_agree_with_enumeration,
           a_resumed_solver_has_the_assignment_of_its_value)
