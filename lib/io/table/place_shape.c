/* Tells whether a table holds pairs, points or a matrix. A matrix is what is left, so every sign of
   another shape comes first. */
#include "io/table/place_reading.h"

#include <math.h>

enum {
    WIDEST_BARE_PAIRS = 4, /* two names, a cost and a weight */
    FEWEST_PAIRS = 4,
    LIKE_SCALE = 3, /* ratios between the numbers of two columns */
    OTHER_SCALE = 10,
    SMALLEST_NORTHING = 1000,
    PROJECTED = 100000, /* numbers from here on are more often coordinates than distances */
    FEWEST_ROWS = 3,    /* whose values say something of their column */
    WIDE = 8            /* more columns of numbers than this are seldom a place's own figures */
};

static const char quantities[] =
    " age area acres beds capita count density elevation height income index n num pct percent* "
    "per rank rate rating ratio revenue score share size sqft sqkm sqm value year";

bool has_like_neighbour(const headed_table *table, int32_t column)
{
    for (int32_t other = column - 1; other <= column + 1; other += 2) {
        if (other >= 0 && other < table->width && !holds_text(table, other) &&
            !heading_is_plain(table->headings[other], READER_CLIENT_COLUMN) &&
            headings_share_word(table->headings[column], table->headings[other])) {
            return true;
        }
    }
    return false;
}

static int32_t find_end(const column_search *search, const headed_table *table, int32_t kind,
                        int32_t other)
{
    for (int32_t column = 0; column < table->width; column++) {
        if (column != other && column_rank(search, table, kind, column) > 0) {
            return column;
        }
    }
    return NO_COLUMN;
}

static bool repeats(headed_table *table, int32_t column)
{
    return headed_count_distinct(table, column) < table->sampled;
}

/* Two columns that name the ends of a trip, and one that measures it. */
static bool has_two_ends(const column_search *search, headed_table *table, bool must_repeat)
{
    static const int32_t ends[][2] = {
        {COLUMN_ORIGIN, COLUMN_DESTINATION},   {READER_SITE_COLUMN, READER_CLIENT_COLUMN},
        {READER_SITE_COLUMN, COLUMN_ORIGIN},   {READER_SITE_COLUMN, COLUMN_DESTINATION},
        {READER_CLIENT_COLUMN, COLUMN_ORIGIN}, {READER_CLIENT_COLUMN, COLUMN_DESTINATION}};
    bool has_cost = column_likeliest(search, table, READER_COST_COLUMN, NULL) != NO_COLUMN;
    /* Beside rows with names of their own, "Depot" and "Town" are more likely two sites. */
    if (!has_cost &&
        (must_repeat || (holds_text(table, 0) && !repeats(table, 0) && table->sampled > 1))) {
        return false;
    }
    for (size_t i = 0; i < sizeof ends / sizeof *ends; i++) {
        int32_t one = find_end(search, table, ends[i][0], NO_COLUMN);
        int32_t other = one != NO_COLUMN ? find_end(search, table, ends[i][1], one) : NO_COLUMN;
        if (other == NO_COLUMN) {
            continue;
        }
        bool is_trip = i == 0 && !must_repeat && (has_cost || holds_text(table, other));
        if (is_trip || (repeats(table, one) && repeats(table, other))) {
            return true;
        }
    }
    return false;
}

/* Without telling words: several columns of text are the ends of pairs, unless the rows have names
   of their own. Then they describe clients, beside coordinates or distances. */
static int32_t shape_by_values(headed_table *table)
{
    int32_t texts = 0;
    int32_t numbers = 0;
    int32_t sites = 0;
    bool has_key = false;
    for (int32_t column = 0; column < table->width; column++) {
        bool is_remark = has_key && texts == 1 && numbers > 1 && column == table->width - 1;
        if (holds_text(table, column) && !is_remark) {
            has_key |= texts++ < 2 && !repeats(table, column);
        } else if (holds_numbers(table, column)) {
            numbers++;
            sites += has_like_neighbour(table, column) ||
                     heading_rank(table->headings[column], READER_SITE_COLUMN) > 0;
        }
    }
    /* A name that repeats beside repeated numbers is one end of a pair. */
    if (texts == 1 && !has_key && table->width > 2 && holds_keys(table, 0) &&
        holds_keys(table, 1) && repeats(table, 0) && repeats(table, 1) &&
        numbers <= WIDEST_BARE_PAIRS && !has_like_neighbour(table, table->width - 1)) {
        return SHAPE_PAIRS;
    }
    if (texts < 2 || (numbers > 1 && has_key && (2 * sites > numbers || numbers > WIDE))) {
        return SHAPE_MATRIX;
    }
    return has_key && (numbers > 1 ||
                       (table->width > WIDEST_BARE_PAIRS && table->sampled >= FEWEST_ROWS))
               ? SHAPE_POINTS
               : SHAPE_PAIRS;
}

