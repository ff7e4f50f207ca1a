/* Chooses the sites of the core. */
#ifndef DC_LOCATION_PRICED_CORE_H
#define DC_LOCATION_PRICED_CORE_H

#include "problems/location/priced/pricing.h"
#include "problems/location/priced/saddle.h"

/* Keeps the sites that are partly open or nearly so, and adds the most promising of the others, by
   the latest prices and discs. A site is near if its gain falls short of the price of a place by
   less than `margin`. Returns how many are new. */
int32_t choose_core(saddle *program, const pricing *prices, double margin);

#endif
