/* The table of formats, and the choice of a format for a text. */
#include "io/format.h"

#include "core/text.h"

#include <math.h>

#define FORMAT_ROW(name, detect, read) {name, detect, read},

static const file_format formats[] = {FORMATS(FORMAT_ROW)};

enum {
    FORMAT_COUNT = sizeof formats / sizeof *formats
};

static outline outline_of(const source *input)
{
    outline text = {.start = tokens_start(input)};
    text.word_count = tokens_count_rest(&text.start);
    tokens words = text.start;
    text.line_words[0] = tokens_count_line(&words);
    text.line_words[1] = tokens_count_line(&words);
    words = text.start;
    const int32_t room = sizeof text.header / sizeof *text.header;
    int32_t number = 0;
    while (text.header_count < room && tokens_integer(&words, 0, INT32_MAX, &number)) {
        text.header[text.header_count++] = number;
    }
    return text;
}

static dc_status detect_format(const source *input, const file_format **out)
{
    outline text = outline_of(input);
    fit best = FIT_NONE;
    int32_t tied = 0;
    char candidates[MESSAGE_SIZE / 4] = "";
    for (int32_t index = 0; index < FORMAT_COUNT; index++) {
        fit found = formats[index].detect(&text);
        if (found > best) {
            best = found;
            tied = 0;
            candidates[0] = '\0';
        }
        if (found == best) {
            *out = &formats[index];
            tied++;
            list_append(candidates, sizeof candidates, formats[index].name);
        }
    }
    if (tied == 1) {
        return DC_OK;
    }
    return FAIL(DC_ERROR_FORMAT, "%.400s: the content fits %s; set the option format to one of %s",
                input->name, best == FIT_NONE ? "no known format" : "several formats", candidates);
}

static const file_format *table_format(void)
{
    const file_format *format = formats;
    while (format->read != read_csv) {
        format++;
    }
    return format;
}

dc_status format_choose(const source *input, const option_value *options, const file_format **out)
{
    tokens words = tokens_start(input);
    if (!tokens_next(&words)) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: the file is empty", input->name);
    }
    TRY(refuse_idle_options(options));
    int32_t choice = (int32_t)options[READER_FORMAT].number;
    bool is_table = options[READER_PROBLEM].number != PROBLEM_AUTO;
    if (choice == CHOICE_AUTO && !is_table) {
        TRY(detect_format(input, out));
    } else {
        *out = choice == CHOICE_AUTO ? table_format() : &formats[choice - 1];
    }
    if (!isnan(options[READER_INSTANCE].number) && (*out)->read != read_orlib_qubo) {
        return FAIL(DC_ERROR_ARGUMENT, "the option instance is for the format orlib-qubo, not %s",
                    (*out)->name);
    }
    if (is_table && *out != table_format()) {
        return FAIL(DC_ERROR_ARGUMENT, "the option problem is for the format csv, not %s",
                    (*out)->name);
    }
    return DC_OK;
}