/* As "Site 1" and "Depot B" are, but not "site_x" or "stores_2020". */
static bool heads_numbered_site(const headed_table *table, int32_t column)
{
    csv_cell heading = table->headings[column];
    return holds_numbers(table, column) && table->values[column].most > 1 &&
           heading_is_numbered(heading, READER_SITE_COLUMN) && has_like_neighbour(table, column);
}

static bool has_numbered_sites(const headed_table *table)
{
    int32_t count = 0;
    for (int32_t column = 0; column < table->width; column++) {
        count += heads_numbered_site(table, column);
    }
    return count > 1;
}

int32_t detect_shape(const column_search *search, headed_table *table)
{
    bool names_both = column_exists(search, table, READER_SITE_COLUMN) &&
                      column_exists(search, table, READER_CLIENT_COLUMN);
    bool has_cost = column_exists(search, table, READER_COST_COLUMN);
    if (column_is_named(search, READER_COST_COLUMN) || (names_both && has_cost)) {
        return SHAPE_PAIRS;
    }
    if (has_coordinates(search, table)) {
        bool is_asked = column_is_named(search, READER_X_COLUMN) ||
                        column_is_named(search, READER_LATITUDE_COLUMN);
        if (!is_asked && has_numbered_sites(table)) {
            return SHAPE_MATRIX;
        }
        return !is_asked && has_two_ends(search, table, true) ? SHAPE_PAIRS : SHAPE_POINTS;
    }
    if (names_both || has_two_ends(search, table, false)) {
        return SHAPE_PAIRS;
    }
    /* Beside rows of sites, a column called cost holds their fixed costs. */
    bool lists_sites = heading_usual_rank(table->headings[0], READER_SITE_COLUMN) > 0 &&
                       table->width > 3 && holds_distinct_keys(table, 0) &&
                       heading_has(table->headings[table->width - 1], " cost");
    return has_cost && !lists_sites ? SHAPE_PAIRS : shape_by_values(table);
}

/* Whether this column and the next two are unused, and alike as distances to sites would be. */
static bool starts_like_columns(const headed_table *table, int32_t first)
{
    bool alike = first + 2 < table->width;
    for (int32_t column = first; alike && column <= first + 2; column++) {
        const column_values *values = &table->values[column];
        csv_cell heading = table->headings[column];
        alike = !table->taken[column] && holds_numbers(table, column) && values->least >= 0 &&
                values->most > 1 && values->most < LIKE_SCALE * table->values[first].most &&
                table->values[first].most < LIKE_SCALE * values->most &&
                !heading_has(heading, quantities) && heading_rank(heading, COLUMN_INDEX) == 0 &&
                heading_rank(heading, READER_NAME_COLUMN) == 0 &&
                heading_rank(heading, READER_WEIGHT_COLUMN) == 0;
    }
    return alike;
}

dc_status doubt_points(place_reading *read, const headed_table *table)
{
    char listed[MESSAGE_SIZE / 8] = "";
    int32_t count = 0;
    for (int32_t column = 0; column < table->width; column++) {
        if (table->taken[column] || !holds_numbers(table, column)) {
            continue;
        }
        csv_cell heading = table->headings[column];
        int32_t place = 0;
        TRY(names_find(&read->clients.names, heading, &place));
        bool starts = starts_like_columns(table, column);
        if (starts || place >= 0 || heading_rank(heading, READER_COST_COLUMN) > 0) {
            headed_list(table, column, listed, sizeof listed);
            count += 1 + starts;
        }
    }
    return count < 2 || read->search.options[READER_SHAPE].number != SHAPE_AUTO
               ? DC_OK
               : source_note(read->input,
                             "Distances were taken from the coordinates. If columns such as %s "
                             "hold the distances to sites, set the option shape to matrix.",
                             listed);
}

/* ---- Tables that only look like a matrix ---- */

/* By the triangle inequality, the distances to one site spread over at most twice the greatest
   distance to another. Costs need not obey it, so the columns must also lie far apart. */
