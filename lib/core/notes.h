/* Notes: sentences that tell the user what was guessed, ignored or tolerated. A reader, an oracle
   and a solver each keep a list, and each passes on the notes of what it was made from. */
#ifndef DC_CORE_NOTES_H
#define DC_CORE_NOTES_H

#include "core/memory.h"

/* Zero-initialise it. Its memory is that of the one arena which every call is given. */
typedef struct note_list {
    const char **lines;
    size_t count;
    size_t capacity;
} note_list;

/* Adds a sentence, unless the list has it already. Pass real numbers through number_text(). */
__attribute__((format(printf, 3, 4))) dc_status notes_add(note_list *notes, arena *memory,
                                                          const char *format, ...);

dc_status notes_append(note_list *notes, arena *memory, const note_list *given);

/* Null if there is no such note. */
static inline const char *notes_line(const note_list *notes, int64_t index)
{
    return index >= 0 && (size_t)index < notes->count ? notes->lines[index] : NULL;
}

#endif
