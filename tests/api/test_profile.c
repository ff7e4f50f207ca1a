/* The option "profile" divides the statistics among the parts. */
#include "referee.h"
#include "runs.h"

#include <stdio.h>

static const char *const counts[] = {"evaluations", "inner_nodes", "preserved", "corrected",
                                     "fixed",       "fathomed",    "branched",  "solutions"};

enum {
    COUNT_KINDS = sizeof counts / sizeof *counts
};

static double sum_over_parts(const dc_solver *solver, const char *statistic)
{
    double sum = 0;
    for (int32_t index = 0; dc_solver_profiled_part(solver, index) != NULL; index++) {
        char name[128];
        (void)snprintf(name, sizeof name, "%s:%s", statistic,
                       dc_solver_profiled_part(solver, index));
        double share = statistic_of(solver, name);
        ck_assert_msg(share >= 0, "%s is %g", name, share);
        sum += share;
    }
    return sum;
}

static dc_solver *solved(const course *run, int32_t threads, bool profiled)
{
    dc_solver *solver = course_solver(run);
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", 60));
    ASSERT_OK(dc_solver_set_number(solver, "threads", threads));
    ASSERT_OK(dc_solver_set_number(solver, "profile", profiled));
    ASSERT_OK(dc_solver_run(solver));
    return solver;
}

static void add_up(course *run)
{
    for (int32_t threads = 1; threads <= 2; threads++) {
        dc_solver *solver = solved(run, threads, true);
        for (int kind = 0; kind < COUNT_KINDS; kind++) {
            double sum = sum_over_parts(solver, counts[kind]);
            double total = statistic_of(solver, counts[kind]);
            ck_assert_msg(sum == total, "%s on %d threads: the parts have %g %s of %g", run->title,
                          threads, sum, counts[kind], total);
        }
        double seconds = sum_over_parts(solver, "seconds");
        ck_assert(seconds > 0 && seconds <= threads * statistic_of(solver, "seconds") + 1e-9);
        dc_solver_free(solver);
    }
}

START_TEST(the_counts_of_the_parts_add_up_to_the_totals)
{
    for_each_course(MEDIUM, 0, add_up);
    for_each_course(ALL_METHODS, 1, add_up);
}

static void compare_with_plain(course *run)
{
    dc_solver *plain = solved(run, 1, false);
    dc_solver *profiled = solved(run, 1, true);
    ck_assert_ptr_null(dc_solver_profiled_part(plain, 0));
    for (int kind = 0; kind < COUNT_KINDS; kind++) {
        ck_assert_msg(statistic_of(plain, counts[kind]) == statistic_of(profiled, counts[kind]),
                      "%s: the profile changed %s", run->title, counts[kind]);
    }
    dc_solver_free(plain);
    dc_solver_free(profiled);
}

START_TEST(the_profile_leaves_the_search_as_it_is)
{
    for_each_course(0, 2, compare_with_plain);
}

static void ask_wrongly(course *run)
{
    dc_solver *solver = solved(run, 1, true);
    double value = 0;
    ck_assert_ptr_null(dc_solver_profiled_part(solver, -1));
    ck_assert_ptr_null(dc_solver_profiled_part(NULL, 0));
    ASSERT_FAILS(dc_solver_statistic(solver, "fixed:held-karp", &value), DC_ERROR_ARGUMENT,
                 "no part \"held-karp\" has run");
    ASSERT_FAILS(dc_solver_statistic(solver, "memory:search", &value), DC_ERROR_ARGUMENT,
                 "a part has no statistic memory");
    ASSERT_FAILS(dc_solver_statistic(solver, "speed:search", &value), DC_ERROR_ARGUMENT, "speed");
    ASSERT_FAILS(dc_solver_set_number(solver, "profile", 0), DC_ERROR_STATE, "profile");
    dc_solver_free(solver);
}

START_TEST(a_wrong_name_and_a_late_option_are_refused)
{
    for_species("plants", 0, 0, ask_wrongly);
}

TEST_SUITE("profile", the_counts_of_the_parts_add_up_to_the_totals,
           the_profile_leaves_the_search_as_it_is, a_wrong_name_and_a_late_option_are_refused)
