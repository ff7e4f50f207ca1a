/* Reads a metric's name, and turns a host's coordinates into indexed points. */
#include "costs/space/geometry.h"

#include "core/text.h"

/* The Earth's mean radius. */
static const double EARTH_KILOMETRES = 6371.0088;
static const double PI = 3.14159265358979323846;

/* Squares of differences must not overflow. */
static const double LARGEST_COORDINATE = 1e100;

/* Far above the rounding errors of a distance. */
static const double WIDENING = 1 + 1e-12;

dc_status geometry_set_metric(geometry *space, const char *metric)
{
    static const struct {
        const char *name;
        double kilometres; /* in the unit; 0 in the plane */
    } metrics[] = {{"euclidean", 0},
                   {"great-circle", 1},
                   {"great-circle-km", 1},
                   {"great-circle-mi", 1.609344},
                   {"great-circle-m", 0.001}};
    static const char *const endings[] = {"", "-floor", "-nearest", "-ceiling"};
    for (size_t i = 0; i < sizeof metrics / sizeof *metrics; i++) {
        size_t length = strlen(metrics[i].name);
        for (int rounding = ROUND_NONE; rounding <= ROUND_CEILING; rounding++) {
            if (strncmp(metric, metrics[i].name, length) == 0 &&
                strcmp(metric + length, endings[rounding]) == 0) {
                double unit = metrics[i].kilometres;
                space->diameter = unit > 0 ? 2 * EARTH_KILOMETRES / unit : 0;
                space->rounding = (distance_rounding)rounding;
                return DC_OK;
            }
        }
    }
    return FAIL(DC_ERROR_ARGUMENT,
                "unknown metric \"%.80s\"; there are euclidean and great-circle, which may end in "
                "-floor, -nearest or -ceiling",
                metric);
}

static dc_status check_point(bool on_globe, const char *what, int32_t index, const double *point)
{
    const char *const names[2][2] = {{"x", "y"}, {"latitude", "longitude"}};
    const double limits[2][2] = {{LARGEST_COORDINATE, LARGEST_COORDINATE}, {90, 360}};
    for (int axis = 0; axis < 2; axis++) {
        if (!(fabs(point[axis]) <= limits[on_globe][axis])) {
            return FAIL(DC_ERROR_ARGUMENT, "the %s of %s %d is %s, which is not within %s of 0",
                        names[on_globe][axis], what, index, number_text(point[axis]),
                        number_text(limits[on_globe][axis]));
        }
    }
    return DC_OK;
}

static dc_status copy_points(bool on_globe, arena *memory, const char *what,
                             const double *coordinates, int32_t count, const double *axes[3],
                             point_tree *tree)
{
    if (coordinates == NULL && count > 0) {
        return FAIL(DC_ERROR_ARGUMENT, "the points of the %ss are null", what);
    }
    double *xs = ARENA_NEW(memory, double, (2 + on_globe) * (size_t)count);
    tree_open(tree, memory, count);
    TRY(arena_check(memory));
    double *ys = xs + count;
    double *zs = ys + count;
    axes[0] = xs;
    axes[1] = ys;
    axes[2] = on_globe ? zs : NULL;
    for (int32_t index = 0; index < count; index++) {
        const double *point = coordinates + 2 * (size_t)index;
        TRY(check_point(on_globe, what, index, point));
        xs[index] = point[0];
        ys[index] = point[1];
        if (on_globe) {
            double latitude = point[0] * (PI / 180);
            xs[index] = cos(latitude) * cos(point[1] * (PI / 180));
            ys[index] = cos(latitude) * sin(point[1] * (PI / 180));
            zs[index] = sin(latitude);
        }
        tree->points[index] = point_of(axes, index);
    }
    tree_build(tree, count);
    return DC_OK;
}

dc_status geometry_set_points(geometry *space, arena *memory, const double *client_points,
                              int32_t client_count, const double *site_points, int32_t site_count)
{
    bool on_globe = space->diameter > 0;
    TRY(copy_points(on_globe, memory, "client", client_points, client_count, space->clients,
                    &space->client_tree));
    bool are_the_same = site_count == client_count &&
                        (site_points == NULL || site_count == 0 ||
                         memcmp((const char *)site_points, (const char *)client_points,
                                2 * (size_t)site_count * sizeof *site_points) == 0);
    if (!are_the_same) {
        return copy_points(on_globe, memory, "site", site_points, site_count, space->sites,
                           &space->site_tree);
    }
    memcpy((void *)space->sites, (const void *)space->clients, sizeof space->sites);
    space->site_tree = space->client_tree;
    return DC_OK;
}

double geometry_square_within(const geometry *space, double weight, double level)
{
    if (!(level > 0) || weight == 0) {
        return level > 0 ? INFINITY : 0;
    }
    double length = (level + DBL_MIN) / weight * WIDENING;
    if (space->rounding != ROUND_NONE) {
        length = (ceil(length) - (space->rounding - ROUND_FLOOR) / 2.0) * WIDENING;
    }
    if (space->diameter > 0) {
        double angle = length / space->diameter;
        length = angle < PI / 2 ? 2 * sin(angle) * WIDENING : INFINITY;
    }
    return length * length + DBL_MIN;
}
