/* Branches where a bounder has suggested, and otherwise by the rule of the 1999 paper. */
#include "generic/branch/branch.h"

#include "engine/part.h"

static dc_status branch_as_suggested(search_node *node)
{
    return node_has_suggestion(node) ? DC_OK : node_run_part(node, &largest_gain_part);
}

const part suggested_part = {
    .name = "suggested", .role = PART_BRANCHER, .run = branch_as_suggested};
