/* Shows a cut by the vertices on one side, and a QUBO's solution by the variables that are 1. */
#include "answer/answer.h"
#include "common/errors.h"
#include "common/numbers.h"
#include "presenters/kinds.h"
#include "presenters/lines.h"

#include <stdio.h>

static void describe_cut(const dc_oracle *oracle)
{
    int32_t n = dc_oracle_size(oracle);
    printf("max-cut, with %d %s\n", n, n == 1 ? "vertex" : "vertices");
}

static outcome print_side(const answer *result)
{
    printf("\nPut %d %s on one side, and the rest on the other", result->count,
           result->count == 1 ? "vertex" : "vertices");
    report_chosen(result);
    return SUCCESS;
}

static void describe_qubo(const dc_oracle *oracle)
{
    int32_t n = dc_oracle_size(oracle);
    printf("QUBO, %s, with %d variable%s\n",
           dc_oracle_sense(oracle) == DC_MINIMIZE ? "minimised" : "maximised", n, plural(n));
}

static outcome print_ones(const answer *result)
{
    printf("\nSet %d variable%s to 1, and the rest to 0", result->count, plural(result->count));
    report_chosen(result);
    return SUCCESS;
}

const presenter max_cut_presenter = {.kind = "max-cut",
                                     .describe = describe_cut,
                                     .value_heading = "Cut weight",
                                     .solution = print_side};
const presenter qubo_presenter = {.kind = "quadratic",
                                  .describe = describe_qubo,
                                  .value_heading = "Value",
                                  .solution = print_ones};
