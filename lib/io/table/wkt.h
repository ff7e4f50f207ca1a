/* A place in well-known text (WKT), as QGIS, PostGIS and GeoPandas write it in a cell. */
#ifndef DC_IO_TABLE_WKT_H
#define DC_IO_TABLE_WKT_H

#include "io/table/cell.h"

typedef enum wkt_kind {
    WKT_NONE, /* any other text, also a damaged geometry */
    WKT_EMPTY,
    WKT_POINT,
    WKT_AREA
} wkt_kind;

/* Gives x and y of a point, or of the centroid of a polygon or a multipolygon. */
wkt_kind wkt_read(csv_cell cell, double point[2]);

/* The code in a leading SRID=4326; as PostGIS writes it, or 0. */
int32_t wkt_system(csv_cell cell);

#endif
