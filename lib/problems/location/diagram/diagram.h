/* Decision diagrams for location, whose cost adds up over the independent parts of a map. */
#ifndef DC_LOCATION_DIAGRAM_DIAGRAM_H
#define DC_LOCATION_DIAGRAM_DIAGRAM_H

#include "engine/method.h"

/* Builds diagrams from the multipliers in a warm start, while that is worth its time, and applies
   what they have proved. */
extern const part diagram_part;

#endif
