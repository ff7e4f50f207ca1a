/* The tables of formats and of the reader's options, and the choice of a format for a text. */
#include "io/format.h"

#include "core/text.h"

#define FORMAT_ROW(name, detect, read) {name, detect, read},
#define FORMAT_CHOICE(name, detect, read) ", " name

static const file_format formats[] = {FORMATS(FORMAT_ROW)};

enum {
    FORMAT_COUNT = sizeof formats / sizeof *formats
};

static const option option_rows[READER_OPTION_COUNT] = {
    [READER_FORMAT] = {"format", OPTION_TEXT, "auto", "auto" FORMATS(FORMAT_CHOICE),
                       "The file's format; auto tells it from the content."},
    [READER_PROBLEM] =
        {"problem", OPTION_TEXT, "auto", "auto, " PROBLEM_NAMES,
         "What to solve on a csv table, whose rows are clients and whose columns are candidates."},
    [READER_SEPARATOR] = {"separator", OPTION_TEXT, "auto",
                          "auto, tab, semicolon, bar, comma, space",
                          "What lies between a table's cells."},
    [READER_DECIMAL] = {"decimal", OPTION_TEXT, "auto", "auto, point, comma",
                        "A table's decimal mark."},
    [READER_SKIP_LINES] = {"skip_lines", OPTION_INTEGER, "0", "0 to 1000000",
                           "Ignore so many lines above a table."},
    [READER_HEADER] = {"header", OPTION_TEXT, "auto", "auto, yes, no",
                       "Whether a table's first row names its columns."},
    [READER_ROW_NAMES] = {"row_names", OPTION_TEXT, "auto", "auto, yes, no",
                          "Whether a table's first column names its rows."},
    [READER_WEIGHT_LINE] =
        {"weight_line", OPTION_TEXT, "auto", "auto, yes, no",
         "Whether a line of row weights comes first; auto looks for one in coverage only."},
    [READER_EMPTY_CELLS] = {"empty_cells", OPTION_TEXT, "error", "error, zero",
                            "What an empty cell of a matrix means."},
};

const option_table reader_options = {option_rows, READER_OPTION_COUNT};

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
    int32_t choice = (int32_t)options[READER_FORMAT].number;
    bool is_table = options[READER_PROBLEM].number != PROBLEM_AUTO;
    if (choice == CHOICE_AUTO && !is_table) {
        return detect_format(input, out);
    }
    *out = choice == CHOICE_AUTO ? table_format() : &formats[choice - 1];
    if (is_table && *out != table_format()) {
        return FAIL(DC_ERROR_ARGUMENT, "the option problem is for the format csv, not %s",
                    (*out)->name);
    }
    return DC_OK;
}
