/* An inner search for plant location that is set covering in disguise. */
#ifndef DC_LOCATION_TIGHT_COVER_TIGHT_COVER_H
#define DC_LOCATION_TIGHT_COVER_TIGHT_COVER_H

#include "engine/part.h"

extern const part tight_cover_part;

#endif
