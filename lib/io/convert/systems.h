/* Coordinate reference systems, by their EPSG or Esri codes. */
#ifndef DC_IO_CONVERT_SYSTEMS_H
#define DC_IO_CONVERT_SYSTEMS_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

static inline bool is_web_mercator(int32_t code)
{
    return code == 3857 || code == 3785 || code == 900913 || code == 102100 || code == 102113;
}

/* Turns x and y into longitude and latitude. */
static inline void leave_web_mercator(double point[2])
{
    const double radius = 6378137;
    const double degrees = 180 / M_PI;
    point[0] = point[0] / radius * degrees;
    point[1] = atan(sinh(point[1] / radius)) * degrees;
}

#define WEB_MERCATOR_NOTE                                                                          \
    "The coordinates are in Web Mercator, which stretches distances, so they were turned into "    \
    "longitude and latitude."

#endif
