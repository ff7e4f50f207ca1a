/* Names the parts of quadratic assignment, and puts its methods together. */
#include "generic/branch/branch.h"
#include "problems/assignment/qap.h"

static const part tabu_part = {.name = "tabu", .role = PART_BOUNDER, .run = qap_tabu};

static const part ascent_part = {
    .name = "dual-ascent", .role = PART_BOUNDER, .run = qap_dual_ascent};

static const part gilmore_lawler_part = {
    .name = "gilmore-lawler", .role = PART_BOUNDER, .run = qap_gilmore_lawler};

static const part leveling_part = {.name = "leveling", .role = PART_BOUNDER, .run = qap_leveling};

static const method auto_method = {
    .name = "auto", .stages = {&tabu_part, &ascent_part}, .brancher = &suggested_part};

static const method gilmore_lawler_method = {.name = "gilmore-lawler",
                                             .stages = {&tabu_part, &gilmore_lawler_part},
                                             .brancher = &suggested_part};

static const method leveling_method = {
    .name = "leveling", .stages = {&tabu_part, &leveling_part}, .brancher = &suggested_part};

static const part *const parts[] = {&ascent_part, &gilmore_lawler_part, &leveling_part, &tabu_part,
                                    NULL};
static const method *const methods[] = {&auto_method, &gilmore_lawler_method, &leveling_method,
                                        NULL};

const registry qap_registry = {parts, methods};
