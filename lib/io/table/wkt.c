/* Reads the geometries of OGC's Simple Features that stand for one place. */
#include "io/table/wkt.h"

#include "core/text.h"

#include <math.h>

enum {
    DEEPEST = 3 /* the brackets of a multipolygon */
};

static void advance(csv_cell *rest, size_t length)
{
    do {
        rest->text += length;
        rest->length -= length;
        length = rest->length > 0 && (unsigned char)*rest->text <= ' ';
    } while (length > 0);
}

static bool take(csv_cell *rest, const char *word)
{
    size_t length = strlen(word);
    bool found = rest->length >= length && csv_is((csv_cell){rest->text, length, false}, word);
    advance(rest, found ? length : 0);
    return found;
}

static bool take_number(csv_cell *rest, double *value)
{
    size_t length = 0;
    while (length < rest->length && strchr("0123456789+-.eE", rest->text[length]) != NULL) {
        length++;
    }
    bool found = length > 0 && number_parse(rest->text, length, value);
    advance(rest, found ? length : 0);
    return found;
}

/* Passes over a height and a measure. */
static bool take_vertex(csv_cell *rest, double vertex[2])
{
    bool found = take_number(rest, &vertex[0]) && take_number(rest, &vertex[1]);
    for (double further = 0; found && take_number(rest, &further);) {
    }
    return found;
}

/* The shoelace formula, about the first vertex so that large coordinates do not cancel. */
typedef struct moments {
    int64_t vertices;
    double origin[2];
    double area; /* twice over */
    double sums[2];
} moments;

static bool take_ring(csv_cell *rest, bool is_hole, moments *all)
{
    double area = 0;
    double sums[2] = {0};
    double last[2] = {0};
    for (bool first = true; first || take(rest, ","); first = false) {
        double vertex[2];
        if (!take_vertex(rest, vertex)) {
            return false;
        }
        if (all->vertices++ == 0) {
            memcpy(all->origin, vertex, sizeof vertex);
        }
        vertex[0] -= all->origin[0];
        vertex[1] -= all->origin[1];
        double cross = last[0] * vertex[1] - last[1] * vertex[0];
        area += cross;
        for (int32_t axis = 0; axis < 2; axis++) {
            sums[axis] += (last[axis] + vertex[axis]) * cross;
            last[axis] = vertex[axis];
        }
    }
    double sign = (area < 0) == is_hole ? 1 : -1;
    all->area += sign * area;
    all->sums[0] += sign * sums[0];
    all->sums[1] += sign * sums[1];
    return true;
}

/* The first ring in a pair of brackets is an outline, and the others are its holes. */
static bool take_rings(csv_cell *rest, moments *all)
{
    int32_t depth = 0;
    do {
        int32_t opened = 0;
        while (depth + opened < DEEPEST && take(rest, "(")) {
            opened++;
        }
        if (opened == 0 || !take_ring(rest, depth > 0 && opened == 1, all)) {
            return false;
        }
        for (depth += opened; depth > 0 && take(rest, ")");) {
            depth--;
        }
    } while (depth > 0 && take(rest, ","));
    return depth == 0 && rest->length == 0;
}

int32_t wkt_system(csv_cell cell)
{
    double code = 0;
    bool found = take(&cell, "srid=") && take_number(&cell, &code);
    return found && code > 0 && code <= INT32_MAX ? (int32_t)code : 0;
}

wkt_kind wkt_read(csv_cell cell, double point[2])
{
    double system = 0;
    if (take(&cell, "srid=") && !(take_number(&cell, &system) && take(&cell, ";"))) {
        return WKT_NONE;
    }
    (void)take(&cell, "multi");
    bool is_point = take(&cell, "point");
    if (!is_point && !take(&cell, "polygon")) {
        return WKT_NONE;
    }
    (void)take(&cell, "z");
    (void)take(&cell, "m");
    if (take(&cell, "empty")) {
        return cell.length == 0 ? WKT_EMPTY : WKT_NONE;
    }
    moments all = {0};
    if (!take_rings(&cell, &all) || (is_point ? all.vertices != 1 : !(all.area > 0))) {
        return WKT_NONE;
    }
    for (int32_t axis = 0; axis < 2; axis++) {
        point[axis] = all.origin[axis] + (is_point ? 0 : all.sums[axis] / (3 * all.area));
    }
    if (!isfinite(point[0]) || !isfinite(point[1])) {
        return WKT_NONE;
    }
    return is_point ? WKT_POINT : WKT_AREA;
}
