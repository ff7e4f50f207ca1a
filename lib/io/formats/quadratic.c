/* The formats rudy, qubo and orlib-qubo. Each is made of lists: a size, a count, and so many
   triplets of two indices and a number. */
#include "io/formats/format.h"

#include <dc/quadratic.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Sparse graphs do have many vertices on no edge, and here each takes only a few bytes. */
enum {
    MOST_UNNAMED_ELEMENTS = 1000000
};

/* What messages call the parts of a list. */
typedef struct wording {
    const char *element;
    const char *elements;
    const char *triplet;
    const char *triplets;
    const char *number;
} wording;

static const wording graph_wording = {"vertex", "vertices", "edge", "edges", "weight"};
static const wording matrix_wording = {"variable", "variables", "entry", "entries", "value"};

typedef struct triplet {
    int32_t low; /* the lesser index, from 0 */
    int32_t high;
    double value;
    const char *place; /* in the text */
} triplet;

typedef struct triplet_list {
    const wording *names;
    int32_t size;
    int32_t count;
    bool has_diagonal;
    tokens body; /* just before the first triplet */
} triplet_list;

/* A list as the constructors take it. */
typedef struct triplet_arrays {
    int32_t count;
    int32_t *rows;
    int32_t *columns;
    double *values;
} triplet_arrays;

static dc_status read_triplet(tokens *words, const triplet_list *list, int32_t index, triplet *out)
{
    const wording *names = list->names;
    int32_t ends[2] = {0, 0};
    for (int32_t end = 0; end < 2; end++) {
        if (!tokens_integer(words, 1, list->size, &ends[end])) {
            return EXPECTED(words, "a %s (1 to %d) of %s %d of %d", names->element, list->size,
                            names->triplet, index + 1, list->count);
        }
    }
    int32_t lesser = ends[1] < ends[0];
    *out = (triplet){.low = ends[lesser] - 1, .high = ends[1 - lesser] - 1, .place = words->word};
    if (!tokens_number(words, &out->value)) {
        return EXPECTED(words, "the finite %s of %s %d of %d", names->number, names->triplet,
                        index + 1, list->count);
    }
    return DC_OK;
}

/* Moves past a list, and allocates nothing: the header's promise is not yet known to hold. */
static dc_status check_list(tokens *words, const wording *names, triplet_list *list)
{
    *list = (triplet_list){.names = names};
    TRY(tokens_size(words, names->elements, &list->size));
    TRY(tokens_size(words, names->triplets, &list->count));
    list->body = *words;
    for (int32_t index = 0; index < list->count; index++) {
        triplet found = {0};
        TRY(read_triplet(words, list, index, &found));
        list->has_diagonal = list->has_diagonal || found.low == found.high;
    }
    return tokens_check_named(&list->body, names->elements, list->size, 2 * (int64_t)list->count,
                              MOST_UNNAMED_ELEMENTS);
}

static dc_status check_lone_list(tokens words, const wording *names, triplet_list *list)
{
    TRY(check_list(&words, names, list));
    return tokens_finish(&words, list->count, names->triplets);
}

/* Checks all the instances, and keeps the one with the wanted number, if there is one. */
static dc_status check_instances(tokens words, double wanted, int32_t *count, triplet_list *kept)
{
    TRY(tokens_size(&words, "instances", count));
    for (int32_t number = 1; number <= *count; number++) {
        triplet_list list;
        if (check_list(&words, &matrix_wording, &list) != DC_OK) {
            return FAIL(DC_ERROR_FORMAT, "%s, in instance %d of %d", dc_last_error(), number,
                        *count);
        }
        if (number == wanted) {
            *kept = list;
        }
    }
    return tokens_finish(&words, *count, "instances");
}

