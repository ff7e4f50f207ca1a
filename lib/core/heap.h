/* A binary heap of elements, highest key first and lowest element on a tie, in a caller's array. */
#ifndef DC_CORE_HEAP_H
#define DC_CORE_HEAP_H

#include <stdbool.h>
#include <stdint.h>

typedef struct heap_entry {
    double key;
    int32_t element;
    int32_t stamp; /* for the caller, such as when the key was computed */
} heap_entry;

typedef struct heap {
    heap_entry *entries;
    int32_t count;
} heap;

static inline bool heap_before(heap_entry left, heap_entry right)
{
    return left.key > right.key || (left.key == right.key && left.element < right.element);
}

/* Puts `entry` at `place`, or lower down if it belongs there. */
static inline void heap_sink(heap *queue, int32_t place, heap_entry entry)
{
    heap_entry *entries = queue->entries;
    for (int32_t child = 2 * place + 1; child < queue->count; child = 2 * place + 1) {
        child += child + 1 < queue->count && heap_before(entries[child + 1], entries[child]);
        if (!heap_before(entries[child], entry)) {
            break;
        }
        entries[place] = entries[child];
        place = child;
    }
    entries[place] = entry;
}

/* Orders entries that were written in any order. */
static inline void heap_build(heap *queue)
{
    for (int32_t place = queue->count / 2 - 1; place >= 0; place--) {
        heap_sink(queue, place, queue->entries[place]);
    }
}

static inline void heap_push(heap *queue, heap_entry entry)
{
    int32_t place = queue->count++;
    for (; place > 0 && heap_before(entry, queue->entries[(place - 1) / 2]);
         place = (place - 1) / 2) {
        queue->entries[place] = queue->entries[(place - 1) / 2];
    }
    queue->entries[place] = entry;
}

static inline heap_entry heap_pop(heap *queue)
{
    heap_entry top = queue->entries[0];
    queue->count--;
    heap_sink(queue, 0, queue->entries[queue->count]);
    return top;
}

#endif
