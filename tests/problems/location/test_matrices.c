/* Sparse location, facility location and coverage against enumeration, and their input. */
#include "instances.h"

enum {
    MOST_TRIPLETS = 2 * MOST_CLIENTS * REFEREE_MAX_N
};

static trial task;
static instance data;
static int32_t rows[MOST_TRIPLETS];
static int32_t columns[MOST_TRIPLETS];
static double values[MOST_TRIPLETS];

typedef dc_status (*constructor)(int32_t, int32_t, int64_t, const int32_t *, const int32_t *,
                                 const double *, const double *, dc_oracle **);

/* Lists data.costs in a random order. Some pairs come twice, and a few absent ones are spelt out.
 */
static int32_t shuffled_triplets(random_source *random, double absent)
{
    int32_t count = 0;
    for (int32_t pair = 0; pair < data.clients * data.sites; pair++) {
        int32_t copies = (data.costs[pair] != absent) + (random_below(random, 8) == 0);
        for (; copies > 0; copies--, count++) {
            int32_t place = random_below(random, count + 1);
            rows[count] = rows[place];
            columns[count] = columns[place];
            values[count] = values[place];
            rows[place] = pair / data.sites;
            columns[place] = pair % data.sites;
            values[place] = data.costs[pair];
        }
    }
    return count;
}

static void judge_and_free(dc_oracle *oracle, const char *kind, random_source *random)
{
    ck_assert_str_eq(dc_oracle_kind(oracle), kind);
    judge_oracle(&task, oracle);
    judge_method(&task, oracle, "auto", random);
    if (task.seed % 8 == 1) {
        judge_method(&task, oracle, "dc1999", random);
    }
    dc_oracle_free(oracle);
}

START_TEST(sparse_location_agrees_with_enumeration)
{
    random_source random = {3};
    for (int32_t seed = 0; seed < CASES(1000); seed++) {
        random_instance(&data, &task, seed);
        int32_t count = shuffled_triplets(&random, INFINITY);
        dc_oracle *oracle = NULL;
        ASSERT_OK(dc_location_create(data.clients, data.sites, count, rows, columns, values,
                                     data.fixed, data.weights, &oracle));
        judge_and_free(oracle, "location", &random);
    }
}

static void tabulate_best(bool covering, double worth_of_none)
{
    for (uint32_t set = 0; set < 1U << data.sites; set++) {
        task.values[set] = 0;
        for (int32_t client = 0; client < data.clients; client++) {
            double best = worth_of_none;
            for (uint32_t rest = set; rest != 0; rest &= rest - 1) {
                double value = data.costs[client * data.sites + __builtin_ctz(rest)];
                best = fmax(best, covering ? value != 0 : value);
            }
            task.values[set] += isinf(best) ? best : best * data.weights[client];
        }
    }
}

/* Fills data.costs with similarities, and returns the value that stands for an absent pair. */
static double random_similarities(random_source *random, int32_t seed, bool covering)
{
    static const double scales[] = {1, 1, 1e-9, 1e12};
    static const double densities[] = {0.05, 0.3, 0.7, 1};
    data.sites = task.n = random_below(random, 11);
    data.clients = random_below(random, seed % 2 == 0 ? MOST_CLIENTS : 8);
    int32_t levels = 3 * random_below(random, 3);
    double scale = scales[random_below(random, 4)];
    double density = densities[random_below(random, 4)];
    double shift = seed % 3 == 0 ? -2 : 0;
    double absent = covering || shift == 0 ? 0 : -INFINITY;
    bool any_negative = false;
    for (int32_t pair = 0; pair < data.clients * data.sites; pair++) {
        bool present = random_fraction(random) < density;
        data.costs[pair] = present ? scale * (draw_cost(random, levels) + shift) : absent;
        any_negative |= present && data.costs[pair] < 0;
    }
    for (int32_t client = 0; client < data.clients; client++) {
        data.weights[client] = seed % 5 < 2 ? draw_cost(random, levels) : 1;
    }
    task.seed = seed;
    task.sense = DC_MAXIMIZE;
    task.rules = random_rules(random, data.sites);
    tabulate_best(covering, any_negative && !covering ? -INFINITY : 0);
    return absent;
}

