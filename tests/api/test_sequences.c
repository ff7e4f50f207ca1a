/* Random sequences of calls, right and wrong. DC_SEED=N plays one game and prints its calls, and
   DC_SEED=N-M plays a range. */
#include "diary.h"
#include "game.h"

#include <stdlib.h>

START_TEST(no_sequence_of_calls_gives_a_false_bound_or_a_leak)
{
    long first = 0;
    long last = by_patience(CASES(200), 10000);
    const char *wanted = getenv("DC_SEED");
    if (wanted != NULL) {
        char *rest = NULL;
        first = strtol(wanted, &rest, 10);
        last = *rest == '-' ? strtol(rest + 1, NULL, 10) : first;
    }
    for (int32_t seed = (int32_t)first; seed <= last; seed++) {
        diary_open(seed, first == last);
        game_play(seed);
    }
}

/* Here the rule's estimate of the best set falls an ulp short of that set's value. */
START_TEST(a_rule_of_higher_order_used_alone_keeps_the_optimum_that_it_came_across)
{
    static census all;
    specimen made = {.kind = species_named("entropy"), .size = 8, .seed = 1020750};
    dc_reducer *reducer = NULL;
    dc_interval *interval = NULL;
    ASSERT_OK(specimen_make(&made));
    census_take(&all, &made);
    ASSERT_OK(dc_reducer_create(made.oracle, "pp-order", &reducer));
    ASSERT_OK(dc_interval_create(all.n, &interval));
    ASSERT_OK(dc_reducer_apply(reducer, interval, 0, NULL));
    scope within = {.at_most = all.n};
    double optimum = census_optimum(&all, &within);
    read_fixed(interval, all.n, &within);
    ck_assert_double_eq(census_optimum(&all, &within), optimum);
    dc_interval_free(interval);
    dc_reducer_free(reducer);
    dc_oracle_free(made.oracle);
}

TEST_SUITE("sequences", no_sequence_of_calls_gives_a_false_bound_or_a_leak,
           a_rule_of_higher_order_used_alone_keeps_the_optimum_that_it_came_across)
