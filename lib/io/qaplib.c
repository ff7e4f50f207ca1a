/* The format `qaplib`: the number of facilities, then the flows and the distances, row by row. */
#include "io/format.h"
#include "oracle/oracle.h"

#include <dc/assignment.h>

#include <stdio.h>

enum {
    LABEL_SIZE = 24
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
        double entry = 0;
        if (!tokens_number(words, &entry)) {
            return EXPECTED(words, "a finite number for row %d, column %d of the %s matrix",
                            (int)(i / n + 1), (int)(i % n + 1), name);
        }
        if (matrix != NULL) {
            matrix[i] = entry;
        }
    }
    return DC_OK;
}

/* Element "3:5" puts the file's third facility at its fifth location. */
static dc_status label_placements(dc_oracle *oracle, int32_t n)
{
    const char **labels = ARENA_NEW(&oracle->memory, const char *, oracle->n);
    char *text = ARENA_NEW(&oracle->memory, char, oracle->n *LABEL_SIZE);
    TRY(arena_check(&oracle->memory));
    for (int32_t element = 0; element < oracle->n; element++, text += LABEL_SIZE) {
        (void)snprintf(text, LABEL_SIZE, "%d:%d", element / n + 1, element % n + 1);
        labels[element] = text;
    }
    oracle->labels = labels;
    return DC_OK;
}

dc_status read_qaplib(source *input, const option_value *options, dc_oracle **out)
{
    (void)options;
    tokens words = tokens_start(input);
    int32_t n = 0;
    TRY(tokens_size(&words, "facilities", &n));
    int64_t cells = (int64_t)n * n;
    /* A text that is too short gets no memory, and is read only to say where it ends. */
    bool may_be_whole = tokens_may_hold(&words, cells);
    double *flows = may_be_whole ? ARENA_NEW(&input->memory, double, cells) : NULL;
    double *distances = may_be_whole ? ARENA_NEW(&input->memory, double, cells) : NULL;
    TRY(arena_check(&input->memory));
    TRY(read_matrix(&words, "first", n, flows));
    TRY(read_matrix(&words, "second", n, distances));
    TRY(tokens_finish(&words, 2, "matrices"));
    dc_oracle *oracle = NULL;
    TRY(dc_assignment_create(n, flows, distances, NULL, &oracle));
    return oracle_finish(oracle, label_placements(oracle, n), out);
}
