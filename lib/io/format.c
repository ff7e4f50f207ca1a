/* The table of formats, and the choice of a format for a text. */
#include "io/formats/format.h"

#include "core/text.h"
#include "io/detection.h"

#include <math.h>

#define FORMAT_ROW(id, name, problem, detect, read) {name, problem, detect, read},

const file_format file_formats[FORMAT_COUNT] = {FORMATS(FORMAT_ROW)};

fit detect_never(const outline *text)
{
    (void)text;
    return FIT_NONE;
}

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

static dc_status detect_format(source *input, format_id *format)
{
    outline text = outline_of(input);
    fit fits[FORMAT_COUNT];
    fit best = FIT_NONE;
    int32_t tied = 0;
    char candidates[MESSAGE_SIZE / 4] = "";
    for (format_id tried = 0; tried < FORMAT_COUNT; tried++) {
        fits[tried] = file_formats[tried].detect(&text);
        if (fits[tried] > best) {
            best = fits[tried];
            tied = 0;
            candidates[0] = '\0';
        }
        if (fits[tried] == best) {
            *format = tried;
            tied++;
            list_append(candidates, sizeof candidates, file_formats[tried].name);
        }
    }
    if (tied == 1) {
        return weigh_second_readings(input, &text, fits, format);
    }
    if (best != FIT_NONE && fits[FORMAT_ORLIB_SPP] == best) { /* whatever fits one fits both */
        list_append(candidates, sizeof candidates, file_formats[FORMAT_ORLIB_RAIL].name);
    }
    return FAIL(DC_ERROR_FORMAT, "%.400s: the content fits %s; set the option format to one of %s",
                input->name, best == FIT_NONE ? "no known format" : "several formats", candidates);
}

dc_status format_choose(source *input, const option_value *options, const file_format **out)
{
    tokens words = tokens_start(input);
    if (!tokens_next(&words)) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: the file is empty", input->name);
    }
    TRY(refuse_idle_options(options));
    bool is_table = options[READER_PROBLEM].number != PROBLEM_AUTO;
    format_id format = FORMAT_CSV;
    if (format_is_named(options)) {
        format = (format_id)(options[READER_FORMAT].number - 1);
    } else if (!is_table) {
        TRY(detect_format(input, &format));
    }
    *out = &file_formats[format];
    if (!isnan(options[READER_INSTANCE].number) && format != FORMAT_ORLIB_QUBO) {
        return FAIL(DC_ERROR_ARGUMENT, "the option instance is for the format orlib-qubo, not %s",
                    (*out)->name);
    }
    if (is_table && format != FORMAT_CSV) {
        return FAIL(DC_ERROR_ARGUMENT, "the option problem is for the format csv, not %s",
                    (*out)->name);
    }
    bool may_be_table = format == FORMAT_CSV || format == FORMAT_COVARIANCE;
    return may_be_table ? DC_OK : note_table_options(input, options);
}