static bool has_unlike_scales(const headed_table *table)
{
    double nearest = INFINITY;
    for (int32_t column = 0; column < table->width; column++) {
        const column_values *values = &table->values[column];
        if (!table->taken[column] && values->numbers == table->sampled && values->most > 0) {
            nearest = fmin(nearest, values->most);
        }
    }
    for (int32_t column = 0; table->sampled >= FEWEST_ROWS && column < table->width; column++) {
        const column_values *values = &table->values[column];
        if (!table->taken[column] && values->least > OTHER_SCALE * nearest &&
            values->most - values->least > OTHER_SCALE * nearest) {
            return true;
        }
    }
    return false;
}

/* A list of places with their figures, such as income and age, has no distances at all. */
static dc_status doubt_attributes(place_reading *read, const headed_table *table)
{
    char listed[MESSAGE_SIZE / 8] = "";
    int32_t first = NO_COLUMN;
    int32_t figures = 0;
    int32_t lengths = 0;
    bool is_family = true; /* as "Area 1" and "Area 2" are */
    for (int32_t column = 0; column < table->width; column++) {
        csv_cell heading = table->headings[column];
        bool is_figure = heading_has(heading, quantities);
        if (!table->taken[column] && (is_figure || heading_rank(heading, READER_COST_COLUMN) > 0)) {
            first = first == NO_COLUMN ? column : first;
            is_family = is_family && headings_share_word(table->headings[first], heading);
            *(is_figure ? &figures : &lengths) += 1;
            headed_list(table, column, listed, sizeof listed);
        }
    }
    bool by_scale = has_unlike_scales(table);
    bool by_words = 3 * (figures + lengths) >= 2 * read->sites.count;
    if (figures > 0 && !is_family && (by_words || by_scale)) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: columns such as %s seem to describe the places, and not to hold their "
                    "distances to sites; add coordinates, or if they are sites, set the option "
                    "shape to matrix",
                    read->input->name, listed);
    }
    return by_scale ? source_note(read->input, "Each column was taken for a site, but their sizes "
                                               "are too unlike for distances.")
                    : DC_OK;
}

/* Whether two columns of whole numbers come first, one of them sorted, with repeats. */
static bool may_be_numbered_pairs(const place_reading *read, headed_table *table)
{
    int32_t rows = read->clients.count;
    int32_t columns = read->sites.count;
    bool is_narrow = columns <= WIDEST_BARE_PAIRS ||
                     (columns <= WIDE && table->has_header && !has_like_neighbour(table, 2));
    if (read->clients.names.count > 0 || rows < FEWEST_PAIRS || columns < 3 || !is_narrow) {
        return false;
    }
    bool grouped = false;
    for (int32_t column = 0; column < 2; column++) {
        const double *entry = read->listed.distances + column;
        bool sorted = true;
        int32_t same = 0;
        for (int32_t row = 0; row < rows; row++, entry += columns) {
            if (*entry != floor(*entry)) {
                return false;
            }
            sorted &= row == 0 || *entry >= entry[-columns];
            same += row > 0 && *entry == entry[-columns];
        }
        grouped |= sorted && 2 * same >= rows;
    }
    return grouped;
}

/* How a column differs from all the other sites. */
typedef struct oddity {
    bool far;    /* its numbers lie beyond theirs */
    bool whole;  /* only it has no fractions */
    bool unlike; /* only its heading is not of their family */
} oddity;

static oddity compare_with_others(const headed_table *table, int32_t column)
{
    const column_values *own = &table->values[column];
    oddity odd = {table->sampled >= FEWEST_ROWS || own->least >= PROJECTED,
                  own->fractions == 0 && table->sampled >= FEWEST_PAIRS,
                  heading_rank(table->headings[column], READER_SITE_COLUMN) == 0};
    int32_t others = 0;
    for (int32_t other = 0; other < table->width; other++) {
        const column_values *values = &table->values[other];
        if (other != column && !table->taken[other]) {
            others++;
            odd.far &= own->least > values->most || own->most < values->least;
            odd.whole &= 2 * values->fractions > values->numbers;
            odd.unlike = odd.unlike && has_like_neighbour(table, other);
        }
    }
    if (others == 0 || has_like_neighbour(table, column)) {
        return (oddity){0};
    }
    return others > 1 ? odd : (oddity){.far = odd.far};
}

/* Two signs against a site are a refusal, and one is a note. In a wide table, only the columns at
   either end are in doubt. */
