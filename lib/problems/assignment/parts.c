/* The methods for quadratic assignment. */
#include "generic/branch/branch.h"
#include "problems/assignment/qap.h"

static const method auto_method = {
    .name = "auto", .stages = {&qap_tabu_part, &qap_dual_ascent_part}, .brancher = &suggested_part};

static const method gilmore_lawler_method = {.name = "gilmore-lawler",
                                             .stages = {&qap_tabu_part, &qap_gilmore_lawler_part},
                                             .brancher = &suggested_part};

static const method leveling_method = {.name = "leveling",
                                       .stages = {&qap_tabu_part, &qap_leveling_part},
                                       .brancher = &suggested_part};

static const part *const parts[] = {&qap_dual_ascent_part, &qap_gilmore_lawler_part,
                                    &qap_leveling_part, &qap_tabu_part, NULL};
static const method *const methods[] = {&auto_method, &gilmore_lawler_method, &leveling_method,
                                        NULL};

const registry qap_registry = {parts, methods};
