/* Linear oracles and weighted sums against enumeration. */
#include "oracle/oracle.h"
#include "problems/concave/instances.h"

static trial task;
static trial host_term;
static instance data;

/* Twice a built-in oracle, plus a callback that may be negated and may lack a value on the empty
   set, less a linear term. A second sum sometimes turns all of it round. */
static dc_oracle *random_sum(int32_t seed)
{
    random_source random = {(uint64_t)seed};
    random_instance(&data, &task, seed);
    double scale = task.values[(1U << task.n) - 1] / 8;
    double costs[REFEREE_MAX_N];
    for (int32_t element = 0; element < task.n; element++) {
        costs[element] = scale * (random_fraction(&random) - 0.3);
    }
    host_term.n = task.n;
    host_term.sense = random_below(&random, 2);
    task.sense = random_below(&random, 2);
    double sign = host_term.sense == DC_MAXIMIZE ? 1 : -1;
    double turn = task.sense == DC_MAXIMIZE ? 1 : -1;
    for (uint32_t set = 0; set < 1U << task.n; set++) {
        double extra =
            set == 0 && seed % 4 == 0 ? -INFINITY : scale * sqrt(__builtin_popcount(set));
        host_term.values[set] = sign * extra;
        double value = 2 * task.values[set] + extra - scale;
        for (int32_t element = 0; element < task.n; element++) {
            value -= (set >> element & 1U) * costs[element];
        }
        task.values[set] = turn * value;
    }
    dc_oracle *terms[] = {NULL, oracle_of(&data), table_oracle(&host_term, seed % 2 == 0)};
    ASSERT_OK(dc_linear_create(task.n, random_below(&random, 2), costs, scale, &terms[0]));
    dc_oracle *inner = NULL;
    dc_oracle *sum = NULL;
    ASSERT_OK(dc_sum_create(3, terms, (const double[]){-1, 2, sign}, &inner));
    ASSERT_OK(dc_sum_create(1, &inner, &turn, &sum));
    for (int i = 0; i < 3; i++) {
        dc_oracle_free(terms[i]);
    }
    dc_oracle_free(inner);
    return sum;
}

START_TEST(sums_agree_with_enumeration)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        dc_oracle *sum = random_sum(seed);
        ck_assert_int_eq(dc_oracle_sense(sum), task.sense);
        ck_assert(sum->declared_submodular && !sum->monotone);
        judge_oracle(&task, sum);
        judge_method(&task, sum, seed % 5 == 0 ? "dc1999" : "auto", &random);
        dc_oracle_free(sum);
    }
}

START_TEST(linear_oracles_agree_with_enumeration)
{
    random_source random = {2};
    for (int32_t seed = 0; seed < CASES(400); seed++) {
        task.seed = seed;
        task.n = random_below(&random, 9);
        task.sense = seed % 2;
        task.rules = random_rules(&random, task.n);
        double weights[REFEREE_MAX_N];
        task.values[0] = random_below(&random, 5) * 3;
        for (int32_t element = 0; element < task.n; element++) {
            weights[element] =
                (random_below(&random, 7) - seed % 7) * (seed % 3 == 0 ? 0.25 : 3e12);
        }
        for (uint32_t set = 1; set < 1U << task.n; set++) {
            task.values[set] = task.values[set & (set - 1)] + weights[__builtin_ctz(set)];
        }
        dc_oracle *oracle = NULL;
        ASSERT_OK(dc_linear_create(task.n, task.sense, weights, task.values[0], &oracle));
        judge_oracle(&task, oracle);
        judge_method(&task, oracle, "auto", &random);
        dc_oracle_free(oracle);
    }
}

