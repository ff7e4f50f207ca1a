/* Dynamic programming on one constraint with whole coefficients, with all other rows priced. */
#ifndef DC_GENERIC_CUT_KNAPSACK_TABLE_H
#define DC_GENERIC_CUT_KNAPSACK_TABLE_H

#include "generic/cut/program.h"

/* Fills about so many cells, offers the best set found, and lowers `bound`, which is on the
   columns' present ranges. The program is solved, with no row added since. It may pause. */
dc_status bound_by_knapsack_table(cut_program *program, search_node *node, int64_t cells,
                                  double *bound);

#endif
