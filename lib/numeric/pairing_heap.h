/* Many small heaps in one pool, least key first. They are pairing heaps (Fredman, Sedgewick,
   Sleator and Tarjan, 1986), so an entry costs one comparison unless its heap is ever popped. */
#ifndef DC_NUMERIC_PAIRING_HEAP_H
#define DC_NUMERIC_PAIRING_HEAP_H

#include <stdint.h>

/* A heap is the place of its least entry in the pool, or -1. */
typedef struct pairing_entry {
    double key;
    int32_t owner; /* these two are the caller's */
    int32_t detail;
    int32_t child;
    int32_t sibling;
} pairing_entry;

/* Joins two heaps, of which the second is not empty. */
static inline int32_t pairing_join(pairing_entry *entries, int32_t left, int32_t right)
{
    if (left < 0) {
        return right;
    }
    int32_t top = entries[right].key < entries[left].key ? right : left;
    int32_t below = top == left ? right : left;
    entries[below].sibling = entries[top].child;
    entries[top].child = below;
    return top;
}

/* Returns the heap without its least entry. */
static inline int32_t pairing_pop(pairing_entry *entries, int32_t top)
{
    int32_t pairs = -1;
    for (int32_t left = entries[top].child, next = 0; left >= 0; left = next) {
        int32_t right = entries[left].sibling;
        next = right >= 0 ? entries[right].sibling : -1;
        int32_t pair = pairing_join(entries, right, left);
        entries[pair].sibling = pairs;
        pairs = pair;
    }
    int32_t joined = -1;
    for (int32_t next = 0; pairs >= 0; pairs = next) {
        next = entries[pairs].sibling;
        joined = pairing_join(entries, joined, pairs);
    }
    return joined;
}

#endif
