/* Names the parts of the concave family, and puts its methods together. */
#include "generic/branch/branch.h"
#include "generic/heuristic/heuristic.h"
#include "generic/methods.h"
#include "generic/reduce/reduce.h"
#include "problems/concave/concave.h"

static const part tangent_part = {.name = "tangent", .role = PART_BOUNDER, .run = tangent_bound};

static const method tangent_method = {
    .name = "tangent",
    .stages = {&monotone_part, &initial_solution_part, &tangent_part},
    .brancher = &suggested_part,
};

static const method auto_method = {
    .name = "auto",
    .stages = {&monotone_part, &initial_solution_part, &tangent_part},
    .brancher = &suggested_part,
    .successor = &lazy_method,
};

static const part *const parts[] = {&tangent_part, NULL};
static const method *const methods[] = {&auto_method, &tangent_method, NULL};

const registry concave_registry = {parts, methods};
