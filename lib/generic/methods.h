/* The parts and methods that belong to no family. */
#ifndef DC_GENERIC_METHODS_H
#define DC_GENERIC_METHODS_H

#include "engine/method.h"

/* Those of them that hold for this oracle. */
const registry *shared_registry(const dc_oracle *oracle);

/* The search by gains alone, which a family's method may name as its successor. */
extern const method lazy_method;

/* What the generic "auto" picks; a family's "auto" may fall back on it. */
const method *choose_generic_method(const dc_oracle *oracle, const struct dc_interval *root);

#endif
