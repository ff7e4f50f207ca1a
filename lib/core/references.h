/* Reference counts. They are atomic because a garbage collector may free from any thread. */
#ifndef DC_CORE_REFERENCES_H
#define DC_CORE_REFERENCES_H

#include <stdatomic.h>
#include <stdbool.h>

typedef atomic_int references;

static inline void references_add(references *count)
{
    atomic_fetch_add_explicit(count, 1, memory_order_relaxed);
}

/* Returns whether that was the last one. */
static inline bool references_drop(references *count)
{
    return atomic_fetch_sub_explicit(count, 1, memory_order_acq_rel) == 1;
}

#endif
