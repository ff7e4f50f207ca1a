/* Sums that fold into one oracle: against enumeration, and against the built-in oracle's work. */
#include "oracle/fold.h"
#include "random_sums.h"
#include "tunings.h"

static trial task;

/* Up to two terms of one family, and up to two linear ones. */
static dc_oracle *random_foldable_sum(int32_t seed)
{
    random_source random = {(uint64_t)seed};
    task.seed = seed;
    task.n = 1 + random_below(&random, 9);
    term_kind first = (term_kind)random_below(&random, TERM_KINDS);
    term_kind second = first;
    if (first <= TERM_SET_COVER) {
        second = (term_kind)random_below(&random, TERM_SET_COVER + 1);
    } else if (first == TERM_GRAPH_CUT) {
        second = TERM_MAX_CUT;
    }
    bool whole = random_below(&random, 2) == 0;
    dc_oracle *terms[MOST_TERMS];
    int32_t count = 0;
    ASSERT_OK(create_term(&random, first, task.n, whole, &terms[count++]));
    if (first != TERM_LOGDET && first != TERM_DESIGN && random_below(&random, 2) == 0) {
        ASSERT_OK(create_term(&random, second, task.n, whole, &terms[count++]));
    }
    for (int32_t linear = random_below(&random, 3); linear > 0; linear--) {
        ASSERT_OK(create_term(&random, TERM_LINEAR, task.n, whole, &terms[count++]));
    }
    return sum_of_terms(&task, &random, count, terms);
}

START_TEST(a_folded_oracle_has_the_sums_values_and_gains)
{
    for (int32_t seed = 0; seed < CASES(1000); seed++) {
        dc_oracle *sum = random_foldable_sum(seed);
        folded_sum folded;
        ASSERT_OK(oracle_fold(sum, &folded));
        ck_assert_msg(folded.oracle != NULL, "seed %d does not fold", seed);
        for (uint32_t set = 0; set < 1U << task.n; set++) {
            int32_t items[REFEREE_MAX_N];
            double value = 0;
            ASSERT_OK(dc_oracle_value(folded.oracle, items, items_of(set, items), &value));
            double score = folded.scale * oracle_signed(folded.oracle, value) + folded.shift;
            double expected = oracle_signed(sum, task.values[set]);
            ck_assert_msg(score == expected || fabs(score - expected) < 1e-11,
                          "seed %d, set %x: %.17g, not %.17g", seed, set, score, expected);
            task.values[set] = value;
        }
        task.sense = dc_oracle_sense(folded.oracle);
        judge_oracle(&task, folded.oracle);
        dc_oracle_free(folded.oracle);
        dc_oracle_free(sum);
    }
}

START_TEST(folded_sums_agree_with_enumeration)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(2000); seed++) {
        if (seed % 3 == 0) {
            lower_thresholds(&random);
        }
        dc_oracle *sum = random_foldable_sum(seed);
        judge_method(&task, sum, "auto", &random);
        dc_oracle_free(sum);
        restore_tuning();
    }
}

START_TEST(a_solver_tells_the_sums_own_value_to_the_last_bit)
{
    for (int32_t seed = 0; seed < CASES(300); seed++) {
        dc_oracle *sum = random_foldable_sum(seed);
        dc_solver *solver = solver_for(&task, sum, "auto");
        uint32_t best = 0;
        int32_t items[REFEREE_MAX_N];
        double value = optimum_under(&task, &task.rules, &best);
        if (isfinite(value) && seed % 2 == 0) {
            ASSERT_OK(dc_solver_offer(solver, items, items_of(best, items)));
        }
        ASSERT_OK(dc_solver_run(solver));
        if (isfinite(value)) {
            ASSERT_OK(dc_oracle_value(sum, items, items_of(solution_of(solver), items), &value));
            ck_assert(dc_solver_value(solver) == value && dc_solver_bound(solver) == value);
        }
        dc_solver_free(solver);
        dc_oracle_free(sum);
    }
}

