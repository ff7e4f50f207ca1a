/* The p-center oracle: the largest distance from a client to its nearest site. */
#include "costs/assign.h"
#include "costs/derived.h"
#include "numeric/reals.h"
#include "oracle/fingerprint.h"
#include "oracle/scoring.h"
#include "problems/covering/models.h"

#include <dc/covering.h>

typedef struct nearest_so_far {
    int32_t done;     /* sites */
    double *distance; /* by client, and then room for a row */
} nearest_so_far;

static dc_status begin_scoring(const location *problem, score_job *job)
{
    nearest_so_far *own = ARENA_NEW(&job->memory, nearest_so_far, 1);
    double *distance = location_assign(&job->memory, problem, NULL, 0, NULL);
    TRY(arena_check(&job->memory));
    own->distance = distance;
    job->state = own;
    return DC_OK;
}

static dc_status score_slice(const dc_oracle *oracle, score_job *job)
{
    const location *problem = ((const center *)oracle)->distances;
    TRY(job->state == NULL ? begin_scoring(problem, job) : DC_OK);
    nearest_so_far *own = job->state;
    for (int32_t residual = problem->columns_a_slice; residual > 0 && own->done < job->count;
         residual--) {
        site_column row = location_column(problem, job->items[own->done++],
                                          own->distance + problem->padded_count);
        for (int32_t entry = 0; entry < row.count; entry++) {
            double *distance = &own->distance[column_client(row, entry)];
            *distance = lesser(*distance, row.costs[entry]);
        }
    }
    job->done = own->done == job->count;
    job->score = problem->client_count > 0 ? INFINITY : 0;
    for (int32_t client = 0; job->done && client < problem->client_count; client++) {
        job->score = lesser(job->score, -own->distance[client]);
    }
    return DC_OK;
}

static bool explain_infeasible(const dc_oracle *oracle, const struct dc_interval *interval,
                               char *reason, size_t size)
{
    const dc_oracle *distances = &((const center *)oracle)->distances->base;
    return distances->family->explain_infeasible(distances, interval, reason, size);
}

static dc_status center_digest(const dc_oracle *oracle, uint64_t *digest)
{
    return oracle_digest(&((const center *)oracle)->distances->base, digest);
}

static void release(dc_oracle *oracle)
{
    dc_oracle_free(&((center *)oracle)->distances->base);
}

static const oracle_family center_family = {
    .kind = "center",
    .score = oracle_score_by_slices,
    .score_slice = score_slice,
    .cursor = &scoring_cursor_ops,
    .registry = &center_registry,
    .explain_infeasible = explain_infeasible,
    .no_solution = "no choice within the constraints serves every client",
    .digest = center_digest,
    .release = release,
};

dc_status dc_center_create(dc_oracle *distances, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(distances);
    const location *problem = NULL;
    TRY(model_cast(distances, &problem));
    center *own = NULL;
    TRY(oracle_create(&center_family, sizeof *own, distances->n, DC_MINIMIZE, &own));
    own->distances = (location *)oracle_retain(distances);
    own->base.not_submodular = true;
    own->base.monotone = true;
    own->base.warm_start_size = (size_t)problem->client_count * sizeof(double);
    dc_status status = model_inherit(&own->base, problem, "The center minimises the largest");
    if (status == DC_OK) {
        status = model_ignore_fixed_costs(&own->base, problem);
    }
    return oracle_finish(&own->base, status, out);
}
