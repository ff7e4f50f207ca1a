/* Quadratic spanning trees and leveling, against enumeration and Xu's thesis. */
#include "numeric/spanning_tree.h"
#include "referee.h"
#include "tunings.h"

#include <math.h>

enum {
    MOST_EDGES = 105
};

static trial task;
static int32_t from[MOST_EDGES];
static int32_t to[MOST_EDGES];
static double matrix[MOST_EDGES * MOST_EDGES];

static bool spans(uint32_t set, int32_t vertices)
{
    uint32_t reached = 1;
    for (int32_t step = 0; step < vertices * task.n; step++) {
        int32_t edge = step % task.n;
        uint32_t ends = 1U << from[edge] | 1U << to[edge];
        reached |= (set >> edge & 1U) && (reached & ends) ? ends : 0;
    }
    return __builtin_popcount(set) == vertices - 1 && reached == (1U << vertices) - 1;
}

static void tabulate(int32_t vertices)
{
    for (uint32_t set = 0; set < 1U << task.n; set++) {
        bool is_tree = __builtin_popcount(set) == vertices - 1 && spans(set, vertices);
        long double cost = is_tree ? 0 : INFINITY;
        for (int32_t pair = 0; is_tree && pair < task.n * task.n; pair++) {
            cost += (set >> pair / task.n & set >> pair % task.n & 1U) ? matrix[pair] : 0;
        }
        task.values[set] = (double)cost;
    }
}

/* Graphs with parallel edges, some disconnected; costs with ties, both signs and many scales. */
static dc_oracle *random_oracle(int32_t seed, bool adjacent_only)
{
    static const double scales[] = {1, 1, 0x1p-30, 1e12, 0.25};
    random_source random = {(uint64_t)seed};
    int32_t vertices = 1 + random_below(&random, 7);
    int32_t m = vertices == 1 ? 0 : vertices - 2 + random_below(&random, 9);
    task.seed = seed;
    task.n = m;
    task.sense = DC_MINIMIZE;
    task.rules = seed % 3 == 0 ? no_rules(m) : random_rules(&random, m);
    for (int32_t edge = 0; edge < m; edge++) {
        from[edge] = random_below(&random, vertices);
        to[edge] = (from[edge] + 1 + random_below(&random, vertices - 1)) % vertices;
    }
    double scale = scales[random_below(&random, 5)];
    int32_t range = random_below(&random, 2) ? 2 : 21;
    int32_t lowest = random_below(&random, 3) ? 0 : -range / 2;
    for (int32_t pair = 0; pair < m * m; pair++) {
        uint32_t ends = 1U << from[pair / m] | 1U << to[pair / m];
        bool meet = ends & (1U << from[pair % m] | 1U << to[pair % m]);
        double cost = lowest + random_below(&random, range);
        cost += seed % 7 == 0 ? random_fraction(&random) : 0;
        matrix[pair] = meet || !adjacent_only ? scale * cost : 0;
    }
    tabulate(vertices);
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_tree_create(vertices, m, from, to, NULL, matrix, &oracle));
    return oracle;
}

