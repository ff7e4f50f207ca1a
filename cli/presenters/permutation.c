/* Shows a quadratic assignment as a permutation: each facility's location, in order. */
#include "answer/answer.h"
#include "common/errors.h"
#include "presenters/kinds.h"

#include <math.h>
#include <stdio.h>

static void describe(const dc_oracle *oracle)
{
    int n = (int)lround(sqrt(dc_oracle_size(oracle)));
    printf("quadratic assignment, with %d %s\n", n, n == 1 ? "facility" : "facilities");
}

static outcome print_locations(const answer *result)
{
    enum {
        A_LINE = 20
    };
    printf("\nThe location of each facility, in order:");
    for (int32_t i = 0; i < result->count; i++) {
        printf("%s%d", i % A_LINE == 0 ? "\n  " : " ", result->solution[i] + 1);
    }
    putchar('\n');
    return SUCCESS;
}

/* Replaces the placements of the solution by their locations. */
static outcome keep_locations(answer *result)
{
    for (int32_t facility = 0; facility < result->count; facility++) {
        result->solution[facility] %= result->count;
    }
    result->numbered = true;
    return SUCCESS;
}

const presenter permutation_presenter = {.kind = "assignment",
                                         .arrange = keep_locations,
                                         .describe = describe,
                                         .value_heading = "Cost",
                                         .solution = print_locations};
