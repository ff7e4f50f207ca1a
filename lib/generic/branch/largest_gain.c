/* The branching rule of Goldengorin, Sierksma, Tijssen and Tso (1999): the element with the largest
   gain at either end, as fixing it does most to bring the others' gains down to zero. */
#include "generic/branch/branch.h"

#include "engine/ends.h"

static dc_status branch_on_largest_gain(search_node *node)
{
    const int32_t *free_items = interval_free_items(node->interval);
    int32_t chosen = free_items[0];
    double largest = -INFINITY;
    end_view view = {0};
    end_name name = END_BOTTOM;
    TASK (node, name, chosen, largest) {
        for (; name <= END_TOP; name++) {
            AWAIT(node_end(node, name, &view));
            /* An end without a value says nothing about its elements. */
            for (int32_t i = 0; view.score > -INFINITY && i < interval_free_count(node->interval);
                 i++) {
                double gain = view.gain[free_items[i]];
                if (gain > largest || (gain == largest && free_items[i] < chosen)) {
                    largest = gain;
                    chosen = free_items[i];
                }
            }
        }
    }
    node_split_on(node, chosen, DC_IN);
    return DC_OK;
}

const part largest_gain_part = {
    .name = "largest-gain", .role = PART_BRANCHER, .run = branch_on_largest_gain};
