/* The least value of a wavy function on a range, proved to within 1e-6 from a bound on its slope.
 */
#include <dc/dc.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int32_t waves(void *user, const double *point, double *value)
{
    (void)user;
    *value = sin(point[0]) + sin(10 * point[0] / 3);
    return 0;
}

int main(void)
{
    const double lower = 2.7;
    const double upper = 7.5;
    const double steepest = 1 + 10.0 / 3;
    dc_oracle *box = NULL;
    dc_solver *solver = NULL;
    int32_t digits[64];
    int32_t count = 0;
    double point = 0;
    if (dc_box_create(1, &lower, &upper, DC_MINIMIZE, waves, NULL, NULL, steepest, 40, &box) !=
            DC_OK ||
        dc_solver_create(box, &solver) != DC_OK ||
        dc_solver_set_number(solver, "accuracy", 1e-6) != DC_OK || dc_solver_run(solver) != DC_OK ||
        dc_solver_solution(solver, digits, 64, &count) != DC_OK ||
        dc_box_point(box, digits, count, &point, 1, &count) != DC_OK) {
        fprintf(stderr, "%s\n", dc_last_error());
        return EXIT_FAILURE;
    }
    printf("f(%.4f) = %.7f, and nothing is below %.7f.\n", point, dc_solver_value(solver),
           dc_solver_bound(solver));

    int right = dc_solver_gap(solver) <= 1e-6 && fabs(point - 5.1457) < 1e-3;
    dc_solver_free(solver);
    dc_oracle_free(box);
    return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
