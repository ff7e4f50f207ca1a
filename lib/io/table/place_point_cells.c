/* Reads a point from its cells: two numbers or angles, or one cell of WKT or with a pair. Neither
   of the last two need say its units, so they are in degrees if they can be. */
#include "io/table/place_reading.h"

#include "io/convert/systems.h"
#include "io/table/degrees.h"
#include "io/table/wkt.h"

#include <math.h>

static const double most_degrees[] = {90, 360};
static const char *const axis_names[] = {"latitude", "longitude"};

static bool fits_degrees(double longitude, double latitude)
{
    return fabs(longitude) <= 180 && fabs(latitude) <= most_degrees[LATITUDE];
}

/* ---- A column that holds both coordinates ---- */

static dc_status take_wkt(place_reading *read, headed_table *table, point_columns *columns)
{
    csv_table *rows = &table->rows;
    int32_t column = columns->axes[0];
    int32_t *system = &rows->input->plane_system;
    bool degrees = true;
    bool has_areas = false;
    for (rows->next = table->body; csv_next(rows);) {
        double point[2] = {0};
        has_areas |= wkt_read(csv_at(rows, column), point) == WKT_AREA;
        degrees &= fits_degrees(point[0], point[1]);
        int32_t code = wkt_system(csv_at(rows, column));
        if (code != 0 && *system != 0 && code != *system) {
            return CSV_FAIL(rows, column, "an earlier line has the SRID %d", *system);
        }
        *system = code != 0 ? code : *system;
    }
    if (has_areas) {
        TRY(source_note(rows->input, "Each polygon was placed at its centroid."));
    }
    bool is_asked = table->taken[column];
    if (!is_asked) {
        columns->on_globe =
            is_web_mercator(*system) || (degrees && (read->metric == NULL || is_on_globe(read)));
    }
    columns->in_web_mercator = columns->on_globe && is_web_mercator(*system);
    if (columns->in_web_mercator) {
        return source_note(rows->input, WEB_MERCATOR_NOTE);
    }
    return is_asked ? DC_OK
                    : source_note(rows->input, "The column %s was read as %s.",
                                  column_text(table, column),
                                  columns->on_globe ? "longitude and latitude; for a plane, set "
                                                      "the option x_column to it"
                                                    : "x and y in a plane");
}

/* As in "lon_lat", "LngLat" and "XY". */
static bool says_longitude_first(csv_cell heading)
{
    for (size_t i = 0; i + strlen("lat") <= heading.length; i++) {
        csv_cell piece = {.text = heading.text + i, .length = strlen("lat")};
        if (csv_is(piece, "lat") || csv_is(piece, "lon") || csv_is(piece, "lng")) {
            return !csv_is(piece, "lat");
        }
    }
    return heading_has(heading, " xy x");
}

/* People and portals write the latitude first, and GeoJSON's arrays the longitude. */
static dc_status take_pairs(place_reading *read, headed_table *table, point_columns *columns)
{
    csv_table *rows = &table->rows;
    int32_t column = columns->axes[0];
    bool fits[] = {true, true}; /* by the axis that comes first */
    bool are_arrays = false;
    bool are_lettered = true;
    for (rows->next = table->body; csv_next(rows);) {
        angle pair[2];
        if (degrees_read_pair(csv_at(rows, column), pair) && pair[0].axis == EITHER_AXIS) {
            fits[LATITUDE] &= fits_degrees(pair[1].degrees, pair[0].degrees);
            fits[LONGITUDE] &= fits_degrees(pair[0].degrees, pair[1].degrees);
            are_arrays |= csv_at(rows, column).text[0] == '[';
            are_lettered = false;
        }
    }
    columns->on_globe = (fits[LATITUDE] || fits[LONGITUDE]) &&
                        (read->metric == NULL || is_on_globe(read) || are_lettered);
    if (!columns->on_globe) {
        return source_note(rows->input, "The column %s was read as x and y in a plane.",
                           column_text(table, column));
    }
    csv_cell heading = table->headings[column];
    bool is_meant = says_longitude_first(heading) || (are_arrays && !heading_has(heading, " lat*"));
    bool swapped = fits[LONGITUDE] && (is_meant || !fits[LATITUDE]);
    columns->second_is_first = swapped;
    return are_lettered
               ? DC_OK
               : source_note(rows->input,
                             "The column %s was read as %s and then %s; set the option %s_column "
                             "to it for the other order, or the option x_column for a plane.",
                             column_text(table, column), axis_names[swapped], axis_names[!swapped],
                             axis_names[!swapped]);
}

