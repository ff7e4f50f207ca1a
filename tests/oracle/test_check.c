/* The sampling check: no false alarm, and true witnesses. */
#include "functions.h"

#include <math.h>

static trial task;

static double gain_at(const dc_interval *sets, bool larger, int32_t element)
{
    uint32_t set = 0;
    for (int32_t other = 0; other < task.n; other++) {
        int32_t membership = dc_interval_get(sets, other);
        set |= (uint32_t)(membership == DC_IN || (larger && membership == DC_FREE)) << other;
    }
    ck_assert_int_eq(dc_interval_get(sets, element), DC_OUT);
    return task.values[set | 1U << element] - task.values[set];
}

START_TEST(submodular_functions_pass)
{
    for (int32_t seed = 0; seed < CASES(1000); seed++) {
        (seed % 2 == 0 ? random_trial : random_monotone_trial)(&task, seed, 10);
        dc_oracle *oracle = table_oracle(&task, false);
        if (seed % 2 == 1) {
            ASSERT_OK(dc_oracle_declare(oracle, "monotone"));
        }
        dc_interval *sets = NULL;
        int32_t element = 0;
        ASSERT_OK(dc_oracle_check(oracle, 200, (uint64_t)seed, 1e-9, &sets, &element));
        ck_assert(sets == NULL && element == -1);
        dc_oracle_free(oracle);
    }
}

START_TEST(one_pair_that_helps_each_other_is_found)
{
    for (int32_t seed = 0; seed < 20; seed++) {
        hard_trial(&task, seed, 10);
        for (uint32_t set = 0; set < 1U << task.n; set++) {
            task.values[set] += (set & 0x24U) == 0x24U ? 101 : 0;
        }
        dc_oracle *oracle = table_oracle(&task, false);
        dc_interval *sets = NULL;
        int32_t element = -1;
        ASSERT_FAILS(dc_oracle_check(oracle, 2000, 1, 1e-9, &sets, &element),
                     DC_ERROR_NOT_SUBMODULAR, "not submodular");
        ck_assert_double_gt(gain_at(sets, true, element), gain_at(sets, false, element));
        ASSERT_OK(dc_oracle_check(oracle, 2000, 1, 1, NULL, NULL));
        dc_interval_free(sets);
        dc_oracle_free(oracle);
    }
}

START_TEST(a_false_promise_of_monotonicity_is_found)
{
    hard_trial(&task, 1, 10);
    dc_oracle *oracle = table_oracle(&task, false);
    ASSERT_OK(dc_oracle_declare(oracle, "monotone"));
    dc_interval *sets = NULL;
    int32_t element = -1;
    ASSERT_FAILS(dc_oracle_check(oracle, 1000, 1, 1e-9, &sets, &element), DC_ERROR_NOT_SUBMODULAR,
                 "not monotone");
    ck_assert_int_eq(dc_interval_count(sets, DC_FREE), 0);
    ck_assert_double_lt(gain_at(sets, false, element), 0);
    ASSERT_FAILS(dc_oracle_check(oracle, 0, 1, 0, NULL, NULL), DC_ERROR_ARGUMENT, "samples");
    ASSERT_FAILS(dc_oracle_check(oracle, 1, 1, NAN, NULL, NULL), DC_ERROR_ARGUMENT, "noise");
    dc_interval_free(sets);
    dc_oracle_free(oracle);
}

TEST_SUITE("the sampling check", submodular_functions_pass, one_pair_that_helps_each_other_is_found,
           a_false_promise_of_monotonicity_is_found)
