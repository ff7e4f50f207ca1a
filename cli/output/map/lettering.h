/* The names on the map. */
#ifndef DCSOLVE_OUTPUT_MAP_LETTERING_H
#define DCSOLVE_OUTPUT_MAP_LETTERING_H

#include "output/map/projection.h"

#include <stdbool.h>
#include <stdio.h>

/* What labels have to keep clear of. */
typedef struct label_layout {
    box frame;
    box *taken; /* with room for every mark and label */
    size_t count;
} label_layout;

void reserve_mark(label_layout *layout, spot centre, double radius);

/* Writes a name beside a mark, or leaves it out if there is no room. A site's name may lie further
   off, with a line to it. */
void write_label(FILE *file, label_layout *layout, spot centre, double radius, const char *name,
                 bool is_site);

/* An estimate, on the wide side. */
double text_width(const char *text, double font_size);

#endif
