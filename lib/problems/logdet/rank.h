/* The numerical rank of a correlation matrix, and whether it is positive semidefinite. */
#ifndef DC_PROBLEMS_LOGDET_RANK_H
#define DC_PROBLEMS_LOGDET_RANK_H

#include "problems/logdet/logdet.h"

/* Sets the rank and the noise; the rank is n if it is too costly to find. Fails, naming an element,
   on seeing that the matrix is indefinite. */
dc_status logdet_find_rank(logdet *data);

/* The rank of R[items], or `count` if it is above `limit` or not found in some milliseconds. */
int32_t logdet_rank_among(const logdet *data, const int32_t *items, int32_t count, int32_t limit);

#endif
