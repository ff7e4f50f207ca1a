/* With the size thresholds lowered, problems that can be enumerated take the paths of large ones.
 */
#include "runs.h"
#include "tunings.h"

static void solve_watched(course *run)
{
    run->node_limit = run->method_index == 0 ? INT32_MAX : 300;
    dc_solver *solver = course_solver(run);
    ASSERT_OK(dc_solver_run(solver));
    course_judge(run, solver);
    int32_t items[SPECIMEN_MOST_SIZE];
    int32_t count = 0;
    bool solved = dc_solver_state(solver) == DC_OPTIMAL;
    ck_assert_msg(solved || run->method_index > 0 || run->problem.kind->shape == POINTS ||
                      dc_solver_state(solver) == DC_INFEASIBLE,
                  "%s: %s", run->title, dc_solver_message(solver));
    ASSERT_OK(solved ? dc_solver_solution(solver, items, SPECIMEN_MOST_SIZE, &count) : DC_OK);
    double nodes = 0;
    double watched_nodes = 0;
    ASSERT_OK(dc_solver_statistic(solver, "nodes", &nodes));
    dc_solver_free(solver);
    if (solved) {
        solver = course_solver(run);
        ASSERT_OK(dc_solver_watch(solver, items, count));
        ck_assert_msg(dc_solver_run(solver) == DC_OK, "%s: %s", run->title, dc_last_error());
        ASSERT_OK(dc_solver_statistic(solver, "nodes", &watched_nodes));
        ck_assert_msg(watched_nodes == nodes, "%s: the watch changed the search", run->title);
        dc_solver_free(solver);
    }
}

START_TEST(every_method_agrees_with_enumeration_on_the_paths_of_large_problems)
{
    for (int32_t seed = 0; seed < by_patience(CASES(24), 200); seed++) {
        random_source random = {(uint64_t)seed};
        lower_thresholds(seed % 4 < 2 ? NULL : &random);
        for_each_course(ALL_METHODS, seed, solve_watched);
    }
    restore_tuning();
}

TEST_SUITE("large paths", every_method_agrees_with_enumeration_on_the_paths_of_large_problems)
