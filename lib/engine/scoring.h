/* Scores and gains for a part, with polls inside those that take long. After a pause, ask for the
   same set again, and the work goes on where it was. */
#ifndef DC_ENGINE_SCORING_H
#define DC_ENGINE_SCORING_H

#include "engine/task.h"
#include "oracle/cursor.h"

/* Scores distinct items from scratch. */
dc_status node_score(search_node *node, const int32_t *items, int32_t count, double *score);

/* Does all the work that a cursor has put off. */
static inline dc_status node_prepare_cursor(search_node *node, set_cursor *set, bool removals)
{
    const cursor_ops *ops = set->oracle->family->cursor;
    for (bool ready = ops->prepare == NULL; !ready;) {
        ready = true;
        TRY(ops->prepare(set, removals, &ready));
        TRY(ready ? DC_OK : node_poll(node));
    }
    return DC_OK;
}

static inline dc_status node_cursor_score(search_node *node, set_cursor *set, double *score)
{
    TRY(node_prepare_cursor(node, set, false));
    return cursor_score(set, score);
}

static inline dc_status node_cursor_gains(search_node *node, set_cursor *set,
                                          const int32_t *candidates, int32_t count, double *gains)
{
    TRY(node_prepare_cursor(node, set, cursor_holds(set, candidates[0])));
    return cursor_gains(set, candidates, count, gains);
}

#endif
