/* What the covering models share. */
#ifndef DC_LOCATION_MODELS_MODELS_H
#define DC_LOCATION_MODELS_MODELS_H

#include "node/part.h"
#include "problems/location/costs.h"

typedef struct center {
    dc_oracle base;
    location *distances;
} center;

/* For a location oracle whose costs are all 0. If it is `arbitrary`, it is a partition. */
extern const toolkit covering_toolkit;

extern const toolkit center_toolkit;

/* Fails unless the oracle's costs can be read as distances. */
dc_status model_cast(const dc_oracle *distances, const location **out);

/* Copies the labels and the range of sizes. */
dc_status model_inherit(dc_oracle *model, const dc_oracle *distances);

#endif
