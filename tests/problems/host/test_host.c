/* Algorithm DC on tables of random values, which have no structure at all. */
#include "referee.h"

#include <math.h>

typedef enum fault {
    NO_FAULT,
    RELAX_FAILS,
    NO_BOUND,
    FALSE_BOUND,
    REPEATED_ITEM,
    REPAIR_FAILS,
    WILD_COUNT,
    NEGATIVE_PROXIMITY,
    BRANCH_FAILS,
    NO_ELEMENT
} fault;

static trial task;
static fault planted;
static double slack; /* by how much the relaxation overshoots, for each free element */

static double sign(void)
{
    return task.sense == DC_MAXIMIZE ? 1 : -1;
}

static uint32_t mask_in(const dc_interval *interval, int32_t membership)
{
    uint32_t mask = 0;
    for (int32_t element = 0; element < task.n; element++) {
        mask |= (uint32_t)(dc_interval_get(interval, element) == membership) << element;
    }
    return mask;
}

static double best_within(const dc_interval *interval)
{
    rules limits = no_rules(task.n);
    limits.forced = mask_in(interval, DC_IN);
    limits.forbidden = mask_in(interval, DC_OUT);
    return optimum_under(&task, &limits, NULL);
}

static int32_t relax(void *user, const dc_interval *interval, double *bound, int32_t *items,
                     int32_t *count)
{
    ck_assert_ptr_eq(user, &task);
    *count = items_of(mask_in(interval, DC_IN), items);
    if (planted != NO_BOUND) {
        *bound = best_within(interval) + sign() * slack * dc_interval_count(interval, DC_FREE);
    }
    if (planted == FALSE_BOUND) {
        *bound = -sign() * 1000;
    } else if (planted == REPEATED_ITEM) {
        items[0] = items[1] = 1;
        *count = 2;
    }
    return planted == RELAX_FAILS ? 7 : 0;
}

/* Gives up on some sets, and moves others, perhaps out of the interval. */
static int32_t repair(void *user, const dc_interval *interval, int32_t *items, int32_t *count,
                      double *proximity)
{
    (void)user;
    uint32_t set = mask_of(items, *count);
    set ^= set % 3 == 1;
    *count = set % 5 == 4 ? -1 : items_of(set, items);
    if (isfinite(task.values[set]) && set % 2 == 1) {
        *proximity = fmax(0, sign() * (best_within(interval) - task.values[set])) + slack;
    }
    *count = planted == WILD_COUNT ? task.n + 1 : *count;
    *proximity = planted == NEGATIVE_PROXIMITY ? -1 : *proximity;
    return planted == REPAIR_FAILS ? 8 : 0;
}

static int32_t highest_free(void *user, const dc_interval *interval, int32_t *element,
                            int32_t *first)
{
    (void)user;
    for (int32_t each = 0; each < task.n && planted != NO_ELEMENT; each++) {
        *element = dc_interval_get(interval, each) == DC_FREE ? each : *element;
    }
    *first = *element % 2;
    return planted == BRANCH_FAILS ? 9 : 0;
}

static dc_oracle *problem_of(bool whole, bool repairs, bool branches)
{
    dc_oracle *objective = table_oracle(&task, false);
    dc_oracle *problem = NULL;
    ASSERT_OK(whole ? dc_oracle_declare(objective, "integer") : DC_OK);
    ASSERT_OK(dc_host_create(objective, relax, repairs ? repair : NULL,
                             branches ? highest_free : NULL, &task, &problem));
    dc_oracle_free(objective);
    return problem;
}

static void fill_table(random_source *random, int32_t n, double step, bool with_holes)
{
    task.n = n;
    task.sense = random_below(random, 2);
    task.rules = no_rules(n);
    for (uint32_t set = 0; set < 1U << n; set++) {
        bool hole = with_holes && random_below(random, 3) == 0;
        task.values[set] = hole ? -sign() * INFINITY : step * (random_below(random, 41) - 20);
    }
}

