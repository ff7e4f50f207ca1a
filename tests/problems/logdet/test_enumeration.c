/* Both log-determinants against enumeration, with ties, singular sets and constraints. */
#include "oracle/cursor.h"
#include "referee.h"
#include "tunings.h"

#include <math.h>

enum {
    MOST_ELEMENTS = 10,
    MOST_FEATURES = 40
};

static trial task;

/* Gaussian elimination in extended precision. */
static double plain_log_det(long double matrix[][MOST_FEATURES], int32_t size)
{
    long double sum = 0;
    for (int32_t pivot = 0; pivot < size; pivot++) {
        if (matrix[pivot][pivot] < 1e-11L) {
            return -INFINITY;
        }
        sum += logl(matrix[pivot][pivot]);
        for (int32_t row = pivot + 1; row < size; row++) {
            for (int32_t column = size - 1; column >= pivot; column--) {
                matrix[row][column] -=
                    matrix[row][pivot] / matrix[pivot][pivot] * matrix[pivot][column];
            }
        }
    }
    return (double)sum;
}

static void tabulate(const double *gram, double constant, double per_element)
{
    static long double matrix[MOST_FEATURES][MOST_FEATURES];
    for (uint32_t set = 0; set < 1U << task.n; set++) {
        int32_t items[REFEREE_MAX_N];
        int32_t count = items_of(set, items);
        for (int32_t row = 0; row < count; row++) {
            for (int32_t column = 0; column < count; column++) {
                matrix[row][column] = gram[items[row] * task.n + items[column]];
            }
        }
        task.values[set] = plain_log_det(matrix, count) + constant + count * per_element;
    }
}

/* Small whole features give repeated rows, zero rows and exactly singular sets. */
static void random_gram(random_source *random, int32_t dimension, double ridge, double *features,
                        double *gram)
{
    int32_t n = task.n;
    int32_t reach = 1 + random_below(random, 2);
    for (int32_t i = 0; i < n * dimension; i++) {
        features[i] = random_below(random, 2 * reach + 1) - reach;
    }
    for (int32_t i = 0; i < n * n; i++) {
        gram[i] = i / n == i % n ? ridge : 0;
        for (int32_t feature = 0; feature < dimension; feature++) {
            gram[i] +=
                features[i / n * dimension + feature] * features[i % n * dimension + feature];
        }
    }
}

static dc_oracle *random_oracle(int32_t seed)
{
    static const double scales[] = {0.3, 0.11, 1e-9, 1e12};
    random_source random = {(uint64_t)seed};
    task.seed = seed;
    task.n = random_below(&random, MOST_ELEMENTS + 1);
    task.sense = DC_MAXIMIZE;
    task.rules = random_rules(&random, task.n);
    bool design = seed % 3 == 0;
    int32_t dimension = seed % 12 == 0 ? MOST_FEATURES : 1 + random_below(&random, 6);
    double ridge = design ? ldexp(1, 2 - random_below(&random, 24)) : random_below(&random, 3);
    double features[MOST_ELEMENTS * MOST_FEATURES];
    double gram[MOST_ELEMENTS * MOST_ELEMENTS];
    random_gram(&random, dimension, ridge, features, gram);
    dc_oracle *oracle = NULL;
    if (design) {
        tabulate(gram, dimension * log(ridge), -log(ridge));
        ASSERT_OK(dc_design_create(task.n, dimension, features, ridge, &oracle));
        return oracle;
    }
    double scale = scales[random_below(&random, 4)];
    tabulate(gram, 0, log(scale));
    for (int32_t i = 0; i < task.n * task.n; i++) {
        gram[i] *= scale;
    }
    ASSERT_OK(dc_logdet_create(task.n, gram, &oracle));
    return oracle;
}

static void judge_on_many(const char *method, int32_t count)
{
    random_source random = {5};
    for (int32_t seed = 0; seed < CASES(count); seed++) {
        if (3 * seed >= 2 * CASES(count)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        dc_oracle *oracle = random_oracle(seed);
        judge_method(&task, oracle, method, &random);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

START_TEST(the_tuned_path_agrees_with_enumeration)
{
    judge_on_many("auto", 1500);
}

START_TEST(the_generic_searches_agree_with_enumeration)
{
    judge_on_many("lazy", 400);
    judge_on_many("dc1999", 400);
}

START_TEST(each_part_alone_keeps_its_promise)
{
    for (int32_t seed = 0; seed < CASES(1000); seed++) {
        dc_oracle *oracle = random_oracle(seed);
        judge_oracle(&task, oracle);
        judge_bounder(&task, oracle, "linx");
        judge_brancher(&task, oracle, "suggested");
        dc_oracle_free(oracle);
    }
}

static void assert_near(double figure, double expected)
{
    ck_assert_msg(figure == expected || fabs(figure - expected) < 1e-8, "seed %d: %.17g, not %.17g",
                  task.seed, figure, expected);
}

START_TEST(a_cursor_follows_flips_in_any_order)
{
    skip_missing_vector_units();
    random_source random = {7};
    for (int32_t seed = 0; seed < CASES(100); seed++) {
        if (3 * seed >= 2 * CASES(100)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        dc_oracle *oracle = random_oracle(seed);
        set_cursor *cursor = NULL;
        ASSERT_OK(cursor_open(oracle, NULL, (vector_unit)(seed % 4), &cursor));
        for (int32_t step = 0; step < 1000 && task.n > 0; step++) {
            cursor_flip(cursor, random_below(&random, task.n));
            uint32_t set = mask_of(cursor->items, cursor->count);
            double figure = NAN;
            ASSERT_OK(cursor_score(cursor, &figure));
            assert_near(figure, task.values[set]);
            int32_t element = random_below(&random, task.n);
            if (isfinite(figure)) {
                ASSERT_OK(cursor_gains(cursor, &element, 1, &figure));
                assert_near(figure, task.values[set ^ 1U << element] - task.values[set]);
            }
        }
        cursor_close(cursor);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

TEST_SUITE("logdet enumeration", the_tuned_path_agrees_with_enumeration,
           the_generic_searches_agree_with_enumeration, each_part_alone_keeps_its_promise,
           a_cursor_follows_flips_in_any_order)
