/* Data correcting on a problem that the library does not know: a knapsack in which some pairs of
   items are worth more together, so that returns do not diminish. */
#include <dc/dc.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    ITEMS = 6,
    CAPACITY = 10,
    BONUS = 5 /* for having both of the items 2i and 2i + 1 */
};

static const double WORTH[ITEMS] = {6, 2, 7, 1, 4, 3};
static const double WEIGHT[ITEMS] = {4, 3, 5, 2, 3, 2};

static double weight_of(const int32_t *items, int32_t count)
{
    double weight = 0;
    for (int32_t i = 0; i < count; i++) {
        weight += WEIGHT[items[i]];
    }
    return weight;
}

static int32_t worth_of(void *user, const int32_t *items, int32_t count, double *value)
{
    (void)user;
    int32_t of_pair[ITEMS / 2] = {0};
    *value = weight_of(items, count) > CAPACITY ? -INFINITY : 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t partners = of_pair[items[i] / 2]++;
        *value += WORTH[items[i]] + BONUS * partners;
    }
    return 0;
}

/* The easy problem: each item gets half its pair's bonus, and weight is priced, not limited. */
static int32_t relax(void *user, const dc_interval *interval, double *bound, int32_t *items,
                     int32_t *count)
{
    double price = *(const double *)user;
    *bound = price * CAPACITY;
    *count = 0;
    for (int32_t item = 0; item < ITEMS; item++) {
        double profit = WORTH[item] + BONUS / 2.0 - price * WEIGHT[item];
        int32_t membership = dc_interval_get(interval, item);
        if (membership == DC_IN || (membership == DC_FREE && profit > 0)) {
            *bound += profit;
            items[(*count)++] = item;
        }
    }
    return 0;
}

/* Drops items until the rest fit. */
static int32_t repair(void *user, const dc_interval *interval, int32_t *items, int32_t *count,
                      double *proximity)
{
    (void)user;
    (void)interval;
    while (weight_of(items, *count) > CAPACITY) {
        --*count;
    }
    *proximity = INFINITY; /* it knows no more than the relaxation's bound */
    return 0;
}

int main(void)
{
    double price = 2;
    dc_oracle *objective = NULL;
    dc_oracle *problem = NULL;
    dc_solver *solver = NULL;
    if (dc_oracle_create(ITEMS, DC_MAXIMIZE, worth_of, NULL, &objective) != DC_OK ||
        dc_host_create(objective, relax, repair, NULL, &price, &problem) != DC_OK ||
        dc_solver_create(problem, &solver) != DC_OK || dc_solver_run(solver) != DC_OK) {
        fprintf(stderr, "%s\n", dc_last_error());
        return EXIT_FAILURE;
    }
    printf("The best load is worth %g. %s\n", dc_solver_value(solver), dc_solver_message(solver));

    int right = dc_solver_state(solver) == DC_OPTIMAL && dc_solver_value(solver) == 19;
    dc_solver_free(solver);
    dc_oracle_free(problem);
    dc_oracle_free(objective);
    return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