START_TEST(both_methods_agree_with_enumeration_at_several_accuracies)
{
    planted = NO_FAULT;
    for (int32_t seed = 0; seed < CASES(400); seed++) {
        random_source random = {(uint64_t)seed};
        bool whole = random_below(&random, 2) == 0;
        task.seed = seed;
        fill_table(&random, random_below(&random, 8), whole ? 1 : 0.37, true);
        task.rules = random_rules(&random, task.n);
        slack = 0.75 * random_below(&random, 3);
        dc_oracle *problem =
            problem_of(whole, random_below(&random, 3) > 0, random_below(&random, 2) > 0);
        judge_method(&task, problem, "auto", &random);
        judge_method(&task, problem, "dc", &random);
        judge_bounder(&task, problem, "relax-and-repair");
        dc_oracle_free(problem);
    }
}

static int32_t know_nothing(void *user, const dc_interval *interval, double *bound, int32_t *items,
                            int32_t *count)
{
    (void)user;
    (void)interval;
    *bound = sign() * INFINITY;
    *count = items_of(1, items);
    return 0;
}

static int32_t three_from_empty(void *user, const dc_interval *interval, int32_t *items,
                                int32_t *count, double *proximity)
{
    (void)user;
    (void)interval;
    *count = items_of(0, items);
    *proximity = 3;
    return 0;
}

START_TEST(a_proximity_within_the_accuracy_ends_the_search_at_the_root)
{
    random_source random = {1};
    planted = NO_FAULT;
    slack = 0;
    fill_table(&random, 5, 1, false);
    double optimum = optimum_under(&task, &task.rules, NULL);
    task.values[0] = optimum - sign() * 3;
    dc_oracle *objective = table_oracle(&task, false);
    dc_oracle *problem = NULL;
    ASSERT_OK(dc_host_create(objective, know_nothing, three_from_empty, NULL, NULL, &problem));
    dc_solver *solver = solver_for(&task, problem, "dc");
    ASSERT_OK(dc_solver_set_number(solver, "accuracy", 3));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_WITHIN_ACCURACY);
    ck_assert_double_eq(dc_solver_bound(solver), optimum);
    ck_assert_double_eq(statistic_of(solver, "nodes"), 1);
    dc_solver_free(solver);
    dc_oracle_free(problem);
    dc_oracle_free(objective);
}

START_TEST(a_faulty_callback_is_named_and_the_search_can_go_on)
{
    static const char *const words[] = {
        [RELAX_FAILS] = "relax callback failed with code 7",
        [NO_BOUND] = "NaN or nothing",
        [FALSE_BOUND] = "bound is false",
        [REPEATED_ITEM] = "the relax callback's set",
        [REPAIR_FAILS] = "repair callback failed with code 8",
        [WILD_COUNT] = "a count of 6 for 5",
        [NEGATIVE_PROXIMITY] = "a proximity of -1",
        [BRANCH_FAILS] = "branch callback failed with code 9",
        [NO_ELEMENT] = "not free",
    };
    random_source random = {2};
    slack = 1;
    for (int kind = RELAX_FAILS; kind <= NO_ELEMENT; kind++) {
        fill_table(&random, 5, 1, false);
        dc_oracle *problem = problem_of(false, true, true);
        dc_solver *solver = solver_for(&task, problem, "auto");
        planted = (fault)kind;
        ASSERT_FAILS(dc_solver_run(solver), DC_ERROR_CALLBACK, words[kind]);
        planted = NO_FAULT;
        ASSERT_OK(dc_solver_run(solver));
        judge_end(&task, solver, optimum_under(&task, &task.rules, NULL));
        dc_solver_free(solver);
        dc_oracle_free(problem);
    }
}

TEST_SUITE("a host's problem", both_methods_agree_with_enumeration_at_several_accuracies,
           a_proximity_within_the_accuracy_ends_the_search_at_the_root,
           a_faulty_callback_is_named_and_the_search_can_go_on)
