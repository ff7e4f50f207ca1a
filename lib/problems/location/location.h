/* Builds location oracles; the entry for readers and other front ends. */
#ifndef DC_LOCATION_LOCATION_H
#define DC_LOCATION_LOCATION_H

#include "costs/stores.h"

#include <dc/location.h>

/* Checks and copies the data, as dc_location_create does. */
dc_status location_from_matrix(const location_matrix *matrix, dc_oracle **out);

#endif
