/* Scores and gains for a part. All of these may pause. */
#ifndef DC_ENGINE_SCORING_H
#define DC_ENGINE_SCORING_H

#include "engine/task.h"
#include "engine/violation.h"
#include "oracle/cursor.h"

/* Scores distinct items from scratch. */
dc_status node_score(search_node *node, const int32_t *items, int32_t count, double *score);

/* Does all the work that a cursor has put off. */
static inline dc_status node_prepare_cursor(search_node *node, set_cursor *cursor, bool removals)
{
    const cursor_ops *ops = cursor->oracle->family->cursor;
    bool ready = ops->prepare == NULL;
    TASK (node) {
        while (!ready) {
            AWAIT((ready = true, ops->prepare(cursor, removals, &ready)));
            if (!ready) {
                YIELD(node);
            }
        }
    }
    return DC_OK;
}

static inline dc_status node_cursor_score(search_node *node, set_cursor *cursor, double *score)
{
    dc_status status = node_prepare_cursor(node, cursor, false);
    return status == DC_OK ? cursor_score(cursor, score) : status;
}

static inline dc_status node_cursor_gains(search_node *node, set_cursor *cursor,
                                          const int32_t *candidates, int32_t count, double *gains)
{
    dc_status status = node_prepare_cursor(node, cursor, cursor_holds(cursor, candidates[0]));
    status = status == DC_OK ? cursor_gains(cursor, candidates, count, gains) : status;
    if (status == DC_OK && node->oracle->declared_submodular) {
        node_note_neighbours(node, cursor, candidates, count, gains);
    }
    return status;
}

#endif
