/* The sparse path against enumeration, and against graphs whose best cut is known. */
#include "problems/quadratic/sparse/sparse.h"
#include "referee.h"
#include "tunings.h"

static trial task;

enum {
    WEIGHT_KINDS = 5,
    MOST_EDGES = 1024
};

/* Ties and zeros, whole numbers, reals, huge numbers, and huge ones beside small ones. */
static double random_weight(random_source *random, int32_t kind)
{
    switch (kind) {
    case 0:
        return random_below(random, 3);
    case 1:
        return random_below(random, 100);
    case 2:
        return random_fraction(random);
    case 3:
        return 1e12 - random_below(random, 4);
    default:
        return random_below(random, 4) == 0 ? 1e12 : random_below(random, 10);
    }
}

/* A cut of the whole set cancels to nearly 0, where a plain sum would be all rounding error. */
static void tabulate(const double *matrix)
{
    for (uint32_t set = 0; set < 1U << task.n; set++) {
        int32_t items[REFEREE_MAX_N];
        int32_t count = items_of(set, items);
        accurate_sum total = {0};
        for (int32_t i = 0; i < count; i++) {
            for (int32_t j = i; j < count; j++) {
                accurate_add(&total, matrix[items[i] * task.n + items[j]]);
            }
        }
        task.values[set] = accurate_total(total);
    }
}

/* A cost partition or a cut, with one sign or both, and under constraints half of the time. */
static dc_oracle *random_oracle(int32_t seed, random_source *random)
{
    int32_t n = 2 + random_below(random, 10);
    int32_t kind = seed % WEIGHT_KINDS;
    bool mixed = random_below(random, 2) == 0;
    bool is_cut = random_below(random, 3) == 0;
    double density = 0.1 + 0.9 * random_fraction(random);
    task.seed = seed;
    task.n = n;
    task.sense = random_below(random, 2) == 0 ? DC_MAXIMIZE : DC_MINIMIZE;
    task.rules = random_below(random, 2) == 0 ? no_rules(n) : random_rules(random, n);
    double sign = task.sense == DC_MAXIMIZE ? 1 : -1;
    double matrix[REFEREE_MAX_N * REFEREE_MAX_N] = {0};
    for (int32_t i = 0; i < n; i++) {
        matrix[i * n + i] += is_cut ? 0 : sign * random_weight(random, kind);
        for (int32_t j = i + 1; j < n; j++) {
            double weight = random_fraction(random) < density ? random_weight(random, kind) : 0;
            weight *= mixed && random_below(random, 3) == 0 ? -sign : sign;
            matrix[i * n + j] = is_cut ? -2 * weight : -weight;
            matrix[i * n + i] += is_cut ? weight : 0;
            matrix[j * n + j] += is_cut ? weight : 0;
        }
    }
    tabulate(matrix);
    dc_oracle *oracle = NULL;
    ASSERT_OK(
        dc_quadratic_create(n, n, (int64_t)n * n, NULL, NULL, matrix, NULL, task.sense, &oracle));
    return oracle;
}

START_TEST(the_sparse_method_agrees_with_enumeration)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(800); seed++) {
        if (random_below(&random, 3) == 0) {
            lower_thresholds(&random);
        }
        dc_oracle *oracle = random_oracle(seed, &random);
        judge_method(&task, oracle, "sparse", &random);
        dc_oracle_free(oracle);
        restore_tuning();
    }
}

START_TEST(products_of_constraints_and_elements_agree_with_enumeration)
{
    random_source random = {6};
    for (int32_t seed = 0; seed < CASES(500); seed++) {
        if (seed % 3 == 0) {
            lower_thresholds(&random);
        }
        dc_oracle *oracle = random_oracle(seed, &random);
        task.rules = random_constraints(&random, task.n);
        judge_bounder(&task, oracle, "cycles");
        judge_method(&task, oracle, "sparse", &random);
        dc_oracle_free(oracle);
        restore_tuning();
    }
}

START_TEST(each_sparse_part_alone_keeps_its_promise)
{
    random_source random = {2};
    for (int32_t seed = 0; seed < CASES(800); seed++) {
        dc_oracle *oracle = random_oracle(seed, &random);
        judge_bounder(&task, oracle, "roof-dual");
        judge_bounder(&task, oracle, "cycles");
        judge_reducer(&task, oracle, "components", 0);
        judge_reducer(&task, oracle, "components", 0.5);
        dc_oracle_free(oracle);
    }
}

/* Puts the node on a random interval that holds the set. */
static void surround(search_node *node, uint32_t set, random_source *random)
{
    interval_destroy(node->interval);
    node->interval = interval_of(&task.rules, task.n);
    for (int32_t element = 0; element < task.n; element++) {
        if (interval_is_free(node->interval, element) && random_below(random, 2) == 0) {
            interval_fix(node->interval, element, (set >> element & 1U) != 0 ? DC_IN : DC_OUT);
        }
    }
    node_begin(node, INFINITY, 0);
}

