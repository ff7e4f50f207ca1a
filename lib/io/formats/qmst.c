/* The format `qmst`: a quadratic spanning tree as AMPL data, with n, m, Edges, c and q. */
#include "core/text.h"
#include "io/formats/format.h"
#include "planning/labels.h"

#include <dc/tree.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* As <dc/tree.h> says. */
enum {
    MOST_VERTICES = 2000,
    MOST_EDGES = 20000
};

typedef struct named_edge {
    int64_t ends; /* the lower vertex, then the higher */
    int32_t index;
} named_edge;

typedef struct tree_file {
    tokens words;
    int32_t vertex_count;
    int32_t edge_count;
    int32_t *from;
    int32_t *to;
    named_edge *sorted;
} tree_file;

static bool is_mark(char letter)
{
    return strchr("()[],;:=#", letter) != NULL;
}

/* AMPL needs no space around its marks, and has comments. */
static bool next_word(tokens *words)
{
    const char *end = source_end(words->input);
    const char *place = words->word + words->length;
    for (bool comment = false;
         place < end && (comment || *place == '#' || (unsigned char)*place <= ' '); place++) {
        comment = *place == '#' || (comment && *place != '\n');
    }
    size_t length = 0;
    while (place + length < end && (unsigned char)place[length] > ' ' && !is_mark(place[length])) {
        length++;
    }
    words->word = place;
    words->length = length == 0 && place < end ? 1 : length;
    return place < end;
}

/* Moves past the next word if it is this one. */
static bool accept(tokens *words, const char *word)
{
    tokens ahead = *words;
    bool found = next_word(&ahead) && ahead.length == strlen(word) &&
                 memcmp(ahead.word, word, ahead.length) == 0;
    *words = found ? ahead : *words;
    return found;
}

static dc_status expect(tokens *words, const char *word)
{
    if (accept(words, word)) {
        return DC_OK;
    }
    next_word(words);
    return EXPECTED(words, "\"%s\"", word);
}

static dc_status open_statement(tokens *words, const char *kind, const char *name)
{
    TRY(expect(words, kind));
    TRY(expect(words, name));
    TRY(expect(words, ":"));
    return expect(words, "=");
}

static bool next_number(tokens *words, double *value)
{
    return next_word(words) && number_parse(words->word, words->length, value) && isfinite(*value);
}

static dc_status read_whole(tokens *words, const char *what, int32_t lowest, int32_t highest,
                            int32_t *value)
{
    double number = 0;
    if (!next_number(words, &number) || number < lowest || number > highest ||
        number != floor(number)) {
        return EXPECTED(words, "%s from %d to %d", what, lowest, highest);
    }
    *value = (int32_t)number;
    return DC_OK;
}

static dc_status read_size(tokens *words, const char *name, int32_t lowest, int32_t highest,
                           int32_t *size)
{
    TRY(open_statement(words, "param", name));
    TRY(read_whole(words, name, lowest, highest, size));
    return expect(words, ";");
}

static dc_status read_ends(tree_file *file, int32_t *from, int32_t *to, named_edge *edge)
{
    TRY(read_whole(&file->words, "a vertex", 1, file->vertex_count, from));
    TRY(expect(&file->words, ","));
    TRY(read_whole(&file->words, "a vertex", 1, file->vertex_count, to));
    int64_t lower = *from < *to ? *from : *to;
    edge->ends = lower * INT32_MAX + ((int64_t)*from + *to - lower);
    return *from != *to ? DC_OK : EXPECTED(&file->words, "an edge's other vertex");
}

static int compare_ends(const void *left, const void *right)
{
    int64_t one = ((const named_edge *)left)->ends;
    int64_t other = ((const named_edge *)right)->ends;
    return (one > other) - (one < other);
}

static dc_status read_edges(tree_file *file, arena *memory)
{
    file->from = ARENA_NEW(memory, int32_t, file->edge_count);
    file->to = ARENA_NEW(memory, int32_t, file->edge_count);
    file->sorted = ARENA_NEW(memory, named_edge, file->edge_count);
    TRY(arena_check(memory));
    TRY(open_statement(&file->words, "set", "Edges"));
    for (int32_t edge = 0; edge < file->edge_count; edge++) {
        if (!accept(&file->words, "(")) {
            next_word(&file->words);
            return EXPECTED(&file->words, "edge %d of %d, as (u,v)", edge + 1, file->edge_count);
        }
        TRY(read_ends(file, &file->from[edge], &file->to[edge], &file->sorted[edge]));
        TRY(expect(&file->words, ")"));
        accept(&file->words, ",");
        file->sorted[edge].index = edge;
        file->from[edge]--;
        file->to[edge]--;
    }
    qsort(file->sorted, (size_t)file->edge_count, sizeof *file->sorted, compare_ends);
    for (int32_t i = 1; i < file->edge_count; i++) {
        int32_t edge = file->sorted[i].index;
        if (file->sorted[i].ends == file->sorted[i - 1].ends) {
            return FAIL(DC_ERROR_FORMAT, "%.400s: Edges lists (%d,%d) twice",
                        file->words.input->name, file->from[edge] + 1, file->to[edge] + 1);
        }
    }
    return expect(&file->words, ";");
}

