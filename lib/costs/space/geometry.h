/* Where clients and sites lie, for costs that are distances. Points on the globe are unit vectors,
   so everywhere a cost is a weight times a nondecreasing function of the squared straight distance.
 */
#ifndef DC_COSTS_SPACE_GEOMETRY_H
#define DC_COSTS_SPACE_GEOMETRY_H

#include "costs/space/tree.h"

/* Of a distance, to a whole number. */
typedef enum distance_rounding {
    ROUND_NONE,
    ROUND_FLOOR,
    ROUND_NEAREST,
    ROUND_CEILING
} distance_rounding;

typedef struct geometry {
    double diameter; /* of the globe, in the unit of the distances; 0 in the plane */
    distance_rounding rounding;
    const double *clients[3]; /* by axis; the third is null in the plane */
    const double *sites[3];
    const double *weights;
    point_tree client_tree;
    point_tree site_tree; /* the same arrays, if the sites are the clients */
} geometry;

/* Sets the diameter and the rounding from a name such as "great-circle-mi-floor". */
dc_status geometry_set_metric(geometry *space, const char *metric);

/* Checks a host's points, and copies and indexes them. Null site_points are the clients'. */
dc_status geometry_set_points(geometry *space, arena *memory, const double *client_points,
                              int32_t client_count, const double *site_points, int32_t site_count);

static inline tree_point point_of(const double *const axes[3], int32_t index)
{
    return (tree_point){{axes[0][index], axes[1][index], axes[2] != NULL ? axes[2][index] : 0},
                        index};
}

/* The length of the way between two points that are `chord` apart in a straight line. */
static inline double geometry_arc(const geometry *space, double chord)
{
    return space->diameter > 0 ? space->diameter * asin(lesser(chord / 2, 1)) : chord;
}

static inline double geometry_round(const geometry *space, double length)
{
    if (space->rounding == ROUND_NONE || length >= EXACT_LIMIT) {
        return length;
    }
    double whole = (double)(int64_t)(space->rounding == ROUND_NEAREST ? length + 0.5 : length);
    return space->rounding == ROUND_CEILING ? whole + (whole < length) : whole;
}

/* The cost of a unit of weight. */
static inline double geometry_distance(const geometry *space, double square)
{
    return geometry_round(space, geometry_arc(space, sqrt(square)));
}

static inline double geometry_cost(const geometry *space, int32_t client, int32_t site)
{
    double square =
        square_between(point_of(space->clients, client).at, point_of(space->sites, site).at);
    return space->weights[client] * geometry_distance(space, square);
}

/* Each pair of this weight that costs less than the level has a squared distance below this. */
double geometry_square_within(const geometry *space, double weight, double level);

#endif