START_TEST(every_search_agrees_with_enumeration)
{
    static const char *const methods[] = {"auto", "xu1", "auto", "xu2", "xu3"};
    random_source random = {5};
    for (int32_t seed = 0; seed < CASES(2600); seed++) {
        if (seed >= CASES(2000)) {
            lower_thresholds(&random);
        }
        dc_oracle *oracle = random_oracle(seed, seed % 5 == 4);
        judge_method(&task, oracle, methods[seed % 5], &random);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

START_TEST(the_prices_of_constraints_agree_with_enumeration)
{
    random_source random = {6};
    for (int32_t seed = 0; seed < CASES(800); seed++) {
        if (seed >= CASES(600)) {
            lower_thresholds(&random);
        }
        dc_oracle *oracle = random_oracle(seed, false);
        task.rules = random_constraints(&random, task.n);
        judge_method(&task, oracle, "auto", &random);
        judge_bounder(&task, oracle, "pairs");
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

START_TEST(each_part_alone_keeps_its_promise)
{
    static const char *const names[] = {"pairs", "decomposition", "leveling:9", "xu-h1",
                                        "xu-h2", "tabu",          "adjacent"};
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        dc_oracle *oracle = random_oracle(seed, seed % 2);
        for (int32_t i = 0; i < 6 + seed % 2; i++) {
            judge_bounder(&task, oracle, names[i]);
        }
        dc_oracle_free(oracle);
    }
}

static int32_t complete_graph(int32_t vertices)
{
    int32_t m = 0;
    for (int32_t one = 0; one < vertices; one++) {
        for (int32_t other = one + 1; other < vertices; other++, m++) {
            from[m] = one;
            to[m] = other;
        }
    }
    return m;
}

static int32_t draw_like_xu(random_source *random, int32_t vertices)
{
    int32_t m = complete_graph(vertices);
    for (int32_t row = 0; row < m; row++) {
        for (int32_t column = 0; column <= row; column++) {
            matrix[row * m + column] = matrix[column * m + row] = random_below(random, 21);
        }
    }
    return m;
}

static dc_solver *solved(dc_oracle *oracle, const char *method)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", method));
    ASSERT_OK(dc_solver_run(solver));
    return solver;
}

/* Edges 2 and 4 cost 16 together, as the figures of Examples 6.3 and 6.4 show. */
START_TEST(example_6_1_gives_56_and_h1_gives_57)
{
    static const double costs[] = {13, 12, 15, 10, 4, 8, 12, 1,  14, 16, 8,  11,
                                   15, 14, 6,  6,  9, 7, 10, 16, 6,  10, 10, 11,
                                   4,  8,  9,  10, 4, 3, 8,  11, 7,  11, 3,  9};
    static const char *const methods[] = {"xu-h1", "xu-h2", "xu-h3", "xu1", "xu2", "tabu", "auto"};
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_tree_create(4, complete_graph(4), from, to, NULL, costs, &oracle));
    for (int32_t i = 0; i < 7; i++) {
        dc_solver *solver = solved(oracle, methods[i]);
        ck_assert_double_eq(dc_solver_value(solver), i == 0 ? 57 : 56);
        ck_assert_uint_eq(solution_of(solver), i == 0 ? 0x34 : 0x31);
        ck_assert_double_le(dc_solver_bound(solver), 56);
        dc_solver_free(solver);
    }
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", "xu3"));
    ASSERT_FAILS(dc_solver_run(solver), DC_ERROR_ARGUMENT, "only between edges that meet");
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(larger_trees_agree_with_algorithm_one_and_h3_stops_early)
{
    random_source random = {3};
    for (int32_t round = 0; round < CASES(4); round++) {
        dc_oracle *oracle = NULL;
        ASSERT_OK(dc_tree_create(8, draw_like_xu(&random, 8), from, to, NULL, matrix, &oracle));
        dc_solver *exact = solved(oracle, "xu1");
        dc_solver *tuned = solved(oracle, "auto");
        dc_solver *early = solved(oracle, "xu-h3");
        ck_assert_double_eq(dc_solver_value(tuned), dc_solver_value(exact));
        ck_assert_int_eq(dc_solver_state(early), DC_LIMIT);
        ck_assert_double_le(dc_solver_bound(early), dc_solver_value(exact));
        dc_solver_free(exact);
        dc_solver_free(tuned);
        dc_solver_free(early);
        dc_oracle_free(oracle);
    }
}

typedef struct linear_host {
    multigraph graph;
    spanning_tree tree;
    double bounds[64]; /* of each iteration */
    int32_t count;
} linear_host;

static int32_t cheapest_tree(void *user, const double *costs, int32_t n, int32_t forced,
                             double *least)
{
    linear_host *host = user;
    ck_assert_int_eq(n, host->graph.edge_count);
    *least = spanning_tree_solve(&host->tree, &host->graph, costs, forced);
    if (forced < 0) {
        host->bounds[host->count++] = *least;
    }
    return 0;
}

/* The table has means of 50 problems, for one more iteration and for a spread of 0.1. */
START_TEST(leveling_never_falls_and_gains_what_table_3_8_reports)
{
    static const double table[][3] = {{8, 1.323, 1.455}, {10, 1.380, 1.533}, {12, 1.452, 1.622}};
    random_source random = {1};
    arena memory = {0};
    linear_host host = {0};
    spanning_tree_allocate(&host.tree, &memory, 12, MOST_EDGES);
    for (int32_t line = 0; line < 3; line++) {
        int32_t n = (int32_t)table[line][0];
        double second = 0;
        double last = 0;
        for (int32_t round = 0; round < 50; round++) {
            host.graph = (multigraph){n, draw_like_xu(&random, n), from, to};
            host.count = 0;
            double bound = NAN;
            ASSERT_OK(dc_leveling_bound(host.graph.edge_count, n - 1, matrix, cheapest_tree, &host,
                                        64, 0.1, &bound));
            for (int32_t i = 1; i < host.count; i++) {
                ck_assert_double_ge(host.bounds[i], host.bounds[i - 1] - 1e-9);
            }
            second += host.bounds[1] / host.bounds[0] / 50;
            last += bound / host.bounds[0] / 50;
        }
        ck_assert_double_eq_tol(second, table[line][1], 0.06);
        ck_assert_double_eq_tol(last, table[line][2], 0.06);
    }
    arena_free(&memory);
}

static int32_t answer_with(void *user, const double *costs, int32_t n, int32_t forced,
                           double *least)
{
    (void)costs, (void)n, (void)forced;
    *least = user != NULL ? *(double *)user : *least;
    return user == NULL;
}

START_TEST(leveling_reports_a_failed_callback_and_an_empty_problem)
{
    static const double costs[] = {1, 2, 3, 4};
    double bound = 0;
    double answer = NAN;
    ASSERT_FAILS(dc_leveling_bound(2, 1, costs, answer_with, NULL, 3, 0, &bound), DC_ERROR_CALLBACK,
                 "code 1");
    ASSERT_FAILS(dc_leveling_bound(2, 1, costs, answer_with, &answer, 3, 0, &bound),
                 DC_ERROR_CALLBACK, "NaN");
    ASSERT_FAILS(dc_leveling_bound(2, 3, costs, answer_with, &answer, 3, 0, &bound),
                 DC_ERROR_ARGUMENT, "ones is 3");
    answer = INFINITY;
    ASSERT_OK(dc_leveling_bound(2, 1, costs, answer_with, &answer, 3, 0, &bound));
    ck_assert(bound == INFINITY);
}

/* Two triangles that share no vertex, and a graph of very many lone vertices. */
START_TEST(a_disconnected_graph_is_infeasible)
{
    static const int32_t tails[] = {0, 1, 2, 3, 4, 5};
    static const int32_t heads[] = {1, 2, 0, 4, 5, 3};
    for (int32_t i = 0; i < 2; i++) {
        dc_oracle *oracle = NULL;
        ASSERT_OK(dc_tree_create(i == 0 ? 6 : 2000, 6, tails, heads, NULL, NULL, &oracle));
        dc_solver *solver = solved(oracle, "auto");
        ck_assert_int_eq(dc_solver_state(solver), DC_INFEASIBLE);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}

START_TEST(a_graph_past_the_limits_is_refused)
{
    dc_oracle *oracle = NULL;
    ASSERT_FAILS(dc_tree_create(2001, 0, from, to, NULL, NULL, &oracle), DC_ERROR_ARGUMENT,
                 "at most 2000 vertices and 20000 edges, not 2001 and 0");
    ASSERT_FAILS(dc_tree_create(9, 20001, from, to, NULL, NULL, &oracle), DC_ERROR_ARGUMENT,
                 "not 9 and 20001");
}

/* A tree of a ring leaves out one edge: the dearest, here, as all pairs cost the same. */
START_TEST(a_ring_too_long_for_pair_multipliers_is_solved)
{
    int32_t n = 70;
    for (int32_t pair = 0; pair < n * n; pair++) {
        from[pair / n] = pair / n;
        to[pair / n] = (pair / n + 1) % n;
        matrix[pair] = pair / n == pair % n ? pair % n : 1;
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_tree_create(n, n, from, to, NULL, matrix, &oracle));
    dc_solver *solver = solved(oracle, "auto");
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert_double_eq(dc_solver_value(solver), 1.5 * (n - 1) * (n - 2));
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

static dc_status read_text(const char *text, dc_oracle **oracle)
{
    dc_reader *reader = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    dc_status status = dc_reader_read_bytes(reader, text, (int64_t)strlen(text), "file", oracle);
    dc_reader_free(reader);
    return status;
}

#define PATH "param n:=3;param m := 2 ; # a path\r\nset Edges := (2,3) (1,2);\r\n"

START_TEST(a_qmst_file_counts_both_orders_and_its_faults_are_placed)
{
    static const char *const faults[][2] = {
        {PATH "param c := [1,3] 1;", "line 3: (1,3) is not among"},
        {PATH "param c := [1,2] 1 [2,1] 2;", "[2,1] is given twice"},
        {PATH "param c := [1,4] 1;", "a vertex from 1 to 3"},
        {PATH "param c := [1,2] x;", "a finite cost"},
        {PATH "param c := ; param q := [1,2,2,3] 1", "\";\""},
        {PATH "param c := ; param q := ; end; 5", "the end of the file"},
        {"param n := 3; param m := 2; set Edges := (1,2) (2,1);", "twice"},
        {"param n := 3; param m := 2; set Edges := (1,2);", "edge 2 of 2"},
        {"param n := 3; param m := 2000000000; set Edges := (1,2);", "m from 0 to 20000"},
    };
    dc_oracle *oracle = NULL;
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        ASSERT_FAILS(read_text(faults[i][0], &oracle), DC_ERROR_FORMAT, faults[i][1]);
    }
    ASSERT_OK(read_text(PATH "param c := [1,2] 1 [2,3] 2; param q := [1,2,2,3] 10 [2,3,1,2] 100;",
                        &oracle));
    ck_assert_str_eq(dc_oracle_label(oracle, 0), "2-3");
    dc_solver *solver = solved(oracle, "auto");
    ck_assert_double_eq(dc_solver_value(solver), 113);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(a_qmst_file_may_have_commas_close_comments_and_a_data_statement)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(read_text("data;\nparam n := 3; param m := 2; set Edges := (1,2), (2,3);\n"
                        "param c := [1,2] 1, [2,3] 2# the last\n; param q := [1,2,2,3] 10;",
                        &oracle));
    dc_solver *solver = solved(oracle, "auto");
    ck_assert_double_eq(dc_solver_value(solver), 13);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("trees", every_search_agrees_with_enumeration,
           the_prices_of_constraints_agree_with_enumeration, each_part_alone_keeps_its_promise,
           example_6_1_gives_56_and_h1_gives_57,
           larger_trees_agree_with_algorithm_one_and_h3_stops_early,
           leveling_never_falls_and_gains_what_table_3_8_reports,
           leveling_reports_a_failed_callback_and_an_empty_problem,
           a_disconnected_graph_is_infeasible, a_graph_past_the_limits_is_refused,
           a_ring_too_long_for_pair_multipliers_is_solved,
           a_qmst_file_counts_both_orders_and_its_faults_are_placed,
           a_qmst_file_may_have_commas_close_comments_and_a_data_statement)
