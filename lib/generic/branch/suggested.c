/* Branches where a bounder has suggested, and otherwise by the rule of the 1999 paper. */
#include "generic/branch/branch.h"

#include "engine/node.h"

static dc_status branch_as_suggested(search_node *node)
{
    if (node->suggested_at != node->number ||
        !interval_is_free(node->interval, node->suggestion.element)) {
        return largest_gain_part.run(node);
    }
    node->split = node->suggestion;
    return DC_OK;
}

const part suggested_part = {
    .name = "suggested", .role = PART_BRANCHER, .run = branch_as_suggested};
