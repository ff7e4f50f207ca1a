/* Turns GeoJSON (RFC 7946) into a table, with jansson: a row for each feature, a column for each
   property, and two last columns for the geometry's position. */
#include "io/convert/convert.h"

#ifdef DC_WITH_GEOJSON

#include "io/convert/rows.h"
#include "io/convert/systems.h"

#include <errno.h>
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_MEBIBYTES = 256 /* jansson's tree takes about ten times the text */
};

typedef struct feature_table {
    source *input;
    json_t *root;
    json_t *features; /* null if the root is the one feature */
    size_t count;
    json_t *columns; /* the properties' names as keys, in their order */
    bool has_ids;
    double (*points)[2]; /* NaN for a feature without a position */
    bool has_points;
    bool in_degrees;
} feature_table;

static dc_status out_of_memory(const source *input)
{
    return FAIL(DC_ERROR_MEMORY, "out of memory while parsing %.400s", input->name);
}

static bool has_type(const json_t *object, const char *type)
{
    const char *found = json_string_value(json_object_get(object, "type"));
    return found != NULL && strcmp(found, type) == 0;
}

static json_t *feature_at(const feature_table *table, size_t index)
{
    return table->features != NULL ? json_array_get(table->features, index) : table->root;
}

/* ---- Geometries ---- */

static bool read_position(const json_t *position, double point[2])
{
    for (size_t axis = 0; axis < 2; axis++) {
        point[axis] = json_number_value(json_array_get(position, axis));
    }
    return json_is_number(json_array_get(position, 0)) &&
           json_is_number(json_array_get(position, 1));
}

/* Sums for a centroid, about a vertex so that large coordinates do not cancel. */
typedef struct moments {
    double origin[2];
    double area;
    double first[2];
    bool wraps; /* the vertex is near longitude 180, where a shape is cut in two */
} moments;

/* The shoelace formula. Files wind their rings either way, so the sign comes from the caller. */
static bool add_ring(moments *sums, const json_t *ring, double sign)
{
    size_t count = json_array_size(ring);
    double area = 0;
    double first[2] = {0, 0};
    double from[2] = {0, 0};
    for (size_t i = 0; count > 0 && i <= count; i++) {
        double to[2];
        if (!read_position(json_array_get(ring, i % count), to)) {
            return false;
        }
        to[0] -= sums->origin[0];
        to[1] -= sums->origin[1];
        to[0] = sums->wraps ? remainder(to[0], 360) : to[0];
        double cross = from[0] * to[1] - to[0] * from[1];
        area += cross / 2;
        for (size_t axis = 0; axis < 2; axis++) {
            first[axis] += (from[axis] + to[axis]) * cross / 6;
            from[axis] = to[axis];
        }
    }
    sign = area < 0 ? -sign : sign;
    sums->area += sign * area;
    sums->first[0] += sign * first[0];
    sums->first[1] += sign * first[1];
    return count > 0;
}

static bool find_centroid(const json_t *coordinates, bool is_multiple, bool may_wrap,
                          double point[2])
{
    moments sums = {0};
    for (size_t i = 0; i < (is_multiple ? json_array_size(coordinates) : 1); i++) {
        const json_t *rings = is_multiple ? json_array_get(coordinates, i) : coordinates;
        if (i == 0 && !read_position(json_array_get(json_array_get(rings, 0), 0), sums.origin)) {
            return false;
        }
        sums.wraps =
            may_wrap && fabs(fabs(sums.origin[0]) - 135) <= 45 && fabs(sums.origin[1]) < 90;
        for (size_t ring = 0; ring < json_array_size(rings); ring++) {
            if (!add_ring(&sums, json_array_get(rings, ring), ring == 0 ? 1 : -1)) {
                return false;
            }
        }
    }
    for (size_t axis = 0; axis < 2; axis++) {
        point[axis] = sums.origin[axis] + (sums.area > 0 ? sums.first[axis] / sums.area : 0);
    }
    point[0] = sums.wraps ? remainder(point[0], 360) : point[0];
    return isfinite(point[0]) && isfinite(point[1]);
}

typedef struct feature_tally {
    long long count;
    size_t first; /* from 1 */
} feature_tally;

static void count_feature(feature_tally *seen, size_t index)
{
    seen->first = seen->count++ == 0 ? index + 1 : seen->first;
}

static dc_status note_features(source *input, feature_tally seen, const char *sentence)
{
    if (seen.count == 0) {
        return DC_OK;
    }
    return seen.count == 1 ? source_note(input, "%s (feature %zu).", sentence, seen.first)
                           : source_note(input, "%s (%lld times, first in feature %zu).", sentence,
                                         seen.count, seen.first);
}

