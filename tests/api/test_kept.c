/* Checkpoints and jobs that release 1.0.0 wrote still load and end at the optimum, in every family.
   A failure to load means that a fingerprint or a specimen has changed; see kept/README.md. */
#include "census.h"

#include <math.h>
#include <stdio.h>

enum {
    LARGEST_FILE = 4096
};

typedef struct kept_search {
    const char *species;
    int32_t size;
    int32_t seed;
    bool constrained;
    double accuracy;
    double optimum; /* as 1.0.0 proved it, in a run that was not interrupted */
} kept_search;

/* clang-format off */
static const kept_search searches[] = {
    {"callback",           18,  0, false,   0.1, 29},
    {"safe callback",      18,  0, true,      0, 29},
    {"running callback",   24,  1, false,     0, 55},
    {"host",               10,  0, true,    0.1, 27},
    {"box",                20,  0, false, 0.001, 0},
    {"linear",             30,  0, true,      0, -14},
    {"sum",                24,  0, false,     1, 176},
    {"plants",             36,  0, true,      0, 1348},
    {"medians",            36,  0, false,     0, 893},
    {"sparse plants",      40, 11, true,      1, 1480.65695827},
    {"points",             36,  8, false,     0, 1231.58012262},
    {"cover",              40,  5, true,      0, 8},
    {"max-cover",          36,  2, false,     1, 230},
    {"center",             36, 39, true,      0, 54.1523781071},
    {"set cover",          40,  7, false,     0, 58.7755515423},
    {"set partition",      48,  1, true,    0.1, 66.148805574},
    {"facility",           36,  5, false,     0, 16357.0718848},
    {"coverage",           36,  1, true,      0, 276.774038914},
    {"influence",          36,  0, false,   0.1, 51.707236675},
    {"features",           36,  0, true,      0, 167.20198982},
    {"saturated",          36,  3, false,     0, 410.823740966},
    {"qubo",               34,  0, true,     10, -2801},
    {"conflicts",          48,  0, false,     0, 482.266750181},
    {"dense cut",          34, 45, true,      0, 177},
    {"sparse cut",         70, 20, false,     1, 357},
    {"graph cut",          36,  0, true,      0, 645},
    {"entropy",            20,  0, false,     0, 14.6753145145},
    {"design",             20, 37, true,   0.01, 2.5162065804},
    {"directed tour",      34,  1, false,     0, 161.229518663},
    {"tour",               40,  9, true,      0, 1758.50648415},
    {"tree",                8,  0, false,    10, 1715},
    {"adjacent tree",       8,  0, true,      0, 557},
    {"assignment",          9, 46, false,     0, 4358},
    {"general assignment",  7,  9, true,      1, 186.701893876},
};
/* clang-format on */

enum {
    SEARCH_COUNT = sizeof searches / sizeof *searches
};

typedef struct snapshot_bytes {
    char bytes[LARGEST_FILE];
    int64_t size;
} snapshot_bytes;

static snapshot_bytes read_kept(const kept_search *kept, const char *ending)
{
    char name[64];
    char path[sizeof KEPT_FOLDER + sizeof name];
    (void)snprintf(name, sizeof name, "%s.%s", kept->species, ending);
    for (char *space = strchr(name, ' '); space != NULL; space = strchr(space, ' ')) {
        *space = '-';
    }
    (void)snprintf(path, sizeof path, "%s/%s", KEPT_FOLDER, name);
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file != NULL, "cannot open %s", path);
    snapshot_bytes read = {0};
    read.size = (int64_t)fread(read.bytes, 1, sizeof read.bytes, file);
    ck_assert_int_eq(fclose(file), 0);
    return read;
}

static dc_solver *kept_solver(const kept_search *kept, const specimen *problem, double accuracy)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(problem->oracle, &solver));
    if (problem->kind->chosen > 0) {
        ASSERT_OK(dc_solver_set_size(solver, problem->kind->chosen, problem->kind->chosen));
    }
    if (kept->constrained) {
        ASSERT_OK(dc_solver_add_constraint(solver, (int32_t[]){0, 1, 2, 3},
                                           (double[]){1, 2, 1.5, 1}, 4, -INFINITY, 2.5));
        ASSERT_OK(dc_solver_forbid(solver, (int32_t[]){5}, 1));
    }
    ASSERT_OK(dc_solver_set_number(solver, "accuracy", accuracy));
    return solver;
}

