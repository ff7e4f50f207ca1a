#ifndef DC_QUADRATIC_COVER_COVER_H
#define DC_QUADRATIC_COVER_COVER_H

#include "engine/method.h"

/* The inner search for problems in which few elements are chosen. It holds for any signs and
 * constraints. */
extern const part conflict_cover_part;

#endif
