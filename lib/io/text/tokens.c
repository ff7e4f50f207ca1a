/* The tokenizer. Decoding has left no byte below the space but white space. */
#include "io/text/tokens.h"

#include "core/sets.h"
#include "core/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    EXACT_DIGITS = 15, /* so many digits always fit a double */
    QUOTED_BYTES = 40  /* a message shows this much of a word */
};

static bool is_space(char letter)
{
    return (unsigned char)letter <= ' ';
}

tokens tokens_start(const source *input)
{
    return (tokens){.input = input, .word = input->text};
}

bool tokens_next(tokens *words)
{
    const char *end = source_end(words->input);
    const char *start = words->word + words->length;
    while (start < end && is_space(*start)) {
        start++;
    }
    const char *stop = start;
    while (stop < end && !is_space(*stop)) {
        stop++;
    }
    words->word = start < end ? start : words->word + words->length;
    words->length = (size_t)(stop - start);
    return start < end;
}

bool tokens_starts_with(const tokens *words, const char *prefix)
{
    for (size_t i = 0; prefix[i] != '\0'; i++) {
        if (i == words->length || lower_case(words->word[i]) != lower_case(prefix[i])) {
            return false;
        }
    }
    return true;
}

bool tokens_is(const tokens *words, const char *word)
{
    return words->length == strlen(word) && tokens_starts_with(words, word);
}

/* Most words of most files are a few plain digits. */
static bool parse_digits(const tokens *words, double *value)
{
    if (words->length > EXACT_DIGITS) {
        return false;
    }
    int64_t whole = 0;
    for (size_t i = 0; i < words->length; i++) {
        int digit = words->word[i] - '0';
        if (digit < 0 || digit > 9) {
            return false;
        }
        whole = 10 * whole + digit;
    }
    *value = (double)whole;
    return true;
}

bool tokens_cost(tokens *words, double *value)
{
    return tokens_next(words) &&
           (parse_digits(words, value) ||
            (number_parse(words->word, words->length, value) && *value > -INFINITY));
}

bool tokens_number(tokens *words, double *value)
{
    return tokens_cost(words, value) && isfinite(*value);
}

bool tokens_integer(tokens *words, int32_t lowest, int32_t highest, int32_t *value)
{
    double number = 0;
    if (!tokens_cost(words, &number) || number < lowest || number > highest) {
        return false;
    }
    *value = (int32_t)number;
    return *value == number;
}

void tokens_skip_line(tokens *words)
{
    words->word = source_line_end(words->input, words->word);
    words->length = 0;
}

/* Counts the words that start after `from`, up to `end`. */
static int64_t count_word_starts(const char *from, const char *end)
{
    int64_t count = 0;
    for (ptrdiff_t i = 1; i < end - from; i++) {
        count += (int)is_space(from[i - 1]) & (int)!is_space(from[i]);
    }
    return count;
}

int64_t tokens_count_line(tokens *words)
{
    if (!tokens_next(words)) {
        return 0;
    }
    const char *first = words->word;
    tokens_skip_line(words);
    return 1 + count_word_starts(first, words->word);
}

int64_t tokens_count_rest(const tokens *words)
{
    tokens ahead = *words;
    return tokens_next(&ahead) ? 1 + count_word_starts(ahead.word, source_end(words->input)) : 0;
}

bool tokens_may_hold(const tokens *words, int64_t count)
{
    return count <= (source_end(words->input) - (words->word + words->length) + 1) / 2;
}

size_t tokens_quoted_length(const tokens *words)
{
    size_t length = words->length < QUOTED_BYTES ? words->length : QUOTED_BYTES;
    while (length < words->length && ((unsigned char)words->word[length] & 0xC0U) == 0x80) {
        length--;
    }
    return length;
}

void tokens_set_expected(const tokens *words, const char *format, ...)
{
    char wanted[MESSAGE_SIZE / 4];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(wanted, sizeof wanted, format, arguments);
    va_end(arguments);
    set_message("%.400s, line %lld: expected %s", words->input->name, tokens_line(words), wanted);
    size_t length = tokens_quoted_length(words);
    if (length == 0) {
        set_message("%s, but the file ends", dc_last_error());
    } else {
        set_message("%s, but found \"%.*s%s\"", dc_last_error(), (int)length, words->word,
                    length < words->length ? "..." : "");
    }
}

dc_status tokens_size_up_to(tokens *words, const char *things, int32_t most, int32_t *size)
{
    if (!tokens_integer(words, 0, most, size)) {
        return EXPECTED(words, "the number of %s (0 to %d)", things, most);
    }
    return DC_OK;
}

dc_status tokens_size(tokens *words, const char *things, int32_t *size)
{
    return tokens_size_up_to(words, things, MAX_ELEMENTS, size);
}

dc_status tokens_check_named(const tokens *header, const char *things, int32_t promised,
                             int64_t named, int32_t spare)
{
    if (promised > named + spare) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s, line %lld: the header promises %d %s, but the file can name only %lld",
                    header->input->name, tokens_line(header), promised, things, (long long)named);
    }
    return DC_OK;
}

dc_status tokens_finish(tokens *words, int32_t count, const char *things)
{
    if (tokens_next(words)) {
        return EXPECTED(words, "the end of the file, as the header's number of %s is %d", things,
                        count);
    }
    return DC_OK;
}
