/* Keeps a cursor's set, and tells its family about each flip. */
#include "oracle/cursor.h"

/* For built-in oracles: long enough to hide a poll, short enough to return in time. */
enum {
    DEFAULT_BATCH = 256
};

static dc_status prepare(cursor *at)
{
    int32_t n = at->oracle->n;
    at->items = ARENA_NEW(&at->memory, int32_t, n);
    at->place = ARENA_NEW(&at->memory, int32_t, n);
    TRY(arena_check(&at->memory));
    for (int32_t element = 0; element < n; element++) {
        at->items[element] = element;
        at->place[element] = element;
    }
    at->add_batch = DEFAULT_BATCH;
    at->remove_batch = DEFAULT_BATCH;
    TRY(at->oracle->family->cursor->open(at));
    return arena_check(&at->memory);
}

dc_status cursor_open(const dc_oracle *oracle, memory_meter *meter, vector_unit unit, cursor **out)
{
    cursor *at = NULL;
    TRY(arena_create_owner(meter, oracle->family->cursor->size, &at));
    at->oracle = oracle;
    at->unit = vector_unit_available(unit);
    dc_status status = prepare(at);
    if (status != DC_OK) {
        cursor_close(at);
        return status;
    }
    *out = at;
    return DC_OK;
}

void cursor_close(cursor *at)
{
    if (at == NULL) {
        return;
    }
    if (at->oracle->family->cursor->close != NULL) {
        at->oracle->family->cursor->close(at);
    }
    arena_free(&at->memory);
}

void cursor_flip(cursor *at, int32_t element)
{
    cursor_swap(at, element, cursor_holds(at, element) ? --at->count : at->count++);
    at->oracle->family->cursor->flip(at, element);
}

void cursor_move(cursor *at, const int32_t *items, int32_t count)
{
    int32_t shared = 0;
    while (shared < count && shared < at->count && at->items[shared] == items[shared]) {
        shared++;
    }
    while (at->count > shared) {
        cursor_flip(at, at->items[at->count - 1]);
    }
    for (int32_t i = shared; i < count; i++) {
        cursor_flip(at, items[i]);
    }
}
