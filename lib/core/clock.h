/* Monotonic time in seconds. */
#ifndef DC_CORE_CLOCK_H
#define DC_CORE_CLOCK_H

#include <time.h>

static inline double clock_read(clockid_t source)
{
    struct timespec now = {0};
    clock_gettime(source, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline double clock_seconds(void)
{
    return clock_read(CLOCK_MONOTONIC);
}

/* Up to a few milliseconds behind clock_seconds, and cheap enough for inner loops. */
static inline double clock_coarse_seconds(void)
{
#ifdef CLOCK_MONOTONIC_COARSE
    return clock_read(CLOCK_MONOTONIC_COARSE);
#else
    return clock_seconds();
#endif
}

#endif