/* As when a search jumps: the workspaces have seen no node, or one that is no ancestor. */
START_TEST(local_optimality_keeps_an_optimum_whatever_node_came_before)
{
    random_source random = {4};
    for (int32_t seed = 0; seed < CASES(800); seed++) {
        dc_oracle *oracle = random_oracle(seed, &random);
        dc_interval *root = interval_of(&task.rules, task.n);
        uint32_t best = 0;
        bool feasible = isfinite(optimum_under(&task, &task.rules, &best));
        int32_t items[REFEREE_MAX_N];
        int32_t count = items_of(best, items);
        search_node *node = NULL;
        ASSERT_OK(node_create(oracle, NULL, &node));
        node->root = root;
        for (int32_t jump = 0; feasible && jump < 4; jump++) {
            surround(node, best, &random);
            ASSERT_OK(node_run_part(node, &local_optimality_part));
            ck_assert_msg(!node->closed && interval_holds(node->interval, items, count), "seed %d",
                          seed);
            surround(node, (uint32_t)random_bits(&random), &random);
            ASSERT_OK(node_run_part(node, &local_optimality_part));
        }
        node_destroy(node);
        interval_destroy(root);
        dc_oracle_free(oracle);
    }
}

static int32_t count_large_root_parts(void *user, int32_t kind, const char *rule, int32_t element,
                                      int32_t side, double amount)
{
    (void)element;
    (void)side;
    (void)amount;
    int32_t *counts = user;
    counts[0] += kind == DC_EVENT_SOLUTION && strcmp(rule, "local-search") == 0;
    counts[1] += strcmp(rule, "first-bound") == 0;
    return 0;
}

START_TEST(a_large_root_gets_a_quick_set_and_a_quick_bound_under_their_own_names)
{
    random_source random = {5};
    int32_t counts[2] = {0};
    lower_thresholds(NULL);
    for (int32_t seed = 0; seed < 100; seed++) {
        dc_oracle *oracle = random_oracle(seed, &random);
        dc_solver *solver = solver_for(&task, oracle, "sparse");
        ASSERT_OK(dc_solver_on_event(solver, count_large_root_parts, counts));
        ASSERT_OK(dc_solver_run(solver));
        judge_moment(&task, solver, optimum_under(&task, &task.rules, NULL));
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
    restore_tuning();
    ck_assert(counts[0] > 0 && counts[1] > 0);
}

/* Disjoint copies of a complete graph or of a ring, with unit weights. */
static dc_oracle *copies_of(int32_t copies, int32_t size, bool complete)
{
    int32_t tails[MOST_EDGES];
    int32_t heads[MOST_EDGES];
    int32_t count = 0;
    for (int32_t first = 0; first < copies * size; first += size) {
        for (int32_t i = 0; i < size; i++) {
            for (int32_t j = i + 1; j < (complete ? size : i + 2); j++) {
                tails[count] = first + i;
                heads[count++] = first + j % size;
            }
        }
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_max_cut_create(copies * size, count, tails, heads, NULL, &oracle));
    return oracle;
}

static void assert_solved_at_the_root(dc_oracle *oracle, double optimum)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", "sparse"));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_double_eq(dc_solver_value(solver), optimum);
    ck_assert_double_eq(dc_solver_bound(solver), optimum);
    ck_assert_double_eq(statistic_of(solver, "nodes"), 1);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(small_components_need_no_branching)
{
    assert_solved_at_the_root(copies_of(30, 7, true), 30 * 3 * 4);
}

START_TEST(each_odd_ring_is_proved_to_lose_an_edge)
{
    assert_solved_at_the_root(copies_of(20, 21, false), 20 * 20);
}

/* A graph too large to enumerate, on which the search has to branch. */
static dc_oracle *random_graph(random_source *random, int32_t n, int32_t edge_count)
{
    int32_t tails[MOST_EDGES];
    int32_t heads[MOST_EDGES];
    double weights[MOST_EDGES];
    for (int32_t edge = 0; edge < edge_count; edge++) {
        tails[edge] = random_below(random, n);
        heads[edge] = random_below(random, n);
        weights[edge] = random_below(random, 8) - 1;
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_max_cut_create(n, edge_count, tails, heads, weights, &oracle));
    return oracle;
}

static double optimum_by(dc_oracle *oracle, const char *name, int32_t at_most)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", name));
    ASSERT_OK(dc_solver_set_size(solver, 0, at_most));
    ASSERT_OK(dc_solver_run(solver));
    double value = dc_solver_value(solver);
    ck_assert_double_eq(dc_solver_bound(solver), value);
    dc_solver_free(solver);
    return value;
}

START_TEST(deep_searches_agree_with_the_pair_split_bound)
{
    random_source random = {3};
    for (int32_t seed = 0; seed < CASES(10); seed++) {
        dc_oracle *oracle = random_graph(&random, 24, 250);
        int32_t at_most = seed % 2 == 0 ? 24 : 9;
        ck_assert_double_eq(optimum_by(oracle, "sparse", at_most),
                            optimum_by(oracle, "pair-split", at_most));
        dc_oracle_free(oracle);
    }
}

TEST_SUITE("quadratic sparse", the_sparse_method_agrees_with_enumeration,
           products_of_constraints_and_elements_agree_with_enumeration,
           each_sparse_part_alone_keeps_its_promise,
           local_optimality_keeps_an_optimum_whatever_node_came_before,
           a_large_root_gets_a_quick_set_and_a_quick_bound_under_their_own_names,
           small_components_need_no_branching, each_odd_ring_is_proved_to_lose_an_edge,
           deep_searches_agree_with_the_pair_split_bound)
