/* The linear assignment solver, against enumeration and against its own duals. */
#include "core/random.h"
#include "numeric/assignment.h"
#include "support/support.h"

#include <math.h>

enum {
    MOST = 7
};

/* By dynamic programming over the sets of columns that the first rows take. */
static double least_cost(const double *costs, int32_t size)
{
    double best[1 << MOST] = {0};
    for (uint32_t set = 1; set < 1U << size; set++) {
        int32_t row = __builtin_popcount(set) - 1;
        best[set] = INFINITY;
        for (int32_t column = 0; column < size; column++) {
            if (set >> column & 1U) {
                best[set] = fmin(best[set], best[set ^ 1U << column] + costs[row * size + column]);
            }
        }
    }
    return best[(1U << size) - 1];
}

static double random_cost(random_source *random)
{
    return random_below(random, 4) == 0 ? INFINITY : (double)random_below(random, 9) - 4;
}

static void judge(const assignment *state, const double *costs, bool solved)
{
    double optimum = least_cost(costs, state->size);
    ck_assert(solved == (optimum < INFINITY));
    for (int32_t row = 0; solved && row < state->size; row++) {
        ck_assert_int_eq(state->row_of[state->column_of[row]], row);
        ck_assert(assignment_reduced_cost(state, costs, row, state->column_of[row]) == 0);
        for (int32_t column = 0; column < state->size; column++) {
            ck_assert(assignment_reduced_cost(state, costs, row, column) >= 0);
        }
    }
    ck_assert(!solved || assignment_cost(state, costs) == optimum);
}

START_TEST(cold_warm_and_single_augmentations_are_optimal_with_feasible_prices)
{
    arena memory = {0};
    assignment state;
    assignment_allocate(&state, &memory, MOST);
    ASSERT_OK(arena_check(&memory));
    random_source random = {1};
    for (int32_t i = 0; i < CASES(3000); i++) {
        int32_t size = 1 + i % MOST;
        double costs[MOST * MOST] = {0};
        for (int32_t cell = 0; cell < size * size; cell++) {
            costs[cell] = random_cost(&random);
        }
        judge(&state, costs, assignment_solve(&state, costs, size));
        for (int32_t change = 0; change < size; change++) {
            costs[random_below(&random, size * size)] = random_cost(&random);
        }
        bool solved = assignment_resolve(&state, costs);
        judge(&state, costs, solved);
        while (solved) {
            int32_t row = random_below(&random, size);
            costs[row * size + state.column_of[row]] = INFINITY;
            assignment_release(&state, row);
            solved = assignment_augment(&state, costs, row);
            judge(&state, costs, solved);
        }
    }
    arena_free(&memory);
}
END_TEST

TEST_SUITE("linear assignment", cold_warm_and_single_augmentations_are_optimal_with_feasible_prices)
