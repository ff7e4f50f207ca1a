/* A better solution raises the cutoff. */
#include "engine/incumbent.h"

#include "engine/accuracy.h"

#include <string.h>

static void announce(search_node *node)
{
    node_update_cutoff(node);
    node_emit(node, DC_EVENT_SOLUTION, -1, -1, node_host_value(node, node->best.score));
}

void node_keep(search_node *node, const int32_t *items, int32_t count, double score)
{
    if (score > node->best.score && node->best.detail_count == 0) {
        memcpy(node->best.items, items, (size_t)count * sizeof *items);
        node->best.count = count;
        node->best.score = score;
        announce(node);
    }
}

void node_keep_solution(search_node *node, const solution *found)
{
    if (found->score > node->best.score) {
        solution_copy(&node->best, found);
        announce(node);
    }
}

void solution_copy(solution *target, const solution *source)
{
    memcpy(target->items, source->items, (size_t)source->count * sizeof *source->items);
    if (target->detail_count > 0) {
        memcpy(target->details, source->details,
               (size_t)target->detail_count * sizeof *source->details);
    }
    target->count = source->count;
    target->score = source->score;
}

void node_adopt(search_node *node, const solution *found)
{
    if (found->score > node->best.score) {
        solution_copy(&node->best, found);
    }
    node_update_cutoff(node);
}

dc_status node_offer(search_node *node, const int32_t *items, int32_t count, double estimate)
{
    double score = 0;
    TASK (node) {
        if (estimate <= node->best.score || !interval_holds(node->root, items, count)) {
            return DC_OK;
        }
        AWAIT(node_score(node, items, count, &score));
    }
    node_count_evaluations(node, 1);
    node_keep(node, items, count, score);
    return DC_OK;
}
