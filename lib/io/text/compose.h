/* Unicode writes "é" as one character or as "e" and an accent. Systems differ in which they save.
 */
#ifndef DC_IO_TEXT_COMPOSE_H
#define DC_IO_TEXT_COMPOSE_H

#include <stddef.h>

/* Writes UTF-8 text with each letter joined to the marks that follow it, as normal form C does for
   Latin, Greek, Cyrillic, Arabic, kana and Hangul. The result is terminated, and no longer than the
   text. Gives its length. */
size_t text_compose(const char *text, char *composed);

#endif
