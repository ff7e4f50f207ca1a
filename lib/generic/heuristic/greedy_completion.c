/* Completes the picks of a greedy run that a limit has ended. */
#include "core/clock.h"
#include "generic/heuristic/greedy_path.h"
#include "generic/heuristic/heuristic.h"
#include "generic/heuristic/moves.h"

static bool bottom_is_feasible(const dc_interval *interval, const search_node *node)
{
    return interval_fewest_to_add(interval) == 0 &&
           interval_holds(node->root, interval->order, interval->now.in_count);
}

/* Takes free elements in the order of their last known gains, until S is feasible. */
static void complete_picks(const greedy_path *path, const search_node *node, dc_interval *completed,
                           heap queue, double *scratch, double deadline)
{
    for (; queue.count < interval_free_count(completed); queue.count++) {
        int32_t element = interval_free_items(completed)[queue.count];
        double gain = path->measured_at[element] >= 0 ? path->gain[element] : -DBL_MAX;
        queue.entries[queue.count] = (heap_entry){gain, element, 0};
    }
    heap_build(&queue);
    while (queue.count > 0 && !bottom_is_feasible(completed, node) &&
           clock_coarse_seconds() < deadline) {
        int32_t element = heap_pop(&queue).element;
        if (interval_is_free(completed, element) &&
            !fix_if_feasible(completed, element, DC_IN, scratch) &&
            !fix_if_feasible(completed, element, DC_OUT, scratch)) {
            return;
        }
    }
}

/* The node's own scoring may be paused, so this has a job of its own. */
static dc_status keep_if_scored_in_time(search_node *node, score_job *job, double deadline)
{
    const oracle_family *family = node->oracle->family;
    if (family->score_slice == NULL) {
        TRY(family->score(node->oracle, job->items, job->count, &job->score));
        job->done = true;
    }
    while (!job->done && clock_coarse_seconds() < deadline) {
        TRY(family->score_slice(node->oracle, job));
    }
    if (job->done) {
        const part *paused = node->part;
        node->part = &greedy_part;
        node_count_evaluations(node, 1);
        node_keep(node, job->items, job->count, job->score);
        node->part = paused;
    }
    return node->failure;
}

static dc_status offer_completion(const greedy_path *path, search_node *node,
                                  dc_interval *completed, score_job *job, double deadline)
{
    heap queue = {ARENA_NEW(&job->memory, heap_entry, completed->n), 0};
    double *scratch = ARENA_NEW(&job->memory, double, completed->n);
    TRY(arena_check(&job->memory));
    TRY(interval_assign(completed, path->decided));
    if (!bottom_is_feasible(completed, node)) {
        complete_picks(path, node, completed, queue, scratch, deadline);
    }
    job->items = completed->order;
    job->count = completed->now.in_count;
    return bottom_is_feasible(completed, node) ? keep_if_scored_in_time(node, job, deadline)
                                               : DC_OK;
}

dc_status greedy_offer_completion(search_node *node, double deadline)
{
    const greedy_path *path = node_find_workspace(node, &greedy_path_type);
    if (path == NULL || !path->climbing) {
        return DC_OK;
    }
    dc_interval *completed = NULL;
    TRY(interval_create(NULL, node->oracle->n, &completed));
    score_job job = {0};
    dc_status status = offer_completion(path, node, completed, &job, deadline);
    arena_free(&job.memory);
    interval_destroy(completed);
    return status;
}