/* The callback is submodular to its last bit, but that bit is large beside the sum. */
START_TEST(terms_that_cancel_give_no_witness)
{
    static const char *const methods[] = {"lazy", "two-ended", "dca-msfr", "double-greedy"};
    random_source random = {3};
    for (int32_t seed = 0; seed < CASES(200); seed++) {
        double offset = seed % 2 == 0 ? 1e9 : 0;
        double costs[6];
        host_term.n = 6;
        host_term.sense = DC_MAXIMIZE;
        host_term.values[0] = offset;
        for (int32_t element = 0; element < 6; element++) {
            costs[element] = random_fraction(&random);
        }
        for (uint32_t set = 1; set < 1U << 6; set++) {
            host_term.values[set] = host_term.values[set & (set - 1)] + costs[__builtin_ctz(set)];
        }
        dc_oracle *terms[] = {table_oracle(&host_term, false), NULL};
        dc_oracle *sum = NULL;
        dc_solver *solver = NULL;
        ASSERT_OK(dc_linear_create(6, DC_MINIMIZE, costs, offset, &terms[1]));
        ASSERT_OK(dc_sum_create(2, terms, (const double[]){1, -1}, &sum));
        ASSERT_OK(dc_oracle_check(sum, 50, 0, 1e-9, NULL, NULL));
        ASSERT_OK(dc_solver_create(sum, &solver));
        ASSERT_OK(dc_solver_set_text(solver, "method", methods[seed / 2 % 4]));
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_double_eq_tol(dc_solver_value(solver), 0, 1e-14 * (offset + 6));
        dc_solver_free(solver);

        host_term.values[3] += 1e-3;
        ASSERT_FAILS(dc_oracle_check(sum, 5000, 0, 1e-9, NULL, NULL), DC_ERROR_NOT_SUBMODULAR,
                     "not submodular");
        dc_oracle_free(sum);
        dc_oracle_free(terms[0]);
        dc_oracle_free(terms[1]);
    }
}

START_TEST(a_sum_keeps_only_what_all_its_terms_promise)
{
    dc_oracle *terms[2] = {NULL};
    dc_oracle *sum = NULL;
    ASSERT_OK(dc_linear_create(2, DC_MAXIMIZE, (const double[]){1, 2}, 0, &terms[0]));
    ASSERT_OK(dc_linear_create(2, DC_MAXIMIZE, (const double[]){1, 0}, 0, &terms[1]));
    ASSERT_OK(dc_sum_create(2, terms, NULL, &sum));
    ck_assert(sum->monotone && sum->unit == 1 && !sum->declared_submodular);
    dc_oracle_free(sum);
    ASSERT_OK(dc_sum_create(2, terms, (const double[]){1, -0.5}, &sum));
    ck_assert(!sum->monotone && sum->unit == 0);
    ASSERT_OK(dc_oracle_declare(sum, "monotone"));
    ck_assert(sum->monotone);
    dc_oracle_free(sum);
    dc_oracle_free(terms[0]);
    dc_oracle_free(terms[1]);
}

START_TEST(terms_that_do_not_fit_are_refused_by_place)
{
    const double figures[] = {1, NAN};
    dc_oracle *terms[3] = {NULL};
    dc_oracle *sum = NULL;
    ASSERT_FAILS(dc_linear_create(2, DC_MAXIMIZE, figures, 0, &sum), DC_ERROR_ARGUMENT,
                 "element 1");
    ASSERT_FAILS(dc_sum_create(0, terms, NULL, &sum), DC_ERROR_ARGUMENT, "at least one");
    ASSERT_OK(dc_influence_create(1, 1, 1, NULL, NULL, figures, NULL, &terms[0]));
    ASSERT_FAILS(dc_sum_create(2, terms, NULL, &sum), DC_ERROR_ARGUMENT, "oracle 1 of the sum");
    terms[1] = terms[0];
    ASSERT_OK(dc_linear_create(0, DC_MAXIMIZE, NULL, 0, &terms[2]));
    ASSERT_FAILS(dc_sum_create(3, terms, NULL, &sum), DC_ERROR_ARGUMENT, "oracle 2 has 0 elements");
    ASSERT_FAILS(dc_sum_create(2, terms, figures, &sum), DC_ERROR_ARGUMENT, "weight of oracle 1");
    ASSERT_FAILS(dc_sum_create(2, terms, ((const double[]){1, -1}), &sum), DC_ERROR_ARGUMENT,
                 "oracle 0 is submodular and oracle 1 supermodular");
    dc_oracle_free(terms[0]);
    dc_oracle_free(terms[2]);
}

TEST_SUITE("sums", sums_agree_with_enumeration, linear_oracles_agree_with_enumeration,
           terms_that_cancel_give_no_witness, a_sum_keeps_only_what_all_its_terms_promise,
           terms_that_do_not_fit_are_refused_by_place)
