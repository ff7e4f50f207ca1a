/* Long loops that can be paused. Such a loop keeps its index in the part's workspace, so that it
   goes on where it stopped, and is passed over once it has ended:

       for (; done->rows < count; done->rows++) {
           TRY(poll_every(at, done->rows, ROWS_A_POLL)); */
#ifndef DC_ENGINE_POLLING_H
#define DC_ENGINE_POLLING_H

#include "engine/part.h"

/* DC_POLL_OFTEN lets tests on small problems reach the polls of long loops. */
#ifdef DC_POLL_OFTEN
#define POLL_PERIOD(period) ((period) < 5 ? (period) : 5)
#else
#define POLL_PERIOD(period) (period)
#endif

enum {
    ITEMS_A_POLL = POLL_PERIOD(4096), /* for steps of constant work */
    ROWS_A_POLL = POLL_PERIOD(32)     /* for steps that take a row of a matrix */
};

/* Polls at the last index of each period, so a short loop never does. */
static inline dc_status poll_every(search_node *node, int32_t index, int32_t period)
{
    uint32_t length = (uint32_t)POLL_PERIOD(period);
    return (uint32_t)index % length == length - 1 ? node_poll(node) : DC_OK;
}

/* The end of the slice that starts at `from`, for loops too tight to poll in. */
static inline int32_t slice_end(int32_t from, int32_t count)
{
    return count - from > ITEMS_A_POLL ? from + ITEMS_A_POLL : count;
}

/* Polls before each slice but the first. */
static inline dc_status poll_between(search_node *node, int32_t from)
{
    return from > 0 ? node_poll(node) : DC_OK;
}

/* Whether a job that began at the node `working_at`, and set that to 0 if it ended, was paused. */
static inline bool job_resumes(const search_node *node, int64_t working_at)
{
    return node->resumed && working_at == node->number;
}

#endif
