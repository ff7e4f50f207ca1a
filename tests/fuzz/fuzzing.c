/* Guards memory and CPU time, and judges what a solver says. */
#include "fuzzing.h"

#include "oracle/oracle.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LARGEST_GRANTED = 1 << 18,   /* work on larger blocks would slow the search for faults */
    LARGEST_CREDIBLE = 64 << 20, /* an input of a few kilobytes has no reason to ask for more */
    MOST_ENUMERATED = 9
};

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap dictates these names. */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
    EXPECT(count * size <= LARGEST_CREDIBLE);
    return count * size <= LARGEST_GRANTED ? __real_calloc(count, size) : NULL;
}

/* NOLINTEND(bugprone-reserved-identifier) */

void report_finding(const char *claim, const char *file, int line)
{
    fprintf(stderr, "%s:%d: finding: not true that %s\nlast error: %s\n", file, line, claim,
            dc_last_error());
    abort();
}

/* On SIGUSR1 libFuzzer prints its counts and stops. */
static void stop_fuzzing(int cause)
{
    (void)cause;
    raise(SIGUSR1);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    return sigaction(SIGXCPU, &(struct sigaction){.sa_handler = stop_fuzzing}, NULL);
}

bool succeeds(dc_status status)
{
    EXPECT(status == DC_OK || status == DC_ERROR_MEMORY);
    return status == DC_OK;
}

dc_solver *new_solver(dc_oracle *oracle, int32_t at_most)
{
    dc_solver *solver = NULL;
    if (succeeds(dc_solver_create(oracle, &solver)) && at_most > 0) {
        EXPECT(dc_solver_set_size(solver, 0, at_most) == DC_OK);
    }
    return solver;
}

bool advance(dc_solver *solver, int32_t nodes)
{
    EXPECT(dc_solver_set_number(solver, "node_limit", nodes) == DC_OK);
    return succeeds(dc_solver_run(solver));
}

/* Compares figures of the oracle's sense, but for rounding. */
static bool is_no_better(const dc_oracle *oracle, double figure, double other)
{
    double score = oracle_signed(oracle, figure);
    double limit = oracle_signed(oracle, other);
    double rounding = 1e-8 * fmin(fabs(score), fabs(limit)) + 1e-12 * oracle->cancelled + 1e-300;
    if (score <= limit || (isfinite(score - limit) && score - limit <= rounding)) {
        return true;
    }
    fprintf(stderr, "%.17g is better than %.17g\n", figure, other);
    return false;
}

void check_results(const dc_solver *solver, const dc_oracle *oracle)
{
    double value = dc_solver_value(solver);
    EXPECT(is_no_better(oracle, value, dc_solver_bound(solver)));
    int32_t items[MOST_SOLVED];
    int32_t count = 0;
    if (dc_solver_solution(solver, items, MOST_SOLVED, &count) != DC_OK) {
        EXPECT(oracle_signed(oracle, value) == -INFINITY);
        EXPECT(dc_solver_state(solver) != DC_OPTIMAL);
        return;
    }
    double afresh = 0;
    EXPECT(isfinite(value));
    EXPECT(dc_solver_state(solver) != DC_INFEASIBLE);
    if (succeeds(dc_oracle_value(oracle, items, count, &afresh))) {
        EXPECT(is_no_better(oracle, value, afresh) && is_no_better(oracle, afresh, value));
    }
}

void check_bound_by_enumeration(const dc_solver *solver, const dc_oracle *oracle, int32_t at_most)
{
    int32_t fewest = at_most > 0 ? 0 : oracle->at_least;
    int32_t most = at_most > 0 ? at_most : oracle->at_most;
    for (uint32_t set = 0; oracle->n <= MOST_ENUMERATED && set >> oracle->n == 0; set++) {
        int32_t items[MOST_ENUMERATED];
        int32_t count = 0;
        for (int32_t element = 0; element < oracle->n; element++) {
            items[count] = element;
            count += (int32_t)(set >> element & 1U);
        }
        double value = 0;
        if (count >= fewest && count <= most &&
            succeeds(dc_oracle_value(oracle, items, count, &value))) {
            EXPECT(is_no_better(oracle, value, dc_solver_bound(solver)));
        }
    }
}
