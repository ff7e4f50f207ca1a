/* Keeps control between steps, and shows the gap closing on a plant location problem. The optimum
   lies between bound and value after every step, so a host can stop whenever it likes. */
#include <dc/dc.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    SITES = 40,
    CLIENTS = 60,
    NODES_PER_STEP = 5
};

static void check(dc_status status)
{
    if (status != DC_OK) {
        fprintf(stderr, "%s\n", dc_last_error());
        exit(EXIT_FAILURE);
    }
}

/* Costs with no geometry behind them make the solver branch. */
static dc_oracle *make_problem(void)
{
    static double costs[CLIENTS * SITES];
    double fixed_costs[SITES];
    uint32_t random = 1;
    for (int pair = 0; pair < CLIENTS * SITES; pair++) {
        random = random * 1664525U + 1013904223U;
        costs[pair] = random >> 22;
    }
    for (int site = 0; site < SITES; site++) {
        fixed_costs[site] = 2000;
    }
    dc_oracle *oracle = NULL;
    check(dc_location_create(CLIENTS, SITES, DC_ROW_MAJOR, NULL, NULL, costs, fixed_costs, NULL,
                             &oracle));
    return oracle;
}

int main(void)
{
    const double optimum = 15866; /* as HiGHS finds it */
    dc_oracle *oracle = make_problem();
    dc_solver *solver = NULL;
    check(dc_solver_create(oracle, &solver));

    int right = 1;
    printf("%8s %10s %10s %10s\n", "nodes", "value", "bound", "gap");
    while (dc_solver_state(solver) == DC_RUNNING) {
        check(dc_solver_step(solver, NODES_PER_STEP));
        double nodes = 0;
        check(dc_solver_statistic(solver, "nodes", &nodes));
        double value = dc_solver_value(solver);
        double bound = dc_solver_bound(solver);
        printf("%8.0f %10.0f %10.0f %10.0f\n", nodes, value, bound, dc_solver_gap(solver));
        right &= bound <= optimum && optimum <= value;
    }
    printf("%s\n", dc_solver_message(solver));

    right &= dc_solver_state(solver) == DC_OPTIMAL && dc_solver_value(solver) == optimum;
    dc_solver_free(solver);
    dc_oracle_free(oracle);
    return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
