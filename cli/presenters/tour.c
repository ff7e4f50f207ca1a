/* Shows a tour by the order of its cities. */
#include "answer/answer.h"
#include "common/errors.h"
#include "presenters/kinds.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    CITIES_A_LINE = 15
};

/* Replaces the arcs of the solution by the order of the cities. */
static outcome order_cities(answer *result)
{
    const dc_oracle *oracle = result->posed->oracle;
    int32_t *arcs = result->solution;
    int32_t arc_count = result->count;
    result->count = dc_tour_city_count(oracle);
    result->solution = allocate((size_t)result->count, sizeof *result->solution);
    result->numbered = true;
    dc_status status = dc_tour_order(oracle, arcs, arc_count, result->solution);
    free(arcs);
    return check(status);
}

static void describe_tour(const dc_oracle *oracle)
{
    int32_t n = dc_tour_city_count(oracle);
    printf("travelling salesperson, with %d %s%s\n", n, n == 1 ? "city" : "cities",
           dc_oracle_size(oracle) < n * (n - 1) ? " and symmetric costs" : "");
}

static outcome print_cities(const answer *result)
{
    printf("\nVisit the cities in this order, and return to the first:");
    for (int32_t i = 0; i < result->count; i++) {
        printf("%s %4d", i % CITIES_A_LINE == 0 ? "\n" : "", result->solution[i] + 1);
    }
    putchar('\n');
    return SUCCESS;
}

const presenter tour_presenter = {.kind = "tour",
                                  .arrange = order_cities,
                                  .describe = describe_tour,
                                  .value_heading = "Length",
                                  .solution = print_cities};
