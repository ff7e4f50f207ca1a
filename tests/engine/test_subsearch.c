/* The three inner searches: counted, stoppable, and divided among threads, jobs and checkpoints. */
#include "api/specimens.h"
#include "referee.h"
#include "tunings.h"

enum {
    PICKS = 6
};

typedef struct inner_search {
    const char *part;
    const char *species;
    int32_t picks; /* 0 for any number */
} inner_search;

static const inner_search searches[] = {{"lazy", "facility", PICKS},
                                        {"few-picks", "facility", PICKS},
                                        {"conflict-cover", "conflicts", 0}};

static trial task;
static specimen made;

static dc_solver *searcher(const inner_search *search)
{
    dc_solver *solver = NULL;
    dc_bounder *bounder = NULL;
    dc_brancher *brancher = NULL;
    ASSERT_OK(dc_solver_create(made.oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", "custom"));
    ASSERT_OK(dc_bounder_create(made.oracle, search->part, &bounder));
    ASSERT_OK(dc_brancher_create(made.oracle, "suggested", &brancher));
    ASSERT_OK(dc_solver_add_bounder(solver, bounder));
    ASSERT_OK(dc_solver_set_brancher(solver, brancher));
    dc_bounder_free(bounder);
    dc_brancher_free(brancher);
    if (search->picks > 0) {
        ASSERT_OK(dc_solver_set_size(solver, search->picks, search->picks));
    }
    return solver;
}

static void make(const inner_search *search, int32_t size, int32_t seed)
{
    made = (specimen){.kind = species_named(search->species), .size = size, .seed = seed};
    ASSERT_OK(specimen_make(&made));
}

static double tabulate(const inner_search *search, int32_t seed)
{
    int32_t n = dc_oracle_size(made.oracle);
    task =
        (trial){.seed = seed, .n = n, .sense = dc_oracle_sense(made.oracle), .rules = no_rules(n)};
    if (search->picks > 0) {
        task.rules.at_least = task.rules.at_most = search->picks;
    }
    for (uint32_t set = 0; set < 1U << n; set++) {
        int32_t items[REFEREE_MAX_N];
        ASSERT_OK(dc_oracle_value(made.oracle, items, items_of(set, items), &task.values[set]));
    }
    return optimum_under(&task, &task.rules, NULL);
}

/* Lends one node at a time, so that the worker always lacks spare intervals. */
static void solve_by_jobs(dc_solver *coordinator, dc_solver *worker)
{
    static char bytes[1 << 16];
    int64_t size = 0;
    while (dc_solver_state(coordinator) == DC_RUNNING) {
        ASSERT_OK(dc_solver_split(coordinator, 1, bytes, sizeof bytes, &size));
        ASSERT_OK(dc_solver_load_job(worker, bytes, size));
        finish_nodes(worker, 1);
        ASSERT_OK(dc_solver_save(worker, bytes, sizeof bytes, &size));
        ASSERT_OK(dc_solver_merge(coordinator, bytes, size));
    }
}

START_TEST(under_any_budget_they_agree_with_enumeration_alone_in_jobs_and_on_threads)
{
    for (int32_t seed = 0; seed < CASES(1500); seed++) {
        const inner_search *search = &searches[seed % 3];
        random_source random = {(uint64_t)seed};
        lower_thresholds(seed % 2 == 0 ? NULL : &random);
        tuning.lazy_inner_from_node = 0;
        make(search, 12, seed);
        double optimum = tabulate(search, seed);
        dc_solver *solvers[] = {searcher(search), searcher(search), searcher(search),
                                searcher(search)};
        judge_solver(&task, solvers[0]);
        solve_by_jobs(solvers[1], solvers[2]);
        judge_end(&task, solvers[1], optimum);
        ASSERT_OK(dc_solver_set_number(solvers[3], "threads", 3));
        ASSERT_OK(dc_solver_run(solvers[3]));
        judge_end(&task, solvers[3], optimum);
        for (int i = 0; i < 4; i++) {
            dc_solver_free(solvers[i]);
        }
        dc_oracle_free(made.oracle);
    }
    restore_tuning();
}

static double most_open_intervals(dc_solver *solver)
{
    double most = 0;
    for (int32_t node = 0; node < 40 && dc_solver_state(solver) == DC_RUNNING; node++) {
        finish_nodes(solver, 1);
        double open = statistic_of(solver, "open");
        most = open > most ? open : most;
    }
    return most;
}

START_TEST(a_job_hands_back_subtrees_that_a_lone_search_would_keep)
{
    static char bytes[1 << 12];
    tuning.shared_subtree_work = 1;
    tuning.lazy_inner_from_node = 0;
    tuning.lazy_inner_flips = PICKS;
    for (int i = 0; i < 3; i++) {
        make(&searches[i], species_named(searches[i].species)->medium_size, 1);
        dc_solver *alone = searcher(&searches[i]);
        dc_solver *coordinator = searcher(&searches[i]);
        dc_solver *worker = searcher(&searches[i]);
        int64_t size = 0;
        ASSERT_OK(dc_solver_split(coordinator, 1, bytes, sizeof bytes, &size));
        ASSERT_OK(dc_solver_load_job(worker, bytes, size));
        ck_assert_double_gt(most_open_intervals(worker), most_open_intervals(alone) + 2);
        ASSERT_OK(dc_solver_run(alone));
        ASSERT_OK(dc_solver_run(worker));
        ck_assert_double_eq_tol(dc_solver_value(worker), dc_solver_value(alone), 1e-6);
        ck_assert_double_gt(statistic_of(alone, "inner_nodes"), statistic_of(alone, "nodes"));
        dc_solver_free(worker);
        dc_solver_free(coordinator);
        dc_solver_free(alone);
        dc_oracle_free(made.oracle);
    }
    restore_tuning();
}

TEST_SUITE("inner searches",
           under_any_budget_they_agree_with_enumeration_alone_in_jobs_and_on_threads,
           a_job_hands_back_subtrees_that_a_lone_search_would_keep)
