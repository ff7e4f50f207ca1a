/* Chooses where branch and cut splits a node. */
#ifndef DC_GENERIC_CUT_RELIABILITY_H
#define DC_GENERIC_CUT_RELIABILITY_H

#include "generic/cut/program.h"

/* Learns from the bound that the program has just given this node, if its parent chose the split.
 */
dc_status pseudocosts_record(const cut_program *program, search_node *node);

/* Suggests a split of the node, on which the program is solved. It may pause. */
dc_status suggest_reliable_split(cut_program *program, search_node *node);

#endif
