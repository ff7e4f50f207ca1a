/* DC-G on sums of cones and on the six-hump camel function, whose optima are known. */
#include "referee.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_DIMENSIONS = 3,
    MOST_DIGITS = 64 * MOST_DIMENSIONS,
    CONES = 5
};

/* The least of some cones of slope 1, negated to maximise. Its optimum is the lowest tip. */
typedef struct landscape {
    int32_t dimensions;
    double sign;
    double lower[MOST_DIMENSIONS];
    double upper[MOST_DIMENSIONS];
    double tips[CONES][MOST_DIMENSIONS];
    double heights[CONES];
    double optimum;
    int32_t code;  /* what the callbacks return */
    double spoilt; /* added to what they write */
} landscape;

static landscape random_landscape(random_source *random, int32_t dimensions)
{
    landscape land = {.dimensions = dimensions, .sign = 1 - 2 * random_below(random, 2)};
    double least = INFINITY;
    for (int32_t axis = 0; axis < dimensions; axis++) {
        land.lower[axis] = 0.3 * (random_below(random, 21) - 10);
        land.upper[axis] = land.lower[axis] + 0.7 * random_below(random, 6);
        for (int32_t cone = 0; cone < CONES; cone++) {
            double share = random_below(random, 8) / 7.0;
            land.tips[cone][axis] =
                land.lower[axis] + share * (land.upper[axis] - land.lower[axis]);
        }
    }
    for (int32_t cone = 0; cone < CONES; cone++) {
        land.heights[cone] = 0.01 * (random_below(random, 41) - 20);
        least = fmin(least, land.heights[cone]);
    }
    land.optimum = land.sign * least;
    return land;
}

static int32_t height_at(void *user, const double *point, double *value)
{
    const landscape *land = user;
    double least = INFINITY;
    for (int32_t cone = 0; cone < CONES; cone++) {
        double distance = 0;
        for (int32_t axis = 0; axis < land->dimensions; axis++) {
            ck_assert(land->lower[axis] <= point[axis] && point[axis] <= land->upper[axis]);
            distance = hypot(distance, point[axis] - land->tips[cone][axis]);
        }
        least = fmin(least, land->heights[cone] + distance);
    }
    *value = land->sign * least + land->spoilt;
    return land->code;
}

/* The constant function with the value at the cell's upper corner. */
static int32_t flatten(void *user, const double *lower, const double *upper, double *point,
                       double *value, double *error)
{
    const landscape *land = user;
    *error = 0;
    for (int32_t axis = 0; axis < land->dimensions; axis++) {
        point[axis] = upper[axis];
        *error = hypot(*error, upper[axis] - lower[axis]);
    }
    return height_at(user, point, value);
}

static dc_oracle *box_of(landscape *land, double lipschitz, dc_regular_fn regular, int32_t halvings)
{
    dc_oracle *box = NULL;
    ASSERT_OK(dc_box_create(land->dimensions, land->lower, land->upper,
                            land->sign > 0 ? DC_MINIMIZE : DC_MAXIMIZE, height_at, regular, land,
                            lipschitz, halvings, &box));
    return box;
}

static dc_solver *solver_at(dc_oracle *box, double accuracy)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(box, &solver));
    ASSERT_OK(dc_solver_set_number(solver, "accuracy", accuracy));
    return solver;
}

static void read_point(const dc_oracle *box, const dc_solver *solver, double *point)
{
    int32_t items[MOST_DIGITS];
    int32_t count = 0;
    ASSERT_OK(dc_solver_solution(solver, items, MOST_DIGITS, &count));
    ASSERT_OK(dc_box_point(box, items, count, point, MOST_DIMENSIONS, &count));
}

static void step_to_the_end(landscape *land, const dc_oracle *box, dc_solver *solver)
{
    do {
        finish_nodes(solver, 1);
        ck_assert_double_le(land->sign * dc_solver_bound(solver),
                            land->sign * land->optimum + 1e-14);
    } while (dc_solver_state(solver) == DC_RUNNING);
    double point[MOST_DIMENSIONS];
    double value = NAN;
    read_point(box, solver, point);
    height_at(land, point, &value);
    ck_assert_double_eq(value, dc_solver_value(solver));
}

