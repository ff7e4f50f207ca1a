/* Writes labels into one block of an oracle's arena. */
#include "planning/labels.h"

#include <stdio.h>

dc_status pair_labels_start(dc_oracle *oracle, int32_t highest, char mark, pair_labels *out)
{
    size_t slot = 2 * ((size_t)snprintf(NULL, 0, "%d", highest) + 1);
    oracle->labels = ARENA_NEW(&oracle->memory, const char *, oracle->n);
    char *text = arena_allocate(&oracle->memory, (size_t)oracle->n, slot);
    *out = (pair_labels){oracle->labels, text, slot, mark};
    return arena_check(&oracle->memory);
}

void pair_labels_set(const pair_labels *made, int32_t element, int32_t first, int32_t second)
{
    char *label = made->text + (size_t)element * made->slot;
    (void)snprintf(label, made->slot, "%d%c%d", first + 1, made->mark, second + 1);
    made->labels[element] = label;
}
