/* Costs that are distances between points. A large matrix is never stored: a row is computed each
   time that it is read. Points on the globe are kept as unit vectors. */
#include "core/text.h"
#include "costs/costs.h"
#include "costs/points_kernels.h"
#include "numeric/reals.h"

#include <dc/location.h>

/* The Earth's mean radius. */
static const double EARTH_KILOMETRES = 6371.0088;
static const double RADIANS_A_DEGREE = 3.14159265358979323846 / 180;

/* Squares of differences must not overflow. */
static const double LARGEST_COORDINATE = 1e100;

/* Up to so many pairs (32 MB), the rows are computed once and kept. */
static const size_t MOST_KEPT_PAIRS = (size_t)1 << 22U;

typedef struct points_location {
    location base;
    const points_kernels *kernels;
    bool on_globe;
    const double *clients[3]; /* by axis; the third is null in the plane */
    const double *sites[3];
    double *weights;
    double *kept; /* all the rows, or null */
} points_location;

static double arc_of(double chord)
{
    return 2 * EARTH_KILOMETRES * asin(lesser(chord / 2, 1));
}

static void compute_row(const points_location *own, int32_t site, double *row)
{
    const location *problem = &own->base;
    double from[3] = {own->sites[0][site], own->sites[1][site],
                      own->on_globe ? own->sites[2][site] : 0};
    own->kernels->distances(own->clients, problem->client_count, from,
                            own->on_globe ? NULL : own->weights, row);
    for (int32_t client = 0; own->on_globe && client < problem->client_count; client++) {
        row[client] = own->weights[client] * arc_of(row[client]);
    }
    for (int32_t client = problem->client_count; client < problem->padded_count; client++) {
        row[client] = INFINITY;
    }
}

static double *kept_row(const points_location *own, int32_t site)
{
    return own->kept + (size_t)site * (size_t)own->base.padded_count;
}

static site_row points_row(const location *problem, int32_t site, double *scratch)
{
    const points_location *own = (const points_location *)problem;
    if (own->kept == NULL) {
        compute_row(own, site, scratch);
    }
    return (site_row){problem->client_count, NULL,
                      own->kept != NULL ? kept_row(own, site) : scratch};
}

/* The same operations as the kernel's, so that the two agree to the bit. */
static double cost_of_pair(const points_location *own, int32_t client, int32_t site)
{
    double square = 0;
    for (int axis = 0; axis < 2 + own->on_globe; axis++) {
        double difference = own->clients[axis][client] - own->sites[axis][site];
        square += difference * difference;
    }
    return own->weights[client] * (own->on_globe ? arc_of(sqrt(square)) : sqrt(square));
}

static void points_nearest(const location *problem, int32_t client, const int32_t *open,
                           int32_t open_count, const int32_t *place, nearest_pair *nearest)
{
    const points_location *own = (const points_location *)problem;
    (void)place;
    for (int32_t i = 0; i < open_count; i++) {
        nearest_consider(nearest, open[i],
                         own->kept != NULL ? kept_row(own, open[i])[client]
                                           : cost_of_pair(own, client, open[i]));
    }
}

static const cost_store points_store = {points_row, points_nearest};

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

static dc_status copy_points(points_location *own, const char *what, const double *points,
                             int32_t count, const double *axes[3])
{
    if (points == NULL && count > 0) {
        return FAIL(DC_ERROR_ARGUMENT, "the points of the %ss are null", what);
    }
    double *xs = ARENA_NEW(&own->base.base.memory, double, 3 * (size_t)count);
    TRY(arena_check(&own->base.base.memory));
    double *ys = xs + count;
    double *zs = ys + count;
    for (int32_t index = 0; index < count; index++) {
        const double *point = points + 2 * (size_t)index;
        TRY(check_point(own->on_globe, what, index, point));
        xs[index] = point[0];
        ys[index] = point[1];
        if (own->on_globe) {
            double latitude = point[0] * RADIANS_A_DEGREE;
            xs[index] = cos(latitude) * cos(point[1] * RADIANS_A_DEGREE);
            ys[index] = cos(latitude) * sin(point[1] * RADIANS_A_DEGREE);
            zs[index] = sin(latitude);
        }
    }
    axes[0] = xs;
    axes[1] = ys;
    axes[2] = own->on_globe ? zs : NULL;
    return DC_OK;
}

static dc_status finish(points_location *own, const double *weights)
{
    location *problem = &own->base;
    arena *memory = &problem->base.memory;
    size_t pairs = (size_t)problem->base.n * (size_t)problem->padded_count;
    own->weights = ARENA_NEW(memory, double, problem->client_count);
    own->kept = pairs <= MOST_KEPT_PAIRS ? ARENA_NEW(memory, double, pairs) : NULL;
    TRY(arena_check(memory));
    TRY(location_accept_weights(problem, weights));
    for (int32_t client = 0; client < problem->client_count; client++) {
        own->weights[client] = weights != NULL ? weights[client] : 1;
    }
    for (int32_t site = 0; own->kept != NULL && site < problem->base.n; site++) {
        compute_row(own, site, kept_row(own, site));
    }
    return location_finish(problem);
}

dc_status dc_location_create_points(int32_t client_count, int32_t site_count, const char *metric,
                                    const double *client_points, const double *site_points,
                                    const double *fixed_costs, const double *weights,
                                    dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(metric);
    bool on_globe = strcmp(metric, "great-circle") == 0;
    if (!on_globe && strcmp(metric, "euclidean") != 0) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "unknown metric \"%.80s\"; there are euclidean and great-circle", metric);
    }
    if (site_points == NULL && site_count != client_count && site_count != 0) {
        return FAIL(DC_ERROR_ARGUMENT, "without points of their own there are %d sites, not %d",
                    client_count, site_count);
    }
    points_location *own = NULL;
    TRY(location_create(sizeof *own, &points_store, client_count, site_count, &own));
    own->kernels = CHOOSE_KERNELS(points_kernels, vector_unit_available(VECTOR_BEST));
    own->on_globe = on_globe;
    dc_status status = copy_points(own, "client", client_points, client_count, own->clients);
    if (status == DC_OK) {
        status = copy_points(own, "site", site_points != NULL ? site_points : client_points,
                             site_count, own->sites);
    }
    if (status == DC_OK) {
        status = location_set_fixed_costs(&own->base, fixed_costs);
    }
    return oracle_finish(&own->base.base, status == DC_OK ? finish(own, weights) : status, out);
}
