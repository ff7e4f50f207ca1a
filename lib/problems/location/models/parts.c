/* Names the parts of the covering models, and puts their methods together. */
#include "branch/branch.h"
#include "problems/location/models/models.h"

static const method auto_method = {.name = "auto", .brancher = &suggested_part};
static const part *const parts[] = {NULL};
static const method *const methods[] = {&auto_method, NULL};

const toolkit covering_toolkit = {parts, methods};
const toolkit center_toolkit = {parts, methods};
