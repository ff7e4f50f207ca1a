/* Splits decoded text into words at white space. A call that wants something returns whether the
   next word was that; if not, EXPECTED names the place, what was wanted and what was there. */
#ifndef DC_IO_TEXT_TOKENS_H
#define DC_IO_TEXT_TOKENS_H

#include "io/text/source.h"

#include <stdbool.h>

/* A copy is a bookmark. */
typedef struct tokens {
    const source *input;
    const char *word; /* the latest word; at the end of the text, an empty one after the last */
    size_t length;
} tokens;

/* Of ASCII letters only, whatever the locale. */
static inline char lower_case(char letter)
{
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

tokens tokens_start(const source *input);

/* Moves to the next word, if there is one. */
bool tokens_next(tokens *words);

/* Whether the latest word starts with this text, in any letter case. */
bool tokens_starts_with(const tokens *words, const char *prefix);

/* Whether the latest word is this text, in any letter case. */
bool tokens_is(const tokens *words, const char *word);

/* Reads a finite number. */
bool tokens_number(tokens *words, double *value);

/* Reads a finite number, or "inf" for something that cannot be used. */
bool tokens_cost(tokens *words, double *value);

/* Reads a whole number from lowest to highest. */
bool tokens_integer(tokens *words, int32_t lowest, int32_t highest, int32_t *value);

/* Moves past the rest of the latest word's line. */
void tokens_skip_line(tokens *words);

/* Moves past the next line that has words, and counts them. */
int64_t tokens_count_line(tokens *words);

/* Counts the words after the latest one. */
int64_t tokens_count_rest(const tokens *words);

/* Whether the rest of the text is long enough for so many words: the test of a header's promise
   before anything is allocated for it. Takes constant time. */
bool tokens_may_hold(const tokens *words, int64_t count);

/* The line of the latest word, from 1. */
static inline long long tokens_line(const tokens *words)
{
    return source_line(words->input, words->word);
}

/* How much of the latest word a message quotes, without cutting a character in two. */
size_t tokens_quoted_length(const tokens *words);

/* Sets the message "NAME, line N: expected ..., but found WORD". */
__attribute__((format(printf, 2, 3))) void tokens_set_expected(const tokens *words,
                                                               const char *format, ...);

#define EXPECTED(words, ...) (tokens_set_expected(words, __VA_ARGS__), (dc_status)DC_ERROR_FORMAT)

/* Reads the number of `things` that a header announces, up to MAX_ELEMENTS or a format's limit. */
dc_status tokens_size(tokens *words, const char *things, int32_t *size);
dc_status tokens_size_up_to(tokens *words, const char *things, int32_t most, int32_t *size);

enum {
    MOST_UNNAMED = 1000 /* the usual `spare` below */
};

/* What no line names, such as a vertex on no edge, takes no room in the file but some in memory.
   Fails at the header if it promises over `spare` more `things` than the file can name. */
dc_status tokens_check_named(const tokens *header, const char *things, int32_t promised,
                             int64_t named, int32_t spare);

/* Fails if a word is left after the last of `count` things, such as 50 "clients". */
dc_status tokens_finish(tokens *words, int32_t count, const char *things);

#endif
