/* The concave family against enumeration: the oracles, their cursors, and the tangent bound. */
#include "instances.h"
#include "oracle/cursor.h"
#include "tunings.h"

static trial task;
static instance data;

static void judge_on_many(const char *method, int32_t count)
{
    random_source random = {2};
    for (int32_t seed = 0; seed < CASES(count); seed++) {
        if (3 * seed >= 2 * CASES(count)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        random_instance(&data, &task, seed);
        dc_oracle *oracle = oracle_of(&data);
        judge_method(&task, oracle, method, &random);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

START_TEST(the_tangent_search_agrees_with_enumeration)
{
    judge_on_many("tangent", 3000);
}

START_TEST(auto_and_dc1999_agree_with_enumeration)
{
    judge_on_many("auto", 600);
    judge_on_many("dc1999", 300);
}

START_TEST(each_part_alone_keeps_its_promise)
{
    for (int32_t seed = 0; seed < CASES(1500); seed++) {
        random_instance(&data, &task, seed);
        dc_oracle *oracle = oracle_of(&data);
        judge_oracle(&task, oracle);
        judge_bounder(&task, oracle, "tangent");
        judge_brancher(&task, oracle, "suggested");
        dc_oracle_free(oracle);
    }
}

START_TEST(a_cursor_is_right_after_flips_in_any_order)
{
    random_source random = {3};
    for (int32_t seed = 0; seed < CASES(400); seed++) {
        if (3 * seed >= 2 * CASES(400)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        random_instance(&data, &task, seed);
        dc_oracle *oracle = oracle_of(&data);
        set_cursor *cursor = NULL;
        ASSERT_OK(cursor_open(oracle, NULL, VECTOR_BEST, &cursor));
        for (int flips = 0; task.n > 0 && flips < 100; flips++) {
            int32_t element = random_below(&random, task.n);
            double before = task.values[mask_of(cursor->items, cursor->count)];
            double gain = NAN;
            double score = NAN;
            ASSERT_OK(cursor_gains(cursor, &element, 1, &gain));
            cursor_flip(cursor, element);
            ASSERT_OK(cursor_score(cursor, &score));
            double after = task.values[mask_of(cursor->items, cursor->count)];
            ck_assert_msg(fabs(score - after) <= 1e-13 * after, "seed %d", seed);
            ck_assert_msg(fabs(gain - (after - before)) <= 1e-13 * (before + after), "seed %d",
                          seed);
        }
        cursor_close(cursor);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

TEST_SUITE("concave enumeration", the_tangent_search_agrees_with_enumeration,
           auto_and_dc1999_agree_with_enumeration, each_part_alone_keeps_its_promise,
           a_cursor_is_right_after_flips_in_any_order)
