/* For models that are derived from a location oracle, whose costs they read as distances. */
#ifndef DC_COSTS_DERIVED_H
#define DC_COSTS_DERIVED_H

#include "costs/costs.h"

/* The `use` of a model that has a radius. */
#define RADIUS_USE "The radius is compared with"

/* Fails unless the oracle's costs can be read as distances. */
dc_status model_cast(const dc_oracle *distances, const location **out);

/* Passes on the names, the notes and the range of sizes. If the distances are weighted, a note says
   so, and begins with `use`: what the model does with weight times distance. */
dc_status model_inherit(dc_oracle *model, const location *problem, const char *use);

/* For a model in which fixed costs play no part. */
dc_status model_ignore_fixed_costs(dc_oracle *model, const location *problem);

bool location_has_fixed_costs(const location *problem);

#endif
