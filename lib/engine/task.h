/* Tasks: the one way in which a function pauses and resumes.

   A task is a block of ordinary code with marked yield points. When it pauses, it leaves on the
   node where it was, and the variables that TASK lists; so does each task that is awaiting it. The
   engine later calls the outermost function again, and each block jumps to where it stopped:

       int32_t row = 0;
       TASK (node, row) {
           for (row = 0; row < count; row++) {
               add_row(sums, row);
               YIELD_AFTER(node, row_length);
           }
           AWAIT(node_offer(node, sums->items, sums->count, sums->score));
       }
       return DC_OK;

   - Code above the block runs again at each resumption, so it only looks things up, and decides
   nothing by what the block changes.
   - In the block, each call that can pause or fail is awaited. It is made again after a failure, so
     its arguments have no side effects. TRY stands only above it.
   - A variable that is changed in the block, and read after a yield point, is listed or lives in a
     workspace. One that is declared in the block cannot be in scope at a yield point.
   - Only a function without a block may end in `return` of a call that pauses.
   - A paused task may never be resumed, so a fresh start relies on nothing that it left half done.
   - A yield point cannot stand inside a `switch`. */
#ifndef DC_ENGINE_TASK_H
#define DC_ENGINE_TASK_H

#include "engine/node.h"

#include <string.h>

/* Takes the node and up to six variables, which must be initialised. */
#define TASK(...) TASK_(__VA_ARGS__, none_, none_, none_, none_, none_, none_, none_)

/* Makes a call that may pause or fail, and goes on once it has returned DC_OK. */
#define AWAIT(call) AWAIT_(call, __LINE__)

/* Pauses if the step's time is up, or an interrupt came. Yield at least every few milliseconds. */
#define YIELD(node) YIELD_(node, true, __LINE__)

/* The same for a loop, which tells about how many simple operations it has done since the last
   time. The clock is read only when they have added up. */
#define YIELD_AFTER(node, work) YIELD_(node, ((node)->work_to_poll -= (work)) < 0, __LINE__)

/* Returns the frame that this function left, or null if it starts afresh. */
static inline task_frame *task_resume(search_node *node, const char *function)
{
    if (node->task_count == 0) {
        return NULL;
    }
    task_frame *top = &node->tasks[--node->task_count];
    ASSERT(top->function == function);
    return top->function == function ? top : NULL;
}

static inline task_frame *task_suspend(search_node *node, const char *function, int32_t line)
{
    ASSERT(node->task_count < MOST_TASKS);
    task_frame *frame = &node->tasks[node->task_count++];
    frame->function = function;
    frame->line = line;
    return frame;
}

/* The block is the body of a switch on the line of the yield point, as in Duff's device.
   NOLINTBEGIN(bugprone-sizeof-expression, bugprone-macro-parentheses) */
#define TASK_(node, a, b, c, d, e, f, ...)                                                         \
    char none_ = 0;                                                                                \
    _Static_assert(sizeof(a) + sizeof(b) + sizeof(c) + sizeof(d) + sizeof(e) + sizeof(f) <=        \
                       TASK_VARIABLE_BYTES,                                                        \
                   "a task keeps so much in a workspace");                                         \
    dc_status tried_ = DC_OK;                                                                      \
    task_frame *frame_ = task_resume(node, __func__);                                              \
    int32_t line_ = frame_ != NULL ? frame_->line : 0;                                             \
    if (frame_ != NULL) {                                                                          \
        TASK_COPY_(TASK_LOAD_, a, b, c, d, e, f);                                                  \
    }                                                                                              \
    if (0) {                                                                                       \
    suspend_:                                                                                      \
        frame_ = task_suspend(node, __func__, line_);                                              \
        TASK_COPY_(TASK_SAVE_, a, b, c, d, e, f);                                                  \
        return tried_;                                                                             \
    }                                                                                              \
    switch (line_)                                                                                 \
    default:                                                                                       \
        if (ASSERT(line_ == 0), true)

#define TASK_COPY_(copy, a, b, c, d, e, f)                                                         \
    char *place_ = frame_->variables;                                                              \
    copy(a), copy(b), copy(c), copy(d), copy(e), copy(f), (void)place_
#define TASK_LOAD_(variable) memcpy(&variable, place_, sizeof(variable)), place_ += sizeof(variable)
#define TASK_SAVE_(variable) memcpy(place_, &variable, sizeof(variable)), place_ += sizeof(variable)

#define TASK_STOP_IF_(failed, line)                                                                \
    if (__builtin_expect(failed, 0)) {                                                             \
        line_ = line;                                                                              \
        goto suspend_;                                                                             \
    }
#define TASK_RESUME_HERE_(line)                                                                    \
    if (0) {                                                                                       \
    case line:;                                                                                    \
    }
#define AWAIT_(call, line)                                                                         \
    do {                                                                                           \
        TASK_RESUME_HERE_(line)                                                                    \
        tried_ = (call);                                                                           \
        TASK_STOP_IF_(tried_ != DC_OK, line)                                                       \
    } while (0)
#define YIELD_(node, due, line)                                                                    \
    do {                                                                                           \
        tried_ = (due) ? node_poll(node) : DC_OK;                                                  \
        TASK_STOP_IF_(tried_ != DC_OK, line)                                                       \
        TASK_RESUME_HERE_(line)                                                                    \
    } while (0)
/* NOLINTEND(bugprone-sizeof-expression, bugprone-macro-parentheses) */

#endif