static void judge_constructor(constructor create, const char *kind)
{
    random_source random = {4};
    for (int32_t seed = 0; seed < CASES(800); seed++) {
        double absent = random_similarities(&random, seed, create == dc_coverage_create);
        const double *weights = seed % 5 < 2 ? data.weights : NULL;
        dc_oracle *oracle = NULL;
        ASSERT_OK(create(data.clients, data.sites, (int64_t)data.clients * data.sites, NULL, NULL,
                         data.costs, weights, &oracle));
        judge_and_free(oracle, kind, &random);
        int32_t count = shuffled_triplets(&random, absent);
        ASSERT_OK(create(data.clients, data.sites, count, rows, columns, values, weights, &oracle));
        judge_and_free(oracle, kind, &random);
    }
}

START_TEST(facility_location_agrees_with_enumeration)
{
    judge_constructor(dc_facility_create, "facility");
}

START_TEST(coverage_agrees_with_enumeration)
{
    judge_constructor(dc_coverage_create, "coverage");
}

static dc_status sparse_location(int32_t row_count, int32_t column_count, int64_t entry_count,
                                 const int32_t *row_of, const int32_t *column_of,
                                 const double *costs, const double *weights, dc_oracle **out)
{
    return dc_location_create(row_count, column_count, entry_count, row_of, column_of, costs, NULL,
                              weights, out);
}

static const constructor constructors[] = {sparse_location, dc_facility_create, dc_coverage_create};

START_TEST(a_bad_entry_is_named_by_row_and_column)
{
    const int32_t row_of[] = {1, 0, 1};
    const int32_t column_of[] = {2, 0, 2};
    const double with_nan[] = {1, 1, 1, 1, 1, NAN};
    const double differing[] = {0, 1, 5};
    dc_oracle *oracle = NULL;
    for (int i = 0; i < 3; i++) {
        constructor create = constructors[i];
        ASSERT_FAILS(create(2, 3, 6, NULL, NULL, with_nan, NULL, &oracle), DC_ERROR_ARGUMENT,
                     "row 1");
        ck_assert(strstr(dc_last_error(), "column 2") && strstr(dc_last_error(), "NaN"));
        ASSERT_FAILS(create(2, 3, 3, row_of, column_of, with_nan + 3, NULL, &oracle),
                     DC_ERROR_ARGUMENT, "row 1, column 2 is NaN");
        ASSERT_FAILS(create(2, 3, 3, row_of, column_of, differing, NULL, &oracle),
                     DC_ERROR_ARGUMENT, "row 1, column 2 is given twice, as 0 and as 5");
        ASSERT_FAILS(create(2, 2, 1, row_of, column_of, differing, NULL, &oracle),
                     DC_ERROR_ARGUMENT, "row 1, column 2, outside");
        ck_assert_ptr_null(oracle);
    }
}

START_TEST(a_bad_shape_or_weight_is_refused)
{
    const int32_t zero[] = {0};
    const double huge[] = {1e300};
    const double negative[] = {-1};
    dc_oracle *oracle = NULL;
    for (int i = 0; i < 3; i++) {
        constructor create = constructors[i];
        ASSERT_FAILS(create(2000000000, 1, 1, zero, zero, huge, NULL, &oracle), DC_ERROR_ARGUMENT,
                     "rows");
        ASSERT_FAILS(create(2, 3, 1, NULL, NULL, huge, NULL, &oracle), DC_ERROR_ARGUMENT,
                     "6 entries, not 1");
        ASSERT_FAILS(create(2, 3, -1, zero, zero, huge, NULL, &oracle), DC_ERROR_ARGUMENT, "is -1");
        ASSERT_FAILS(create(2, 3, 1, zero, NULL, huge, NULL, &oracle), DC_ERROR_ARGUMENT,
                     "columns are null");
        ASSERT_FAILS(create(2, 3, 1, zero, zero, NULL, NULL, &oracle), DC_ERROR_ARGUMENT, "values");
        ASSERT_FAILS(create(1, 1, 1, zero, zero, huge, negative, &oracle), DC_ERROR_ARGUMENT,
                     "weight of client 0");
        ASSERT_FAILS(create(1, 1, 1, zero, zero, huge, huge, &oracle), DC_ERROR_ARGUMENT, "weight");
    }
}

START_TEST(a_failed_allocation_loses_nothing)
{
    const int32_t diagonal[] = {0, 1};
    const double ones[] = {1, 1};
    for (int i = 0; i < 3; i++) {
        dc_oracle *oracle = NULL;
        for (int64_t allowed = 0; oracle == NULL; allowed++) {
            fail_allocation_after(allowed);
            dc_status status = constructors[i](2, 2, 2, diagonal, diagonal, ones, NULL, &oracle);
            ck_assert_int_eq(status, allocation_failed() ? DC_ERROR_MEMORY : DC_OK);
        }
        fail_allocation_after(-1);
        dc_oracle_free(oracle);
    }
}

