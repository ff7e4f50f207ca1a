/* The labels are the oracle's naming, so the oracles that are derived from it have them too. */
#include "planning/labels.h"

#include "core/assert.h"

#include <stdio.h>
#include <string.h>

typedef struct label_set {
    oracle_naming base;
    const char **elements; /* either may be null */
    const char **clients;
} label_set;

static client_name name_client(const oracle_naming *naming, int32_t client)
{
    const char **clients = ((const label_set *)naming)->clients;
    client_name name;
    if (clients == NULL) {
        (void)snprintf(name.text, sizeof name.text, "%d", client + 1);
        return name;
    }
    size_t length = strnlen(clients[client], sizeof name.text - sizeof "\"\"");
    while (((unsigned char)clients[client][length] & 0xC0U) == 0x80) {
        length--; /* not inside a character */
    }
    (void)snprintf(name.text, sizeof name.text, "\"%.*s\"", (int)length, clients[client]);
    return name;
}

static dc_status attach_empty(dc_oracle *oracle, label_set **out)
{
    ASSERT(oracle->naming == NULL);
    TRY(arena_create_owner(NULL, sizeof **out, (void *)out));
    oracle->naming = &(*out)->base;
    atomic_init(&oracle->naming->holders, 1);
    oracle->naming->name_client = name_client;
    return DC_OK;
}

/* All the text goes into one block. */
static dc_status copy_names(arena *owner, const char *const *names, int32_t count,
                            const char ***out)
{
    if (names == NULL) {
        return DC_OK;
    }
    size_t size = 0;
    for (int32_t i = 0; i < count; i++) {
        size += strlen(names[i]) + 1;
    }
    char *text = ARENA_NEW(owner, char, size);
    *out = ARENA_NEW(owner, const char *, count);
    TRY(arena_check(owner));
    for (int32_t i = 0; i < count; i++) {
        size = strlen(names[i]) + 1;
        (*out)[i] = memcpy(text, names[i], size);
        text += size;
    }
    return DC_OK;
}

dc_status labels_attach(dc_oracle *oracle, const char *const *elements, const char *const *clients,
                        int32_t client_count)
{
    label_set *labels = NULL;
    TRY(attach_empty(oracle, &labels));
    TRY(copy_names(&labels->base.memory, elements, oracle->n, &labels->elements));
    return copy_names(&labels->base.memory, clients, client_count, &labels->clients);
}

const char *labels_client(const dc_oracle *oracle, int32_t client)
{
    const label_set *labels = (const label_set *)oracle->naming;
    return labels != NULL && labels->clients != NULL ? labels->clients[client] : NULL;
}

const char *dc_oracle_label(const dc_oracle *oracle, int32_t element)
{
    const label_set *labels = oracle != NULL ? (const label_set *)oracle->naming : NULL;
    bool named = labels != NULL && labels->elements != NULL && element >= 0 && element < oracle->n;
    return named ? labels->elements[element] : NULL;
}

dc_status pair_labels_start(dc_oracle *oracle, int32_t highest, char mark, pair_labels *out)
{
    label_set *labels = NULL;
    TRY(attach_empty(oracle, &labels));
    arena *memory = &labels->base.memory;
    size_t slot = 2 * ((size_t)snprintf(NULL, 0, "%d", highest) + 1);
    labels->elements = ARENA_NEW(memory, const char *, oracle->n);
    char *text = arena_allocate(memory, (size_t)oracle->n, slot);
    *out = (pair_labels){labels->elements, text, slot, mark};
    return arena_check(memory);
}

void pair_labels_set(const pair_labels *made, int32_t element, int32_t first, int32_t second)
{
    char *label = made->text + (size_t)element * made->slot;
    (void)snprintf(label, made->slot, "%d%c%d", first + 1, made->mark, second + 1);
    made->labels[element] = label;
}
