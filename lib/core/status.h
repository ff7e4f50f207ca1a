/* Failing with a message, and passing a failure up. */
#ifndef DC_CORE_STATUS_H
#define DC_CORE_STATUS_H

#include "core/assert.h"

#include <dc/status.h>

#include <stddef.h>

/* Private statuses. They unwind like errors, but the solver turns them into states. */
enum {
    STATUS_PAUSED = -1,      /* the step's time is up, or an interrupt came */
    STATUS_OVER_BUDGET = -2, /* an allocation would pass memory_limit */
    STATUS_NO_BRANCHER = -3, /* a heuristic has done all that it can */
};

enum {
    MESSAGE_SIZE = 1024
};

/* Sets this thread's message. The arguments may include dc_last_error(), to add a place to it.
   Pass real numbers through number_text(), as %g follows the host's locale. */
__attribute__((format(printf, 1, 2))) void set_message(const char *format, ...);

/* A macro, so that static analysis sees which status comes back. */
#define FAIL(status, ...) (set_message(__VA_ARGS__), (dc_status)(status))

/* Passes a failure up. A call that may pause is awaited instead; see engine/task.h. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        dc_status tried_ = (call);                                                                 \
        if (tried_ != DC_OK) {                                                                     \
            ASSERT(tried_ != STATUS_PAUSED);                                                       \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

/* For public functions: refuses a null argument by name. */
#define REQUIRE(pointer)                                                                           \
    do {                                                                                           \
        if ((pointer) == NULL) {                                                                   \
            return FAIL(DC_ERROR_ARGUMENT, "%s: %s is null", __func__, #pointer);                  \
        }                                                                                          \
    } while (0)

/* For public constructors: `out` is null unless they succeed. */
#define REQUIRE_OUT(out)                                                                           \
    do {                                                                                           \
        REQUIRE(out);                                                                              \
        *(out) = NULL;                                                                             \
    } while (0)

#endif
