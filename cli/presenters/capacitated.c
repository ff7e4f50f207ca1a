/* Shows the answer to a capacitated problem that came without a planner's tables. */
#include "answer/answer.h"
#include "presenters/kinds.h"
#include "presenters/lines.h"

#include <stdio.h>

static void describe(const dc_oracle *oracle)
{
    int32_t sites = dc_oracle_size(oracle);
    printf("capacitated location, with %d possible site%s\n", sites, plural(sites));
}

static outcome print_solution(const answer *result)
{
    printf("\nOpen %d site%s", result->count, plural(result->count));
    report_chosen(result);
    return SUCCESS;
}

const presenter capacitated_presenter = {.kind = "capacitated",
                                         .describe = describe,
                                         .value_heading = "Total cost",
                                         .solution = print_solution};
