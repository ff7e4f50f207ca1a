/* The knapsack that chooses the sites of split demand agrees with enumeration. */
#include "problems/capacitated/split/choice.h"
#include "support.h"
#include "tunings.h"

enum {
    ITEMS = 9
};

static double cost_of(const site_choice *choice, uint32_t set)
{
    double cost = 0;
    double weight = 0;
    int32_t size = 0;
    for (int32_t i = 0; i < choice->count; i++) {
        cost += (set >> i & 1U) * choice->costs[i];
        weight += (set >> i & 1U) * choice->weights[i];
        size += (int32_t)(set >> i & 1U);
    }
    return weight >= choice->need && size >= choice->fewest && size <= choice->most ? cost
                                                                                    : HUGE_VAL;
}

static void draw_choice(site_choice *choice, random_source *random)
{
    int32_t range = 2 + random_below(random, 30);
    choice->count = 1 + random_below(random, ITEMS);
    choice->fewest = random_below(random, 2) * random_below(random, choice->count + 1);
    choice->most = choice->fewest + random_below(random, choice->count - choice->fewest + 1);
    choice->need = random_below(random, 1 + range * choice->most / 2);
    for (int32_t i = 0; i < choice->count; i++) {
        choice->weights[i] = random_below(random, range);
        choice->costs[i] = choice->weights[i] + random_below(random, 9) - 3;
    }
}

START_TEST(the_bound_is_the_optimum_or_below_it_when_steps_are_few)
{
    arena memory = {0};
    site_choice choice = {0};
    choice_allocate(&choice, &memory, ITEMS);
    ASSERT_OK(arena_check(&memory));
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(6000); seed++) {
        bool is_exact = seed % 2 == 0;
        tuning.split_knapsack_steps = is_exact ? 1000 : seed % 7;
        draw_choice(&choice, &random);
        double optimum = INFINITY;
        for (uint32_t set = 0; set < 1U << choice.count; set++) {
            optimum = fmin(optimum, cost_of(&choice, set));
        }
        ck_assert(choice_prepare(&choice) == (optimum < INFINITY));
        if (optimum == INFINITY) {
            continue;
        }
        choice_solve(&choice);
        uint32_t taken = 0;
        for (int32_t i = 0; i < choice.count; i++) {
            taken |= (uint32_t)choice.taken[i] << i;
        }
        ck_assert_msg(choice.bound <= optimum && cost_of(&choice, taken) < INFINITY, "seed %d",
                      seed);
        ck_assert_msg(!is_exact ||
                          (choice.bound > optimum - 1e-6 && cost_of(&choice, taken) == optimum),
                      "seed %d", seed);
    }
    restore_tuning();
    arena_free(&memory);
}
END_TEST

TEST_SUITE("choice", the_bound_is_the_optimum_or_below_it_when_steps_are_few)
