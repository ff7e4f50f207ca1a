/* Reads from the data and the constraints which bound is likely to be the fastest. */
#ifndef DC_QUADRATIC_CHOICE_H
#define DC_QUADRATIC_CHOICE_H

#include "problems/quadratic/quadratic.h"

typedef enum quadratic_regime {
    REGIME_SIZED,      /* diminishing returns, and a small size that the constraints dictate */
    REGIME_FEW_CHOSEN, /* penalties soon use up the gains */
    REGIME_SPARSE,
    REGIME_BALANCED /* as in a cut, many elements end on either side */
} quadratic_regime;

quadratic_regime quadratic_regime_of(const quadratic *problem, const dc_interval *root);

#endif
