/* Numbers to and from text, with a decimal point whatever the host's locale, and lists of names. */
#ifndef DC_CORE_TEXT_H
#define DC_CORE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct number_buffer {
    char text[32];
} number_buffer;

number_buffer number_format(double value);

/* The number to 15 digits, valid to the end of the enclosing expression. */
#define number_text(value) (number_format(value).text)

/* Reads the whole of text[0..length) as a decimal number ("7500.", ".5", "-1e3") or as "inf" or
   "infinity" in any case, correctly rounded. Refuses "nan", and numbers too large for a double. */
bool number_parse(const char *text, size_t length, double *value);

typedef struct set_buffer {
    char text[256];
} set_buffer;

set_buffer set_format(const int32_t *items, int32_t count);

/* The set as "{0, 3}", shortened if it is long; valid to the end of the enclosing expression. */
#define set_text(items, count) (set_format(items, count).text)

/* Appends ", name" to the list, or "name" to an empty one, as far as `size` allows. */
void list_append(char *list, size_t size, const char *name);

#endif
