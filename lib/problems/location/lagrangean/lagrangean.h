/* The bounder and the brancher of location's own search. */
#ifndef DC_LOCATION_LAGRANGEAN_LAGRANGEAN_H
#define DC_LOCATION_LAGRANGEAN_LAGRANGEAN_H

#include "engine/method.h"

extern const part lagrangean_part;
extern const part fractional_part;

#endif
