/* Elements as the file calls them: by name if it has names, and else by number from 1. */
#include "common/labels.h"

#include "common/errors.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool has_names(const dc_oracle *oracle)
{
    return dc_oracle_label(oracle, 0) != NULL;
}

const char *label_of(const dc_oracle *oracle, int32_t element, figure *room)
{
    (void)snprintf(room->text, sizeof room->text, "%d", element + 1);
    return has_names(oracle) ? dc_oracle_label(oracle, element) : room->text;
}

static bool find_name(const dc_oracle *oracle, const char *text, size_t length, int32_t *element)
{
    int32_t n = dc_oracle_size(oracle);
    for (int32_t step = 0; step < n; step++) {
        int32_t tried = (*element + step) % n;
        const char *name = dc_oracle_label(oracle, tried);
        if (strncmp(name, text, length) == 0 && name[length] == '\0') {
            *element = tried;
            return true;
        }
    }
    return false;
}

/* A keyboard and a file may write an accent in different ways. */
static bool find_other_form(const dc_oracle *oracle, const char *text, size_t length,
                            int32_t *element)
{
    char *name = allocate(length + 1, 1);
    memcpy(name, text, length);
    name[length] = '\0';
    int32_t found = -1;
    (void)dc_oracle_find_label(oracle, name, &found);
    free(name);
    *element = found >= 0 ? found : *element;
    return found >= 0;
}

/* An edge such as "3-7" may be named from either end. Each arc has its own name, which wins. */
static bool find_reversed_edge(const dc_oracle *oracle, const char *text, size_t length,
                               int32_t *element)
{
    const char *kind = dc_oracle_kind(oracle);
    const char *dash = memchr(text, '-', length);
    char reversed[sizeof "2147483647-2147483647"];
    if ((strcmp(kind, "tour") != 0 && strcmp(kind, "tree") != 0) || dash == NULL ||
        length >= sizeof reversed) {
        return false;
    }
    int first = (int)(dash - text);
    (void)snprintf(reversed, sizeof reversed, "%.*s-%.*s", (int)length - first - 1, dash + 1, first,
                   text);
    return find_name(oracle, reversed, length, element);
}

bool find_label(const dc_oracle *oracle, const char *text, size_t length, int32_t *element)
{
    int32_t n = dc_oracle_size(oracle);
    for (; length > 0 && *text == ' '; length--) {
        text++;
    }
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    if (!has_names(oracle)) {
        int32_t number = 0;
        bool found = parse_count(text, length, &number) && number >= 1 && number <= n;
        *element = found ? number - 1 : *element;
        return found;
    }
    return find_name(oracle, text, length, element) ||
           find_reversed_edge(oracle, text, length, element) ||
           find_other_form(oracle, text, length, element);
}

int label_width(const char *label)
{
    int width = 0;
    for (; *label != '\0'; label++) {
        width += ((unsigned char)*label & 0xC0U) != 0x80;
    }
    return width;
}

void print_label(const char *label, int width)
{
    int padding = width - label_width(label);
    for (; *label != '\0'; label++) {
        putchar((unsigned char)*label < ' ' ? ' ' : *label);
    }
    printf("%*s", padding > 0 ? padding : 0, "");
}