static dc_status read_geometries(feature_table *table, bool may_wrap)
{
    feature_tally polygons = {0};
    feature_tally others = {0};
    for (size_t i = 0; i < table->count; i++) {
        const json_t *geometry = json_object_get(feature_at(table, i), "geometry");
        const json_t *coordinates = json_object_get(geometry, "coordinates");
        double *point = table->points[i];
        point[0] = point[1] = NAN;
        bool is_sound = true;
        if (geometry == NULL || json_is_null(geometry) ||
            (json_is_array(coordinates) && json_array_size(coordinates) == 0)) {
            continue;
        }
        if (has_type(geometry, "Point")) {
            is_sound = read_position(coordinates, point);
        } else if (has_type(geometry, "MultiPoint") && json_array_size(coordinates) == 1) {
            is_sound = read_position(json_array_get(coordinates, 0), point);
        } else if (has_type(geometry, "Polygon") || has_type(geometry, "MultiPolygon")) {
            is_sound =
                find_centroid(coordinates, has_type(geometry, "MultiPolygon"), may_wrap, point);
            count_feature(&polygons, i);
        } else {
            count_feature(&others, i);
        }
        if (!is_sound) {
            return FAIL(DC_ERROR_FORMAT,
                        "%.400s, feature %zu: expected coordinates with two numbers a position",
                        table->input->name, i + 1);
        }
        table->has_points |= !isnan(point[0]);
    }
    TRY(note_features(table->input, polygons, "A polygon was placed at its centroid"));
    return note_features(table->input, others,
                         "A geometry that is neither one point nor a polygon gave no position");
}

/* ---- The coordinate reference system. RFC 7946 has only WGS 84, but GDAL and ArcGIS still
   declare others, as the specification of 2008 allowed. ---- */

/* What follows the last colon or slash, as 3857 in urn:ogc:def:crs:EPSG::3857. */
static const char *code_of(const char *name)
{
    const char *code = name + strlen(name);
    while (code > name && code[-1] != ':' && code[-1] != '/') {
        code--;
    }
    return code;
}

static bool has_code(const char *name, const char *codes)
{
    char key[16];
    (void)snprintf(key, sizeof key, " %.12s ", code_of(name));
    return strstr(codes, key) != NULL;
}

/* A latitude up to 360 passes, so that swapped axes get an error and not a plane. */
static bool fits_degrees(const feature_table *table)
{
    size_t lead = 0; /* the positions that fit, less those that do not, plus the count */
    for (size_t i = 0; i < table->count; i++) {
        const double *point = table->points[i];
        lead += isnan(point[0]) ? 1 : 2U * (fabs(point[0]) <= 360 && fabs(point[1]) <= 360);
    }
    return lead >= table->count;
}

static dc_status place_features(feature_table *table)
{
    source *input = table->input;
    const json_t *system = json_object_get(json_object_get(table->root, "crs"), "properties");
    const char *name = json_string_value(json_object_get(system, "name"));
    bool is_wgs84 = name != NULL && has_code(name, " CRS84 CRS84h 4326 4979 ");
    long code = name != NULL ? strtol(code_of(name), NULL, 10) : 0;
    input->plane_system = code > 0 && code <= INT32_MAX ? (int32_t)code : 0;
    bool is_mercator = is_web_mercator(input->plane_system);
    /* NAD27 and 83, ETRS89 and other national datums, whose unit is the degree. */
    bool is_geographic =
        name != NULL && has_code(name, " CRS27 CRS83 4148 4167 4171 4230 4258 4267 4269 4277 4283 "
                                       "4490 4612 4617 4619 4674 4686 4759 6318 6668 7844 ");
    TRY(read_geometries(table, name == NULL || is_wgs84 || is_geographic));
    table->in_degrees = is_wgs84 || is_geographic || is_mercator;
    if (!table->has_points || is_wgs84 || is_geographic) {
        return DC_OK;
    }
    if (is_mercator) {
        for (size_t i = 0; i < table->count; i++) {
            leave_web_mercator(table->points[i]);
        }
        return source_note(input, WEB_MERCATOR_NOTE);
    }
    if (name != NULL) {
        return source_note(input,
                           "The coordinates are in \"%.80s\", which was taken for a plane, so "
                           "distances are in its unit.%s",
                           name,
                           fits_degrees(table) ? " They look like degrees; if they are, export the "
                                                 "file in WGS 84."
                                               : "");
    }
    table->in_degrees = fits_degrees(table);
    return table->in_degrees
               ? DC_OK
               : source_note(input, "The coordinates are too large for degrees, so they were taken "
                                    "as x and y on a plane, and distances are in their unit.");
}

/* ---- Properties ---- */

static dc_status find_columns(feature_table *table)
{
    for (size_t i = 0; i < table->count; i++) {
        const json_t *feature = feature_at(table, i);
        json_t *properties = json_object_get(feature, "properties");
        if (properties == NULL && json_object_get(feature, "geometry") == NULL) {
            return FAIL(DC_ERROR_FORMAT, "%.400s, feature %zu: expected a geometry or properties",
                        table->input->name, i + 1);
        }
        for (void *item = json_object_iter(properties); item != NULL;
             item = json_object_iter_next(properties, item)) {
            if (json_object_set_new_nocheck(table->columns, json_object_iter_key(item),
                                            json_true()) != 0) {
                return out_of_memory(table->input);
            }
        }
        table->has_ids |= json_object_get(feature, "id") != NULL;
    }
    table->has_ids &= json_object_get(table->columns, "id") == NULL;
    /* Features with different properties make a table that is mostly commas. */
    return check_growth(table->input, table->input->size,
                        (uint64_t)table->count * json_object_size(table->columns));
}

