/* Angles and pairs of coordinates, as people and open-data portals write them in a cell. */
#ifndef DC_IO_TABLE_DEGREES_H
#define DC_IO_TABLE_DEGREES_H

#include "io/table/cell.h"

typedef enum globe_axis {
    LATITUDE,
    LONGITUDE,
    EITHER_AXIS
} globe_axis;

typedef struct angle {
    double degrees;  /* negative to the south and west */
    globe_axis axis; /* as its letter N, S, E or W says */
} angle;

/* Reads 74.006 W, 40°42'46" or N 40 42.77: an angle with a degree sign or a hemisphere. */
bool degrees_read(csv_cell cell, angle *read);

/* Reads "40.7, -74.0", perhaps in brackets, which an address may precede. The numbers stay in the
   order of the cell. */
bool degrees_read_pair(csv_cell cell, angle read[2]);

#endif