static void judge(const kept_search *kept, const specimen *problem, const dc_solver *solver,
                  bool state_is_right)
{
    double sign = dc_oracle_sense(problem->oracle) == DC_MAXIMIZE ? 1 : -1;
    ck_assert_msg(state_is_right && tells_truth(solver, sign, sign * kept->optimum),
                  "%s: value %.12g and bound %.12g for the optimum %.12g. %s", kept->species,
                  dc_solver_value(solver), dc_solver_bound(solver), kept->optimum,
                  dc_solver_message(solver));
}

static bool has_finished(const dc_solver *solver, double accuracy)
{
    int32_t state = dc_solver_state(solver);
    return state == DC_OPTIMAL ||
           (state == DC_WITHIN_ACCURACY && dc_solver_gap(solver) <= accuracy);
}

static dc_solver *resumed(const kept_search *kept, const specimen *problem, double accuracy)
{
    dc_solver *solver = kept_solver(kept, problem, accuracy);
    snapshot_bytes saved = read_kept(kept, "checkpoint");
    ck_assert_msg(dc_solver_load(solver, saved.bytes, saved.size) == DC_OK, "%s: %s", kept->species,
                  dc_last_error());
    return solver;
}

static void resume_checkpoint(const kept_search *kept, const specimen *problem)
{
    dc_solver *solver = resumed(kept, problem, kept->accuracy);
    judge(kept, problem, solver, dc_solver_state(solver) == DC_RUNNING);
    ASSERT_OK(dc_solver_run(solver));
    judge(kept, problem, solver, has_finished(solver, kept->accuracy));
    dc_solver_free(solver);
    if (kept->accuracy > 0 && problem->kind->shape != POINTS) {
        solver = resumed(kept, problem, 0);
        ASSERT_OK(dc_solver_run(solver));
        judge(kept, problem, solver, has_finished(solver, 0));
        dc_solver_free(solver);
    }
}

/* The kept job holds all of the checkpoint's open intervals. Split off again they must get the same
   name, so that the kept job's result settles the whole search. */
static void work_on_job(const kept_search *kept, const specimen *problem)
{
    dc_solver *worker = kept_solver(kept, problem, 0);
    snapshot_bytes job = read_kept(kept, "job");
    ck_assert_msg(dc_solver_load_job(worker, job.bytes, job.size) == DC_OK, "%s: %s", kept->species,
                  dc_last_error());
    ASSERT_OK(dc_solver_run(worker));
    snapshot_bytes result;
    ASSERT_OK(dc_solver_save(worker, result.bytes, LARGEST_FILE, &result.size));
    dc_solver_free(worker);

    dc_solver *master = resumed(kept, problem, kept->accuracy);
    ASSERT_OK(dc_solver_split(master, INT32_MAX, job.bytes, LARGEST_FILE, &job.size));
    ASSERT_OK(dc_solver_merge(master, result.bytes, result.size));
    judge(kept, problem, master, has_finished(master, kept->accuracy));
    dc_solver_free(master);
}

static void for_each_search(void (*test)(const kept_search *, const specimen *))
{
    for (const kept_search *kept = searches; kept < searches + SEARCH_COUNT; kept++) {
        specimen problem = {
            .kind = species_named(kept->species), .size = kept->size, .seed = kept->seed};
        ASSERT_OK(specimen_make(&problem));
        test(kept, &problem);
        dc_oracle_free(problem.oracle);
    }
}

START_TEST(a_kept_checkpoint_resumes_to_the_optimum)
{
    for_each_search(resume_checkpoint);
}

START_TEST(the_result_of_a_kept_job_settles_its_search)
{
    for_each_search(work_on_job);
}

TEST_SUITE("kept", a_kept_checkpoint_resumes_to_the_optimum,
           the_result_of_a_kept_job_settles_its_search)
