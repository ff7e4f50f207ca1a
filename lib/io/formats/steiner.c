/* The format `steiner` (Fulkerson, Nemhauser and Trotter, 1974): a set cover in which each row has
   three columns, and each column costs 1. Its layout is that of a weighted graph. */
#include "core/digest.h"
#include "io/formats/format.h"

#include <dc/covering.h>

enum {
    ROW_LENGTH = 3,
    FEWEST_TELLING_ROWS = 7 /* those of the Fano plane; fewer show a pattern by chance too often */
};

typedef struct triple_list {
    int32_t column_count;
    int32_t row_count;
    tokens body; /* just before the first row */
} triple_list;

/* Gives the columns from 0. */
static dc_status read_triple(tokens *words, const triple_list *list, int32_t row, int32_t *columns)
{
    for (int32_t i = 0; i < ROW_LENGTH; i++) {
        int32_t column = 0;
        if (!tokens_integer(words, 1, list->column_count, &column)) {
            return EXPECTED(words, "a column (1 to %d) of row %d of %d", list->column_count,
                            row + 1, list->row_count);
        }
        columns[i] = column - 1;
        if (i > 0 && (columns[i] == columns[0] || columns[i] == columns[i - 1])) {
            return EXPECTED(words, "three different columns in row %d", row + 1);
        }
    }
    return DC_OK;
}

/* Allocates nothing: the header's promise is not yet known to hold. */
static dc_status check_triples(const source *input, triple_list *list)
{
    tokens words = tokens_start(input);
    TRY(tokens_size(&words, "columns", &list->column_count));
    TRY(tokens_size(&words, "rows", &list->row_count));
    list->body = words;
    for (int32_t row = 0; row < list->row_count; row++) {
        int32_t columns[ROW_LENGTH] = {0};
        TRY(read_triple(&words, list, row, columns));
    }
    TRY(tokens_finish(&words, list->row_count, "rows"));
    return tokens_check_named(&list->body, "columns", list->column_count,
                              ROW_LENGTH * (int64_t)list->row_count, MOST_UNNAMED);
}

static uint64_t pair_digest(int32_t one, int32_t other)
{
    return digest_entry(0, one < other ? one : other, one < other ? other : one, 1);
}

/* Whether the pairs that make up the digest are all the pairs of columns, each once. */
static bool is_triple_system(const triple_list *list, uint64_t digest)
{
    int64_t n = list->column_count;
    if (n * (n - 1) / 2 != ROW_LENGTH * (int64_t)list->row_count) {
        return false;
    }
    for (int32_t one = 0; one < n; one++) {
        for (int32_t other = 0; other < one; other++) {
            digest -= pair_digest(one, other);
        }
    }
    return digest == 0;
}

/* Small whole weights often pass for columns, so it takes a pattern that weights do not have. */
dc_status weigh_steiner(source *input, evidence *found)
{
    triple_list list = {0};
    if (check_triples(input, &list) != DC_OK) {
        return DC_OK;
    }
    tokens words = list.body;
    uint64_t digest = 0;
    for (int32_t row = 0; row < list.row_count; row++) {
        int32_t columns[ROW_LENGTH] = {0};
        TRY(read_triple(&words, &list, row, columns));
        for (int32_t i = 0; i < ROW_LENGTH; i++) {
            digest += pair_digest(columns[i], columns[(i + 1) % ROW_LENGTH]);
        }
    }
    if (list.row_count < FEWEST_TELLING_ROWS || !is_triple_system(&list, digest)) {
        *found = EVIDENCE_OPEN;
        return DC_OK;
    }
    *found = EVIDENCE_FOR;
    return source_note(input, "The lines were taken for triples, not weighted edges, as each two "
                              "numbers share exactly one line.");
}

dc_status read_steiner(source *input, const option_value *options, dc_oracle **out)
{
    (void)options;
    triple_list list = {0};
    TRY(check_triples(input, &list));
    int64_t entry_count = ROW_LENGTH * (int64_t)list.row_count;
    int32_t *rows = ARENA_NEW(&input->memory, int32_t, entry_count);
    int32_t *columns = ARENA_NEW(&input->memory, int32_t, entry_count);
    double *ones = ARENA_NEW(&input->memory, double, entry_count);
    TRY(arena_check(&input->memory));
    tokens words = list.body;
    for (int32_t row = 0; row < list.row_count; row++) {
        TRY(read_triple(&words, &list, row, &columns[ROW_LENGTH * (size_t)row]));
    }
    source_drop_text(input);
    for (int64_t entry = 0; entry < entry_count; entry++) {
        rows[entry] = (int32_t)(entry / ROW_LENGTH);
        ones[entry] = 1;
    }
    return dc_set_cover_create(list.row_count, list.column_count, entry_count, rows, columns, ones,
                               NULL, out);
}
