/* Tours, trees, assignments and quadratics give the same events however often they are paused. The
   problems are just large enough to reach the polls inside their long loops. */
#include "core/digest.h"
#include "core/random.h"
#include "referee.h"

#include <time.h>

enum {
    MOST_ENTRIES = 1 << 16,
    MOST_EDGES = 1 << 13
};

static double data[MOST_ENTRIES];
static int32_t from[MOST_EDGES];
static int32_t to[MOST_EDGES];

static bool clock_jumps;
static int32_t readings; /* in this run */

/* Takes the place of the system's clock, and ends a step at a third of the polls or at none. The
 * first few readings all jump, so that a short run pauses too. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int clock_gettime(clockid_t source, struct timespec *now)
{
    static random_source random;
    static time_t seconds;
    (void)source;
    seconds += clock_jumps && (readings++ < 4 || random_below(&random, 3) == 0);
    *now = (struct timespec){.tv_sec = seconds};
    return 0;
}

static int32_t note_event(void *user, int32_t kind, const char *rule, int32_t element, int32_t side,
                          double amount)
{
    (void)rule;
    uint64_t *digest = user;
    *digest = digest_nest(*digest, digest_entry(kind, element, side, amount) + (uint64_t)element);
    return 0;
}

static uint64_t run(dc_oracle *oracle, const char *method, int32_t nodes, bool paused)
{
    uint64_t digest = 0;
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", method));
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", nodes));
    ASSERT_OK(dc_solver_on_event(solver, note_event, &digest));
    clock_jumps = paused;
    readings = 0;
    ASSERT_OK(dc_solver_run(solver));
    ck_assert(!paused || statistic_of(solver, "seconds") > 1);
    note_event(&digest, 0, NULL, 0, 0, dc_solver_bound(solver));
    note_event(&digest, 0, NULL, 0, 0, statistic_of(solver, "evaluations"));
    dc_solver_free(solver);
    return digest;
}

static void check(dc_oracle *oracle, int32_t nodes, const char *const *methods)
{
    for (; *methods != NULL; methods++) {
        ck_assert_msg(run(oracle, *methods, nodes, false) == run(oracle, *methods, nodes, true),
                      "pauses change the method %s", *methods);
    }
    dc_oracle_free(oracle);
}

#define METHODS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const double *draw(int32_t count, int32_t least, int32_t most)
{
    random_source random = {(uint64_t)count};
    for (int32_t i = 0; i < count; i++) {
        data[i] = least + random_below(&random, most - least + 1);
    }
    return data;
}

/* A ring, and then chords that get longer with each round, so that no two are parallel. */
static void draw_edges(int32_t vertices, int32_t edges)
{
    random_source random = {1};
    for (int32_t edge = 0; edge < edges; edge++) {
        int32_t round = edge / vertices;
        from[edge] = edge % vertices;
        to[edge] = (edge + 1 + 4 * round + (round > 0) * random_below(&random, 4)) % vertices;
    }
}

START_TEST(tours_end_alike)
{
    const int32_t n = 33 + CASES(33);
    dc_oracle *oracle = NULL;
    draw(n * n, 0, 300);
    for (int32_t arc = 0; arc < n * n; arc++) {
        data[arc] += arc / n / 3 == arc % n / 3 ? 0 : 1000;
    }
    ASSERT_OK(dc_tour_create(n, data, &oracle));
    check(oracle, 3, METHODS("auto", "one-tree", "assignment", "dca-atsp"));
}

START_TEST(trees_end_alike)
{
    const int32_t edges = 136;
    dc_oracle *oracle = NULL;
    for (int32_t edge = 0; edge < edges; edge++) {
        from[edge] = edge % 5;
        to[edge] = (from[edge] + 1 + edge / 5 % 4) % 5;
    }
    ASSERT_OK(dc_tree_create(5, edges, from, to, NULL, draw(edges * edges, 1, 99), &oracle));
    check(oracle, 3, METHODS("auto", "xu2", "xu-h1", "xu-h2"));
    ASSERT_OK(dc_tree_create(5, edges, from, to, draw(edges, 1, 99), NULL, &oracle));
    check(oracle, 3, METHODS("xu3"));
}

START_TEST(assignments_end_alike)
{
    const int32_t n = 33;
    dc_oracle *oracle = NULL;
    draw(2 * n * n, 0, 99);
    ASSERT_OK(dc_assignment_create(n, data, data + (ptrdiff_t)n * n, NULL, &oracle));
    check(oracle, 1, METHODS("gilmore-lawler"));
}

START_TEST(quadratics_end_alike)
{
    dc_oracle *oracle = NULL;
    draw_edges(140, 4 * 140);
    ASSERT_OK(dc_max_cut_create(140, 4 * INT64_C(140), from, to, NULL, &oracle));
    check(oracle, 2, METHODS("sparse", "pair-split", "semidefinite"));
    const int32_t n = 2100;
    draw_edges(n, 2 * n);
    draw(3 * n, -99, 99);
    ASSERT_OK(
        dc_quadratic_create(n, n, 2 * (int64_t)n, from, to, data + n, data, DC_MAXIMIZE, &oracle));
    check(oracle, 1, METHODS("sparse"));
}

TEST_SUITE("pausing", tours_end_alike, trees_end_alike, assignments_end_alike, quadratics_end_alike)
