/* A user's program, in the part of C that is also C++. It solves a problem whose answer is plain,
   and defines a name that the library also has in private. */
#include <dc/dc.h>

#include <stdio.h>

int interval_create(void);

int interval_create(void)
{
    return 0;
}

int main(void)
{
    /* Site 0 alone costs 1 + 1 + 9, site 1 alone 2 + 8 + 1, and both 3 + 1 + 1. */
    const double fixed_costs[] = {1, 2};
    const double costs[] = {1, 8, 9, 1};
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    if (dc_location_create(2, 2, DC_ROW_MAJOR, NULL, NULL, costs, fixed_costs, NULL, &oracle) !=
            DC_OK ||
        dc_solver_create(oracle, &solver) != DC_OK || dc_solver_run(solver) != DC_OK) {
        fprintf(stderr, "%s\n", dc_last_error());
    }
    int solved = dc_solver_state(solver) == DC_OPTIMAL && dc_solver_value(solver) == 5;
    dc_solver_free(solver);
    dc_oracle_free(oracle);
    return solved ? interval_create() : 1;
}
