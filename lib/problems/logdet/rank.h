/* The numerical rank of a correlation matrix, and whether it is positive semidefinite. */
#ifndef DC_PROBLEMS_LOGDET_RANK_H
#define DC_PROBLEMS_LOGDET_RANK_H

#include "problems/logdet/logdet.h"

/* Finds the rank of R[items], or `count` if it is above `limit` or too costly to find. Null items
   are all of them. Fails, naming an element, on seeing that the matrix is indefinite. */
dc_status logdet_find_rank(const logdet *data, const int32_t *items, int32_t count, int32_t limit,
                           int32_t *rank);

#endif
