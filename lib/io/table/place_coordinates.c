/* Finds a table's coordinates: x and y, latitude and longitude, or one column that holds both. */
#include "io/table/place_reading.h"

#include <math.h>
#include <string.h>

enum {
    MOST_LATITUDE = 90
};

static bool has_both(const column_search *search, const headed_table *table, int32_t kind)
{
    return column_exists(search, table, kind) && column_exists(search, table, kind + 1);
}

static bool names_either(const column_search *search, int32_t kind)
{
    return column_is_named(search, kind) || column_is_named(search, kind + 1);
}

/* Whether words and values suggest two different columns for the two axes. */
static bool suggests_both(const column_search *search, const headed_table *table, int32_t kind)
{
    int32_t first = column_likeliest(search, table, kind, NULL);
    int32_t second = column_likeliest(search, table, kind + 1, NULL);
    if (first == NO_COLUMN || second == NO_COLUMN || first == second ||
        !column_is_open(search, kind) || !column_is_open(search, kind + 1)) {
        return false;
    }
    /* A mere ending counts in INTPTLAT and INTPTLON, but not in Eilat and Ashkelon. */
    csv_cell one = table->headings[first];
    csv_cell other = table->headings[second];
    size_t stem = one.length > strlen("lat") ? one.length - strlen("lat") : 0;
    return kind == READER_X_COLUMN || heading_has(one, " lat latit* *latitude lattitude breite*") ||
           (other.length > stem && memcmp(one.text, other.text, stem) == 0);
}

static bool holds_points(const headed_table *table, int32_t column)
{
    const column_values *values = &table->values[column];
    return values->geometries > values->texts || 2 * values->pairs > values->texts;
}

/* WKT, or else the only column of pairs. Pairs may also name a matrix's rows, or a trip's ends. */
static int32_t find_geometry(const headed_table *table)
{
    int32_t count = 0;
    int32_t last = NO_COLUMN;
    int32_t numbers = 0;
    for (int32_t column = 0; column < table->width; column++) {
        if (table->values[column].geometries > table->values[column].texts) {
            return column;
        }
        numbers += holds_numbers(table, column);
        if (holds_points(table, column)) {
            count++;
            last = column;
        }
    }
    bool may_name = last == 0 && (numbers > 1 || !heading_has(table->headings[0],
                                                              " coord* geo* gps lat* lon* lng*"));
    return count == 1 && !may_name ? last : NO_COLUMN;
}

/* "Depot X" and "Depot Y" head distances, but "POINT_X" and "depot_x" coordinates. */
static bool x_names_a_site(const column_search *search, const headed_table *table)
{
    csv_cell heading = table->headings[column_likeliest(search, table, READER_X_COLUMN, NULL)];
    bool has_space = memchr(heading.text, ' ', heading.length) != NULL;
    bool below_clients = heading_rank(table->headings[0], READER_CLIENT_COLUMN) > 0;
    bool ends_in_x = lower_case(heading.text[heading.length - 1]) == 'x';
    return ends_in_x &&
           !heading_has(heading, " coord* point centroid utm pos* grid map customer") &&
           (has_space || (below_clients && heading_has(heading, " site depot store facility")));
}

bool has_coordinates(const column_search *search, const headed_table *table)
{
    return names_either(search, READER_X_COLUMN) || has_both(search, table, READER_X_COLUMN) ||
           column_exists(search, table, READER_LATITUDE_COLUMN) ||
           column_exists(search, table, READER_LONGITUDE_COLUMN) ||
           suggests_both(search, table, READER_LATITUDE_COLUMN) ||
           (suggests_both(search, table, READER_X_COLUMN) && !x_names_a_site(search, table)) ||
           find_geometry(table) != NO_COLUMN;
}

static bool is_within(const column_values *values, double most)
{
    return values->fractions > 0 && values->least >= -most && values->most <= most;
}

int32_t find_degrees_by_value(const headed_table *table)
{
    for (int32_t column = 0; column + 1 < table->width; column++) {
        const column_values *one = &table->values[column];
        const column_values *other = one + 1;
        bool precise = 2 * one->precise > table->sampled && 2 * other->precise > table->sampled;
        /* Of two sites, one is hardly ever further from every client than the other is from any. */
        bool apart = one->most < other->least || other->most < one->least;
        if (!table->taken[column] && !table->taken[column + 1] && apart && precise &&
            is_within(one, 180) && is_within(other, 180) &&
            (is_within(one, 90) || is_within(other, 90))) {
            return column;
        }
    }
    return NO_COLUMN;
}

