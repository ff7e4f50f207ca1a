/* Distances between all the vertices of an undirected graph. */
#ifndef DC_IO_FORMATS_SHORTEST_PATHS_H
#define DC_IO_FORMATS_SHORTEST_PATHS_H

#include "core/status.h"

/* Turns a symmetric n x n matrix of edge lengths, none negative, into the lengths of shortest
   paths. INFINITY means no edge before, and no path after. The diagonal becomes 0. */
dc_status shortest_paths(int32_t n, double *lengths);

#endif
