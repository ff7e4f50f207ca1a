/* The p-center oracle: the largest distance from a client to its nearest site. */
#include "numeric/reals.h"
#include "oracle/fingerprint.h"
#include "oracle/scoring.h"
#include "problems/location/models/models.h"

#include <dc/covering.h>
#include <dc/location.h>

static dc_status center_score(const dc_oracle *oracle, const int32_t *items, int32_t count,
                              double *score)
{
    const location *problem = ((const center *)oracle)->distances;
    arena memory = {0};
    double *nearest = ARENA_NEW(&memory, double, problem->client_count);
    TRY(arena_check(&memory));
    dc_status status = dc_location_assign(&problem->base, items, count, NULL, nearest);
    *score = problem->client_count > 0 ? INFINITY : 0;
    for (int32_t client = 0; client < problem->client_count; client++) {
        *score = lesser(*score, -nearest[client]);
    }
    arena_free(&memory);
    return status;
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
    .score = center_score,
    .cursor = &scoring_cursor_ops,
    .toolkit = &center_toolkit,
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
    own->base.arbitrary = true;
    own->base.monotone = true;
    own->base.memo_size = (size_t)problem->client_count * sizeof(double);
    return oracle_finish(&own->base, model_inherit(&own->base, distances), out);
}
