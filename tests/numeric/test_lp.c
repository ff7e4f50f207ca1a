/* The seam to the simplex code, on programs whose optima are known. */
#include "numeric/lp.h"
#include "support.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#ifdef DC_WITH_CLP

enum {
    LENGTH = 41,
    PLENTY = 10000
};

/* Packs the nodes of an odd cycle: the optimum takes half of each. */
static lp *odd_cycle(double gain, double scale)
{
    lp *program = NULL;
    ASSERT_OK(lp_create(NULL, LENGTH, &program));
    for (int32_t i = 0; i < LENGTH; i++) {
        lp_add_column(program, gain, 0, 1);
    }
    for (int32_t i = 0; i < LENGTH; i++) {
        ASSERT_OK(lp_add_row(program, (int32_t[]){i, (i + 1) % LENGTH}, (double[]){scale, scale}, 2,
                             -INFINITY, scale));
    }
    return program;
}

static void assert_optimum(lp *program, double optimum)
{
    ASSERT_OK(lp_solve(program, -INFINITY, PLENTY));
    ck_assert_int_eq(program->outcome, LP_OPTIMAL);
    ck_assert_double_ge(program->bound, optimum);
    ck_assert_double_le(program->bound, optimum * (1 + 1e-11));
}

START_TEST(bounds_and_rays_hold_at_any_scale)
{
    const double scales[] = {1e-9, 1, 1e12};
    for (int i = 0; i < 9; i++) {
        double gain = scales[i / 3];
        lp *program = odd_cycle(gain, scales[i % 3]);
        assert_optimum(program, gain * 20.5);
        ck_assert_double_eq_tol(program->columns[3].value, 0.5, 1e-9);
        lp_set_bounds(program, 0, 1, 1);
        assert_optimum(program, gain * 20);
        ck_assert_double_ge(lp_bound_at(program, 2, 1), gain * 20);
        lp_set_bounds(program, 1, 1, 1);
        ASSERT_OK(lp_solve(program, -INFINITY, PLENTY));
        ck_assert(program->outcome == LP_CUT_OFF && program->bound == -INFINITY);
        program->rows[0].doomed = true;
        lp_delete_rows(program);
        assert_optimum(program, gain * 21);
        lp_destroy(program);
    }
}

START_TEST(rows_that_conflict_only_together_give_a_ray)
{
    lp *program = odd_cycle(1, 1e-9);
    int32_t columns[LENGTH];
    double ones[LENGTH];
    for (int32_t i = 0; i < LENGTH; i++) {
        columns[i] = i;
        ones[i] = 1;
    }
    ASSERT_OK(lp_add_row(program, columns, ones, LENGTH, 21, INFINITY));
    ASSERT_OK(lp_solve(program, -INFINITY, PLENTY));
    ck_assert(program->bound == -INFINITY);
    lp_destroy(program);
}

START_TEST(an_unfinished_solve_has_a_bound_and_goes_on)
{
    lp *program = odd_cycle(1, 1);
    int32_t calls = 0;
    do {
        ASSERT_OK(lp_solve(program, -INFINITY, 5));
        ck_assert_double_ge(program->bound, 20.5);
    } while (program->outcome == LP_UNFINISHED && ++calls < PLENTY);
    ck_assert_int_gt(calls, 1);
    ck_assert_double_eq_tol(program->bound, 20.5, 1e-9);
    lp_destroy(program);
}

START_TEST(a_cutoff_is_claimed_only_with_a_bound)
{
    for (int cutoff = 15; cutoff < 30; cutoff++) {
        lp *program = odd_cycle(1, 1);
        ASSERT_OK(lp_solve(program, cutoff, PLENTY));
        ck_assert_int_eq(program->outcome, cutoff > 20 ? LP_CUT_OFF : LP_OPTIMAL);
        ck_assert_double_ge(program->bound, 20.5);
        lp_destroy(program);
    }
}

static void on_signal(int number, siginfo_t *details, void *context)
{
    (void)number;
    (void)details;
    (void)context;
}

/* Had signal() been used, even to put the handler back, SA_SIGINFO would be lost. */
START_TEST(solving_is_silent_and_leaves_the_interrupt_handler_alone)
{
    struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO};
    struct sigaction before;
    ck_assert_int_eq(sigaction(SIGINT, &action, &before), 0);
    FILE *capture = tmpfile();
    ck_assert_ptr_nonnull(capture);
    (void)fflush(NULL);
    const int saved[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    dup2(fileno(capture), STDOUT_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    lp *program = odd_cycle(1, 1);
    assert_optimum(program, 20.5);
    lp_destroy(program);
    (void)fflush(NULL);
    for (int i = 0; i < 2; i++) {
        dup2(saved[i], STDOUT_FILENO + i);
        close(saved[i]);
    }
    ck_assert_int_eq(lseek(fileno(capture), 0, SEEK_END), 0);
    (void)fclose(capture);
    ck_assert_int_eq(sigaction(SIGINT, &before, &action), 0);
    ck_assert(action.sa_sigaction == on_signal && (action.sa_flags & SA_SIGINFO) != 0);
}

TEST_SUITE("lp", bounds_and_rays_hold_at_any_scale, rows_that_conflict_only_together_give_a_ray,
           an_unfinished_solve_has_a_bound_and_goes_on, a_cutoff_is_claimed_only_with_a_bound,
           solving_is_silent_and_leaves_the_interrupt_handler_alone)

#else

START_TEST(without_clp_a_solve_is_refused)
{
    ck_assert(!has_clp_for("the other tests of this suite"));
    lp *program = NULL;
    ASSERT_OK(lp_create(NULL, 1, &program));
    ASSERT_FAILS(lp_solve(program, 0, 1), DC_ERROR_ARGUMENT, "without COIN-OR CLP");
    lp_destroy(program);
}

TEST_SUITE("lp", without_clp_a_solve_is_refused)

#endif
