/* The two forms of quadratic assignment: their constructors, and the score of a set. */
#include "core/digest.h"
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/scoring.h"
#include "problems/assignment/symmetry.h"

#include <dc/assignment.h>

/* Products and sums of such entries stay far from overflow. */
static const double LARGEST_ENTRY = 1e100;

enum {
    /* Up to here it is cheap to seek a common divisor in the costs of all pairs. */
    MOST_FOR_DIVISOR = 32
};

static dc_status qap_score(const dc_oracle *oracle, const int32_t *items, int32_t count,
                           double *score)
{
    const qap *problem = (const qap *)oracle;
    int32_t location_of[MOST_FACILITIES] = {0};
    bool used[2][MOST_FACILITIES] = {{false}};
    *score = -INFINITY;
    for (int32_t i = 0; i < count; i++) {
        int32_t facility = items[i] / problem->n;
        int32_t location = items[i] % problem->n;
        if (used[FACILITIES][facility] || used[LOCATIONS][location]) {
            return DC_OK;
        }
        used[FACILITIES][facility] = used[LOCATIONS][location] = true;
        location_of[facility] = location;
    }
    if (count == problem->n) {
        *score = 0 - qap_cost(problem, location_of);
    }
    return DC_OK;
}

static const oracle_family qap_family = {
    .kind = "assignment",
    .score = qap_score,
    .cursor = &scoring_cursor_ops,
    .registry = &qap_registry,
    .no_solution = "no way to give each facility its own location satisfies the constraints",
};

typedef struct table_facts {
    double largest;
    double total; /* of the sizes */
    bool fractional;
} table_facts;

/* Checks a square table, and copies it. A null one is all zeros. */
static dc_status take_table(qap *problem, const char *name, const double *values, int32_t side,
                            double **copy, table_facts *facts)
{
    *copy = ARENA_NEW(&problem->base.memory, double, side *side);
    TRY(arena_check(&problem->base.memory));
    *facts = (table_facts){0};
    for (int32_t i = 0; values != NULL && i < side * side; i++) {
        if (!(fabs(values[i]) <= LARGEST_ENTRY)) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "%s has %s in row %d, column %d (counting from 0); it must be from -1e100 "
                        "to 1e100",
                        name, number_text(values[i]), i / side, i % side);
        }
        (*copy)[i] = values[i];
        facts->largest = greater(facts->largest, fabs(values[i]));
        facts->total += fabs(values[i]);
        facts->fractional |= !is_whole(values[i]);
    }
    problem->base.digest =
        digest_nest(problem->base.digest, digest_row(0, 0, *copy, (int64_t)side * side));
    return DC_OK;
}

/* Symmetric matrices, for one, make every cost even. */
static double common_divisor(const qap *problem)
{
    int32_t n = problem->n;
    unit_finder finder = {0};
    unit_finder_add(&finder, problem->linear, (size_t)problem->base.n);
    for (int32_t element = 0; element < n * n && finder.divisor != 1; element++) {
        for (int32_t k = 0; k < element / n; k++) {
            double pairs[MOST_FOR_DIVISOR];
            for (int32_t l = 0; l < n; l++) {
                pairs[l] = l == element % n ? 0 : qap_pair(problem, element / n, element % n, k, l);
            }
            unit_finder_add(&finder, pairs, (size_t)n);
        }
    }
    return greater(unit_finder_result(finder, problem->magnitude), 1);
}

static void complete(qap *problem, double magnitude, bool fractional)
{
    int32_t n = problem->n;
    for (int32_t element = 0; element < n * n; element++) {
        problem->linear[element] +=
            qap_term(problem, element / n, element % n, element / n, element % n);
    }
    problem->magnitude = magnitude;
    /* Prices and reduced costs are sums of a few times n costs. */
    if (!fractional && 16 * n * magnitude < EXACT_LIMIT) {
        problem->base.unit = n <= MOST_FOR_DIVISOR ? common_divisor(problem) : 1;
    } else {
        problem->margin = rounding_error(16.0 * n * n, magnitude);
    }
}

static dc_status create(int32_t n, int32_t most, qap **out)
{
    if (n < 1 || n > most) {
        return FAIL(DC_ERROR_ARGUMENT, "the number of facilities must be from 1 to %d, not %d",
                    most, n);
    }
    TRY(oracle_create(&qap_family, sizeof **out, n * n, DC_MINIMIZE, out));
    (*out)->n = (*out)->base.at_least = (*out)->base.at_most = n;
    (*out)->base.not_submodular = true;
    return DC_OK;
}

static dc_status fill_product(qap *problem, const double *flows, const double *distances,
                              const double *linear)
{
    int32_t n = problem->n;
    table_facts flow;
    table_facts distance;
    table_facts placement;
    TRY(take_table(problem, "flows", flows, n, &problem->flows, &flow));
    TRY(take_table(problem, "distances", distances, n, &problem->distances, &distance));
    TRY(take_table(problem, "linear", linear, n, &problem->linear, &placement));
    double products = lesser(flow.total * distance.largest, flow.largest * distance.total);
    complete(problem, products + n * placement.largest,
             flow.fractional || distance.fractional || placement.fractional);
    return qap_find_symmetries(problem);
}

dc_status dc_assignment_create(int32_t n, const double *flows, const double *distances,
                               const double *linear, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(flows);
    REQUIRE(distances);
    qap *problem = NULL;
    TRY(create(n, MOST_FACILITIES, &problem));
    return oracle_finish(&problem->base, fill_product(problem, flows, distances, linear), out);
}

static dc_status fill_general(qap *problem, const double *costs)
{
    table_facts facts;
    TRY(take_table(problem, "linear", NULL, problem->n, &problem->linear, &facts));
    TRY(take_table(problem, "costs", costs, problem->base.n, &problem->general, &facts));
    complete(problem, lesser(facts.total, problem->base.n * facts.largest), facts.fractional);
    return DC_OK;
}

dc_status dc_assignment_create_general(int32_t n, const double *costs, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(costs);
    qap *problem = NULL;
    TRY(create(n, MOST_GENERAL_FACILITIES, &problem));
    return oracle_finish(&problem->base, fill_general(problem, costs), out);
}
