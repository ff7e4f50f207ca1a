/* Every allocation fails in turn. The call then says so, the bound stays true, and the same call
   succeeds when it is repeated. */
#include "api/solver.h"
#include "names.h"
#include "referee.h"
#include "runs.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    ROOM = 1 << 16
};

static const char *title;
static int64_t allowed;
static bool reported;

/* A solver does without the memory to explain why nothing is feasible, and may then succeed. */
static bool was_short(dc_status status, const char *call)
{
    bool first = allocation_failed() && !reported;
    reported |= first;
    first &= status != DC_OK || strncmp(call, "dc_solver_", strlen("dc_solver_")) != 0;
    ck_assert_msg(first ? status == DC_ERROR_MEMORY && strstr(dc_last_error(), "out of memory")
                        : status == DC_OK,
                  "%s, allocation %lld: %s gave status %d: %s", title, (long long)allowed, call,
                  status, dc_last_error());
    return first;
}

/* Repeats a call if it is the one that runs out of memory, and does `between` in between. */
#define INSIST_AFTER(call, between)                                                                \
    while (was_short(call, #call)) {                                                               \
        between;                                                                                   \
    }

#define INSIST(call) INSIST_AFTER(call, (void)0)

static void fail_each_allocation(const char *name, void (*story)(const void *), const void *data)
{
    title = name;
    reported = true;
    for (allowed = 0; reported; allowed++) {
        int64_t before = live_blocks();
        reported = false;
        fail_allocation_after(allowed);
        story(data);
        ck_assert_msg(allocation_failed() == reported && live_blocks() == before,
                      "%s, allocation %lld: a leak, or a failure that no call reported", title,
                      (long long)allowed);
    }
    fail_allocation_after(-1);
}

/* In a short test, the species of a family share out its methods and parts. */
static bool has_turn(const course *run, int32_t index, int32_t period)
{
    return (index + run->problem.seed) % by_patience(period, 1) == 0;
}

/* ---- Oracles ---- */

static void make_and_evaluate(const void *data)
{
    const course *run = data;
    specimen made = run->problem;
    INSIST_AFTER(specimen_make(&made), ck_assert_ptr_null(made.oracle));
    double value = NAN;
    double expected = NAN;
    int32_t items[] = {0, 2, 3, 4, 1};
    double gains[5];
    INSIST(dc_oracle_value(made.oracle, items, 4, &value));
    INSIST(dc_oracle_value(run->problem.oracle, items, 4, &expected));
    ck_assert(value == expected);
    if (isfinite(value) && made.oracle->detail_count == 0) { /* else each gain is a search */
        INSIST(dc_oracle_gains(made.oracle, items, 4, items, 5, gains));
        INSIST(dc_oracle_rank(made.oracle, items, 4, items, gains));
    }
    if (!made.oracle->not_submodular) {
        INSIST(dc_oracle_check(made.oracle, 2, 1, 1e-9, NULL, NULL));
    }
    dc_oracle_free(made.oracle);
}

static void try_oracle(course *run)
{
    fail_each_allocation(run->title, make_and_evaluate, run);
}

START_TEST(each_constructor_and_evaluation_may_run_out)
{
    for_each_course(0, 0, try_oracle);
}

/* ---- Solvers ---- */

static dc_solver *prepare(const course *run)
{
    dc_solver *solver = NULL;
    INSIST_AFTER(dc_solver_create(run->problem.oracle, &solver), ck_assert_ptr_null(solver));
    INSIST(course_constrain(run, solver));
    INSIST(dc_solver_set_text(solver, "method", run->method));
    INSIST(dc_solver_set_number(solver, "node_limit", run->node_limit));
    return solver;
}

static int32_t usual_state;

static void finish(const course *run, dc_solver *solver)
{
    INSIST_AFTER(dc_solver_run(solver), course_judge(run, solver));
    course_judge(run, solver);
    ck_assert_msg(usual_state == DC_LIMIT || dc_solver_state(solver) == usual_state,
                  "%s, allocation %lld: %s", title, (long long)allowed, dc_solver_message(solver));
    dc_solver_free(solver);
}

static void solve(const void *data)
{
    finish(data, prepare(data));
}

static void learn_usual_state(const course *run)
{
    dc_solver *solver = course_solver(run);
    ASSERT_OK(dc_solver_run(solver));
    bool near_limit = 2 * statistic_of(solver, "nodes") > run->node_limit; /* it may get there */
    usual_state = near_limit ? DC_LIMIT : dc_solver_state(solver);
    dc_solver_free(solver);
}

static void try_solving(course *run)
{
    if (run->method_index > 0 && !has_turn(run, run->method_index, 4)) {
        return;
    }
    run->node_limit = run->medium ? 3 : by_patience(2, 40);
    learn_usual_state(run);
    fail_each_allocation(run->title, solve, run);
}

START_TEST(each_method_goes_on_after_running_out)
{
    for (int32_t seed = 0; seed < by_patience(1, 2); seed++) {
        for_each_course(ALL_METHODS, seed, try_solving);
    }
    if (by_patience(false, true)) {
        for_each_course(MEDIUM, 0, try_solving);
    }
}

/* ---- Checkpoints and jobs ---- */

static void work_on_job(const course *run, dc_solver *master, dc_solver *worker)
{
    static char bytes[ROOM];
    int64_t size = 0;
    INSIST_AFTER(dc_solver_split(master, 2, bytes, ROOM, &size), course_judge(run, master));
    if (size > 0) {
        INSIST(dc_solver_load_job(worker, bytes, size));
        INSIST(dc_solver_step(worker, 1));
        INSIST(dc_solver_save(worker, bytes, ROOM, &size));
        INSIST_AFTER(dc_solver_merge(master, bytes, size), course_judge(run, master));
    }
}

static void hand_around(const void *data)
{
    static char bytes[ROOM];
    const course *run = data;
    int64_t size = 0;
    dc_solver *master = prepare(run);
    dc_solver *worker = prepare(run);
    INSIST(dc_solver_step(master, 1));
    work_on_job(run, master, worker);
    work_on_job(run, master, worker);
    INSIST_AFTER(dc_solver_save(master, bytes, ROOM, &size), course_judge(run, master));
    dc_solver_free(master);
    INSIST_AFTER(dc_solver_load(worker, bytes, size), course_judge(run, worker));
    finish(run, worker);
}

static void try_handing_around(course *run)
{
    if (has_turn(run, 0, 8)) {
        learn_usual_state(run);
        fail_each_allocation(run->title, hand_around, run);
    }
}

START_TEST(checkpoints_and_jobs_lose_nothing_by_running_out)
{
    for_each_course(0, 1, try_handing_around);
}

/* The method never closes an interval early, so that threads and jobs have work to share. */
static void use_threads_and_a_file(const void *data)
{
    const course *run = data;
    char path[64];
    (void)snprintf(path, sizeof path, "allocations-%ld.checkpoint", (long)getpid());
    dc_solver *solver = prepare(run);
    solver->solo_seconds = 0;
    INSIST(dc_solver_set_number(solver, "threads", 3));
    INSIST_AFTER(dc_solver_step(solver, 20), course_judge(run, solver));
    INSIST(dc_solver_save_file(solver, path));
    INSIST_AFTER(dc_solver_load_file(solver, path), course_judge(run, solver));
    ck_assert_int_eq(remove(path), 0);
    finish(run, solver);
}

static void try_threads(course *run)
{
    run->method = "custom";
    run->node_limit = INT32_MAX;
    usual_state = DC_OPTIMAL;
    fail_each_allocation(run->title, use_threads_and_a_file, run);
    fail_each_allocation(run->title, hand_around, run);
}

START_TEST(so_do_threads_and_files)
{
    for_species("linear", 0, 1, try_threads);
}

/* ---- Parts alone ---- */

static part_role part_kind;
static const char *chosen_part;

static void apply_part(const void *data)
{
    const course *run = data;
    dc_oracle *oracle = run->problem.oracle;
    dc_interval *interval = NULL;
    INSIST(dc_interval_create(oracle->n, &interval));
    if (part_kind == PART_BOUNDER) {
        dc_bounder *bounder = NULL;
        double bound = NAN;
        INSIST(dc_bounder_create(oracle, chosen_part, &bounder));
        INSIST(dc_bounder_apply(bounder, interval, &bound));
        ck_assert_msg(reaches(run->sign * bound, run->optimum), "%s: a false bound", title);
        dc_bounder_free(bounder);
    } else if (part_kind == PART_REDUCER) {
        dc_reducer *reducer = NULL;
        INSIST(dc_reducer_create(oracle, chosen_part, &reducer));
        INSIST_AFTER(dc_reducer_apply(reducer, interval, 1, NULL),
                     ck_assert_int_eq(dc_interval_count(interval, DC_FREE), oracle->n));
        dc_reducer_free(reducer);
    } else {
        dc_brancher *brancher = NULL;
        int32_t element = -1;
        INSIST(dc_brancher_create(oracle, chosen_part, &brancher));
        INSIST(dc_brancher_apply(brancher, interval, &element, NULL));
        ck_assert_int_eq(dc_interval_get(interval, element), DC_FREE);
        dc_brancher_free(brancher);
    }
    dc_interval_free(interval);
}

static void try_parts(course *run)
{
    for (part_kind = PART_REDUCER; part_kind <= PART_BRANCHER; part_kind++) {
        name_list parts = parts_for(&run->problem, part_kind);
        for (int32_t i = 0; i < parts.count; i++) {
            char name[256];
            chosen_part = parts.names[i];
            (void)snprintf(name, sizeof name, "%s, the part %s", run->title, chosen_part);
            if (has_turn(run, i, i < parts.own_count ? 3 : 24)) {
                fail_each_allocation(name, apply_part, run);
            }
        }
    }
}

START_TEST(each_part_alone_can_be_applied_again_after_running_out)
{
    for_each_course(0, 0, try_parts);
}

/* ---- Readers ---- */

typedef struct sample {
    const char *format;
    const char *problem;
    int32_t n;
    const char *text;
} sample;

#define MATRIX "client,A,B,weight\nx,0.5,1,2\ny,1,0,1\n"
#define PAIRS "site,client,distance,demand\nA,x,1,3\nB,x,7,3\nB,y,1,2\n"
#define PLACES "city,latitude,longitude\nM,40.4,-3.7\nP,41.1,-8.6\n"

static const sample samples[] = {
    {"orlib-uncap", "auto", 2, "2 2\n9 5\n9 6\n1 3 4\n1 8 2\n"},
    {"ufllib", "auto", 2, "FILE: a\n2 3 0\n1 5 1 2 3\n2 6 3 2 1\n"},
    {"orlib-pmed", "auto", 3, "3 2 1\n1 2 5\n2 3 4\n"},
    {"orlib-scp", "auto", 3, "2 3\n1 2 3\n2 1 2\n2 2 3\n"},
    {"orlib-spp", "auto", 3, "2 3\n4 1 1\n5 1 2\n7 2 1 2\n"},
    {"orlib-rail", "auto", 3, "2 3\n4 1 1\n5 1 2\n7 2 1 2\n"},
    {"steiner", "auto", 4, "4 2\n1 2 3\n2 3 4\n"},
    {"covariance", "auto", 2, "2 1\n1 2\n"},
    {"covariance", "auto", 2, "a,b\n2,1\n1,2\n"},
    {"qaplib", "auto", 4, "2\n0 1\n1 0\n0 3\n3 0\n"},
    {"qmst", "auto", 2,
     "param n := 3;\nparam m := 2;\nset Edges := (1,2) (2,3);\nparam c := [1,2] 1 [2,3] 2;\n"
     "param q := [1,2,2,3] 10;\nend;\n"},
    {"rudy", "auto", 3, "3 2\n1 2 1\n2 3 -1\n"},
    {"qubo", "auto", 3, "3 2\n1 1 1\n2 3 -1\n"},
    {"orlib-qubo", "auto", 3, "1\n3 2\n1 1 1\n2 3 -1\n"},
    {"tsplib", "auto", 6,
     "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
     "EDGE_WEIGHT_SECTION\n0 1 2\n4 0 8\n16 32 0\n"},
    {"tsplib", "auto", 3,
     "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 0 "
     "4\n"},
    {"csv", "facility", 2, MATRIX},
    {"csv", "influence", 2, MATRIX},
    {"csv", "coverage", 2, "caf\xe9;B\n1;0\n1;1\n"},
    {"csv", "median", 2, MATRIX},
    {"csv", "center", 2, PAIRS},
    {"csv", "median", 2, PLACES},
};

static void read_sample(const void *data)
{
    const sample *file = data;
    dc_reader *reader = NULL;
    dc_oracle *oracle = NULL;
    INSIST(dc_reader_create(&reader));
    INSIST(dc_reader_set_text(reader, "format", file->format));
    INSIST(dc_reader_set_text(reader, "problem", file->problem));
    INSIST_AFTER(
        dc_reader_read_bytes(reader, file->text, (int64_t)strlen(file->text), NULL, &oracle),
        ck_assert_ptr_null(oracle));
    ck_assert_int_eq(dc_oracle_size(oracle), file->n);
    dc_reader_free(reader);
    dc_oracle_free(oracle);
}

START_TEST(each_format_can_be_read_again_after_running_out)
{
    for (size_t i = 0; i < sizeof samples / sizeof *samples; i++) {
        fail_each_allocation(samples[i].text, read_sample, &samples[i]);
    }
}

TEST_SUITE("allocations", each_constructor_and_evaluation_may_run_out,
           each_method_goes_on_after_running_out, checkpoints_and_jobs_lose_nothing_by_running_out,
           so_do_threads_and_files, each_part_alone_can_be_applied_again_after_running_out,
           each_format_can_be_read_again_after_running_out)
