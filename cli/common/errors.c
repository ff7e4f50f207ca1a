/* Says what went wrong. */
#include "common/errors.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void complain(const char *format, ...)
{
    va_list details;
    va_start(details, format);
    (void)fputs("dcsolve: ", stderr);
    (void)vfprintf(stderr, format, details);
    (void)fputc('\n', stderr);
    va_end(details);
}

/* The length of the reader's option that is the text's first word, or 0. */
static size_t option_length(const char *text)
{
    size_t length = strcspn(text, " ,;)");
    const char *name = NULL;
    for (int32_t row = 0; (name = dc_describe("reader", row, "name")) != NULL; row++) {
        if (strlen(name) == length && strncmp(text, name, length) == 0) {
            return length;
        }
    }
    return 0;
}

/* Where an option's name starts, if this word names one or leads up to one; or else null. */
static const char *find_mention(const char *word)
{
    static const char *const leads[] = {"the option ", "the options "};
    for (size_t i = 0; i < sizeof leads / sizeof *leads; i++) {
        size_t length = strlen(leads[i]);
        if (strncmp(word, leads[i], length) == 0 && option_length(word + length) > 0) {
            return word + length;
        }
    }
    return memchr(word, '_', option_length(word)) != NULL ? word : NULL;
}

char *spell_flags(const char *message)
{
    char *const start = allocate(2 * strlen(message) + 1, 1);
    char *spelt = start;
    bool quoted = false;
    for (const char *rest = message; *rest != '\0';) {
        const char *name =
            !quoted && (rest == message || rest[-1] == ' ') ? find_mention(rest) : NULL;
        if (name == NULL) {
            quoted ^= *rest == '"';
            *spelt++ = *rest++;
            continue;
        }
        *spelt++ = '-';
        *spelt++ = '-';
        for (rest = name + option_length(name); name < rest; name++) {
            *spelt++ = (char)(*name == '_' ? '-' : *name);
        }
    }
    return start;
}

outcome check(dc_status status)
{
    if (status == DC_OK) {
        return SUCCESS;
    }
    char *message = spell_flags(dc_last_error());
    complain("%s", message);
    free(message);
    return status == DC_ERROR_ARGUMENT ? BAD_USAGE : BAD_INPUT;
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count > 0 ? count : 1, size);
    if (memory == NULL) {
        complain("out of memory");
        _Exit(BAD_INPUT);
    }
    return memory;
}
