/* The function is a coverage less a cost for each element, and on the box a single peak. */
#include "host_specimens.h"

#include <math.h>

static int32_t pay_visit(const specimen *made)
{
    return made->visit != NULL ? made->visit(made->visitor) : 0;
}

static double coverage_of(const specimen *made, const int32_t *items, int32_t count)
{
    uint64_t covered = 0;
    for (int32_t i = 0; i < count; i++) {
        covered |= made->covers[items[i]];
    }
    return __builtin_popcountll(covered);
}

static double cost_of(const specimen *made, const int32_t *items, int32_t count)
{
    double cost = 0;
    for (int32_t i = 0; i < count; i++) {
        cost += made->costs[items[i]];
    }
    return cost;
}

static int32_t quiet_profit(void *user, const int32_t *items, int32_t count, double *value)
{
    *value = coverage_of(user, items, count) - cost_of(user, items, count);
    return 0;
}

static int32_t profit(void *user, const int32_t *items, int32_t count, double *value)
{
    quiet_profit(user, items, count, value);
    return pay_visit(user);
}

static int32_t profit_gains(void *user, const int32_t *items, int32_t count,
                            const int32_t *candidates, int32_t candidate_count, double *gains)
{
    int32_t larger[SPECIMEN_MOST_SIZE];
    memcpy(larger, items, (size_t)count * sizeof *items);
    for (int32_t i = 0; i < candidate_count; i++) {
        larger[count] = candidates[i];
        gains[i] = coverage_of(user, larger, count + 1) - coverage_of(user, items, count) -
                   cost_of(user, &candidates[i], 1);
    }
    return pay_visit(user);
}

static int32_t change_state(void *user, int32_t element)
{
    (void)element;
    return pay_visit(user);
}

static dc_status make_profit(specimen *made, dc_value_fn value, double most_cost)
{
    for (int32_t element = 0; element < made->size; element++) {
        double cost = most_cost * (1 + 2 * random_fraction(&made->random)) / 3;
        made->costs[element] = made->seed % 2 == 0 ? floor(cost) : cost;
        made->covers[element] = random_bits(&made->random);
        made->covers[element] &= random_bits(&made->random);
    }
    return dc_oracle_create(made->size, DC_MAXIMIZE, value, made, &made->oracle);
}

dc_status make_callback(specimen *made)
{
    return make_profit(made, profit, 10);
}

dc_status make_safe_callback(specimen *made)
{
    TRY(make_profit(made, quiet_profit, 10));
    return dc_oracle_declare(made->oracle, "thread_safe");
}

dc_status make_running_callback(specimen *made)
{
    TRY(make_profit(made, profit, 0));
    TRY(dc_oracle_set_gains(made->oracle, profit_gains));
    TRY(dc_oracle_set_incremental(made->oracle, change_state, change_state));
    TRY(dc_oracle_declare(made->oracle, "integer"));
    return dc_oracle_declare(made->oracle, "monotone");
}

/* Covers with all that is not out, and pays only for what is in. */
static int32_t relax(void *user, const dc_interval *interval, double *bound, int32_t *items,
                     int32_t *count)
{
    int32_t n = ((const specimen *)user)->size;
    int32_t free_count = 0;
    ASSERT_OK(dc_interval_items(interval, DC_IN, items, n, count));
    ASSERT_OK(dc_interval_items(interval, DC_FREE, items + *count, n - *count, &free_count));
    *bound = coverage_of(user, items, *count + free_count) - cost_of(user, items, *count);
    return pay_visit(user);
}

dc_status make_host(specimen *made)
{
    TRY(make_callback(made));
    dc_oracle *objective = made->oracle;
    dc_status status = dc_host_create(objective, relax, NULL, NULL, made, &made->oracle);
    dc_oracle_free(objective);
    return status;
}

static int32_t peak(void *user, const double *point, double *value)
{
    *value = -fabs(point[0] - ((const specimen *)user)->costs[0]);
    return pay_visit(user);
}

dc_status make_box(specimen *made)
{
    made->costs[0] = random_fraction(&made->random);
    return dc_box_create(1, &(double){0}, &(double){1}, DC_MAXIMIZE, peak, NULL, made, 3,
                         made->size, &made->oracle);
}
