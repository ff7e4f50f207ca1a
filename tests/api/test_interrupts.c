/* An interrupt may arrive at any poll. The bound is then true, and the run goes on as if it had
   never stopped. */
#include "core/digest.h"
#include "polls.h"
#include "referee.h"
#include "runs.h"
#include "tunings.h"

#include <math.h>

enum {
    /* A part that needs more than so many pauses for each poll throws its work away. */
    MOST_PAUSES_A_POLL = 50
};

typedef struct trace {
    dc_solver *solver;
    uint64_t digest; /* of the events, and in the end of the result */
    int64_t polls;
    int64_t chosen_poll; /* counting from 1; 0 for none */
    int64_t most_pauses; /* if it is not 0, each poll has an even chance */
    random_source random;
} trace;

static void add_to(trace *seen, int32_t first, int32_t second, double figure)
{
    seen->digest = digest_nest(seen->digest, digest_entry(0, first, second, figure) + 1);
}

static int32_t hear(void *user, int32_t kind, const char *rule, int32_t element, int32_t side,
                    double amount)
{
    add_to(user, kind + 8 * side + 64 * rule[0], element, 1);
    add_to(user, 0, 0, amount);
    return 0;
}

static void perhaps_interrupt(void *user)
{
    trace *seen = user;
    if (++seen->polls == seen->chosen_poll ||
        (seen->most_pauses > 0 && random_below(&seen->random, 2) == 0)) {
        dc_solver_interrupt(seen->solver);
    }
}

static void add_result(trace *seen)
{
    int32_t items[SPECIMEN_MOST_SIZE];
    int32_t count = 0;
    if (isfinite(dc_solver_value(seen->solver))) {
        ASSERT_OK(dc_solver_solution(seen->solver, items, SPECIMEN_MOST_SIZE, &count));
    }
    for (int32_t i = 0; i < count; i++) {
        add_to(seen, i, items[i], 1);
    }
    add_to(seen, dc_solver_state(seen->solver), 0, dc_solver_bound(seen->solver));
    add_to(seen, 0, 0, statistic_of(seen->solver, "nodes"));
}

static void begin(const course *run, trace *seen)
{
    tuning.work_between_polls = 0;
    seen->solver = course_solver(run);
    ASSERT_OK(dc_solver_on_event(seen->solver, hear, seen));
    on_each_poll(perhaps_interrupt, seen);
}

static trace follow(const course *run, trace seen)
{
    begin(run, &seen);
    int64_t pauses = 0;
    do {
        dc_status status = dc_solver_run(seen.solver);
        ck_assert_msg(status == DC_OK, "%s: %s", run->title, dc_last_error());
        ck_assert_msg(pauses++ <= seen.most_pauses + 1, "%s makes no headway", run->title);
        course_judge(run, seen.solver);
    } while (dc_solver_state(seen.solver) == DC_INTERRUPTED &&
             statistic_of(seen.solver, "nodes") < run->node_limit);
    on_each_poll(NULL, NULL);
    add_result(&seen);
    dc_solver_free(seen.solver);
    return seen;
}

static void interrupt_everywhere(course *run)
{
    trace calm = follow(run, (trace){0});
    trace rough = {.most_pauses = MOST_PAUSES_A_POLL * (calm.polls + 1), .random = {calm.digest}};
    ck_assert_msg(follow(run, rough).digest == calm.digest, "%s: pauses changed the run",
                  run->title);
}

/* What is saved in the middle of a part must be the whole of the remaining search. */
static void resume_elsewhere(const course *run, int64_t poll)
{
    static char bytes[1 << 16];
    int64_t size = 0;
    trace seen = {.chosen_poll = poll};
    begin(run, &seen);
    ASSERT_OK(dc_solver_run(seen.solver));
    on_each_poll(NULL, NULL);
    ASSERT_OK(dc_solver_save(seen.solver, bytes, sizeof bytes, &size));
    dc_solver_free(seen.solver);
    dc_solver *heir = course_solver(run);
    ASSERT_OK(dc_solver_load(heir, bytes, size));
    course_judge(run, heir);
    ASSERT_OK(dc_solver_run(heir));
    course_judge(run, heir);
    dc_solver_free(heir);
}

static void interrupt_in_turn(course *run)
{
    run->node_limit = by_patience(10, 30);
    trace calm = follow(run, (trace){0});
    int64_t stride = 1 + calm.polls / by_patience(8, 200);
    for (int64_t poll = 1 + stride / 2; poll <= calm.polls; poll += stride) {
        ck_assert_msg(follow(run, (trace){.chosen_poll = poll}).digest == calm.digest,
                      "%s: a pause at poll %lld changed the run", run->title, (long long)poll);
        resume_elsewhere(run, poll);
    }
}

START_TEST(one_interrupt_at_any_poll_changes_nothing_and_the_search_can_be_saved_there)
{
    for_each_course(by_patience(0, ALL_METHODS), 1, interrupt_in_turn);
}

START_TEST(a_storm_of_interrupts_changes_no_small_search)
{
    for (int32_t seed = 0; seed < by_patience(2, 8); seed++) {
        for_each_course(ALL_METHODS, seed, interrupt_everywhere);
    }
}

START_TEST(a_storm_of_interrupts_changes_no_medium_search)
{
    for (int32_t seed = 0; seed < by_patience(1, 2); seed++) {
        for_each_course(MEDIUM | by_patience(0, ALL_METHODS), seed, interrupt_everywhere);
    }
}

TEST_SUITE("interrupts",
           one_interrupt_at_any_poll_changes_nothing_and_the_search_can_be_saved_there,
           a_storm_of_interrupts_changes_no_small_search,
           a_storm_of_interrupts_changes_no_medium_search)
