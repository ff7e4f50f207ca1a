/* Names the parts of location, and puts its methods together. */
#include "problems/location/parts.h"

#include "problems/location/lagrangean.h"
#include "problems/location/pseudocosts.h"

static const part lagrangean_part = {
    .name = "lagrangean", .role = PART_BOUNDER, .run = lagrangean_bound};

static const part fractional_part = {
    .name = "fractional", .role = PART_BRANCHER, .run = pseudocosts_branch};

static const method auto_method = {
    .name = "auto",
    .stages = {&lagrangean_part},
    .brancher = &fractional_part,
};

static const part *const parts[] = {&lagrangean_part, &fractional_part, NULL};
static const method *const methods[] = {&auto_method, NULL};

const toolkit location_toolkit = {parts, methods};
