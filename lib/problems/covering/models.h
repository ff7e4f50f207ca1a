/* What the covering models share. */
#ifndef DC_COVERING_MODELS_H
#define DC_COVERING_MODELS_H

#include "costs/costs.h"
#include "engine/method.h"

typedef struct center {
    dc_oracle base;
    location *distances;
} center;

/* For a location oracle whose costs are all 0. If it is `arbitrary`, it is a partition. */
extern const registry covering_registry;

extern const registry center_registry;

/* Fails unless the oracle's costs can be read as distances. */
dc_status model_cast(const dc_oracle *distances, const location **out);

/* Copies the labels, the notes and the range of sizes. If the distances are weighted, a note says
   so, and begins with `use`: what the model does with weight times distance. */
dc_status model_inherit(dc_oracle *model, const location *problem, const char *use);

/* For a model in which fixed costs play no part. */
dc_status model_ignore_fixed_costs(dc_oracle *model, const location *problem);

#endif