/* Reads "[u,v]" or "[u,v,w,x]" after its bracket, as an index into a table. */
static dc_status read_subscript(tree_file *file, int32_t edges, int64_t *index)
{
    for (int32_t i = 1; i <= edges; i++) {
        int32_t from = 0;
        int32_t to = 0;
        named_edge wanted = {0};
        TRY(read_ends(file, &from, &to, &wanted));
        const named_edge *found =
            bsearch(&wanted, file->sorted, (size_t)file->edge_count, sizeof wanted, compare_ends);
        if (found == NULL) {
            return FAIL(DC_ERROR_FORMAT, "%.400s, line %lld: (%d,%d) is not among the Edges",
                        file->words.input->name, tokens_line(&file->words), from, to);
        }
        *index = *index * file->edge_count + found->index;
        TRY(expect(&file->words, i < edges ? "," : "]"));
    }
    return DC_OK;
}

/* Reads c, whose entries name one edge, or q, whose entries name two. With null arrays, it only
   checks the text. */
static dc_status read_entries(tree_file *file, int32_t edges, double *table, bool *given)
{
    tokens *words = &file->words;
    TRY(open_statement(words, "param", edges == 1 ? "c" : "q"));
    while (accept(words, "[")) {
        const char *subscript = words->word;
        int64_t index = 0;
        TRY(read_subscript(file, edges, &index));
        if (given != NULL && given[index]) {
            return FAIL(DC_ERROR_FORMAT, "%.400s, line %lld: the cost of %.*s is given twice",
                        words->input->name, tokens_line(words), (int)(words->word + 1 - subscript),
                        subscript);
        }
        double cost = 0;
        if (!next_number(words, &cost)) {
            return EXPECTED(words, "a finite cost");
        }
        if (given != NULL) {
            given[index] = true;
            table[index] = cost;
        }
        accept(words, ",");
    }
    return expect(words, ";");
}

/* A sparse q is ordinary, but an edge with no cost of its own may be a slip. */
static dc_status note_missing_costs(source *input, const tree_file *file, const bool *given)
{
    int32_t missing = 0;
    for (int32_t edge = 0; edge < file->edge_count; edge++) {
        missing += !given[edge];
    }
    return missing == 0 ? DC_OK
                        : source_note(input,
                                      "The parameter c leaves out %d of the %d edges; a missing "
                                      "cost was taken as 0.",
                                      missing, file->edge_count);
}

/* What is left out is 0, so a short text may have a large table. It is checked before it gets it.
 */
static dc_status read_table(tree_file *file, source *input, int32_t edges, double **table)
{
    arena *memory = &input->memory;
    int64_t size = (int64_t)file->edge_count * (edges == 1 ? 1 : file->edge_count);
    if (!tokens_may_hold(&file->words, size)) {
        tree_file trial = *file;
        TRY(read_entries(&trial, edges, NULL, NULL));
    }
    *table = ARENA_NEW(memory, double, size);
    bool *given = ARENA_NEW(memory, bool, size);
    TRY(arena_check(memory));
    TRY(read_entries(file, edges, *table, given));
    if (edges == 1) {
        TRY(note_missing_costs(input, file, given));
    }
    arena_release(memory, given);
    return DC_OK;
}

static dc_status label_edges(const tree_file *file, dc_oracle *oracle)
{
    pair_labels labels;
    TRY(pair_labels_start(oracle, file->vertex_count, '-', &labels));
    for (int32_t edge = 0; edge < file->edge_count; edge++) {
        pair_labels_set(&labels, edge, file->from[edge], file->to[edge]);
    }
    return DC_OK;
}

/* AMPL data may open with "data;". */
static tokens past_opening(tokens words)
{
    tokens ahead = words;
    return accept(&ahead, "data") && accept(&ahead, ";") ? ahead : words;
}

fit detect_qmst(const outline *text)
{
    tokens words = past_opening(text->start);
    return accept(&words, "param") && accept(&words, "n") ? FIT_KEYWORD : FIT_NONE;
}

dc_status read_qmst(source *input, const option_value *options, dc_oracle **out)
{
    (void)options;
    tree_file file = {.words = past_opening(tokens_start(input))};
    TRY(read_size(&file.words, "n", 1, MOST_VERTICES, &file.vertex_count));
    TRY(read_size(&file.words, "m", 0, MOST_EDGES, &file.edge_count));
    TRY(read_edges(&file, &input->memory));
    double *costs = NULL;
    double *pair_costs = NULL;
    TRY(read_table(&file, input, 1, &costs));
    TRY(read_table(&file, input, 2, &pair_costs));
    if (accept(&file.words, "end")) {
        accept(&file.words, ";");
    }
    if (next_word(&file.words)) {
        return EXPECTED(&file.words, "the end of the file after q");
    }
    source_drop_text(input);
    dc_oracle *oracle = NULL;
    TRY(dc_tree_create(file.vertex_count, file.edge_count, file.from, file.to, costs, pair_costs,
                       &oracle));
    return oracle_finish(oracle, label_edges(&file, oracle), out);
}
