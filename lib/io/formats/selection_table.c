/* The format `csv`: a matrix with a row for each client and a column for each candidate. */
#include "io/formats/format.h"
#include "io/table/matrix.h"
#include "io/table/place_table.h"

#include <dc/selection.h>

#include <math.h>
#include <string.h>

typedef dc_status create_fn(int32_t row_count, int32_t column_count, int64_t entry_count,
                            const int32_t *rows, const int32_t *columns, const double *values,
                            const double *weights, dc_oracle **out);

static bool is_similarity(double entry)
{
    return entry < INFINITY;
}

static bool is_binary(double entry)
{
    return entry == 0 || entry == 1;
}

static bool is_probability(double entry)
{
    return entry >= 0 && entry <= 1;
}

static const struct {
    create_fn *create;
    matrix_rules rules;
} problems[] = {
    [PROBLEM_FACILITY] = {dc_facility_create,
                          {is_similarity, "a finite similarity, or -inf", .weighted = true}},
    [PROBLEM_COVERAGE] = {dc_coverage_create,
                          {is_binary, "0 or 1", .weighted = true, .may_lead_weights = true}},
    [PROBLEM_INFLUENCE] = {dc_influence_create,
                           {is_probability, "a probability from 0 to 1", .weighted = true}},
};

fit detect_csv(const outline *text)
{
    const source *input = text->start.input;
    return fit_of(false, memchr(input->text, ',', input->size) != NULL ||
                             memchr(input->text, ';', input->size) != NULL);
}

dc_status read_csv(source *input, const option_value *options, dc_oracle **out)
{
    int32_t problem = (int32_t)options[READER_PROBLEM].number;
    if (problem == PROBLEM_AUTO) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: a table does not say what to solve; set the option problem to one of "
                    "%s",
                    input->name, PROBLEM_NAMES);
    }
    if (problem >= PROBLEM_PLANNING) {
        return read_places(input, options, out);
    }
    csv_matrix matrix;
    TRY(csv_read_matrix(input, options, &problems[problem].rules, &matrix));
    source_drop_text(input);
    dc_oracle *oracle = NULL;
    TRY(problems[problem].create(matrix.rows, matrix.columns, (int64_t)matrix.rows * matrix.columns,
                                 NULL, NULL, matrix.entries, matrix.weights, &oracle));
    return csv_label_oracle(&matrix, oracle, out);
}
