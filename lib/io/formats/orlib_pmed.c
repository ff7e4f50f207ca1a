/* Beasley's p-median files: a graph whose vertices are both the clients and the sites. */
#include "io/formats/format.h"
#include "io/formats/shortest_paths.h"
#include "oracle/oracle.h"
#include "problems/location/location.h"

#include <math.h>

enum {
    MOST_VERTICES = 20000 /* their distances take 3.2 GB, twice over while the oracle is built */
};

typedef struct median_header {
    int32_t vertex_count;
    int32_t edge_count;
    int32_t median_count;
} median_header;

fit detect_orlib_pmed(const outline *text)
{
    return fit_of(text->header_count >= 1 && text->line_words[0] == 3 && text->line_words[1] == 3,
                  text->header_count >= 3 && text->word_count == 3 + 3 * text->header[1]);
}

static dc_status read_header(tokens *words, median_header *header)
{
    TRY(tokens_size_up_to(words, "vertices", MOST_VERTICES, &header->vertex_count));
    TRY(tokens_size(words, "edges", &header->edge_count));
    TRY(tokens_size(words, "sites to open", &header->median_count));
    return tokens_check_named(words, "vertices", header->vertex_count,
                              2 * (int64_t)header->edge_count, MOST_UNNAMED);
}

/* Writes each edge into the matrix, over any earlier one; with null, only checks the text. */
static dc_status read_edges(tokens words, const median_header *header, double *lengths,
                            tally *replaced)
{
    size_t n = (size_t)header->vertex_count;
    for (int32_t edge = 1; edge <= header->edge_count; edge++) {
        int32_t ends[2] = {0, 0};
        for (int32_t end = 0; end < 2; end++) {
            if (!tokens_integer(&words, 1, header->vertex_count, &ends[end])) {
                return EXPECTED(&words, "a vertex (1 to %d) of edge %d of %d", header->vertex_count,
                                edge, header->edge_count);
            }
        }
        double length = 0;
        if (!tokens_cost(&words, &length) || length < 0) {
            return EXPECTED(&words, "the cost (0 or more) of edge %d of %d", edge,
                            header->edge_count);
        }
        if (lengths != NULL) {
            double *known = &lengths[(size_t)(ends[0] - 1) * n + (size_t)(ends[1] - 1)];
            if (ends[0] != ends[1] && *known < INFINITY && *known != length) {
                tally_add(replaced, words.word);
            }
            *known = length;
            lengths[(size_t)(ends[1] - 1) * n + (size_t)(ends[0] - 1)] = length;
        }
    }
    return tokens_finish(&words, header->edge_count, "edges");
}

dc_status read_orlib_pmed(source *input, const option_value *options, dc_oracle **out)
{
    (void)options;
    tokens words = tokens_start(input);
    median_header header = {0};
    TRY(read_header(&words, &header));
    tally replaced = {0};
    TRY(read_edges(words, &header, NULL, &replaced));

    size_t n = (size_t)header.vertex_count;
    double *costs = arena_allocate(&input->memory, n, n * sizeof *costs);
    TRY(arena_check(&input->memory));
    for (size_t pair = 0; pair < n * n; pair++) {
        costs[pair] = INFINITY;
    }
    TRY(read_edges(words, &header, costs, &replaced));
    TRY(source_note_tally(
        input, replaced, "An edge is listed again with another cost, and the last cost was taken"));
    source_drop_text(input);
    TRY(shortest_paths(header.vertex_count, costs));

    location_matrix matrix = {.client_count = header.vertex_count,
                              .site_count = header.vertex_count,
                              .costs = costs,
                              .client_stride = n,
                              .site_stride = 1};
    TRY(location_from_matrix(&matrix, out));
    (*out)->at_least = header.median_count;
    (*out)->at_most = header.median_count;
    return DC_OK;
}