START_TEST(each_kind_of_bound_reaches_each_accuracy)
{
    for (int32_t seed = 0; seed < CASES(108); seed++) {
        random_source random = {(uint64_t)seed};
        landscape land = random_landscape(&random, 1 + seed % 3);
        int32_t kind = seed / 3 % 3;
        double accuracy = pow(100, -(seed / 9 % 4)) / 2;
        dc_oracle *box = box_of(&land, kind == 0 ? INFINITY : 1, kind == 1 ? NULL : flatten, 40);
        dc_solver *solver = solver_at(box, accuracy);
        step_to_the_end(&land, box, solver);
        ck_assert(dc_solver_state(solver) == DC_WITHIN_ACCURACY ||
                  dc_solver_state(solver) == DC_OPTIMAL);
        ck_assert_double_le(dc_solver_gap(solver), accuracy + 1e-14);
        dc_solver_free(solver);
        dc_oracle_free(box);
    }
}

START_TEST(an_accuracy_beyond_the_halvings_is_a_limit_with_a_true_bound)
{
    for (int32_t halvings = 0; halvings < 20; halvings++) {
        landscape land = {.dimensions = 2, .sign = 1, .lower = {-1, -1}, .upper = {2, 2}};
        dc_oracle *box = box_of(&land, 1, NULL, halvings);
        dc_solver *solver = solver_at(box, halvings % 2 * 1e-9);
        step_to_the_end(&land, box, solver);
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_int_eq(dc_solver_state(solver), DC_LIMIT);
        ck_assert_ptr_nonnull(strstr(dc_solver_message(solver), "halved no further"));
        ck_assert_double_le(dc_solver_gap(solver), ldexp(2.2, -halvings));
        dc_solver_free(solver);
        dc_oracle_free(box);
    }
}

static int32_t camel(void *user, const double *point, double *value)
{
    (void)user;
    double across = point[0] * point[0];
    double along = point[1] * point[1];
    *value = (4 - 2.1 * across + across * across / 3) * across + point[0] * point[1] +
             (4 * along - 4) * along;
    return 0;
}

/* The tangent plane at the centre. On [-3, 3] x [-2, 2] the Hessian's norm is below 600. */
static int32_t tangent(void *user, const double *lower, const double *upper, double *point,
                       double *value, double *error)
{
    const double mid[] = {(lower[0] + upper[0]) / 2, (lower[1] + upper[1]) / 2};
    const double slope[] = {8 * mid[0] - 8.4 * pow(mid[0], 3) + 2 * pow(mid[0], 5) + mid[1],
                            mid[0] - 8 * mid[1] + 16 * pow(mid[1], 3)};
    camel(user, mid, value);
    *error = 0;
    for (int axis = 0; axis < 2; axis++) {
        point[axis] = slope[axis] > 0 ? lower[axis] : upper[axis];
        *value += slope[axis] * (point[axis] - mid[axis]);
        *error += 300 * pow(point[axis] - mid[axis], 2);
    }
    return 0;
}

START_TEST(the_camel_is_solved_through_checkpoints)
{
    const double least = -1.0316284534898774;
    dc_oracle *box = NULL;
    ASSERT_OK(dc_box_create(2, (double[]){-3, -2}, (double[]){3, 2}, DC_MINIMIZE, camel, tangent,
                            NULL, INFINITY, 40, &box));
    dc_solver *solver = solver_at(box, 1e-8);
    while (dc_solver_state(solver) == DC_RUNNING) {
        int64_t size = 0;
        finish_nodes(solver, 500);
        ASSERT_OK(dc_solver_save(solver, NULL, 0, &size));
        char *bytes = calloc((size_t)size, 1);
        ASSERT_OK(dc_solver_save(solver, bytes, size, &size));
        dc_solver_free(solver);
        solver = solver_at(box, 1e-8);
        ASSERT_OK(dc_solver_load(solver, bytes, size));
        free(bytes);
        ck_assert_double_le(dc_solver_bound(solver), least);
    }
    double point[MOST_DIMENSIONS];
    read_point(box, solver, point);
    ck_assert_int_eq(dc_solver_state(solver), DC_WITHIN_ACCURACY);
    ck_assert_double_eq_tol(dc_solver_value(solver), least, 1e-8);
    ck_assert_double_eq_tol(fabs(point[1]), 0.7126, 1e-3);
    dc_solver_free(solver);
    dc_oracle_free(box);
}

