/* Frontier, what-if and alternatives against enumeration, for a host's functions and for every
   family: to the end, and under limits. */
#include "functions.h"
#include "oracle/oracle.h"
#include "specimens.h"

#include <math.h>
#include <stdlib.h>

typedef struct stop {
    const char *option;
    const char *value;
    bool is_exact;
} stop;

static const stop stops[] = {{"accuracy", "0", true},
                             {"node_limit", "1", false},
                             {"time_limit", "0", false},
                             {"relative_accuracy", "0.1", false}};

static trial task;
static const stop *setting;

static double score_of(double value)
{
    return task.sense == DC_MAXIMIZE ? value : -value;
}

static bool at_most(double score, double other)
{
    return score <= other || (isfinite(score) && score <= other + 1e-8 * (fabs(score) + 1e-9));
}

static double figure_of(const dc_study *study, int32_t answer, const char *name)
{
    double value = 0;
    ASSERT_OK(dc_study_number(study, answer, name, &value));
    return value;
}

static uint32_t set_of(const dc_study *study, int32_t answer)
{
    int32_t items[REFEREE_MAX_N];
    int32_t count = 0;
    ASSERT_OK(dc_study_solution(study, answer, items, REFEREE_MAX_N, &count));
    return mask_of(items, count);
}

static int32_t run_to_end(dc_study *study)
{
    int32_t state = DC_RUNNING;
    while (state == DC_RUNNING) {
        ASSERT_OK(dc_study_step(study, &state));
    }
    ck_assert_msg(!setting->is_exact || state == DC_OPTIMAL, "seed %d: state %d", task.seed, state);
    return state;
}

static void judge_answer(const dc_study *study, int32_t answer, const rules *limits, double optimum)
{
    double value = score_of(figure_of(study, answer, "value"));
    double bound = score_of(figure_of(study, answer, "bound"));
    double state = figure_of(study, answer, "state");
    ck_assert_msg(at_most(value, optimum) && at_most(optimum, bound),
                  "seed %d, answer %d: the optimum %.12g is outside %.12g to %.12g", task.seed,
                  answer, optimum, value, bound);
    ck_assert(state != DC_RUNNING);
    ck_assert(state != DC_OPTIMAL || (isfinite(value) && at_most(optimum, value)));
    ck_assert(state != DC_INFEASIBLE || optimum == -INFINITY);
    if (isfinite(value)) {
        uint32_t set = set_of(study, answer);
        double listed = score_of(task.values[set]);
        ck_assert(rules_allow(limits, set) && at_most(value, listed));
        ck_assert(at_most(listed, value) || (task.has_details && state != DC_OPTIMAL));
    }
}

static void judge_case(const dc_study *study, int32_t answer, const rules *limits)
{
    judge_answer(study, answer, limits, score_of(optimum_under(&task, limits, NULL)));
}

static void judge_sizes(dc_solver *solver)
{
    double sizes[REFEREE_MAX_N + 2];
    for (int32_t k = 0; k <= task.n + 1; k++) {
        sizes[k] = k;
    }
    dc_study *study = NULL;
    ASSERT_OK(dc_study_frontier(solver, NULL, sizes, task.n + 2, &study));
    run_to_end(study);
    rules limits = task.rules;
    for (int32_t k = 0; k <= task.n + 1; k++) {
        limits.at_least = limits.at_most = k;
        judge_case(study, k, &limits);
    }
    dc_study_free(study);
}

static void judge_budgets(dc_solver *solver, random_source *random)
{
    static const double budgets[] = {3, -1, 0, 6.5, 9, 9, 14};
    rules limits = task.rules;
    if (limits.row_count == REFEREE_MAX_ROWS) {
        return;
    }
    linear_rule *row = &limits.rows[limits.row_count++];
    row->lower = -INFINITY;
    for (int32_t element = 0; element < task.n; element++) {
        row->coefficients[element] = 0.5 * (random_below(random, 12) - 1);
    }
    dc_study *study = NULL;
    ASSERT_OK(dc_study_frontier(solver, row->coefficients, budgets, 7, &study));
    run_to_end(study);
    for (int32_t i = 0; i < 7; i++) {
        row->upper = budgets[i];
        judge_case(study, i, &limits);
    }
    dc_study_free(study);
}

