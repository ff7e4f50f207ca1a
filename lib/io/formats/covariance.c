/* The format `covariance`: a square matrix, as a stream of numbers or as a table. */
#include "io/formats/format.h"
#include "io/table/matrix.h"

#include <dc/logdet.h>

#include <math.h>
#include <string.h>

static int64_t side_of(int64_t count)
{
    return llround(sqrt((double)count));
}

static bool is_stream(const outline *text)
{
    tokens words = text->start;
    double first = 0;
    return tokens_number(&words, &first) && detect_csv(text) == FIT_NONE;
}

/* The other formats open with whole numbers. */
fit detect_covariance(const outline *text)
{
    int64_t side = side_of(text->word_count);
    tokens words = text->start;
    bool has_point = tokens_next(&words) && memchr(words.word, '.', words.length) != NULL;
    return fit_of(false, has_point && side * side == text->word_count && is_stream(text));
}

static dc_status read_stream(source *input, csv_matrix *matrix)
{
    tokens words = tokens_start(input);
    int64_t count = tokens_count_rest(&words);
    int32_t n = (int32_t)side_of(count);
    *matrix =
        (csv_matrix){.rows = n, .columns = n, .entries = ARENA_NEW(&input->memory, double, count)};
    TRY(arena_check(&input->memory));
    for (int64_t i = 0; i < count; i++) {
        if (!tokens_number(&words, &matrix->entries[i])) {
            return EXPECTED(&words, "a finite number for row %lld, column %lld",
                            (long long)(i / n + 1), (long long)(i % n + 1));
        }
    }
    if ((int64_t)n * n != count) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: %lld numbers make no square; %d x %d would be %lld",
                    input->name, (long long)count, n, n, (long long)n * n);
    }
    return DC_OK;
}

static bool is_finite(double entry)
{
    return isfinite(entry);
}

dc_status read_covariance(source *input, const option_value *options, dc_oracle **out)
{
    static const matrix_rules rules = {.allows = is_finite, .wanted = "a finite number"};
    bool as_stream = is_stream(&(outline){.start = tokens_start(input)}) &&
                     options[READER_HEADER].number != CHOICE_YES &&
                     options[READER_ROW_NAMES].number != CHOICE_YES &&
                     options[READER_SEPARATOR].number == CHOICE_AUTO &&
                     options[READER_SKIP_LINES].number == 0;
    csv_matrix matrix;
    TRY(as_stream ? read_stream(input, &matrix) : csv_read_matrix(input, options, &rules, &matrix));
    if (matrix.rows != matrix.columns) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: a covariance matrix is square, not %d x %d; if some of these numbers "
                    "are names, set the option header or row_names to yes",
                    input->name, matrix.rows, matrix.columns);
    }
    tokens words = tokens_start(input);
    if (!format_is_named(options) && matrix.rows > 1 && tokens_count_line(&words) == matrix.rows) {
        TRY(source_note(
            input,
            "The file was read as a covariance matrix, but it also fits a table of similarities or "
            "distances; for that, set the option problem, such as to facility or median."));
    }
    source_drop_text(input);
    dc_oracle *oracle = NULL;
    TRY(dc_logdet_create(matrix.rows, matrix.entries, &oracle));
    return csv_label_oracle(&matrix, oracle, out);
}
