/* Keeps a cursor's set, and tells its family about each flip. */
#include "oracle/cursor.h"

#include <math.h>

/* For built-in oracles: long enough to hide a poll, short enough to return in time. */
enum {
    DEFAULT_BATCH = 256
};

static dc_status prepare(set_cursor *cursor)
{
    int32_t n = cursor->oracle->n;
    cursor->items = ARENA_NEW(&cursor->memory, int32_t, n);
    cursor->place = ARENA_NEW(&cursor->memory, int32_t, n);
    TRY(arena_check(&cursor->memory));
    for (int32_t element = 0; element < n; element++) {
        cursor->items[element] = element;
        cursor->place[element] = element;
    }
    cursor->known_score = NAN;
    cursor->add_batch = DEFAULT_BATCH;
    cursor->remove_batch = DEFAULT_BATCH;
    TRY(cursor->oracle->family->cursor->open(cursor));
    return arena_check(&cursor->memory);
}

dc_status cursor_open(const dc_oracle *oracle, memory_meter *meter, vector_unit unit,
                      set_cursor **out)
{
    set_cursor *cursor = NULL;
    TRY(arena_create_owner(meter, oracle->family->cursor->size, &cursor));
    cursor->oracle = oracle;
    cursor->unit = vector_unit_available(unit);
    dc_status status = prepare(cursor);
    if (status != DC_OK) {
        cursor_close(cursor);
        return status;
    }
    *out = cursor;
    return DC_OK;
}

void cursor_close(set_cursor *cursor)
{
    if (cursor == NULL) {
        return;
    }
    if (cursor->oracle->family->cursor->close != NULL) {
        cursor->oracle->family->cursor->close(cursor);
    }
    arena_free(&cursor->memory);
}

void cursor_flip(set_cursor *cursor, int32_t element)
{
    cursor_swap(cursor, element, cursor_holds(cursor, element) ? --cursor->count : cursor->count++);
    cursor->oracle->family->cursor->flip(cursor, element);
}

void cursor_move(set_cursor *cursor, const int32_t *items, int32_t count)
{
    int32_t shared = 0;
    while (shared < count && shared < cursor->count && cursor->items[shared] == items[shared]) {
        shared++;
    }
    while (cursor->count > shared) {
        cursor_flip(cursor, cursor->items[cursor->count - 1]);
    }
    for (int32_t i = shared; i < count; i++) {
        cursor_flip(cursor, items[i]);
    }
}
