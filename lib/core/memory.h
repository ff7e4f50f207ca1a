/* All allocation. An arena owns the blocks of one object, so that one call frees them all, and it
   remembers a failure, so that a constructor can allocate everything and check once. */
#ifndef DC_CORE_MEMORY_H
#define DC_CORE_MEMORY_H

#include "core/status.h"

#include <stdatomic.h>

/* What a block costs beyond its content, at most. */
enum {
    ARENA_BLOCK_OVERHEAD = 96
};

/* Counts the bytes that several arenas hold, on any threads, against a limit. */
typedef struct memory_meter {
    atomic_size_t used;
    atomic_size_t peak;
    size_t limit;
} memory_meter;

/* Zero-initialise it, with a meter if its blocks count toward a limit. */
typedef struct arena {
    memory_meter *meter;
    struct block *blocks;
    dc_status status; /* the first failure since arena_check */
} arena;

/* Returns zeroed memory aligned for any vector unit, or null. A count of 0 is fine. */
void *arena_allocate(arena *owner, size_t count, size_t size);

#define ARENA_NEW(owner, type, count) ((type *)arena_allocate(owner, (size_t)(count), sizeof(type)))

/* Returns the first failure since the last check, and forgets it. */
dc_status arena_check(arena *owner);

/* Copies text; null on failure. */
char *arena_text(arena *owner, const char *text, size_t length);

/* Makes room for `needed` items in the array whose pointer is at `array`, doubling as it grows.
   On failure the array stays as it was. */
dc_status arena_reserve(arena *owner, void *array, size_t *capacity, size_t needed, size_t size);

#define ARENA_RESERVE(owner, array, capacity, needed)                                              \
    ((size_t)(needed) <= (capacity)                                                                \
         ? DC_OK                                                                                   \
         : arena_reserve(owner, &(array), &(capacity), (size_t)(needed), sizeof *(array)))

/* Frees one block early. Null is fine. */
void arena_release(arena *owner, void *memory);

/* Frees every block. The arena may itself lie in one of them. */
void arena_free(arena *owner);

/* Allocates an object whose first member is the arena that owns it. */
dc_status arena_create_owner(memory_meter *meter, size_t size, void *out);

#endif
