/* The box as an oracle: from sets to points, and from points to the host's values. */
#include "core/digest.h"
#include "core/sets.h"
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/fingerprint.h"
#include "oracle/scoring.h"
#include "problems/box/box.h"

#include <stdio.h>

enum {
    SAMPLED_POINTS = 16
};

double box_coordinate(const box *domain, int32_t axis, int64_t tick)
{
    double lower = domain->lower[axis];
    double upper = domain->upper[axis];
    double share = (double)tick / (double)BOX_STEPS;
    return tick >= BOX_STEPS - 1 ? upper : lesser(lower + (upper - lower) * share, upper);
}

dc_status box_fail_at(const box *domain, const char *fault, const double *point)
{
    char coordinates[MESSAGE_SIZE / 2] = "";
    for (int32_t axis = 0; axis < domain->dimensions; axis++) {
        list_append(coordinates, sizeof coordinates, number_text(point[axis]));
    }
    return FAIL(DC_ERROR_CALLBACK, "%s at the point (%s)", fault, coordinates);
}

dc_status box_score(const box *domain, const double *point, double *score)
{
    double value = NAN;
    int32_t code = domain->value(domain->user, point, &value);
    if (code != 0) {
        char fault[MESSAGE_SIZE / 4];
        (void)snprintf(fault, sizeof fault, "the value callback failed with code %d", code);
        return box_fail_at(domain, fault, point);
    }
    if (!isfinite(value)) {
        return box_fail_at(domain, "the value callback gave NaN, an infinity or nothing", point);
    }
    *score = oracle_signed(&domain->base, value);
    return DC_OK;
}

static void locate(const box *domain, const int32_t *items, int32_t count, double *point)
{
    memset(point, 0, (size_t)domain->dimensions * sizeof *point);
    for (int32_t i = 0; i < count; i++) {
        int32_t digit = items[i] / domain->dimensions;
        point[items[i] % domain->dimensions] += (double)(BOX_STEPS >> (digit + 1));
    }
    for (int32_t axis = 0; axis < domain->dimensions; axis++) {
        point[axis] = box_coordinate(domain, axis, (int64_t)point[axis]);
    }
}

static dc_status score_set(const dc_oracle *oracle, const int32_t *items, int32_t count,
                           double *score)
{
    const box *domain = (const box *)oracle;
    arena scratch = {0};
    double *point = ARENA_NEW(&scratch, double, domain->dimensions);
    dc_status status = arena_check(&scratch);
    if (status == DC_OK) {
        locate(domain, items, count, point);
        status = box_score(domain, point, score);
    }
    arena_free(&scratch);
    return status;
}

/* The ends, and some values. */
static dc_status digest_box(const dc_oracle *oracle, uint64_t *digest)
{
    const box *domain = (const box *)oracle;
    *digest = digest_row(0, 0, domain->lower, domain->dimensions) +
              digest_row(0, 1, domain->upper, domain->dimensions);
    arena scratch = {0};
    double *point = ARENA_NEW(&scratch, double, domain->dimensions);
    dc_status status = arena_check(&scratch);
    random_source random = {0};
    for (int32_t sample = 0; sample < SAMPLED_POINTS && status == DC_OK; sample++) {
        for (int32_t axis = 0; axis < domain->dimensions; axis++) {
            point[axis] = box_coordinate(domain, axis, (int64_t)(random_bits(&random) % BOX_STEPS));
        }
        double score = 0;
        status = box_score(domain, point, &score);
        *digest += digest_sample(1, sample, score);
    }
    arena_free(&scratch);
    return status;
}

static const oracle_family box_family = {
    .kind = "box",
    .score = score_set,
    .cursor = &scoring_cursor_ops,
    .registry = &box_registry,
    .too_coarse = "the cells may be halved no further",
    .digest = digest_box,
};

static dc_status check_sides(int32_t dimensions, const double *lower, const double *upper)
{
    if (dimensions < 1 || dimensions > MAX_ELEMENTS / BOX_DIGITS) {
        return FAIL(DC_ERROR_ARGUMENT, "a box has 1 to %d dimensions, not %d",
                    MAX_ELEMENTS / BOX_DIGITS, dimensions);
    }
    REQUIRE(lower);
    REQUIRE(upper);
    for (int32_t axis = 0; axis < dimensions; axis++) {
        if (!(lower[axis] <= upper[axis] && isfinite(upper[axis] - lower[axis]))) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "entry %d of the box runs from %s to %s, which is no finite range", axis,
                        number_text(lower[axis]), number_text(upper[axis]));
        }
    }
    return DC_OK;
}

static dc_status check_bounding(double lipschitz, dc_regular_fn regular, int32_t halvings)
{
    if (!(lipschitz >= 0)) {
        return FAIL(DC_ERROR_ARGUMENT, "the Lipschitz constant is %s, not 0 or more",
                    number_text(lipschitz));
    }
    if (lipschitz == INFINITY && regular == NULL) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "a bound needs a finite Lipschitz constant or regular approximations");
    }
    if (halvings < 0 || halvings > BOX_MOST_HALVINGS) {
        return FAIL(DC_ERROR_ARGUMENT, "halvings is %d, not 0 to %d", halvings, BOX_MOST_HALVINGS);
    }
    return DC_OK;
}

dc_status dc_box_create(int32_t dimensions, const double *lower, const double *upper, int32_t sense,
                        dc_point_fn value, dc_regular_fn regular, void *user, double lipschitz,
                        int32_t halvings, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(value);
    TRY(check_sides(dimensions, lower, upper));
    TRY(check_bounding(lipschitz, regular, halvings));
    box *domain = NULL;
    TRY(oracle_create(&box_family, sizeof *domain, dimensions * BOX_DIGITS, sense, &domain));
    domain->base.not_submodular = true;
    domain->base.not_thread_safe = true;
    domain->base.warm_start_size = (size_t)dimensions * sizeof(box_side);
    domain->dimensions = dimensions;
    domain->halvings = halvings;
    domain->lipschitz = lipschitz;
    domain->value = value;
    domain->regular = regular;
    domain->user = user;
    domain->lower = ARENA_NEW(&domain->base.memory, double, dimensions);
    domain->upper = ARENA_NEW(&domain->base.memory, double, dimensions);
    dc_status status = arena_check(&domain->base.memory);
    if (status == DC_OK) {
        memcpy(domain->lower, lower, (size_t)dimensions * sizeof *lower);
        memcpy(domain->upper, upper, (size_t)dimensions * sizeof *upper);
    }
    return oracle_finish(&domain->base, status, out);
}

dc_status dc_box_point(const dc_oracle *oracle, const int32_t *items, int32_t count, double *point,
                       int32_t capacity, int32_t *dimensions)
{
    REQUIRE(oracle);
    REQUIRE(dimensions);
    if (oracle->family != &box_family) {
        return FAIL(DC_ERROR_ARGUMENT, "this is a %s oracle, not a box", oracle->family->kind);
    }
    const box *domain = (const box *)oracle;
    TRY(check_set("the set", items, count, oracle->n));
    *dimensions = domain->dimensions;
    if (point == NULL && capacity == 0) {
        return DC_OK;
    }
    REQUIRE(point);
    if (capacity < domain->dimensions) {
        return FAIL(DC_ERROR_ARGUMENT, "the point has %d coordinates, and there is room for %d",
                    domain->dimensions, capacity);
    }
    locate(domain, items, count, point);
    return DC_OK;
}
