/* Shows a spanning tree by its edges. */
#include "answer/answer.h"
#include "common/errors.h"
#include "common/numbers.h"
#include "presenters/kinds.h"
#include "presenters/lines.h"

#include <stdio.h>

static void describe_tree(const dc_oracle *oracle)
{
    int32_t n = dc_oracle_size(oracle);
    printf("quadratic spanning tree, with %d edge%s\n", n, plural(n));
}

static outcome print_edges(const answer *result)
{
    printf("\nTake %d edge%s", result->count, plural(result->count));
    report_chosen(result);
    return SUCCESS;
}

const presenter tree_presenter = {
    .kind = "tree", .describe = describe_tree, .value_heading = "Value", .solution = print_edges};
