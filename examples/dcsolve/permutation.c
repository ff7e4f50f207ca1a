/* Shows a quadratic assignment as a permutation: each facility's location, in order. */
#include "dcsolve.h"

static void describe(const dc_oracle *oracle)
{
    int n = (int)lround(sqrt(dc_oracle_size(oracle)));
    printf("quadratic assignment, with %d %s\n", n, n == 1 ? "facility" : "facilities");
}

static outcome print_cost(const answer *result)
{
    report_heading("Cost");
    puts(readable(result->value).text);
    return SUCCESS;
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

void permutation_arrange(answer *result)
{
    for (int32_t facility = 0; facility < result->count; facility++) {
        result->solution[facility] %= result->count;
    }
    result->numbered = true;
}

const presenter permutation_presenter = {
    .kind = "assignment", .describe = describe, .value = print_cost, .solution = print_locations};