static dc_solver *solver_of_size(dc_oracle *oracle, int32_t at_least, int32_t at_most)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_size(solver, at_least, at_most));
    dc_oracle_free(oracle);
    return solver;
}

START_TEST(a_client_without_a_pair_is_named)
{
    const int32_t row_of[] = {0, 2};
    const int32_t column_of[] = {0, 1};
    const double costs[] = {-1, 1};
    for (int i = 0; i < 2; i++) {
        dc_oracle *oracle = NULL;
        ASSERT_OK(constructors[i](3, 2, 2, row_of, column_of, costs, NULL, &oracle));
        dc_solver *solver = solver_of_size(oracle, 0, 2);
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_int_eq(dc_solver_state(solver), DC_INFEASIBLE);
        ck_assert_ptr_nonnull(strstr(dc_solver_message(solver), "client 1"));
        dc_solver_free(solver);
    }
}

START_TEST(each_row_is_assigned_its_most_similar_column)
{
    const double similarities[] = {1, 4, 3, 2, 0, 0};
    const double weights[] = {2, 1, 1};
    const int32_t both[] = {0, 1};
    int32_t column_of[3];
    double worth[3];
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_facility_create(3, 2, 6, NULL, NULL, similarities, weights, &oracle));
    ASSERT_OK(dc_location_assign(oracle, both, 2, column_of, worth));
    ck_assert(column_of[0] == 1 && column_of[1] == 0 && column_of[2] == -1);
    ck_assert(worth[0] == 8 && worth[1] == 3 && worth[2] == 0);
    dc_oracle_free(oracle);
}

/* Column j covers rows j and j + 1 of a ring, so k columns cover 2k rows at best. */
START_TEST(fifty_thousand_sparse_candidates_need_no_square_array)
{
    enum {
        RING = 50000,
        ENTRIES = 2 * RING
    };
    static int32_t row_of[ENTRIES];
    static int32_t column_of[ENTRIES];
    static double ones[ENTRIES];
    for (int32_t entry = 0; entry < ENTRIES; entry++) {
        column_of[entry] = entry / 2;
        row_of[entry] = (entry + 1) / 2 % RING;
        ones[entry] = 1;
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_coverage_create(RING, RING, ENTRIES, row_of, column_of, ones, NULL, &oracle));
    dc_solver *solver = solver_of_size(oracle, 20, 20);
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert_double_eq(dc_solver_value(solver), 40);
    dc_solver_free(solver);
}

/* Each column has a row of its own, so the function is linear, and the optimum under a quota on
   half of the columns is plain. */
START_TEST(the_root_alone_finds_the_best_set_under_linear_rows)
{
    enum {
        COUNT = 40,
        HALF = COUNT / 2
    };
    static const struct {
        int32_t first;
        double lower;
        double upper;
        double optimum;
    } quotas[] = {{HALF, 0, 2, 40 + 39 + 20 + 19 + 18},
                  {0, 2, 5, 40 + 39 + 38 + 20 + 19},
                  {0, 4, 4, 40 + 20 + 19 + 18 + 17}};
    for (int32_t column = 0; column < COUNT; column++) {
        columns[column] = column;
        values[column] = column + 1;
    }
    for (int i = 0; i < 3; i++) {
        dc_oracle *oracle = NULL;
        ASSERT_OK(dc_facility_create(COUNT, COUNT, COUNT, columns, columns, values, NULL, &oracle));
        dc_solver *solver = solver_of_size(oracle, 5, 5);
        ASSERT_OK(dc_solver_add_constraint(solver, columns + quotas[i].first, NULL, HALF,
                                           quotas[i].lower, quotas[i].upper));
        finish_nodes(solver, 1);
        ck_assert_double_eq(dc_solver_value(solver), quotas[i].optimum);
        dc_solver_free(solver);
    }
}

TEST_SUITE("location matrices", sparse_location_agrees_with_enumeration,
           facility_location_agrees_with_enumeration, coverage_agrees_with_enumeration,
           a_bad_entry_is_named_by_row_and_column, a_bad_shape_or_weight_is_refused,
           a_failed_allocation_loses_nothing, a_client_without_a_pair_is_named,
           each_row_is_assigned_its_most_similar_column,
           fifty_thousand_sparse_candidates_need_no_square_array,
           the_root_alone_finds_the_best_set_under_linear_rows)
