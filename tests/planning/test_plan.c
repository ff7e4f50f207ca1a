/* The plan handle as a C host uses it. The Python tests hold its figures to a plain loop. */
#include "support.h"

#include <dc/dc.h>

#include <math.h>

static const int32_t both_ends[] = {2, 0};

static dc_oracle *read_towns(void)
{
    static const char table[] = "name,x,y,weight\nA,0,0,1\nB,3,4,2\nC,9,12,9\n";
    dc_reader *reader = NULL;
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_reader_create(&reader));
    ASSERT_OK(dc_reader_set_text(reader, "problem", "median"));
    ASSERT_OK(dc_reader_read_bytes(reader, table, sizeof table - 1, NULL, &oracle));
    dc_reader_free(reader);
    return oracle;
}

START_TEST(a_plan_outlives_its_oracle_and_keeps_the_order_of_its_sites)
{
    dc_oracle *oracle = read_towns();
    dc_plan *plan = NULL;
    ASSERT_OK(dc_plan_create(oracle, both_ends, 2, DC_RUNNING, NAN, &plan));
    dc_oracle_free(oracle);
    double loads[2];
    int32_t count = 0;
    ASSERT_OK(dc_plan_numbers(plan, "loads", loads, 2, &count));
    ck_assert(count == 2 && loads[0] == 9 && loads[1] == 3);
    char text[4096] = "";
    int64_t size = 0;
    ASSERT_OK(dc_plan_write(plan, "geojson", NULL, text, sizeof text - 1, &size));
    ck_assert_int_eq(size, (int64_t)strlen(text));
    ck_assert_ptr_nonnull(strstr(text, "\"status\":\"running\",\"value\":10,\"bound\":null"));
    dc_plan_free(plan);
}

START_TEST(bad_arguments_are_refused)
{
    dc_oracle *oracle = read_towns();
    dc_plan *plan = NULL;
    const dc_status bad = DC_ERROR_ARGUMENT;
    ASSERT_FAILS(dc_plan_create(NULL, both_ends, 2, DC_OPTIMAL, 0, &plan), bad, "oracle is null");
    ASSERT_FAILS(dc_plan_create(oracle, (int32_t[]){3}, 1, DC_OPTIMAL, 0, &plan), bad, "3");
    ASSERT_FAILS(dc_plan_create(oracle, (int32_t[]){1, 1}, 2, DC_OPTIMAL, 0, &plan), bad, "twice");
    ASSERT_FAILS(dc_plan_create(oracle, both_ends, 2, 6, 0, &plan), bad, "6 is no state");
    ASSERT_OK(dc_plan_create(oracle, both_ends, 2, DC_OPTIMAL, 10, &plan));
    double number = 0;
    int32_t count = 0;
    char text[8];
    int64_t size = 0;
    ASSERT_FAILS(dc_plan_numbers(plan, "load", &number, 1, &count), bad, "no numbers are called");
    ASSERT_FAILS(dc_plan_numbers(plan, "loads", &number, 1, &count), bad, "room for 1 of the 2");
    ASSERT_FAILS(dc_plan_add_answer(plan, "why", 0, NULL, 0, DC_LIMIT, 0, 0), bad, "no question");
    ASSERT_FAILS(dc_plan_add_answer(plan, "what_if", 3, NULL, 0, DC_LIMIT, 0, 0), bad, "subject");
    ASSERT_FAILS(dc_plan_write(plan, "pdf", NULL, NULL, 0, &size), bad, "html or geojson");
    ASSERT_FAILS(dc_plan_write(plan, "html", NULL, text, sizeof text, &size), bad, "room for 8");
    dc_plan_free(plan);
    dc_oracle_free(oracle);
}

static dc_status measure_everything(dc_oracle *oracle, dc_plan **plan)
{
    int64_t size = 0;
    dc_status status = dc_plan_create(oracle, both_ends, 2, DC_OPTIMAL, 10, plan);
    for (int32_t k = 1; status == DC_OK && k <= 3; k++) {
        status = dc_plan_add_answer(*plan, "k", k, (int32_t[]){2, 0, 1}, k, DC_LIMIT, 50, 0);
    }
    status = status != DC_OK ? status : dc_plan_add_note(*plan, "A note.");
    status = status != DC_OK ? status : dc_plan_write(*plan, "html", NULL, NULL, 0, &size);
    return status != DC_OK ? status : dc_plan_write(*plan, "geojson", NULL, NULL, 0, &size);
}

START_TEST(each_allocation_may_fail)
{
    dc_oracle *oracle = read_towns();
    bool ran_out = true;
    for (int64_t allowed = 0; ran_out; allowed++) {
        dc_plan *plan = NULL;
        fail_allocation_after(allowed);
        dc_status status = measure_everything(oracle, &plan);
        ran_out = allocation_failed();
        fail_allocation_after(-1);
        ck_assert_int_eq(status, ran_out ? DC_ERROR_MEMORY : DC_OK);
        dc_plan_free(plan);
    }
    dc_oracle_free(oracle);
}

START_TEST(under_single_sourcing_a_plan_takes_and_checks_its_assignment)
{
    static const double costs[] = {4, 9, 20, 6, 9, 12};
    dc_oracle *location = NULL;
    dc_oracle *oracle = NULL;
    dc_plan *plan = NULL;
    ASSERT_OK(dc_location_create(2, 3, DC_ROW_MAJOR, NULL, NULL, costs, NULL, NULL, &location));
    ASSERT_OK(dc_capacitated_create(location, "single", (double[]){4, 3}, (double[]){5, 9, 6}, NULL,
                                    NULL, &oracle));
    ASSERT_OK(dc_plan_create(oracle, both_ends, 2, DC_RUNNING, NAN, &plan));
    double used[2];
    int32_t count = 0;
    int64_t size = 0;
    ASSERT_FAILS(dc_plan_numbers(plan, "used", used, 2, &count), DC_ERROR_STATE, "dc_plan_assign");
    static const int32_t wrong[][2] = {{0, 0}, {0, 1}, {0, -1}, {0, 3}, {-2, 0}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        ASSERT_FAILS(dc_plan_assign(plan, wrong[i], 2), DC_ERROR_ARGUMENT, "the assignment");
    }
    ASSERT_FAILS(dc_plan_assign(plan, both_ends, 1), DC_ERROR_ARGUMENT, "2 clients, not 1");
    ASSERT_OK(dc_plan_assign(plan, both_ends, 2));
    ASSERT_OK(dc_plan_numbers(plan, "used", used, 2, &count));
    ck_assert(used[0] == 4.0 / 6 && used[1] == 3.0 / 5);
    ASSERT_OK(dc_plan_add_answer(plan, "k", 1, (int32_t[]){1}, 1, DC_OPTIMAL, 18, 18));
    ASSERT_FAILS(dc_plan_write(plan, "html", NULL, NULL, 0, &size), DC_ERROR_STATE,
                 "dc_plan_assign");
    ASSERT_OK(dc_plan_assign(plan, (int32_t[]){1, 1}, 2));
    ASSERT_OK(dc_plan_write(plan, "html", NULL, NULL, 0, &size));
    dc_plan_free(plan);
    dc_oracle_free(oracle);
    dc_oracle_free(location);
}
END_TEST

TEST_SUITE("plan", under_single_sourcing_a_plan_takes_and_checks_its_assignment,
           a_plan_outlives_its_oracle_and_keeps_the_order_of_its_sites, bad_arguments_are_refused,
           each_allocation_may_fail)