/* Only the diagonal tells a matrix from a graph. */
static fit detect_lone_list(const outline *text, bool with_diagonal)
{
    if (text->header_count < 2) {
        return FIT_NONE;
    }
    triplet_list list;
    bool whole = check_lone_list(text->start, &graph_wording, &list) == DC_OK && list.count > 0;
    bool usual_opening = text->line_words[0] == 2 && text->line_words[1] == 3;
    return list.has_diagonal == with_diagonal ? fit_of(usual_opening, whole) : FIT_NONE;
}

fit detect_rudy(const outline *text)
{
    return detect_lone_list(text, false);
}

fit detect_qubo(const outline *text)
{
    return detect_lone_list(text, true);
}

/* A graph is also a matrix with an empty diagonal. With no negative entry, the least value of that
   would be 0, at the empty set, which nobody asks for. */
dc_status weigh_qubo(source *input, evidence *found)
{
    tokens words = tokens_start(input);
    double number = 0;
    bool has_minus = memchr(input->text, '-', input->size) != NULL;
    while (has_minus && *found == EVIDENCE_AGAINST && tokens_number(&words, &number)) {
        *found = number < 0 ? EVIDENCE_OPEN : EVIDENCE_AGAINST;
    }
    return DC_OK;
}

fit detect_orlib_qubo(const outline *text)
{
    if (text->header_count < 3) {
        return FIT_NONE;
    }
    int32_t count = 0;
    triplet_list first = {0};
    bool whole = check_instances(text->start, 1, &count, &first) == DC_OK && first.count > 0;
    return fit_of(text->line_words[0] == 1 && text->line_words[1] == 2, whole);
}

/* Reads a checked list again, and makes room for its arrays. */
static dc_status load_list(source *input, const triplet_list *list, triplet **triplets,
                           triplet_arrays *arrays)
{
    *triplets = ARENA_NEW(&input->memory, triplet, list->count);
    *arrays = (triplet_arrays){.rows = ARENA_NEW(&input->memory, int32_t, list->count),
                               .columns = ARENA_NEW(&input->memory, int32_t, list->count),
                               .values = ARENA_NEW(&input->memory, double, list->count)};
    TRY(arena_check(&input->memory));
    tokens words = list->body;
    for (int32_t index = 0; index < list->count; index++) {
        TRY(read_triplet(&words, list, index, &(*triplets)[index]));
    }
    return DC_OK;
}

static void append(triplet_arrays *arrays, const triplet *entry, double factor)
{
    arrays->rows[arrays->count] = entry->low;
    arrays->columns[arrays->count] = entry->high;
    arrays->values[arrays->count++] = factor * entry->value;
}

/* A list that has each edge in both directions doubles every cut. The edges are chained by their
   lesser end, in the file's order, to find the repeats in linear time. Chains count from 1. */
static dc_status note_odd_edges(source *input, const triplet_list *list, const triplet *edges)
{
    int32_t *first = ARENA_NEW(&input->memory, int32_t, list->size);
    int32_t *next = ARENA_NEW(&input->memory, int32_t, list->count);
    int32_t *reached_from = ARENA_NEW(&input->memory, int32_t, list->size);
    TRY(arena_check(&input->memory));
    for (int32_t link = list->count; link > 0; link--) {
        next[link - 1] = first[edges[link - 1].low];
        first[edges[link - 1].low] = link;
    }
    tally loops = {0};
    tally repeats = {0};
    for (int32_t low = 0; low < list->size; low++) {
        for (int32_t link = first[low]; link > 0; link = next[link - 1]) {
            const triplet *edge = &edges[link - 1];
            if (edge->high == low || reached_from[edge->high] == low + 1) {
                tally_add(edge->high == low ? &loops : &repeats, edge->place);
            }
            reached_from[edge->high] = low + 1;
        }
    }
    arena_release(&input->memory, first);
    arena_release(&input->memory, next);
    arena_release(&input->memory, reached_from);
    TRY(source_note_tally(input, loops, "A loop is never cut, and was ignored"));
    return source_note_tally(
        input, repeats,
        "An edge is listed again, in either direction, and its weights were added up");
}

