/* Maximises a function of your own: which 3 sensors watch the most rooms? Taking the best sensor
   first, as greedy does, watches only 11 of the 12. */
#include <dc/dc.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    SENSORS = 5,
    ROOMS = 12,
    WANTED = 3
};

/* A sensor adds less the more rooms are watched already, so this function is submodular. */
static int32_t count_rooms(void *user, const int32_t *sensors, int32_t count, double *value)
{
    const char **views = user;
    *value = 0;
    for (int room = 0; room < ROOMS; room++) {
        int watched = 0;
        for (int32_t i = 0; i < count; i++) {
            watched |= views[sensors[i]][room] == 'x';
        }
        *value += watched;
    }
    return 0;
}

static void check(dc_status status)
{
    if (status != DC_OK) {
        fprintf(stderr, "%s\n", dc_last_error());
        exit(EXIT_FAILURE);
    }
}

int main(void)
{
    const char *views[SENSORS] = {
        "xxxx........", /* the west wing */
        "....xxxx....", /* the middle */
        "........xxxx", /* the east wing */
        ".xxx.xx.....", /* the most rooms */
        "x......x...x", /* the entrances */
    };
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    check(dc_oracle_create(SENSORS, DC_MAXIMIZE, count_rooms, (void *)views, &oracle));
    check(dc_solver_create(oracle, &solver));
    check(dc_solver_set_size(solver, 0, WANTED));
    check(dc_solver_run(solver));

    int32_t chosen[WANTED];
    int32_t count = 0;
    check(dc_solver_solution(solver, chosen, WANTED, &count));
    printf("Sensors");
    for (int32_t i = 0; i < count; i++) {
        printf(" %d", chosen[i]);
    }
    printf(" watch %g rooms, and no others watch more than %g.\n", dc_solver_value(solver),
           dc_solver_bound(solver));

    int right = dc_solver_state(solver) == DC_OPTIMAL && dc_solver_value(solver) == ROOMS;
    dc_solver_free(solver);
    dc_oracle_free(oracle);
    return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
