/* Keeps notes whole, whatever their length, and each only once. */
#include "core/notes.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static bool has_line(const note_list *notes, const char *line)
{
    for (size_t index = 0; index < notes->count; index++) {
        if (strcmp(notes->lines[index], line) == 0) {
            return true;
        }
    }
    return false;
}

dc_status notes_add(note_list *notes, arena *memory, const char *format, ...)
{
    TRY(ARENA_RESERVE(memory, notes->lines, notes->capacity, notes->count + 1));
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0) {
        return FAIL(DC_ERROR_ARGUMENT, "a note is too long");
    }
    char *line = ARENA_NEW(memory, char, (size_t)length + 1);
    TRY(arena_check(memory));
    va_start(arguments, format);
    (void)vsnprintf(line, (size_t)length + 1, format, arguments);
    va_end(arguments);
    if (has_line(notes, line)) {
        arena_release(memory, line);
    } else {
        notes->lines[notes->count++] = line;
    }
    return DC_OK;
}

dc_status notes_append(note_list *notes, arena *memory, const note_list *given)
{
    for (size_t index = 0; index < given->count; index++) {
        TRY(notes_add(notes, memory, "%s", given->lines[index]));
    }
    return DC_OK;
}
