/* Shows a set cover or a set partition: its cost and its columns. */
#include "answer/answer.h"
#include "common/errors.h"
#include "common/numbers.h"
#include "presenters/kinds.h"
#include "presenters/lines.h"

#include <stdio.h>

static void describe(const dc_oracle *oracle)
{
    int32_t n = dc_oracle_size(oracle);
    printf("%s, with %d column%s\n", dc_oracle_kind(oracle), n, plural(n));
}

static outcome print_solution(const answer *result)
{
    printf("\nChoose %d column%s", result->count, plural(result->count));
    report_chosen(result);
    return SUCCESS;
}

const presenter set_cover_presenter = {.kind = "set-cover",
                                       .describe = describe,
                                       .value_heading = "Total cost",
                                       .solution = print_solution};
const presenter set_partition_presenter = {.kind = "set-partition",
                                           .describe = describe,
                                           .value_heading = "Total cost",
                                           .solution = print_solution};
