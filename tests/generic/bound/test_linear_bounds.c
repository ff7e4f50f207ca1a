/* The families' linear bounds and their sum: against enumeration, and against greedy's bound. */
#include "generic/bound/linear_bounds.h"
#include "oracle/random_sums.h"
#include "tunings.h"

static trial task;
static trial host_term;

/* The root of the set's size, plus a coverage function that may be less a linear one. */
static dc_oracle *random_callback(random_source *random)
{
    double cost = random_below(random, 2);
    host_term.n = task.n;
    host_term.sense = DC_MAXIMIZE;
    for (uint32_t set = 0; set < 1U << task.n; set++) {
        int size = __builtin_popcount(set);
        host_term.values[set] =
            sqrt(size) + __builtin_popcount(set | set >> 1U) - cost * size * 1.5;
    }
    dc_oracle *oracle = table_oracle(&host_term, random_below(random, 2) == 0);
    if (cost == 0) {
        ASSERT_OK(dc_oracle_declare(oracle, "monotone"));
    }
    return oracle;
}

static dc_oracle *random_mixed_sum(int32_t seed)
{
    random_source random = {(uint64_t)seed};
    task.seed = seed;
    task.n = 2 + random_below(&random, 8);
    bool whole = random_below(&random, 2) == 0;
    dc_oracle *terms[MOST_TERMS];
    int32_t count = 1 + random_below(&random, 3);
    for (int32_t i = 0; i < count; i++) {
        ASSERT_OK(create_term(&random, (term_kind)random_below(&random, TERM_KINDS), task.n, whole,
                              &terms[i]));
    }
    if (seed % 4 == 0) {
        terms[count++] = random_callback(&random);
    }
    return sum_of_terms(&task, &random, count, terms);
}

static void check_line(const linear_bound *line, const dc_interval *interval)
{
    for (uint32_t set = 0; set < 1U << task.n; set++) {
        int32_t items[REFEREE_MAX_N];
        int32_t count = items_of(set, items);
        if (interval_holds(interval, items, count)) {
            double score = 0;
            double bound = line->constant;
            ASSERT_OK(line->oracle->family->score(line->oracle, items, count, &score));
            for (int32_t i = 0; i < count; i++) {
                bound += line->gains[items[i]];
            }
            ck_assert_msg(bound >= score - 1e-12, "seed %d, round %d, set %x: %.17g is below %.17g",
                          task.seed, line->round, set, bound, score);
        }
    }
}

/* Draws at random fractional sets, from a random incumbent. */
static void check_lines(dc_oracle *oracle, const linear_bound_ops *ops, random_source *random)
{
    search_node *node = NULL;
    ASSERT_OK(node_create(oracle, NULL, &node));
    dc_interval *interval = node->interval;
    double shares[REFEREE_MAX_N];
    double gains[REFEREE_MAX_N];
    if (random_below(random, 2) == 0) {
        interval_fix(interval, 0, DC_IN);
        interval_fix(interval, 1, DC_OUT);
    }
    node->best.count =
        interval->now.in_count + random_below(random, interval_free_count(interval) + 1);
    node->best.score = 0;
    memcpy(node->best.items, interval->order, (size_t)node->best.count * sizeof(int32_t));
    void *state = arena_allocate(&node->memory, 1, ops->size);
    ASSERT_OK(ops->open(state, &node->memory, oracle, node->unit));
    linear_bound line = {
        .oracle = oracle, .shares = shares, .chosen = interval->order, .gains = gains};
    for (; line.round < 5; line.round++) {
        for (int32_t element = 0; element < task.n; element++) {
            shares[element] = random_below(random, 4) / 3.0;
        }
        ASSERT_OK(ops->draw(state, node, &line));
        if (line.constant < INFINITY) {
            check_line(&line, interval);
        }
        line.chosen_count = random_below(random, interval->now.top_count + 1);
    }
    if (ops->close != NULL) {
        ops->close(state);
    }
    node_destroy(node);
}

START_TEST(every_line_lies_above_every_set)
{
    random_source random = {5};
    for (task.seed = 0; task.seed < CASES(2000); task.seed++) {
        if (task.seed % 3 == 0) {
            lower_thresholds(&random);
        }
        task.n = 3 + random_below(&random, 6);
        dc_oracle *oracle = NULL;
        ASSERT_OK(create_term(&random, (term_kind)(task.seed % TERM_KINDS), task.n,
                              random_below(&random, 2), &oracle));
        check_lines(oracle, &gains_linear_bound, &random);
        if (oracle->family->linear_bound != NULL) {
            check_lines(oracle, oracle->family->linear_bound, &random);
        }
        dc_oracle_free(oracle);
        restore_tuning();
    }
}

START_TEST(mixed_sums_agree_with_enumeration)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(1000); seed++) {
        lower_thresholds(seed % 2 == 0 ? NULL : &random);
        ck_assert(tune("linear_bounds_fewest_free=0,linear_bounds_fewest_picks=0"));
        dc_oracle *sum = random_mixed_sum(seed);
        judge_method(&task, sum, "auto", &random);
        dc_oracle_free(sum);
        restore_tuning();
    }
}

static double root_gap(dc_oracle *oracle, const char *preset, int32_t size)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", preset));
    ASSERT_OK(dc_solver_set_size(solver, size, size));
    finish_nodes(solver, 1);
    double gap = dc_solver_gap(solver);
    dc_solver_free(solver);
    return gap;
}

START_TEST(large_log_determinants_and_mixed_sums_halve_greedys_gap)
{
    enum {
        N = 400,
        AXES = 8
    };
    static double kernel[N * N];
    static double near[N * N];
    double points[N][AXES];
    random_source random = {6};
    for (int32_t cell = 0; cell < N * AXES; cell++) {
        points[cell / AXES][cell % AXES] = random_fraction(&random);
    }
    for (int32_t cell = 0; cell < N * N; cell++) {
        double square = 0;
        for (int axis = 0; axis < AXES; axis++) {
            square += pow(points[cell / N][axis] - points[cell % N][axis], 2);
        }
        kernel[cell] = exp(-square / 2);
        near[cell] = square < 0.5;
    }
    dc_oracle *oracles[4];
    ASSERT_OK(dc_logdet_create(N, kernel, &oracles[0]));
    ASSERT_OK(dc_coverage_create(N, N, (int64_t)N * N, NULL, NULL, near, NULL, &oracles[1]));
    ASSERT_OK(dc_sum_create(2, oracles, (const double[]){1, 0.2}, &oracles[2]));
    ASSERT_OK(dc_design_create(N, AXES, (const double *)points, 1, &oracles[3]));
    for (int i = 0; i < 4; i++) {
        if (i != 1) {
            ck_assert_double_lt(root_gap(oracles[i], "auto", 30),
                                root_gap(oracles[i], "lazy-greedy", 30) / 2);
        }
        dc_oracle_free(oracles[i]);
    }
}

TEST_SUITE("linear bounds", every_line_lies_above_every_set, mixed_sums_agree_with_enumeration,
           large_log_determinants_and_mixed_sums_halve_greedys_gap)
