/* Costs that are distances between points. A large matrix is never stored: a column is computed
   each time that it is read. Points on the globe are kept as unit vectors. */
#include "core/text.h"
#include "core/tuning.h"
#include "costs/stores.h"
#include "numeric/reals.h"

/* The Earth's mean radius. */
static const double EARTH_KILOMETRES = 6371.0088;
static const double RADIANS_A_DEGREE = 3.14159265358979323846 / 180;

/* Squares of differences must not overflow. */
static const double LARGEST_COORDINATE = 1e100;

typedef struct points_location {
    location base;
    const cost_kernels *kernels;
    bool on_globe;
    double diameter;          /* of the globe, in the unit of the distances */
    const double *clients[3]; /* by axis; the third is null in the plane */
    const double *sites[3];
    double *weights;
    double *kept; /* all the columns, or null */
} points_location;

/* In the unit that the metric names, or 0 if it is none on the globe. */
static double diameter_of(const char *metric)
{
    static const struct {
        const char *metric;
        double kilometres;
    } units[] = {{"great-circle", 1},
                 {"great-circle-km", 1},
                 {"great-circle-mi", 1.609344},
                 {"great-circle-m", 0.001}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (strcmp(metric, units[i].metric) == 0) {
            return 2 * EARTH_KILOMETRES / units[i].kilometres;
        }
    }
    return 0;
}

static double arc_of(const points_location *points, double chord)
{
    return points->diameter * asin(lesser(chord / 2, 1));
}

static void compute_column(const points_location *points, int32_t site, double *column)
{
    const location *problem = &points->base;
    double from[3] = {points->sites[0][site], points->sites[1][site],
                      points->on_globe ? points->sites[2][site] : 0};
    points->kernels->distances(points->clients, problem->client_count, from,
                               points->on_globe ? NULL : points->weights, column);
    for (int32_t client = 0; points->on_globe && client < problem->client_count; client++) {
        column[client] = points->weights[client] * arc_of(points, column[client]);
    }
    for (int32_t client = problem->client_count; client < problem->padded_count; client++) {
        column[client] = INFINITY;
    }
}

static double *kept_column(const points_location *points, int32_t site)
{
    return points->kept + (size_t)site * (size_t)points->base.padded_count;
}

static site_column points_column(const location *problem, int32_t site, double *scratch)
{
    const points_location *points = (const points_location *)problem;
    if (points->kept == NULL) {
        compute_column(points, site, scratch);
    }
    return (site_column){problem->client_count, NULL,
                         points->kept != NULL ? kept_column(points, site) : scratch};
}

/* The same operations as the kernel's, so that the two agree to the bit. */
static double cost_of_pair(const points_location *points, int32_t client, int32_t site)
{
    double square = 0;
    for (int axis = 0; axis < 2 + points->on_globe; axis++) {
        double difference = points->clients[axis][client] - points->sites[axis][site];
        square += difference * difference;
    }
    return points->weights[client] *
           (points->on_globe ? arc_of(points, sqrt(square)) : sqrt(square));
}

static void points_nearest(const location *problem, int32_t client, const int32_t *open,
                           int32_t open_count, const int32_t *place, nearest_pair *nearest)
{
    const points_location *points = (const points_location *)problem;
    (void)place;
    for (int32_t i = 0; i < open_count; i++) {
        nearest_consider(nearest, open[i],
                         points->kept != NULL ? kept_column(points, open[i])[client]
                                              : cost_of_pair(points, client, open[i]));
    }
}

static const cost_store points_store = {points_column, points_nearest};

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

static dc_status copy_points(points_location *points, const char *what, const double *coordinates,
                             int32_t count, const double *axes[3])
{
    if (coordinates == NULL && count > 0) {
        return FAIL(DC_ERROR_ARGUMENT, "the points of the %ss are null", what);
    }
    double *xs = ARENA_NEW(&points->base.base.memory, double, 3 * (size_t)count);
    TRY(arena_check(&points->base.base.memory));
    double *ys = xs + count;
    double *zs = ys + count;
    for (int32_t index = 0; index < count; index++) {
        const double *point = coordinates + 2 * (size_t)index;
        TRY(check_point(points->on_globe, what, index, point));
        xs[index] = point[0];
        ys[index] = point[1];
        if (points->on_globe) {
            double latitude = point[0] * RADIANS_A_DEGREE;
            xs[index] = cos(latitude) * cos(point[1] * RADIANS_A_DEGREE);
            ys[index] = cos(latitude) * sin(point[1] * RADIANS_A_DEGREE);
            zs[index] = sin(latitude);
        }
    }
    axes[0] = xs;
    axes[1] = ys;
    axes[2] = points->on_globe ? zs : NULL;
    return DC_OK;
}

static dc_status finish(points_location *points, const double *weights)
{
    location *problem = &points->base;
    arena *memory = &problem->base.memory;
    size_t pairs = (size_t)problem->base.n * (size_t)problem->padded_count;
    points->weights = ARENA_NEW(memory, double, problem->client_count);
    points->kept =
        pairs <= (size_t)tuning.costs_kept_pairs ? ARENA_NEW(memory, double, pairs) : NULL;
    TRY(arena_check(memory));
    TRY(location_accept_weights(problem, weights));
    for (int32_t client = 0; client < problem->client_count; client++) {
        points->weights[client] = weights != NULL ? weights[client] : 1;
    }
    for (int32_t site = 0; points->kept != NULL && site < problem->base.n; site++) {
        compute_column(points, site, kept_column(points, site));
    }
    return location_finish(problem);
}

dc_status store_points(const oracle_family *family, int32_t client_count, int32_t site_count,
                       const char *metric, const double *client_points, const double *site_points,
                       const double *fixed_costs, const double *weights, dc_oracle **out)
{
    bool on_globe = diameter_of(metric) > 0;
    if (!on_globe && strcmp(metric, "euclidean") != 0) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "unknown metric \"%.80s\"; there are euclidean and great-circle", metric);
    }
    if (site_points == NULL && site_count != client_count && site_count != 0) {
        return FAIL(DC_ERROR_ARGUMENT, "without points of their own there are %d sites, not %d",
                    client_count, site_count);
    }
    points_location *points = NULL;
    TRY(location_create(family, sizeof *points, &points_store, client_count, site_count, &points));
    points->kernels = CHOOSE_KERNELS(cost_kernels, vector_unit_available(VECTOR_BEST));
    points->on_globe = on_globe;
    points->diameter = diameter_of(metric);
    dc_status status = copy_points(points, "client", client_points, client_count, points->clients);
    if (status == DC_OK) {
        status = copy_points(points, "site", site_points != NULL ? site_points : client_points,
                             site_count, points->sites);
    }
    if (status == DC_OK) {
        status = location_set_fixed_costs(&points->base, fixed_costs);
    }
    return oracle_finish(&points->base.base, status == DC_OK ? finish(points, weights) : status,
                         out);
}