static void judge_what_if(dc_solver *solver)
{
    dc_study *study = NULL;
    if (!isfinite(dc_solver_value(solver))) {
        ASSERT_FAILS(dc_study_what_if(solver, NULL, task.n, &study), DC_ERROR_STATE, "solution");
        return;
    }
    ASSERT_OK(dc_study_what_if(solver, NULL, task.n, &study));
    run_to_end(study);
    uint32_t chosen = solution_of(solver);
    double first = score_of(dc_solver_value(solver));
    for (int32_t element = 0; element < task.n; element++) {
        rules limits = task.rules;
        *(chosen >> element & 1U ? &limits.forbidden : &limits.forced) |= 1U << element;
        judge_case(study, element, &limits);
        double margin = figure_of(study, element, "margin");
        double reversed = score_of(optimum_under(&task, &limits, NULL));
        ck_assert(isnan(margin) || reversed == -INFINITY ||
                  reversed + margin <= first + 1e-8 * (fabs(first) + fabs(reversed)));
        ck_assert(!setting->is_exact || margin >= 0);
    }
    dc_study_free(study);
}

static void judge_alternatives(dc_solver *solver, int32_t wanted)
{
    static bool listed[1 << REFEREE_MAX_N];
    memset(listed, 0, sizeof listed);
    dc_study *study = NULL;
    ASSERT_OK(dc_study_alternatives(solver, wanted, &study));
    int32_t state = run_to_end(study);
    ck_assert_int_le(dc_study_count(study), wanted);
    for (int32_t answer = 0; answer <= dc_study_count(study) && answer < wanted; answer++) {
        double best = -INFINITY;
        for (uint32_t set = 0; set < 1U << task.n; set++) {
            if (!listed[set] && score_of(task.values[set]) > best &&
                rules_allow(&task.rules, set)) {
                best = score_of(task.values[set]);
            }
        }
        if (answer == dc_study_count(study)) {
            ck_assert(best == -INFINITY || state == DC_LIMIT);
            break;
        }
        judge_answer(study, answer, &task.rules, best);
        ck_assert(!listed[set_of(study, answer)]);
        listed[set_of(study, answer)] = true;
    }
    dc_study_free(study);
}

static void judge_questions(dc_oracle *oracle, random_source *random)
{
    for (size_t i = 0; i < sizeof stops / sizeof *stops; i++) {
        setting = &stops[i];
        dc_solver *solver = solver_for(&task, oracle, "auto");
        bool stops_first = random_below(random, 2);
        ASSERT_OK(stops_first ? DC_OK : dc_solver_run(solver));
        ASSERT_OK(dc_solver_set_text(solver, setting->option, setting->value));
        judge_sizes(solver);
        ASSERT_OK(dc_solver_set_text(solver, "frontier_method", "parametric"));
        judge_sizes(solver);
        judge_budgets(solver, random);
        ASSERT_OK(dc_solver_set_text(solver, "frontier_method", "auto"));
        ASSERT_OK(dc_solver_run(solver));
        judge_budgets(solver, random);
        judge_what_if(solver);
        judge_alternatives(solver, 1 + random_below(random, 12));
        dc_solver_free(solver);
    }
}

START_TEST(studies_of_a_hosts_function_match_enumeration)
{
    for (int32_t seed = 0; seed < CASES(200); seed++) {
        random_source random = {(uint64_t)seed};
        random_trial(&task, seed, 9);
        dc_oracle *oracle = table_oracle(&task, seed % 2);
        judge_questions(oracle, &random);
        dc_oracle_free(oracle);
    }
}
END_TEST

