/* A score that can take long is computed in slices, with a yield point after each. */
#include "engine/scoring.h"

static void forget_slices(score_job *job)
{
    arena_free(&job->memory);
    *job = (score_job){.memory.meter = job->memory.meter};
}

/* After a failure, the next slice is the first again. */
static dc_status score_slice(search_node *node, const int32_t *items, int32_t count)
{
    node->scoring.items = items;
    node->scoring.count = count;
    dc_status status = node->oracle->family->score_slice(node->oracle, &node->scoring);
    if (status != DC_OK) {
        forget_slices(&node->scoring);
    }
    return status;
}

dc_status node_score(search_node *node, const int32_t *items, int32_t count, double *score)
{
    const solution *best = &node->best;
    if (node->oracle->family->score_slice == NULL) {
        return node->oracle->family->score(node->oracle, items, count, score);
    }
    TASK (node) {
        if (best->score > -INFINITY && best->count == count &&
            (count == 0 || memcmp(best->items, items, (size_t)count * sizeof *items) == 0)) {
            *score = best->score;
            return DC_OK;
        }
        forget_slices(&node->scoring); /* of an abandoned task */
        for (;;) {
            AWAIT(score_slice(node, items, count));
            if (node->scoring.done) {
                break;
            }
            YIELD(node);
        }
    }
    *score = node->scoring.score;
    forget_slices(&node->scoring);
    return DC_OK;
}