static dc_status doubt_sites(place_reading *read, headed_table *table)
{
    char listed[MESSAGE_SIZE / 4] = "";
    bool lists_places = read->sites.count < WIDEST_BARE_PAIRS && read->clients.names.count > 0 &&
                        heading_is_plain(table->headings[0], READER_NAME_COLUMN) &&
                        heading_rank(table->headings[0], READER_CLIENT_COLUMN) == 0;
    for (int32_t column = 0; column < table->width; column++) {
        csv_cell heading = table->headings[column];
        if (table->taken[column] || (column >= WIDE / 2 && column < table->width - WIDE / 2)) {
            continue;
        }
        oddity odd = compare_with_others(table, column);
        bool is_place =
            heading_rank(heading, READER_SITE_COLUMN) > 0 || has_like_neighbour(table, column);
        bool may_name = column == 0 && !is_place && read->sites.count > 2 && heading.length > 2 &&
                        holds_distinct_keys(table, 0);
        if (odd.far && (odd.unlike || may_name)) {
            return FAIL(DC_ERROR_FORMAT,
                        "%.400s: the column %s is unlike the sites; if it holds %s, and if it is a "
                        "site, set the option shape to matrix",
                        read->input->name, column_text(table, column),
                        may_name ? "names, set the option row_names to yes"
                                 : "weights, set the option weight_column to it");
        }
        if (odd.far || odd.whole || odd.unlike || (lists_places && !is_place)) {
            headed_list(table, column, listed, sizeof listed);
        }
    }
    return listed[0] == '\0'
               ? DC_OK
               : source_note(
                     read->input,
                     "The table was read as a matrix, but these may be no sites: %s. Set the "
                     "option weight_column for weights, or the options x_column and "
                     "y_column for coordinates.",
                     listed);
}

/* East and North, as the only two sites of places that are not called clients. */
static int32_t find_compass_axes(const place_reading *read, const headed_table *table)
{
    bool is_open =
        read->sites.count == 2 && heading_rank(table->headings[0], READER_CLIENT_COLUMN) == 0;
    for (int32_t column = 0; is_open && column + 1 < table->width; column++) {
        if (!table->taken[column] && !table->taken[column + 1] &&
            table->values[column + 1].least >= SMALLEST_NORTHING &&
            heading_has(table->headings[column], " e east ost est este") &&
            heading_has(table->headings[column + 1], " n north nord norte")) {
            return column;
        }
    }
    return NO_COLUMN;
}

dc_status doubt_matrix(place_reading *read, headed_table *table)
{
    column_search *search = &read->search;
    if (may_be_numbered_pairs(read, table)) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: each line may be a pair; if so, set the options site_column, "
                    "client_column and cost_column (likely %s, %s and %s), and otherwise set the "
                    "option shape to matrix",
                    read->input->name, column_text(table, 1), column_text(table, 0),
                    column_text(table, 2));
    }
    int32_t degrees = read->sites.count <= WIDE && table->sampled >= FEWEST_ROWS
                          ? find_degrees_by_value(table)
                          : NO_COLUMN;
    if (degrees != NO_COLUMN && heading_rank(table->headings[degrees], READER_SITE_COLUMN) == 0) {
        bool swapped = fmax(-table->values[degrees].least, table->values[degrees].most) > 90;
        column_doubt(search, table, READER_LATITUDE_COLUMN, degrees + swapped);
        column_doubt(search, table, READER_LONGITUDE_COLUMN, degrees + !swapped);
        return column_settle(search, table);
    }
    int32_t east = find_compass_axes(read, table);
    if (east != NO_COLUMN) {
        column_doubt(search, table, READER_X_COLUMN, east);
        column_doubt(search, table, READER_Y_COLUMN, east + 1);
        return column_settle(search, table);
    }
    if (read->sites.count == 1 && table->has_header) {
        TRY(source_note(read->input, "The only column of numbers was taken for the distances to "
                                     "one site. A list of places needs coordinates."));
    }
    bool has_site_names =
        table->has_header &&
        (has_like_neighbour(table, 0) || heading_rank(table->headings[0], READER_SITE_COLUMN) > 0);
    if (read->clients.names.count == 0 && !has_site_names && read->sites.count > 1 &&
        read->sites.count <= WIDEST_BARE_PAIRS && read->clients.count > 2 * read->sites.count) {
        TRY(source_note(read->input,
                        "Each column was taken for a site. If each line is a pair or a point, set "
                        "the option shape to pairs or points, and name its columns."));
    }
    TRY(table->has_header ? doubt_sites(read, table) : DC_OK);
    return table->has_header ? doubt_attributes(read, table) : DC_OK;
}
