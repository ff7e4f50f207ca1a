/* Costs that are distances between points. A large matrix is never stored or even read whole: a
   column is computed each time that it is read, and the rest comes from the spatial index. */
#include "core/digest.h"
#include "core/tuning.h"
#include "costs/space/nearest.h"
#include "costs/stores.h"
#include "numeric/reals.h"

typedef struct points_location {
    location base;
    const cost_kernels *kernels;
    geometry space;
    double *kept; /* all the columns, or null */
} points_location;

/* The same operations as geometry_cost, so that the two agree to the bit. */
static void compute_column(const points_location *points, int32_t site, double *column)
{
    const location *problem = &points->base;
    const geometry *space = &points->space;
    bool is_plain = space->diameter == 0 && space->rounding == ROUND_NONE;
    points->kernels->distances(space->clients, problem->client_count,
                               point_of(space->sites, site).at, is_plain ? space->weights : NULL,
                               column);
    for (int32_t client = 0; !is_plain && client < problem->client_count; client++) {
        column[client] =
            space->weights[client] * geometry_round(space, geometry_arc(space, column[client]));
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

static void points_nearest(const location *problem, int32_t client, const int32_t *open,
                           int32_t open_count, const int32_t *place, nearest_pair *nearest)
{
    const points_location *points = (const points_location *)problem;
    (void)place;
    for (int32_t i = 0; i < open_count; i++) {
        nearest_consider(nearest, open[i],
                         points->kept != NULL ? kept_column(points, open[i])[client]
                                              : geometry_cost(&points->space, client, open[i]));
    }
}

static const cost_store points_store = {points_column, points_nearest};

/* Finds what location_finish would in a pass over all pairs, or a safe figure in its place. */
static void survey(location *problem, const geometry *space)
{
    const point_tree *sites = &space->site_tree;
    if (sites->points != space->client_tree.points) {
        nearest_assign(space, sites, 0, problem->client_count, NULL, problem->least);
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        double square = square_across_node(&sites->nodes[1], point_of(space->clients, client).at);
        problem->most[client] = space->weights[client] * geometry_distance(space, square);
    }
    problem->pair_count = (int64_t)problem->client_count * problem->base.n;
    /* A rounded distance may be any whole number, so costs have the unit of the weights. */
    problem->pair_units.size = NAN;
    problem->pair_units.fractional = problem->pair_units.irregular = space->rounding == ROUND_NONE;
    unit_finder_add(&problem->pair_units, space->weights, (size_t)problem->client_count);
}

static dc_status finish(points_location *points, const double *weights)
{
    location *problem = &points->base;
    arena *memory = &problem->base.memory;
    size_t pairs = (size_t)problem->base.n * (size_t)problem->padded_count;
    double *own_weights = ARENA_NEW(memory, double, problem->client_count);
    points->kept =
        pairs <= (size_t)tuning.costs_kept_pairs ? ARENA_NEW(memory, double, pairs) : NULL;
    TRY(arena_check(memory));
    TRY(location_accept_weights(problem, weights));
    for (int32_t client = 0; client < problem->client_count; client++) {
        own_weights[client] = weights != NULL ? weights[client] : 1;
    }
    points->space.weights = own_weights;
    problem->space = &points->space;
    if (points->kept == NULL) {
        problem->is_indexed = true;
        survey(problem, &points->space);
        return location_finish_surveyed(problem, problem->client_count);
    }
    for (int32_t site = 0; site < problem->base.n; site++) {
        compute_column(points, site, kept_column(points, site));
    }
    return location_finish(problem);
}

dc_status store_points(const oracle_family *family, int32_t client_count, int32_t site_count,
                       const char *metric, const double *client_points, const double *site_points,
                       const double *fixed_costs, const double *weights, dc_oracle **out)
{
    geometry space = {0};
    TRY(geometry_set_metric(&space, metric));
    if (site_points == NULL && site_count != client_count && site_count != 0) {
        return FAIL(DC_ERROR_ARGUMENT, "without points of their own there are %d sites, not %d",
                    client_count, site_count);
    }
    points_location *points = NULL;
    TRY(location_create(family, sizeof *points, &points_store, client_count, site_count, &points));
    dc_oracle *oracle = &points->base.base;
    points->kernels = CHOOSE_KERNELS(cost_kernels, vector_unit_available(VECTOR_BEST));
    points->space = space;
    dc_status status = geometry_set_points(&points->space, &oracle->memory, client_points,
                                           client_count, site_points, site_count);
    if (status == DC_OK) {
        status = location_set_fixed_costs(&points->base, fixed_costs);
    }
    return oracle_finish(oracle, status == DC_OK ? finish(points, weights) : status, out);
}

static void *copy_block(arena *memory, const void *block, size_t count, size_t size)
{
    void *copy = block != NULL ? arena_allocate(memory, count, size) : NULL;
    return copy != NULL ? memcpy(copy, block, count * size) : NULL;
}

static void copy_side(arena *memory, const double *axes[3], point_tree *tree)
{
    size_t count = (size_t)tree->count;
    for (int axis = 0; axis < 3; axis++) {
        axes[axis] = copy_block(memory, axes[axis], count, sizeof(double));
    }
    tree->points = copy_block(memory, tree->points, count, sizeof *tree->points);
    tree->nodes =
        copy_block(memory, tree->nodes, 2 * (size_t)tree->first_leaf, sizeof *tree->nodes);
}

dc_status store_points_copy(const location *origin, location **out)
{
    points_location *points = NULL;
    TRY(location_create(origin->base.family, sizeof *points, &points_store, origin->client_count,
                        origin->base.n, &points));
    arena *memory = &points->base.base.memory;
    geometry *space = &points->space;
    points->kernels = CHOOSE_KERNELS(cost_kernels, vector_unit_available(VECTOR_BEST));
    *space = *origin->space;
    copy_side(memory, space->clients, &space->client_tree);
    if (origin->space->site_tree.points != origin->space->client_tree.points) {
        copy_side(memory, space->sites, &space->site_tree);
    } else {
        memcpy((void *)space->sites, (const void *)space->clients, sizeof space->sites);
        space->site_tree = space->client_tree;
    }
    dc_status status = arena_check(memory);
    dc_oracle *made = NULL;
    TRY(oracle_finish(&points->base.base,
                      status == DC_OK ? finish(points, origin->space->weights) : status, &made));
    *out = &points->base;
    return DC_OK;
}

/* The size from which points stand for their distances. Checkpoints depend on it. */
static const int64_t MOST_DIGESTED_PAIRS = 1 << 22;

dc_status location_quick_digest(const dc_oracle *oracle, uint64_t *digest)
{
    const location *problem = (const location *)oracle;
    const geometry *space = problem->space;
    if (space == NULL || problem->pair_count <= MOST_DIGESTED_PAIRS) {
        return DC_OK;
    }
    *digest = digest_row(0, 0, problem->fixed, oracle->n) +
              digest_row(2, 0, space->weights, problem->client_count) +
              digest_entry(2, 1, space->rounding, 1 + space->diameter);
    for (int axis = 0; axis < 3 && space->clients[axis] != NULL; axis++) {
        *digest += digest_row(3, axis, space->clients[axis], problem->client_count) +
                   digest_row(4, axis, space->sites[axis], oracle->n);
    }
    *digest += digest_entry(2, 2, problem->client_count, 1);
    return DC_OK;
}
