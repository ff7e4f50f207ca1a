/* Work that is cut into slices, on rows so long that a slice holds only a few. */
#include "costs/service.h"
#include "referee.h"

#include <dc/location.h>

#include <math.h>

enum {
    CLIENTS = 70000,
    SITES = 24
};

static double costs[SITES][CLIENTS];
static double fixed[SITES];

/* Whole costs with many ties, so that every sum is exact. */
static dc_oracle *tall_oracle(void)
{
    random_source random = {7};
    for (int32_t site = 0; site < SITES; site++) {
        fixed[site] = 8000 + random_below(&random, 2000);
        for (int32_t client = 0; client < CLIENTS; client++) {
            costs[site][client] = random_below(&random, 20);
        }
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_location_create(CLIENTS, SITES, DC_COLUMN_MAJOR, NULL, NULL, (const double *)costs,
                                 fixed, NULL, &oracle));
    return oracle;
}

static double plain_cost(uint32_t set)
{
    static double paid[CLIENTS];
    double total = 0;
    for (int32_t client = 0; client < CLIENTS; client++) {
        paid[client] = INFINITY;
    }
    for (int32_t site = 0; site < SITES; site++) {
        for (int32_t client = 0; (set >> site & 1) != 0 && client < CLIENTS; client++) {
            paid[client] = costs[site][client] < paid[client] ? costs[site][client] : paid[client];
        }
        total += (set >> site & 1) != 0 ? fixed[site] : 0;
    }
    for (int32_t client = 0; client < CLIENTS; client++) {
        total += paid[client];
    }
    return total;
}

START_TEST(flips_that_wait_leave_the_same_score_and_gains)
{
    dc_oracle *oracle = tall_oracle();
    set_cursor *cursor = NULL;
    ASSERT_OK(cursor_open(oracle, NULL, VECTOR_BEST, &cursor));
    random_source random = {1};
    cursor_flip(cursor, 0);
    cursor_flip(cursor, 1);
    uint32_t set = 3;
    int32_t unready = 0;
    for (int32_t round = 0; round < CASES(10); round++) {
        for (int32_t flip = 0; flip < 60; flip++) {
            int32_t site = 2 + random_below(&random, SITES - 2);
            cursor_flip(cursor, site);
            set ^= 1U << site;
            bool ready = true;
            ASSERT_OK(flip == 40 ? service_cursor_ops.prepare(cursor, true, &ready) : DC_OK);
            unready += !ready;
        }
        double cost = plain_cost(set);
        double figure = 0;
        for (int32_t site = round % 6; site < SITES; site += 6) {
            ASSERT_OK(cursor_gains(cursor, &site, 1, &figure));
            ck_assert_double_eq(figure, cost - plain_cost(set ^ 1U << site));
        }
        ASSERT_OK(cursor_score(cursor, &figure));
        ck_assert_double_eq(figure, -cost);
        ASSERT_OK(dc_oracle_value(oracle, cursor->items, cursor->count, &figure));
        ck_assert_double_eq(figure, cost);
    }
    ck_assert_int_gt(unready, 0);
    cursor_close(cursor);
    dc_oracle_free(oracle);
}

TEST_SUITE("location in slices", flips_that_wait_leave_the_same_score_and_gains)
