/* Arenas as doubly linked lists of calloc blocks. */
#include "core/memory.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* The padding that aligns a block would hide an overrun of up to 63 bytes from AddressSanitizer. */
#ifdef __has_feature
#define HAS_FEATURE(name) __has_feature(name)
#else
#define HAS_FEATURE(name) 0
#endif
#if defined(__SANITIZE_ADDRESS__) || HAS_FEATURE(address_sanitizer)
#include <sanitizer/asan_interface.h>
#define FORBID_ACCESS(start, size) __asan_poison_memory_region(start, size)
#else
#define FORBID_ACCESS(start, size) ((void)0)
#endif

enum {
    ALIGNMENT = 64
};

/* Sits just before the memory that it describes. */
typedef struct block {
    struct block *next;
    struct block *previous;
    void *allocation;
    size_t bytes;
} block;

static void *refuse(arena *owner, dc_status status)
{
    if (owner->status == DC_OK) {
        owner->status = status;
    }
    return NULL;
}

static bool charge(memory_meter *meter, size_t bytes)
{
    size_t used = meter->used;
    do {
        if (used > meter->limit || bytes > meter->limit - used) {
            return false;
        }
    } while (!atomic_compare_exchange_weak(&meter->used, &used, used + bytes));
    size_t peak = meter->peak;
    while (used + bytes > peak &&
           !atomic_compare_exchange_weak(&meter->peak, &peak, used + bytes)) {
    }
    return true;
}

void *arena_allocate(arena *owner, size_t count, size_t size)
{
    _Static_assert(sizeof(block) + ALIGNMENT <= ARENA_BLOCK_OVERHEAD, "no room for a header");
    const size_t overhead = ARENA_BLOCK_OVERHEAD;
    if (size != 0 && count > (PTRDIFF_MAX - overhead) / size) {
        return refuse(owner, FAIL(DC_ERROR_MEMORY, "out of memory: %zu items of %zu bytes each",
                                  count, size));
    }
    size_t bytes = count * size + overhead;
    memory_meter *meter = owner->meter;
    if (meter != NULL && !charge(meter, bytes)) {
        return refuse(owner, STATUS_OVER_BUDGET);
    }
    char *allocation = calloc(1, bytes);
    if (allocation == NULL) {
        if (meter != NULL) {
            meter->used -= bytes;
        }
        return refuse(owner, FAIL(DC_ERROR_MEMORY, "out of memory: %zu more bytes", bytes));
    }
    char *memory = allocation + overhead;
    memory -= (uintptr_t)memory % ALIGNMENT;
    FORBID_ACCESS(memory + count * size, (size_t)(allocation + overhead - memory));
    block *header = (block *)(void *)memory - 1;
    *header = (block){.next = owner->blocks, .allocation = allocation, .bytes = bytes};
    if (owner->blocks != NULL) {
        owner->blocks->previous = header;
    }
    owner->blocks = header;
    return memory;
}

dc_status arena_check(arena *owner)
{
    dc_status status = owner->status;
    owner->status = DC_OK;
    return status;
}

char *arena_text(arena *owner, const char *text, size_t length)
{
    char *copy = ARENA_NEW(owner, char, length + 1);
    if (copy != NULL) {
        memcpy(copy, text, length);
    }
    return copy;
}

dc_status arena_reserve(arena *owner, void *array, size_t *capacity, size_t needed, size_t size)
{
    if (needed <= *capacity) {
        return DC_OK;
    }
    size_t doubled = *capacity < 8 ? 16 : 2 * *capacity;
    size_t grown_capacity = needed > doubled ? needed : doubled;
    void *grown = arena_allocate(owner, grown_capacity, size);
    if (grown == NULL) {
        return arena_check(owner);
    }
    void *old = NULL;
    memcpy(&old, array, sizeof old);
    if (old != NULL) {
        memcpy(grown, old, *capacity * size);
        arena_release(owner, old);
    }
    memcpy(array, &grown, sizeof grown);
    *capacity = grown_capacity;
    return DC_OK;
}

void arena_release(arena *owner, void *memory)
{
    if (memory == NULL) {
        return;
    }
    block *header = (block *)memory - 1;
    if (header->previous != NULL) {
        header->previous->next = header->next;
    } else {
        owner->blocks = header->next;
    }
    if (header->next != NULL) {
        header->next->previous = header->previous;
    }
    if (owner->meter != NULL) {
        owner->meter->used -= header->bytes;
    }
    free(header->allocation);
}

void arena_free(arena *owner)
{
    memory_meter *meter = owner->meter;
    block *header = owner->blocks;
    owner->blocks = NULL;
    while (header != NULL) {
        block *next = header->next;
        if (meter != NULL) {
            meter->used -= header->bytes;
        }
        free(header->allocation);
        header = next;
    }
}

dc_status arena_create_owner(memory_meter *meter, size_t size, void *out)
{
    arena owner = {.meter = meter};
    arena *object = arena_allocate(&owner, 1, size);
    if (object == NULL) {
        return owner.status;
    }
    *object = owner;
    memcpy(out, &object, sizeof(void *));
    return DC_OK;
}
