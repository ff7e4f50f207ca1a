/* A binary heap of packed subproblems. */
#include "search/pool.h"

#include <string.h>

/* Stored relative to DC_FREE, so that zeroed memory is an interval with every element free. */
static void pack(unsigned char *bits, int32_t element, int32_t membership)
{
    bits[element / 4] |= (unsigned char)((unsigned)(DC_FREE - membership) << (2 * (element % 4)));
}

static int32_t unpack(const unsigned char *bits, int32_t element)
{
    return DC_FREE - (int32_t)((unsigned)(bits[element / 4] >> (2 * (element % 4))) & 3U);
}

size_t pool_entry_size(const pool *open)
{
    return sizeof(subproblem) + open->memo_size + ((size_t)open->n + 3) / 4;
}

static void heap_insert(pool *open, subproblem *entry)
{
    size_t place = open->count++;
    while (place > 0 && open->heap[(place - 1) / 2]->passed.ceiling < entry->passed.ceiling) {
        open->heap[place] = open->heap[(place - 1) / 2];
        place = (place - 1) / 2;
    }
    open->heap[place] = entry;
}

static void heap_remove_best(pool *open)
{
    subproblem *last = open->heap[--open->count];
    size_t place = 0;
    for (size_t child = 1; child < open->count; child = 2 * place + 1) {
        child += child + 1 < open->count &&
                 open->heap[child + 1]->passed.ceiling > open->heap[child]->passed.ceiling;
        if (open->heap[child]->passed.ceiling <= last->passed.ceiling) {
            break;
        }
        open->heap[place] = open->heap[child];
        place = child;
    }
    open->heap[place] = last;
}

dc_status pool_push(pool *open, const dc_interval *interval, interval_mark mark, int32_t element,
                    int32_t side, inheritance passed, const void *memo)
{
    TRY(arena_reserve(&open->memory, &open->heap, &open->capacity, open->count + 1,
                      sizeof(void *)));
    subproblem *entry = arena_allocate(&open->memory, 1, pool_entry_size(open));
    TRY(arena_check(&open->memory));
    *entry = (subproblem){passed, mark.at_least, mark.at_most};
    if (passed.has_memo) {
        memcpy(entry->data, memo, open->memo_size);
    }
    unsigned char *bits = entry->data + open->memo_size;
    for (int32_t place = 0; place < mark.in_count; place++) {
        pack(bits, interval->order[place], DC_IN);
    }
    for (int32_t place = mark.top_count; place < open->n; place++) {
        pack(bits, interval->order[place], DC_OUT);
    }
    if (element >= 0) {
        pack(bits, element, side);
    }
    heap_insert(open, entry);
    return DC_OK;
}

const subproblem *pool_best(const pool *open)
{
    return open->count > 0 ? open->heap[0] : NULL;
}

void pool_pop(pool *open, dc_interval *interval, void *memo)
{
    subproblem *entry = open->heap[0];
    interval_release_all(interval);
    interval->now.at_least = entry->at_least;
    interval->now.at_most = entry->at_most;
    for (int32_t element = 0; element < open->n; element++) {
        int32_t membership = unpack(entry->data + open->memo_size, element);
        if (membership != DC_FREE) {
            interval_fix(interval, element, membership);
        }
    }
    memcpy(memo, entry->data, open->memo_size);
    heap_remove_best(open);
    arena_release(&open->memory, entry);
}

void pool_clear(pool *open)
{
    arena_free(&open->memory);
    open->heap = NULL;
    open->count = 0;
    open->capacity = 0;
}