dc_status read_rudy(source *input, const option_value *options, dc_oracle **out)
{
    (void)options;
    triplet_list list;
    TRY(check_lone_list(tokens_start(input), &graph_wording, &list));
    triplet *edges = NULL;
    triplet_arrays arrays;
    TRY(load_list(input, &list, &edges, &arrays));
    for (int32_t index = 0; index < list.count; index++) {
        append(&arrays, &edges[index], 1);
    }
    TRY(note_odd_edges(input, &list, edges));
    arena_release(&input->memory, edges);
    source_drop_text(input);
    return dc_max_cut_create(list.size, arrays.count, arrays.rows, arrays.columns, arrays.values,
                             out);
}

static int by_pair_then_place(const void *left, const void *right)
{
    const triplet *one = left;
    const triplet *other = right;
    if (one->low != other->low) {
        return one->low - other->low;
    }
    if (one->high != other->high) {
        return one->high - other->high;
    }
    return (one->place > other->place) - (one->place < other->place);
}

/* The matrix is symmetric, so (i, j) and (j, i) are one entry, which counts twice. */
static dc_status create_qubo(source *input, const triplet_list *list, int32_t sense,
                             dc_oracle **out)
{
    triplet *entries = NULL;
    triplet_arrays arrays;
    TRY(load_list(input, list, &entries, &arrays));
    qsort(entries, (size_t)list->count, sizeof *entries, by_pair_then_place);
    tally repeats = {0};
    for (int32_t index = 0; index < list->count; index++) {
        const triplet *entry = &entries[index];
        if (index == 0 || entry->low != entry[-1].low || entry->high != entry[-1].high) {
            append(&arrays, entry, entry->low == entry->high ? 1 : 2);
        } else if (entry->value != entry[-1].value) {
            return FAIL(DC_ERROR_FORMAT,
                        "%.400s, lines %lld and %lld: two values for the variables %d and %d; the "
                        "matrix is symmetric, so give each pair once",
                        input->name, source_line(input, entry[-1].place),
                        source_line(input, entry->place), entry->low + 1, entry->high + 1);
        } else {
            tally_add(&repeats, entry->place);
        }
    }
    TRY(source_note_tally(
        input, repeats,
        "A pair of variables is given again with the same value, and was taken once"));
    arena_release(&input->memory, entries);
    source_drop_text(input);
    return dc_quadratic_create(list->size, list->size, arrays.count, arrays.rows, arrays.columns,
                               arrays.values, NULL, sense, out);
}

dc_status read_qubo(source *input, const option_value *options, dc_oracle **out)
{
    triplet_list list;
    TRY(check_lone_list(tokens_start(input), &matrix_wording, &list));
    if (!format_is_named(options)) {
        TRY(source_note(
            input,
            "The file was read as a QUBO to minimise (qubo), where an entry off the diagonal "
            "counts twice. To maximise, add a first line \"1\", which makes it orlib-qubo; for the "
            "max-cut of a graph with loops, set the option format to rudy."));
    }
    return create_qubo(input, &list, DC_MINIMIZE, out);
}

dc_status read_orlib_qubo(source *input, const option_value *options, dc_oracle **out)
{
    double wanted = options[READER_INSTANCE].number;
    int32_t count = 0;
    triplet_list list = {0};
    TRY(check_instances(tokens_start(input), isnan(wanted) ? 1 : wanted, &count, &list));
    if (count == 0) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: the file holds no instance", input->name);
    }
    if (isnan(wanted) ? count > 1 : wanted > count) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: the file holds %d instance%s; set the option instance to a number "
                    "from 1 to %d",
                    input->name, count, count == 1 ? "" : "s", count);
    }
    if (count > 1) {
        TRY(source_note(input, "Only instance %d of the file's %d was read.", (int)wanted, count));
    }
    return create_qubo(input, &list, DC_MAXIMIZE, out);
}