static dc_status weigh_degrees(place_reading *read, headed_table *table, point_columns *columns)
{
    int32_t x = columns->axes[0];
    int32_t y = columns->axes[1];
    if (!is_within(&table->values[x], 180) || !is_within(&table->values[y], MOST_LATITUDE) ||
        names_either(&read->search, READER_X_COLUMN) ||
        heading_has(table->headings[x], " km m mi miles ft")) {
        return DC_OK;
    }
    if (is_on_globe(read)) {
        *columns = (point_columns){.axes = {y, x}, .on_globe = true};
        return source_note(table->rows.input,
                           "The columns %s and %s were read as longitude and latitude, which "
                           "another table has.",
                           column_text(table, x), column_text(table, y));
    }
    return source_note(table->rows.input,
                       "The columns %s and %s were read as a plane, but look like degrees. If they "
                       "are, set the option longitude_column to %s and the option latitude_column "
                       "to %s.",
                       column_text(table, x), column_text(table, y), column_text(table, x),
                       column_text(table, y));
}

/* Few people live within a few degrees of latitude and longitude 0. */
static dc_status note_radians(const headed_table *table, const point_columns *columns)
{
    const double half_turn = acos(-1);
    if (!is_within(&table->values[columns->axes[0]], half_turn / 2) ||
        !is_within(&table->values[columns->axes[1]], half_turn)) {
        return DC_OK;
    }
    return source_note(table->rows.input,
                       "The columns %s and %s were read as degrees, but look like radians. If they "
                       "are, multiply them by 57.29578.",
                       column_text(table, columns->axes[0]), column_text(table, columns->axes[1]));
}

/* The kind of the first axis that the table surely has, or else of one that it may have; or 0. */
static int32_t choose_axes(const column_search *search, const headed_table *table)
{
    bool plane = has_both(search, table, READER_X_COLUMN);
    bool globe = has_both(search, table, READER_LATITUDE_COLUMN);
    if (plane || globe) {
        bool prefers_plane = names_either(search, READER_X_COLUMN);
        return plane && (!globe || prefers_plane) ? READER_X_COLUMN : READER_LATITUDE_COLUMN;
    }
    if (suggests_both(search, table, READER_LATITUDE_COLUMN)) {
        return READER_LATITUDE_COLUMN;
    }
    return suggests_both(search, table, READER_X_COLUMN) ? READER_X_COLUMN : 0;
}

/* The kind to ask for where choose_axes gives none. */
static int32_t missing_axes(const column_search *search, const headed_table *table)
{
    bool hints_globe =
        names_either(search, READER_LATITUDE_COLUMN) ||
        column_exists(search, table, READER_LATITUDE_COLUMN) ||
        column_exists(search, table, READER_LONGITUDE_COLUMN) ||
        (find_degrees_by_value(table) != NO_COLUMN && !names_either(search, READER_X_COLUMN));
    return hints_globe ? READER_LATITUDE_COLUMN : READER_X_COLUMN;
}

static dc_status take_axes(place_reading *read, headed_table *table, int32_t kind,
                           point_columns *columns)
{
    column_search *search = &read->search;
    int32_t likely = find_degrees_by_value(table);
    bool swapped = likely != NO_COLUMN && !is_within(&table->values[likely], MOST_LATITUDE);
    bool has_two = has_both(search, table, kind);
    columns->on_globe = kind == READER_LATITUDE_COLUMN;
    for (int32_t axis = 0; axis < 2; axis++) {
        columns->axes[axis] = column_find(search, table, kind + axis);
        if (columns->axes[axis] != NO_COLUMN && holds_points(table, columns->axes[axis]) &&
            (!has_two || table->values[columns->axes[axis]].geometries > 0)) {
            columns->second_is_first = axis == 1;
            return take_point_column(read, table, columns->axes[axis], columns);
        }
    }
    for (int32_t axis = 0; axis < 2; axis++) {
        TRY(column_guess(search, table, kind + axis, &columns->axes[axis]));
        if (columns->axes[axis] == NO_COLUMN) {
            column_doubt(search, table, kind + axis,
                         likely != NO_COLUMN ? likely + (axis != swapped) : NO_COLUMN);
        }
    }
    if (search->doubts[0] != '\0') {
        return DC_OK;
    }
    return columns->on_globe ? note_radians(table, columns) : weigh_degrees(read, table, columns);
}

