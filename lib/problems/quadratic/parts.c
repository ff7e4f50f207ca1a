/* Names the parts of the quadratic family, puts its methods together, and chooses among them. */
#include "problems/quadratic/quadratic.h"

size_t quadratic_memo_size(const quadratic *problem)
{
    (void)problem;
    return 0;
}

static const method pair_split_method = {
    .name = "pair-split",
    .stages = {&cut_symmetry_part, &first_order_part, &pair_split_part, &tabu_part},
    .brancher = &heaviest_part,
};

static const method tabu_method = {.name = "tabu", .stages = {&pair_split_part, &tabu_part}};

static const method *choose(const dc_oracle *oracle, const dc_interval *root)
{
    (void)oracle;
    (void)root;
    return &pair_split_method;
}

static const method auto_method = {.name = "auto", .choose = choose};

static const part *const parts[] = {
    &cut_symmetry_part, &first_order_part, &pair_split_part, &heaviest_part, NULL,
};

static const method *const methods[] = {
    &auto_method,
    &pair_split_method,
    &tabu_method,
    NULL,
};

const toolkit quadratic_toolkit = {parts, methods};
