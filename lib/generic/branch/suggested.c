/* Branches where a bounder has suggested, and otherwise by the rule of the 1999 paper. */
#include "generic/branch/branch.h"

#include "engine/node.h"

static dc_status branch_as_suggested(node *at)
{
    if (at->suggested_at != at->number || !interval_is_free(at->interval, at->suggestion.element)) {
        return largest_gain_part.run(at);
    }
    at->split = at->suggestion;
    return DC_OK;
}

const part suggested_part = {
    .name = "suggested", .role = PART_BRANCHER, .run = branch_as_suggested};
