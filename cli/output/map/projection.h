/* Where places lie on the map. Lengths are in pixels, and y grows downward. */
#ifndef DCSOLVE_OUTPUT_MAP_PROJECTION_H
#define DCSOLVE_OUTPUT_MAP_PROJECTION_H

#include "answer/plan.h"

#include <stdbool.h>

typedef struct spot {
    double x;
    double y;
} spot;

typedef struct box {
    double left;
    double top;
    double right;
    double bottom;
} box;

/* Keeps distances in proportion: on the globe, at the middle latitude. */
typedef struct projection {
    bool on_globe;
    const char *unit;    /* as distance_unit has it, but " km" on any globe that has none */
    double earth_radius; /* in that unit */
    double middle_longitude;
    double stretch; /* of a degree of longitude, against one of latitude */
    spot middle;    /* in the units of distance */
    double scale;   /* pixels for each such unit */
    box frame;
} projection;

/* Fits the plan's places into a frame of this width, whose height follows from their shape. */
projection projection_fit(const plan *chosen, double left, double top, double width);

spot project(const projection *view, const double *points, int32_t place);

/* The spot at this distance from a place, so many turns clockwise from north. */
spot project_away(const projection *view, const double *point, double distance, double turns);

#endif
