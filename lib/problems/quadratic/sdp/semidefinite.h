/* The low-rank semidefinite bound, for any signs and constraints. */
#ifndef DC_QUADRATIC_SDP_SEMIDEFINITE_H
#define DC_QUADRATIC_SDP_SEMIDEFINITE_H

#include "problems/quadratic/quadratic.h"

extern const part semidefinite_part; /* bounds, offers solutions and suggests a split */

/* Otherwise the part does nothing. */
static inline bool semidefinite_fits(const quadratic *problem)
{
    return problem->base.n <= tuning.quadratic_sdp_most_elements;
}

/* What the part wants as the oracle's warm_start_size. With less it starts from the latest node. */
size_t semidefinite_warm_start_size(const quadratic *problem);

#endif