/* The geometry of GeoJSON's features beats any coordinates among their properties. */
static void take_feature_points(place_reading *read, headed_table *table, point_columns *columns)
{
    int32_t y = table->width - 1;
    bool on_globe = heading_rank(table->headings[y], READER_LATITUDE_COLUMN) > 0;
    *columns = (point_columns){.axes = {y - !on_globe, y - on_globe}, .on_globe = on_globe};
    for (int32_t axis = 0; axis < 2; axis++) {
        column_take(&read->search, table,
                    (on_globe ? READER_LATITUDE_COLUMN : READER_X_COLUMN) + axis,
                    columns->axes[axis]);
    }
}

/* Coordinates that are not needed must not be the cause of an error. */
static bool is_safe_guess(const place_reading *read, const headed_table *table, int32_t kind)
{
    bool safe = read->metric == NULL || is_on_globe(read) == (kind == READER_LATITUDE_COLUMN);
    for (int32_t axis = 0; axis < 2; axis++) {
        bool tied = false;
        int32_t column = column_likeliest(&read->search, table, kind + axis, &tied);
        safe &= !tied && table->values[column].texts == 0;
    }
    return safe;
}

/* Distances between points of different coordinate systems mean nothing. */
static dc_status settle_metric(place_reading *read, const source *input, bool on_globe)
{
    int32_t system = on_globe ? 0 : input->plane_system;
    bool differs = read->metric != NULL && is_on_globe(read) != on_globe;
    if (differs && (system != 0 || read->system != 0)) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: one table has the coordinate system %d, and another latitude and "
                    "longitude; export them all in one system, such as WGS 84",
                    input->name, system != 0 ? system : read->system);
    }
    if (differs) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: one table has x and y, and another latitude and longitude; if x and y "
                    "are degrees, name them with the options longitude_column and latitude_column",
                    input->name);
    }
    if (system != 0 && read->system != 0 && system != read->system) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: this table has the coordinate system %d, but another has %d; export "
                    "them all in one system, such as WGS 84",
                    input->name, system, read->system);
    }
    read->system = system != 0 ? system : read->system;
    read->metric = on_globe ? "great-circle" : "euclidean";
    return DC_OK;
}

dc_status find_coordinates(place_reading *read, headed_table *table, bool needed,
                           point_columns *columns)
{
    const column_search *search = &read->search;
    int32_t kind = choose_axes(search, table);
    int32_t geometry = find_geometry(table);
    bool is_sure = kind != 0 && has_both(search, table, kind);
    bool names_some = false;
    for (int32_t axis = READER_X_COLUMN; axis <= READER_LONGITUDE_COLUMN; axis++) {
        if (!is_sure && column_is_named(search, axis) && column_exists(search, table, axis)) {
            names_some = true;
            kind = axis < READER_LATITUDE_COLUMN ? READER_X_COLUMN : READER_LATITUDE_COLUMN;
        }
    }
    *columns = (point_columns){.axes = {NO_COLUMN, NO_COLUMN}};
    if (table->rows.input->has_geometry && table->width >= 2 &&
        !names_either(search, READER_X_COLUMN) && !names_either(search, READER_LATITUDE_COLUMN)) {
        take_feature_points(read, table, columns);
    } else if (kind == 0 && geometry != NO_COLUMN) {
        TRY(take_point_column(read, table, geometry, columns));
    } else if (needed || is_sure || names_some || (kind != 0 && is_safe_guess(read, table, kind))) {
        TRY(take_axes(read, table, kind != 0 ? kind : missing_axes(search, table), columns));
    } else {
        return DC_OK;
    }
    return settle_metric(read, table->rows.input, columns->on_globe);
}

bool find_spare_axes(const column_search *search, const headed_table *table, int32_t axes[2])
{
    int32_t kind = choose_axes(search, table);
    if (kind == 0 || (kind == READER_X_COLUMN && !has_both(search, table, kind) &&
                      x_names_a_site(search, table))) {
        return false;
    }
    for (int32_t axis = 0; axis < 2; axis++) {
        axes[axis] = column_likeliest(search, table, kind + axis, NULL);
    }
    /* X and Y are sites beside W or Z, and where there are no others. */
    int32_t others = 0;
    for (int32_t column = 0; column < table->width; column++) {
        if (!table->taken[column] && column != axes[0] && column != axes[1]) {
            others++;
            if (kind == READER_X_COLUMN && heading_has(table->headings[column], " w z") &&
                !heading_is_numbered(table->headings[column], READER_SITE_COLUMN)) {
                return false;
            }
        }
    }
    return others > 1 && axes[0] != NO_COLUMN && axes[1] != NO_COLUMN;
}
