/* The methods for quadratic spanning trees. */
#include "generic/branch/branch.h"
#include "problems/tree/tree.h"

/* The first bound serves a search that stops during the tabu search. */
static const method auto_method = {
    .name = "auto",
    .stages = {&tree_leveling_bound_part, &tree_tabu_part, &tree_pairs_part},
    .when = {[0] = node_is_root},
    .brancher = &suggested_part};

static const method first_method = {.name = "xu1",
                                    .stages = {&tree_decomposition_part},
                                    .brancher = &suggested_part,
                                    .depth_first = true};

static const method second_method = {.name = "xu2",
                                     .stages = {&tree_leveling_part},
                                     .brancher = &suggested_part,
                                     .depth_first = true};

static const method third_method = {.name = "xu3",
                                    .stages = {&tree_adjacent_part},
                                    .brancher = &suggested_part,
                                    .depth_first = true};

static const method average_method = {.name = "xu-h1",
                                      .stages = {&tree_average_part, &tree_leveling_bound_part}};

static const method sequential_method = {
    .name = "xu-h2", .stages = {&tree_sequential_part, &tree_leveling_bound_part}};

static const method early_stop_method = {.name = "xu-h3",
                                         .stages = {&tree_decomposition_part},
                                         .brancher = &tree_early_stop_part,
                                         .depth_first = true};

static const method tabu_method = {.name = "tabu",
                                   .stages = {&tree_leveling_bound_part, &tree_tabu_part}};

static const part *const parts[] = {
    &tree_pairs_part,   &tree_decomposition_part, &tree_leveling_part, &tree_adjacent_part,
    &tree_average_part, &tree_sequential_part,    &tree_tabu_part,     NULL,
};

static const method *const methods[] = {
    &auto_method,       &first_method,      &second_method, &third_method, &average_method,
    &sequential_method, &early_stop_method, &tabu_method,   NULL,
};

const registry tree_registry = {parts, methods};
