/* The parts of the map that --plot draws. Lengths are in pixels, and y grows downward. */
#ifndef DCSOLVE_MAP_H
#define DCSOLVE_MAP_H

#include "dcsolve.h"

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

/* ---- map_projection.c ---- */

/* Keeps distances in proportion: on the globe, at the middle latitude. */
typedef struct projection {
    bool on_globe;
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

/* ---- map_labels.c ---- */

/* What labels have to keep clear of. */
typedef struct label_space {
    box frame;
    box *taken; /* with room for every mark and label */
    size_t count;
} label_space;

void reserve_mark(label_space *space, spot centre, double radius);

/* Writes a name beside a mark, or leaves it out if there is no room. A site's name may lie further
   off, with a line to it. */
void write_label(FILE *file, label_space *space, spot centre, double radius, const char *name,
                 bool is_site);

/* An estimate, on the wide side. */
double text_width(const char *text, double font_size);

#endif
