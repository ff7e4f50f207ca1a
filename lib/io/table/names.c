/* Names in one block of text, found through a hash table with linear probing. */
#include "io/table/names.h"

#include "io/text/compose.h"

#include <string.h>

enum {
    FIRST_SLOT_COUNT = 64
};

/* The slot that holds the composed name, or the empty one where it belongs. The hash is FNV-1a. */
static int32_t *slot_of(const name_list *names, const char *name)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (const char *letter = name; *letter != '\0'; letter++) {
        hash = (hash ^ (unsigned char)*letter) * 0x100000001B3U;
    }
    for (hash ^= hash >> 32U;; hash++) {
        int32_t *slot = &names->slots[hash & (names->slot_count - 1)];
        if (*slot == 0 || strcmp(names->text + names->starts[*slot - 1].composed, name) == 0) {
            return slot;
        }
    }
}

static dc_status keep_half_empty(name_list *names)
{
    if (2 * (size_t)names->count < names->slot_count) {
        return DC_OK;
    }
    size_t slot_count = names->slot_count > 0 ? 2 * names->slot_count : FIRST_SLOT_COUNT;
    int32_t *slots = ARENA_NEW(names->memory, int32_t, slot_count);
    TRY(arena_check(names->memory));
    arena_release(names->memory, names->slots);
    names->slots = slots;
    names->slot_count = slot_count;
    for (int32_t number = 0; number < names->count; number++) {
        *slot_of(names, names->text + names->starts[number].composed) = number + 1;
    }
    return DC_OK;
}

/* Writes the name after the others, where it stays only if it is added, and finds its slot. */
static dc_status look_up(name_list *names, csv_cell cell, struct name_start *start, int32_t **slot)
{
    TRY(keep_half_empty(names));
    TRY(ARENA_RESERVE(names->memory, names->text, names->text_capacity,
                      names->size + 2 * (cell.length + 1)));
    char *name = names->text + names->size;
    size_t length = 0;
    bool is_ascii = true;
    for (size_t i = 0; i < cell.length; i++) {
        name[length++] = cell.text[i];
        is_ascii &= (unsigned char)cell.text[i] < 0x80;
        i += cell.quoted && cell.text[i] == '"';
    }
    name[length] = '\0';
    bool differs = !is_ascii && text_compose(name, name + length + 1) < length;
    *start = (struct name_start){names->size, names->size + (differs ? length + 1 : 0)};
    *slot = slot_of(names, names->text + start->composed);
    names->has_two_forms |=
        !is_ascii && **slot > 0 && strcmp(name, names_at(names, **slot - 1)) != 0;
    return DC_OK;
}

dc_status names_add(name_list *names, csv_cell cell, int32_t *number)
{
    struct name_start start;
    int32_t *slot = NULL;
    TRY(ARENA_RESERVE(names->memory, names->starts, names->start_capacity, names->count + 1));
    TRY(look_up(names, cell, &start, &slot));
    if (*slot == 0) {
        names->starts[names->count] = start;
        names->size = start.composed + strlen(names->text + start.composed) + 1;
        *slot = ++names->count;
    }
    *number = *slot - 1;
    return DC_OK;
}

dc_status names_find(name_list *names, csv_cell cell, int32_t *number)
{
    struct name_start start;
    int32_t *slot = NULL;
    TRY(look_up(names, cell, &start, &slot));
    *number = *slot - 1;
    return DC_OK;
}

static dc_status find_alike(const name_list *names, arena *scratch, int32_t alike[2])
{
    name_list seen = {.memory = scratch};
    char *lowered = ARENA_NEW(scratch, char, names->size);
    TRY(arena_check(scratch));
    for (size_t i = 0; i < names->size; i++) {
        lowered[i] = lower_case(names->text[i]);
    }
    for (int32_t number = 0; number < names->count; number++) {
        csv_cell key = {.text = lowered + names->starts[number].name};
        key.length = strlen(key.text);
        key.length -= key.length > 1 && key.text[key.length - 1] == '.';
        int32_t earlier = 0;
        TRY(names_add(&seen, key, &earlier));
        if (earlier < number) {
            alike[0] = earlier;
            alike[1] = number;
            break;
        }
    }
    return DC_OK;
}

dc_status names_find_alike(const name_list *names, int32_t alike[2])
{
    arena scratch = {0};
    alike[0] = alike[1] = -1;
    dc_status status = find_alike(names, &scratch, alike);
    arena_free(&scratch);
    return status;
}

dc_status names_array(const name_list *names, const char ***out)
{
    *out = NULL;
    if (names->count == 0) {
        return DC_OK;
    }
    *out = ARENA_NEW(names->memory, const char *, names->count);
    TRY(arena_check(names->memory));
    for (int32_t number = 0; number < names->count; number++) {
        (*out)[number] = names_at(names, number);
    }
    return DC_OK;
}
