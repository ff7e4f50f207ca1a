/* Finds the row or column that a spreadsheet derives from the rest of a matrix. A column of least
   distances would pass for a site that is nearest to everyone, and a row of means for a client. */
#include "io/table/place_reading.h"

#include <math.h>

enum {
    LAST_LINES = 4,    /* so many at the end are tried, and the first */
    FEWEST_CHANCES = 8 /* entries that must all be the least, where the name gives no sign */
};

static const char summary_words[] = " min minimum max maximum avg average mean nearest closest "
                                    "shortest lowest furthest best total totals sum";

/* The sites or the clients, as lines of the matrix. */
typedef struct matrix_lines {
    const place_list *places;
    const place_role *role;
    const double *entries;
    int64_t line_step;
    int64_t entry_step;
    int32_t length;
} matrix_lines;

/* What a line is in every entry, of the lines from `first` up to `end`. */
typedef struct summary {
    bool least;
    bool other; /* the greatest, the mean or the sum */
} summary;

static summary compare(const matrix_lines *lines, int32_t line, int32_t first, int32_t end)
{
    bool is_least = true;
    bool is_most = true;
    bool is_mean = true;
    bool is_sum = true;
    int32_t compared = 0;
    for (int32_t i = 0; i < lines->length && (is_least || is_most || is_mean || is_sum); i++) {
        const double *entries = lines->entries + i * lines->entry_step;
        double least = INFINITY;
        double most = -INFINITY;
        double sum = 0;
        int32_t count = 0;
        for (int32_t other = first; other < end; other++) {
            double entry = entries[other * lines->line_step];
            if (isfinite(entry)) {
                least = fmin(least, entry);
                most = fmax(most, entry);
                sum += entry;
                count++;
            }
        }
        double own = entries[line * lines->line_step];
        double rounding = own == floor(own) ? 0.5 : 0.051; /* as shown with 0 or 1 decimals */
        compared += count > 1;
        is_least &= count == 0 || own == least;
        is_most &= count == 0 || own == most;
        is_mean &= count == 0 || fabs(own - sum / count) <= rounding;
        is_sum &= count == 0 || fabs(own - sum) <= rounding;
    }
    return compared > 1 ? (summary){is_least, is_most || is_mean || is_sum} : (summary){0};
}

static bool has_twin(const matrix_lines *lines, int32_t line)
{
    for (int32_t other = 0; other < lines->places->count; other++) {
        bool same = other != line;
        for (int32_t i = 0; same && i < lines->length; i++) {
            const double *entries = lines->entries + i * lines->entry_step;
            same = entries[line * lines->line_step] == entries[other * lines->line_step];
        }
        if (same) {
            return true;
        }
    }
    return false;
}

/* Name and values together are a refusal. The values alone are a note, if they would win. */
static dc_status doubt_line(place_reading *read, const matrix_lines *lines, int32_t line)
{
    const name_list *names = &lines->places->names;
    csv_cell name = csv_cell_of(names_at(names, line));
    csv_cell neighbour = csv_cell_of(names_at(names, line > 0 ? line - 1 : 1));
    summary found = line > 0 ? compare(lines, line, 0, line) : compare(lines, 0, 1, names->count);
    /* "Leeds (min)" beside "York (min)" is in minutes. */
    bool says_so = heading_has(name, summary_words) &&
                   !(heading_has(neighbour, summary_words) && headings_share_word(name, neighbour));
    if (says_so && (found.least || found.other)) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: \"%.*s\" seems to be no %s, but a summary of the others; delete it, "
                    "or else rename it",
                    read->input->name, csv_quoted_length(name), name.text, lines->role->noun);
    }
    if (found.least && lines->role == &site_role && lines->length >= FEWEST_CHANCES &&
        !has_twin(lines, line)) {
        return source_note(read->input,
                           "\"%.*s\" was taken for a site, but its distances are the least of the "
                           "others'. If it is a summary, delete it.",
                           csv_quoted_length(name), name.text);
    }
    return DC_OK;
}

dc_status doubt_summaries(place_reading *read)
{
    const double *entries = read->listed.distances;
    int32_t sites = read->sites.count;
    const matrix_lines both[] = {{&read->sites, &site_role, entries, 1, sites, read->clients.count},
                                 {&read->clients, &client_role, entries, sites, 1, sites}};
    for (size_t side = 0; side < 2; side++) {
        int32_t count = both[side].places->names.count;
        for (int32_t line = 0; count > 2 && line < count; line++) {
            TRY(line == 0 || line >= count - LAST_LINES ? doubt_line(read, &both[side], line)
                                                        : DC_OK);
        }
    }
    return DC_OK;
}
