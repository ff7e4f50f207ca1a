/* A node keeps one unfinished scoring. A resumed part may ask for other sets before it comes back
   to that one; they are scored in one go, so that no pause ever throws work away. */
#include "engine/scoring.h"

#include <string.h>

typedef struct unfinished {
    arena memory;
    int32_t *items;
    score_job job;  /* its items are null if there is none */
    int64_t number; /* of the node that wants it */
} unfinished;

static dc_status open_unfinished(void *workspace, search_node *node)
{
    unfinished *own = workspace;
    own->items = ARENA_NEW(&own->memory, int32_t, node->oracle->n);
    return DC_OK;
}

static void discard(void *workspace)
{
    unfinished *own = workspace;
    arena_free(&own->job.memory);
    own->job.items = NULL;
}

static const workspace_type unfinished_type = {sizeof(unfinished), open_unfinished, discard};

static bool same_items(const int32_t *left, const int32_t *right, int32_t count)
{
    return count == 0 || memcmp(left, right, (size_t)count * sizeof *left) == 0;
}

static dc_status carry_on(unfinished *own, search_node *node, double *score)
{
    dc_status status = node->oracle->family->score_slice(node->oracle, &own->job);
    while (status == DC_OK && !own->job.done) {
        TRY(node_poll(node));
        status = node->oracle->family->score_slice(node->oracle, &own->job);
    }
    *score = own->job.score;
    discard(own);
    return status;
}

static dc_status begin(unfinished *own, search_node *node, score_job job, double *score)
{
    bool may_pause = own->job.items == NULL;
    dc_status status = DC_OK;
    do {
        status = node->oracle->family->score_slice(node->oracle, &job);
    } while (status == DC_OK && !job.done && !may_pause);
    if (status != DC_OK || job.done) {
        *score = job.score;
        arena_free(&job.memory);
        return status;
    }
    memcpy(own->items, job.items, (size_t)job.count * sizeof *job.items);
    own->job = job;
    own->job.items = own->items;
    own->number = node->number;
    return carry_on(own, node, score);
}

dc_status node_score(search_node *node, const int32_t *items, int32_t count, double *score)
{
    const oracle_family *family = node->oracle->family;
    if (family->score_slice == NULL) {
        return family->score(node->oracle, items, count, score);
    }
    const solution *best = &node->best;
    if (best->score > -INFINITY && best->count == count && same_items(best->items, items, count)) {
        *score = best->score;
        return DC_OK;
    }
    unfinished *own = NULL;
    TRY(node_workspace(node, &unfinished_type, &own));
    if (own->job.items != NULL && own->number != node->number) {
        discard(own);
    }
    if (own->job.items != NULL && own->job.count == count && same_items(own->items, items, count)) {
        return carry_on(own, node, score);
    }
    score_job job = {.memory = {.meter = node->memory.meter}, .items = items, .count = count};
    return begin(own, node, job, score);
}