START_TEST(studies_of_every_family_match_enumeration)
{
    int32_t judged = 0;
    for (int32_t seed = 0; seed < species_count * CASES(6); seed++) {
        const species *kind = &all_species[seed % species_count];
        specimen made = {.kind = kind, .seed = seed};
        made.size = kind->shape == ANY_SETS ? 9 : kind->shape == PERMUTATIONS ? 3 : 4;
        made.size = made.size < kind->small_size ? made.size : kind->small_size;
        if (kind->shape == POINTS) {
            continue;
        }
        ASSERT_OK(specimen_make(&made));
        task.seed = seed;
        task.has_details = made.oracle->detail_count > 0;
        task.n = dc_oracle_size(made.oracle);
        task.sense = dc_oracle_sense(made.oracle);
        if (task.n <= 12) {
            for (uint32_t set = 0; set < 1U << task.n; set++) {
                int32_t items[REFEREE_MAX_N];
                int32_t count = items_of(set, items);
                ASSERT_OK(dc_oracle_value(made.oracle, items, count, &task.values[set]));
            }
            task.rules =
                seed < 2 * species_count ? no_rules(task.n) : random_rules(&made.random, task.n);
            judge_questions(made.oracle, &made.random);
            judged++;
        }
        dc_oracle_free(made.oracle);
    }
    ck_assert_int_ge(judged, species_count * CASES(6) / 2);
}
END_TEST

START_TEST(a_study_goes_on_after_an_interrupt_or_a_failed_allocation)
{
    static const double sizes[] = {2, 3, 4};
    setting = &stops[0];
    hard_trial(&task, 1, 8);
    dc_oracle *oracle = table_oracle(&task, true);
    bool failed = true;
    for (int64_t allowed = 0; failed; allowed++) {
        dc_solver *solver = solver_for(&task, oracle, "auto");
        dc_study *study = NULL;
        int32_t state = 0;
        ASSERT_OK(dc_study_frontier(solver, NULL, sizes, 3, &study));
        dc_solver_interrupt(solver);
        dc_solver_free(solver);
        ASSERT_OK(dc_study_step(study, &state));
        ck_assert(state == DC_INTERRUPTED && figure_of(study, 0, "state") == DC_INTERRUPTED);
        fail_allocation_after(allowed);
        dc_status status = dc_study_step(study, &state);
        failed = allocation_failed();
        fail_allocation_after(-1);
        ck_assert(status == DC_OK || (failed && status == DC_ERROR_MEMORY));
        run_to_end(study);
        rules limits = task.rules;
        for (int32_t i = 0; i < 3; i++) {
            limits.at_least = limits.at_most = i + 2;
            judge_case(study, i, &limits);
        }
        dc_study_free(study);
    }
    dc_oracle_free(oracle);
}
END_TEST

START_TEST(bad_questions_are_refused)
{
    hard_trial(&task, 1, 6);
    dc_oracle *oracle = table_oracle(&task, false);
    dc_solver *solver = solver_for(&task, oracle, "auto");
    dc_study *study = NULL;
    double value = 2.5;
    ASSERT_FAILS(dc_study_frontier(solver, NULL, &value, 1, &study), DC_ERROR_ARGUMENT, "not 2.5");
    ASSERT_FAILS(dc_study_frontier(solver, NULL, &value, 0, &study), DC_ERROR_ARGUMENT, "1 limit");
    ASSERT_FAILS(dc_study_what_if(solver, (int32_t[]){6}, 1, &study), DC_ERROR_ARGUMENT, "6");
    ASSERT_FAILS(dc_study_alternatives(solver, 0, &study), DC_ERROR_ARGUMENT, "not 0");
    ASSERT_OK(dc_study_alternatives(solver, 2, &study));
    ASSERT_FAILS(dc_study_number(study, 0, "value", &value), DC_ERROR_ARGUMENT, "no answer 0");
    dc_study_free(study);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}
END_TEST

TEST_SUITE("studies", studies_of_a_hosts_function_match_enumeration,
           studies_of_every_family_match_enumeration,
           a_study_goes_on_after_an_interrupt_or_a_failed_allocation, bad_questions_are_refused)