/* The method lazy searches the sum itself, so its checkpoints show the sum's own figures. */
START_TEST(checkpoints_pass_between_a_sum_and_its_folded_oracle)
{
    static const char *const methods[] = {"auto", "lazy", "auto"};
    static char bytes[1 << 16];
    for (int32_t seed = 0; seed < CASES(400); seed++) {
        dc_oracle *sum = random_foldable_sum(seed);
        dc_solver *first = solver_for(&task, sum, methods[seed % 2]);
        dc_solver *second = solver_for(&task, sum, methods[seed % 2 + 1]);
        int64_t size = 0;
        finish_nodes(first, 1 + seed % 3);
        ASSERT_OK(dc_solver_save(first, bytes, sizeof bytes, &size));
        ASSERT_OK(dc_solver_load(second, bytes, size));
        double optimum = optimum_under(&task, &task.rules, NULL);
        judge_moment(&task, second, optimum);
        ASSERT_OK(dc_solver_run(second));
        judge_end(&task, second, optimum);
        dc_solver_free(first);
        dc_solver_free(second);
        dc_oracle_free(sum);
    }
}

typedef struct outcome {
    double value;
    double nodes;
    double last_event; /* the value of the last solution */
} outcome;

static int32_t note_solution(void *user, int32_t kind, const char *rule, int32_t element,
                             int32_t side, double amount)
{
    (void)rule;
    (void)element;
    (void)side;
    *(double *)user = kind == DC_EVENT_SOLUTION ? amount : *(double *)user;
    return 0;
}

static outcome solve_and_free(dc_oracle *oracle)
{
    outcome found = {0};
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", 1000));
    ASSERT_OK(dc_solver_on_event(solver, note_solution, &found.last_event));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    found.value = dc_solver_value(solver);
    found.nodes = statistic_of(solver, "nodes");
    dc_solver_free(solver);
    dc_oracle_free(oracle);
    return found;
}

START_TEST(plants_written_as_a_sum_take_the_nodes_of_the_built_in_oracle)
{
    enum {
        M = 80,
        N = 60,
        HALF = M / 2 * N
    };
    static double costs[M * N];
    double fixed[N];
    random_source random = {4};
    for (int32_t pair = 0; pair < M * N; pair++) {
        costs[pair] = random_below(&random, 1000);
        fixed[pair % N] = 500 + random_below(&random, 500);
    }
    dc_oracle *terms[3];
    dc_oracle *whole = NULL;
    ASSERT_OK(dc_location_create(M, N, (int64_t)M * N, NULL, NULL, costs, fixed, NULL, &whole));
    outcome expected = solve_and_free(whole);
    ASSERT_OK(dc_location_create(M / 2, N, HALF, NULL, NULL, costs, NULL, NULL, &terms[0]));
    ASSERT_OK(dc_location_create(M / 2, N, HALF, NULL, NULL, costs + HALF, NULL, NULL, &terms[1]));
    ASSERT_OK(dc_linear_create(N, DC_MINIMIZE, fixed, 1000, &terms[2]));
    ASSERT_OK(dc_sum_create(3, terms, (const double[]){-1, -1, -1}, &whole));
    ck_assert_str_eq(dc_oracle_kind(whole), "sum");
    outcome found = solve_and_free(whole);
    ck_assert_double_eq(found.value, -expected.value - 1000);
    ck_assert_double_eq(found.last_event, found.value);
    ck_assert_double_eq(found.nodes, expected.nodes);
    for (int i = 0; i < 3; i++) {
        dc_oracle_free(terms[i]);
    }
}

TEST_SUITE("folded sums", a_folded_oracle_has_the_sums_values_and_gains,
           folded_sums_agree_with_enumeration, a_solver_tells_the_sums_own_value_to_the_last_bit,
           checkpoints_pass_between_a_sum_and_its_folded_oracle,
           plants_written_as_a_sum_take_the_nodes_of_the_built_in_oracle)
