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

#endif