dc_status take_point_column(place_reading *read, headed_table *table, int32_t column,
                            point_columns *columns)
{
    columns->axes[0] = columns->axes[1] = column;
    columns->are_pairs = table->values[column].pairs > table->values[column].geometries;
    if (!columns->are_pairs) {
        TRY(take_wkt(read, table, columns));
    } else if (!table->taken[column]) {
        TRY(take_pairs(read, table, columns));
    }
    table->taken[column] = true;
    return DC_OK;
}

/* ---- The cells. Each reader leaves NaN where there is no point. ---- */

static dc_status read_wkt_cell(csv_table *rows, const point_columns *columns, double point[2])
{
    double read[2] = {NAN, NAN};
    if (wkt_read(csv_at(rows, columns->axes[0]), read) == WKT_NONE) {
        return CSV_FAIL(rows, columns->axes[0],
                        "expected a point or a polygon, as in POINT (8 50)");
    }
    if (columns->in_web_mercator) {
        leave_web_mercator(read);
    }
    point[0] = read[columns->on_globe];
    point[1] = read[!columns->on_globe];
    return DC_OK;
}

/* An address that a portal could not find lacks the brackets at its end. */
static bool is_bare_address(csv_cell cell)
{
    size_t letters = 0;
    for (size_t i = 0; i < cell.length; i++) {
        letters += cell.text[i] >= 'A' && cell.text[i] <= 'z';
    }
    return letters > 2 && cell.text[cell.length - 1] != ')';
}

static dc_status read_pair_cell(csv_table *rows, const point_columns *columns, double point[2])
{
    csv_cell cell = csv_at(rows, columns->axes[0]);
    angle pair[2];
    if (!degrees_read_pair(cell, pair)) {
        return is_bare_address(cell) ? DC_OK
                                     : CSV_FAIL(rows, columns->axes[0],
                                                "expected two coordinates, as in (50.1, 8.7)");
    }
    bool swapped =
        pair[0].axis != EITHER_AXIS ? pair[0].axis == LONGITUDE : columns->second_is_first;
    point[0] = pair[swapped].degrees;
    point[1] = pair[!swapped].degrees;
    return DC_OK;
}

static dc_status read_coordinate(csv_table *rows, const point_columns *columns, int32_t axis,
                                 double *coordinate)
{
    int32_t column = columns->axes[axis];
    angle read;
    if (!columns->on_globe || !degrees_read(csv_at(rows, column), &read)) {
        return csv_number(rows, column, coordinate);
    }
    *coordinate = read.degrees;
    return read.axis == EITHER_AXIS || read.axis == (globe_axis)axis
               ? DC_OK
               : CSV_FAIL(rows, column, "expected a %s", axis_names[axis]);
}

dc_status read_point(csv_table *rows, const point_columns *columns, double point[2])
{
    point[0] = point[1] = NAN;
    if (csv_is_missing(csv_at(rows, columns->axes[0])) ||
        csv_is_missing(csv_at(rows, columns->axes[1]))) {
        return DC_OK;
    }
    bool is_one_cell = columns->axes[0] == columns->axes[1];
    if (is_one_cell) {
        TRY((columns->are_pairs ? read_pair_cell : read_wkt_cell)(rows, columns, point));
    }
    for (int32_t axis = 0; axis < 2; axis++) {
        TRY(is_one_cell ? DC_OK : read_coordinate(rows, columns, axis, &point[axis]));
        if (columns->on_globe && fabs(point[axis]) > most_degrees[axis]) {
            return CSV_FAIL(rows, columns->axes[axis], "expected a %s from -%d to %d degrees",
                            axis_names[axis], (int)most_degrees[axis], (int)most_degrees[axis]);
        }
        if (isinf(point[axis])) {
            return CSV_FAIL(rows, columns->axes[axis], "expected a finite coordinate");
        }
    }
    return DC_OK;
}
