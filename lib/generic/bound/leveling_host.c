/* The leveling bound with a host's linear solver. */
#include "core/text.h"
#include "generic/bound/leveling.h"

#include <dc/leveling.h>

#include <math.h>
#include <string.h>

/* Leaves room for sums over all pairs. */
#define LARGEST_ENTRY 1e280

typedef struct host_program {
    int32_t n;
    const double *matrix;
    dc_linear_fn solve;
    void *user;
} host_program;

static void host_row(void *context, int32_t element, double *costs)
{
    const host_program *host = context;
    size_t n = (size_t)host->n;
    memcpy(costs, host->matrix + (size_t)element * n, n * sizeof *costs);
}

static dc_status host_solve(void *context, const double *costs, int32_t forced, double *least)
{
    const host_program *host = context;
    *least = NAN;
    int32_t code = host->solve(host->user, costs, host->n, forced, least);
    if (code != 0) {
        return FAIL(DC_ERROR_CALLBACK, "the linear callback failed with code %d when forced was %d",
                    code, forced);
    }
    if (isnan(*least) || *least == -INFINITY) {
        return FAIL(DC_ERROR_CALLBACK, "the linear callback gave %s when forced was %d",
                    isnan(*least) ? "NaN or nothing" : "minus infinity", forced);
    }
    return DC_OK;
}

static dc_status check_matrix(int32_t n, const double *matrix)
{
    for (int64_t entry = 0; entry < (int64_t)n * n; entry++) {
        if (!(fabs(matrix[entry]) <= LARGEST_ENTRY)) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "row %d, column %d of the matrix is %s; its size must be at most 1e280",
                        (int)(entry / n), (int)(entry % n), number_text(matrix[entry]));
        }
    }
    return DC_OK;
}

dc_status dc_leveling_bound(int32_t n, int32_t ones, const double *matrix, dc_linear_fn solve,
                            void *user, int32_t iterations, double spread, double *bound)
{
    REQUIRE(bound);
    *bound = -INFINITY;
    REQUIRE(matrix);
    REQUIRE(solve);
    if (ones < 1 || ones > n) {
        return FAIL(DC_ERROR_ARGUMENT, "ones is %d; it must be from 1 to n, which is %d", ones, n);
    }
    if (iterations < 1 || !(spread >= 0)) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "iterations is %d and spread is %s; they must be at least 1 and 0", iterations,
                    number_text(spread));
    }
    TRY(check_matrix(n, matrix));
    host_program host = {n, matrix, solve, user};
    arena memory = {0};
    leveling leveler = {0};
    leveling_allocate(&leveler, &memory, n);
    dc_status status = arena_check(&memory);
    if (status == DC_OK) {
        leveling_start(&leveler, (leveling_problem){n, ones, &host, host_row, host_solve});
        do {
            status = leveling_iterate(&leveler);
        } while (status == DC_OK && leveler.iterations < iterations && leveler.spread > spread);
        *bound = status == DC_OK ? leveler.bound : -INFINITY;
    }
    arena_free(&memory);
    return status;
}
