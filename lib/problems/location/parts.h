/* The parts and methods of location. */
#ifndef DC_LOCATION_PARTS_H
#define DC_LOCATION_PARTS_H

#include "engine/method.h"

extern const part sole_sites_part;
extern const part twins_part;
extern const registry location_registry;

#endif
