/* The low-rank semidefinite bound, for any signs and constraints. */
#ifndef DC_QUADRATIC_SDP_SEMIDEFINITE_H
#define DC_QUADRATIC_SDP_SEMIDEFINITE_H

#include "problems/quadratic/quadratic.h"

enum {
    /* Beyond this many elements a Cholesky factor takes too long between two polls, and the part
       does nothing. */
    SEMIDEFINITE_MOST_ELEMENTS = 512
};

extern const part semidefinite_part; /* bounds, offers solutions and suggests a split */
extern const method semidefinite_method;

/* What the part would like as the oracle's warm_start_size. With less it starts from the last node.
 */
size_t semidefinite_warm_start_size(const quadratic *problem);

#endif