START_TEST(a_faulty_callback_is_named_and_the_search_can_go_on)
{
    for (int regular = 0; regular < 2; regular++) {
        landscape land = {.dimensions = 1, .sign = 1, .lower = {-1}, .upper = {2}, .code = 4};
        dc_oracle *box = box_of(&land, regular ? INFINITY : 1, regular ? flatten : NULL, 30);
        dc_solver *solver = solver_at(box, 1e-3);
        ASSERT_FAILS(dc_solver_run(solver), DC_ERROR_CALLBACK,
                     regular ? "regular callback failed" : "code 4 at the point (-0.25)");
        land.code = 0;
        land.spoilt = NAN;
        ASSERT_FAILS(dc_solver_run(solver), DC_ERROR_CALLBACK, regular ? "not a finite" : "NaN");
        land.spoilt = 0;
        step_to_the_end(&land, box, solver);
        ck_assert_int_eq(dc_solver_state(solver), DC_WITHIN_ACCURACY);
        dc_solver_free(solver);
        dc_oracle_free(box);
    }
}

START_TEST(a_false_constant_and_a_constraint_are_refused)
{
    landscape land = {.dimensions = 1, .sign = 1, .lower = {-1}, .upper = {2}};
    dc_oracle *box = box_of(&land, 0.1, NULL, 30);
    dc_solver *solver = solver_at(box, 1e-3);
    ASSERT_FAILS(dc_solver_run(solver), DC_ERROR_CALLBACK, "too small");
    dc_solver_free(solver);
    solver = solver_at(box, 1e-3);
    ASSERT_OK(dc_solver_set_size(solver, 3, 3));
    ASSERT_FAILS(dc_solver_run(solver), DC_ERROR_ARGUMENT, "no constraints");
    dc_solver_free(solver);
    dc_oracle_free(box);
}

START_TEST(a_bad_box_is_refused)
{
    const double ends[] = {0, 1, NAN};
    dc_oracle *box = NULL;
    ASSERT_FAILS(dc_box_create(0, ends, ends, 0, camel, NULL, NULL, 1, 9, &box), DC_ERROR_ARGUMENT,
                 "dimensions");
    ASSERT_FAILS(dc_box_create(2, ends, ends + 1, 0, camel, NULL, NULL, 1, 9, &box),
                 DC_ERROR_ARGUMENT, "entry 1");
    ASSERT_FAILS(dc_box_create(1, ends + 1, ends, 0, camel, NULL, NULL, 1, 9, &box),
                 DC_ERROR_ARGUMENT, "from 1 to 0");
    ASSERT_FAILS(dc_box_create(2, ends, ends, 0, camel, NULL, NULL, INFINITY, 9, &box),
                 DC_ERROR_ARGUMENT, "Lipschitz");
    ASSERT_FAILS(dc_box_create(2, ends, ends, 0, camel, NULL, NULL, 1, 51, &box), DC_ERROR_ARGUMENT,
                 "halvings");
}

TEST_SUITE("a function on a box", each_kind_of_bound_reaches_each_accuracy,
           an_accuracy_beyond_the_halvings_is_a_limit_with_a_true_bound,
           the_camel_is_solved_through_checkpoints,
           a_faulty_callback_is_named_and_the_search_can_go_on,
           a_false_constant_and_a_constraint_are_refused, a_bad_box_is_refused)
