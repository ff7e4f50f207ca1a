/* Quadratic functions of a set: QUBO, quadratic cost partition, max-cut and graph-cut selection.

   A matrix (see <dc/matrix.h>) is square, and its rows and columns are the elements. An absent pair
   is 0. Figures are from -1e100 to 1e100. Memory is linear in the nonzero entries.

   Signs may be mixed. If some pair of elements is better together than apart, the function lacks
   diminishing returns: it is still solved exactly, but the generic methods and parts, which rely
   on them, are refused. */
#ifndef DC_QUADRATIC_H
#define DC_QUADRATIC_H

#include <dc/matrix.h>
#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

/* x'Qx + linear'x, where x is 1 on the set and 0 elsewhere. Q need not be symmetric: a pair of
   elements adds both Q[i][j] and Q[j][i]. A null `linear` is 0. The sense is DC_MAXIMIZE or
   DC_MINIMIZE. */
DC_API dc_status dc_quadratic_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                                     const int32_t *rows, const int32_t *columns,
                                     const double *values, const double *linear, int32_t sense,
                                     dc_oracle **out);

/* Maximises the weight of the edges that have just one end in the set. Edges have no direction,
   parallel ones add up, and loops are never cut. Null weights are 1. */
DC_API dc_status dc_max_cut_create(int32_t vertex_count, int64_t edge_count, const int32_t *tails,
                                   const int32_t *heads, const double *weights, dc_oracle **out);

/* Maximises relevance minus redundancy: the members' relevance, less `redundancy` (0 or more) times
   the sum of the similarities in the members' rows and columns, the diagonal included. A null
   `relevance` is each column's sum. Choose k elements with dc_solver_set_size. */
DC_API dc_status dc_graph_cut_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                                     const int32_t *rows, const int32_t *columns,
                                     const double *values, const double *relevance,
                                     double redundancy, dc_oracle **out);

#ifdef __cplusplus
}
#endif

#endif
