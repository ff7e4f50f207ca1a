/* From coordinates to pixels. The globe is drawn in the equirectangular projection. */
#include "output/map/projection.h"

#include <dc/dc.h>

#include <math.h>

static const double turn = 6.283185307179586;
static const double earth_kilometres = 6371.0088;
static const double margin = 56; /* inside the frame, for the outermost labels */
static const double least_height = 200;
static const double most_height = 680;

static double radians(double degrees)
{
    return degrees * turn / 360;
}

static spot flatten(const projection *view, const double *point)
{
    if (!view->on_globe) {
        return (spot){point[0], point[1]};
    }
    double east = radians(remainder(point[1] - view->middle_longitude, 360));
    return (spot){view->earth_radius * view->stretch * east,
                  view->earth_radius * radians(point[0])};
}

static void widen(box *extent, const projection *view, const double *points, int32_t count)
{
    for (size_t place = 0; place < (size_t)count; place++) {
        spot flat = flatten(view, &points[2 * place]);
        *extent = (box){fmin(extent->left, flat.x), fmin(extent->top, flat.y),
                        fmax(extent->right, flat.x), fmax(extent->bottom, flat.y)};
    }
}

static box extent_of(const projection *view, const plan *chosen)
{
    box extent = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    widen(&extent, view, chosen->client_points, chosen->client_count);
    widen(&extent, view, chosen->site_points, dc_oracle_size(chosen->oracle));
    return extent;
}

/* Cuts the globe at the date line, unless the places lie closer together across it. */
static void face_places(projection *view, const plan *chosen)
{
    box usual = extent_of(view, chosen);
    view->middle_longitude = 180;
    box across = extent_of(view, chosen);
    bool is_closer = across.right - across.left < 0.9 * (usual.right - usual.left);
    view->middle_longitude = is_closer ? 180 : 0;
    view->stretch = cos((usual.top + usual.bottom) / 2 / view->earth_radius);
}

projection projection_fit(const plan *chosen, double left, double top, double width)
{
    projection view = {.on_globe = places_say(chosen->oracle, "metric", "great-circle"),
                       .stretch = 1};
    view.unit = distance_unit(chosen->oracle);
    view.earth_radius = earth_kilometres * (places_say(chosen->oracle, "unit", "mi")  ? 1 / 1.609344
                                            : places_say(chosen->oracle, "unit", "m") ? 1000
                                                                                      : 1);
    if (view.on_globe) {
        view.unit = view.unit[0] != '\0' ? view.unit : " km";
        face_places(&view, chosen);
    }
    box extent = extent_of(&view, chosen);
    view.middle = (spot){(extent.left + extent.right) / 2, (extent.top + extent.bottom) / 2};
    double per_pixel = fmax((extent.right - extent.left) / (width - 2 * margin),
                            (extent.bottom - extent.top) / (most_height - 2 * margin));
    view.scale = isnormal(per_pixel) ? 1 / per_pixel : 1;
    double height = fmax(least_height, view.scale * (extent.bottom - extent.top) + 2 * margin);
    view.frame = (box){left, top, left + width, top + round(height)};
    return view;
}

static spot to_pixels(const projection *view, spot flat)
{
    const box *frame = &view->frame;
    return (spot){(frame->left + frame->right) / 2 + view->scale * (flat.x - view->middle.x),
                  (frame->top + frame->bottom) / 2 - view->scale * (flat.y - view->middle.y)};
}

spot project(const projection *view, const double *points, int32_t place)
{
    return to_pixels(view, flatten(view, &points[2 * (size_t)place]));
}

spot project_away(const projection *view, const double *point, double distance, double turns)
{
    double bearing = turn * turns;
    spot flat = flatten(view, point);
    if (!view->on_globe) {
        return to_pixels(
            view, (spot){flat.x + distance * sin(bearing), flat.y + distance * cos(bearing)});
    }
    double arc = distance / view->earth_radius;
    double from = radians(point[0]);
    double sine = fmax(-1, fmin(1, sin(from) * cos(arc) + cos(from) * sin(arc) * cos(bearing)));
    double east = atan2(sin(bearing) * sin(arc) * cos(from), cos(arc) - sin(from) * sine);
    return to_pixels(view, (spot){flat.x + view->earth_radius * view->stretch * east,
                                  view->earth_radius * asin(sine)});
}
