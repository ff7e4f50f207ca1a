/* The format `qaplib`: the number of facilities, then the flows and the distances, row by row. */
#include "io/formats/format.h"
#include "planning/labels.h"

#include <dc/assignment.h>

enum {
    MOST_FACILITIES = 256 /* as <dc/assignment.h> says */
};

fit detect_qaplib(const outline *text)
{
    int64_t n = text->header[0];
    if (text->header_count < 1 || n < 1) {
        return FIT_NONE;
    }
    /* Two words on the second line are more likely the header of another format. */
    bool whole = text->word_count == 1 + 2 * n * n && (n > 1 || text->line_words[0] == 1);
    return fit_of(text->line_words[0] == 1 && (whole || (text->line_words[1] == n && n > 2)),
                  whole);
}

static dc_status read_matrix(tokens *words, const char *name, int64_t n, double *matrix)
{
    for (int64_t i = 0; i < n * n; i++) {
        if (!tokens_number(words, &matrix[i])) {
            return EXPECTED(words, "a finite number for row %d, column %d of the %s matrix",
                            (int)(i / n + 1), (int)(i % n + 1), name);
        }
    }
    return DC_OK;
}

/* Element "3:5" puts the file's third facility at its fifth location. */
static dc_status label_placements(dc_oracle *oracle, int32_t n)
{
    pair_labels labels;
    TRY(pair_labels_start(oracle, n, ':', &labels));
    for (int32_t element = 0; element < oracle->n; element++) {
        pair_labels_set(&labels, element, element / n, element % n);
    }
    return DC_OK;
}

dc_status read_qaplib(source *input, const option_value *options, dc_oracle **out)
{
    (void)options;
    tokens words = tokens_start(input);
    int32_t n = 0;
    TRY(tokens_size_up_to(&words, "facilities", MOST_FACILITIES, &n));
    size_t cells = (size_t)n * (size_t)n;
    double *flows = ARENA_NEW(&input->memory, double, cells);
    double *distances = ARENA_NEW(&input->memory, double, cells);
    TRY(arena_check(&input->memory));
    TRY(read_matrix(&words, "first", n, flows));
    TRY(read_matrix(&words, "second", n, distances));
    TRY(tokens_finish(&words, 2, "matrices"));
    dc_oracle *oracle = NULL;
    TRY(dc_assignment_create(n, flows, distances, NULL, &oracle));
    return oracle_finish(oracle, label_placements(oracle, n), out);
}