static dc_status put_word(row_text *rows, const char *word)
{
    return rows_put_text(rows, word, strlen(word));
}

static dc_status put_value(row_text *rows, const json_t *value)
{
    char digits[32];
    switch (value != NULL ? json_typeof(value) : JSON_NULL) {
    case JSON_STRING:
        return rows_put_text(rows, json_string_value(value), json_string_length(value));
    case JSON_INTEGER:
        (void)snprintf(digits, sizeof digits, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
        return rows_put(rows, digits, strlen(digits));
    case JSON_REAL:
        return rows_put_number(rows, json_real_value(value));
    case JSON_TRUE:
    case JSON_FALSE:
        return put_word(rows, json_is_true(value) ? "true" : "false");
    case JSON_ARRAY:
    case JSON_OBJECT:
        return put_word(rows, json_is_array(value) ? "[...]" : "{...}");
    default:
        return DC_OK;
    }
}

/* Without a feature, writes the header. */
static dc_status put_row(const feature_table *table, const json_t *feature, const double *point,
                         row_text *rows)
{
    static const char *const axes[2][2] = {{"x", "y"}, {"longitude", "latitude"}};
    const json_t *properties = json_object_get(feature, "properties");
    for (void *item = json_object_iter(table->columns); item != NULL;
         item = json_object_iter_next(table->columns, item)) {
        const char *key = json_object_iter_key(item);
        TRY(feature != NULL ? put_value(rows, json_object_get(properties, key))
                            : put_word(rows, key));
        TRY(rows_repeat(rows, ',', 1));
    }
    if (table->has_ids) {
        TRY(feature != NULL ? put_value(rows, json_object_get(feature, "id"))
                            : put_word(rows, "id"));
        TRY(rows_repeat(rows, ',', 1));
    }
    for (size_t axis = 0; table->has_points && axis < 2; axis++) {
        if (feature == NULL) {
            TRY(put_word(rows, axes[table->in_degrees][axis]));
        } else { /* not empty, as a blank row would be passed over in silence */
            TRY(isnan(point[axis]) ? put_word(rows, "null") : rows_put_number(rows, point[axis]));
        }
        TRY(rows_repeat(rows, ',', 1));
    }
    rows->text[rows->size - 1] = '\n';
    return DC_OK;
}

static dc_status convert_features(feature_table *table)
{
    source *input = table->input;
    bool is_single = has_type(table->root, "Feature");
    table->features = is_single ? NULL : json_object_get(table->root, "features");
    table->count = is_single ? 1 : json_array_size(table->features);
    if (!is_single && !has_type(table->root, "FeatureCollection")) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: the file is JSON, but no GeoJSON of the type \"FeatureCollection\" or "
                    "\"Feature\"; export it as GeoJSON or CSV",
                    input->name);
    }
    table->points = arena_allocate(&input->memory, table->count, sizeof *table->points);
    TRY(arena_check(&input->memory));
    TRY(find_columns(table));
    TRY(place_features(table));
    if (!table->has_points && json_object_size(table->columns) == 0) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: no feature has a point, a polygon or a property",
                    input->name);
    }
    row_text rows = {.input = input};
    TRY(put_row(table, NULL, NULL, &rows));
    for (size_t i = 0; i < table->count; i++) {
        TRY(put_row(table, feature_at(table, i), table->points[i], &rows));
    }
    input->has_geometry = table->has_points;
    return rows_finish(&rows, FROM_GEOJSON);
}

static dc_status parse(source *input, json_t **root)
{
    if (input->size > (size_t)MOST_MEBIBYTES << 20U) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: the file is larger than GeoJSON's limit of %d MiB; export it as CSV",
                    input->name, MOST_MEBIBYTES);
    }
    json_error_t error;
    errno = 0;
    *root = json_loadb(input->text, input->size, JSON_ALLOW_NUL, &error);
    if (*root != NULL) {
        return DC_OK;
    }
    if (errno == ENOMEM || error.text[0] == '\0') { /* jansson seldom says so itself */
        return out_of_memory(input);
    }
    return FAIL(DC_ERROR_FORMAT, "%.400s, line %d, character %d: this is not valid JSON: %s",
                input->name, error.line, error.column, error.text);
}

dc_status convert_geojson(source *input)
{
    feature_table table = {.input = input};
    TRY(parse(input, &table.root));
    table.columns = json_object();
    dc_status status = table.columns != NULL ? convert_features(&table) : out_of_memory(input);
    json_decref(table.columns);
    json_decref(table.root);
    return status;
}

#else

dc_status convert_geojson(source *input)
{
    return refuse_without_library(input, "JSON", "libjansson-dev");
}

#endif
