/* The covering models against enumeration, with ties and under constraints. */
#include "referee.h"
#include "tunings.h"

#include <math.h>

enum {
    MOST_ROWS = 16
};

typedef enum model {
    COVER,
    MAX_COVER,
    CENTER,
    SET_COVER,
    SET_PARTITION,
    MODEL_COUNT
} model;

typedef struct instance {
    model kind;
    int32_t row_count;
    double radius;
    double distances[MOST_ROWS * REFEREE_MAX_N];
    double costs[REFEREE_MAX_N];
    double weights[MOST_ROWS];
} instance;

static trial task;
static instance data;

static double cost_of(uint32_t set)
{
    double total = 0;
    int32_t count = 0;
    bool all_free = true;
    for (int32_t site = 0; site < task.n; site++) {
        total += (set >> site & 1U) != 0 ? data.costs[site] : 0;
        count += (set >> site & 1U) != 0;
        all_free &= data.costs[site] == 0;
    }
    return data.kind == COVER && all_free ? count : total;
}

static double plain_value(uint32_t set)
{
    double worst = data.row_count > 0 ? -INFINITY : 0;
    double weight = 0;
    bool valid = true;
    for (int32_t row = 0; row < data.row_count; row++) {
        double nearest = INFINITY;
        int32_t covers = 0;
        for (int32_t site = 0; site < task.n; site++) {
            double distance =
                (set >> site & 1U) != 0 ? data.distances[row * task.n + site] : INFINITY;
            nearest = distance < nearest ? distance : nearest;
            covers += distance <= data.radius;
        }
        worst = nearest > worst ? nearest : worst;
        weight += covers > 0 ? data.weights[row] : 0;
        valid &= data.kind == SET_PARTITION ? covers == 1 : covers > 0;
    }
    if (data.kind == CENTER || data.kind == MAX_COVER) {
        return data.kind == CENTER ? worst : weight;
    }
    return valid ? cost_of(set) : INFINITY;
}

/* Gives each row just one of the first few columns, so that a partition exists. */
static void plant_partition(random_source *random)
{
    int32_t parts = task.n < 4 ? task.n : 4;
    for (int32_t row = 0; parts > 0 && row < data.row_count; row++) {
        int32_t owner = random_below(random, parts);
        for (int32_t site = 0; site < parts; site++) {
            data.distances[row * task.n + site] = site == owner ? data.radius : INFINITY;
        }
    }
}

static void draw(model kind, int32_t seed)
{
    static const double scales[] = {1, 1, 0.1, 1e-9, 1e12, 0.7310585786300049};
    random_source random = {(uint64_t)seed * MODEL_COUNT + kind};
    double scale = scales[random_below(&random, 6)];
    task.seed = seed;
    task.n = seed % 4 == 0 ? random_below(&random, 6) : 7 + random_below(&random, 5);
    task.sense = kind == MAX_COVER ? DC_MAXIMIZE : DC_MINIMIZE;
    task.rules = seed % 3 == 0 ? no_rules(task.n) : random_rules(&random, task.n);
    if (seed % 3 == 0 && (kind == CENTER || seed % 2 == 0)) {
        task.rules.at_most = random_below(&random, task.n / 2 + 1);
    }
    data.kind = kind;
    data.row_count = random_below(&random, kind == SET_PARTITION ? 7 : MOST_ROWS + 1);
    data.radius = scale * (2 + random_below(&random, 4));
    for (int32_t pair = 0; pair < data.row_count * task.n; pair++) {
        int32_t steps = random_below(&random, 13) - 1;
        data.distances[pair] = steps == 11 ? INFINITY : scale * steps;
    }
    int32_t spread = random_below(&random, 3) * 4 + 1;
    /* Costs of both signs cancel exactly only if they are whole. */
    int32_t least = random_below(&random, 5) - (scale >= 1);
    for (int32_t site = 0; site < task.n; site++) {
        data.costs[site] = scale * (least + random_below(&random, spread));
    }
    for (int32_t row = 0; row < data.row_count; row++) {
        data.weights[row] = scale * random_below(&random, 4);
    }
    if (kind == SET_PARTITION && seed % 5 != 0) {
        plant_partition(&random);
    }
    for (uint32_t set = 0; set < 1U << task.n; set++) {
        task.values[set] = plain_value(set);
    }
}

static dc_oracle *make_oracle(void)
{
    int32_t pairs = data.row_count * task.n;
    double near[MOST_ROWS * REFEREE_MAX_N];
    for (int32_t pair = 0; pair < pairs; pair++) {
        near[pair] = data.distances[pair] <= data.radius;
    }
    dc_oracle *places = NULL;
    dc_oracle *made = NULL;
    ASSERT_OK(dc_location_create(data.row_count, task.n, DC_ROW_MAJOR, NULL, NULL, data.distances,
                                 data.costs, NULL, &places));
    if (data.kind == COVER) {
        ASSERT_OK(dc_cover_create(places, data.radius, &made));
    } else if (data.kind == MAX_COVER) {
        ASSERT_OK(dc_max_cover_create(places, data.radius, data.weights, &made));
    } else if (data.kind == CENTER) {
        ASSERT_OK(dc_center_create(places, &made));
    } else {
        ASSERT_OK((data.kind == SET_COVER ? dc_set_cover_create : dc_set_partition_create)(
            data.row_count, task.n, pairs, NULL, NULL, near, data.costs, &made));
    }
    dc_oracle_free(places);
    return made;
}

static void judge_on_many(model kind, const char *method, int32_t count)
{
    random_source random = {4};
    for (int32_t seed = 0; seed < CASES(count); seed++) {
        draw(kind, seed);
        if (seed % 7 < 2) {
            lower_thresholds(NULL);
        }
        dc_oracle *oracle = make_oracle();
        judge_method(&task, oracle, method, &random);
        if (seed % 4 < 2) {
            judge_oracle(&task, oracle);
        }
        if (kind != MAX_COVER) {
            judge_bounder(&task, oracle, "covering");
        }
        dc_oracle_free(oracle);
        restore_tuning();
    }
}

START_TEST(covers_agree_with_enumeration)
{
    judge_on_many(COVER, "auto", 1000);
    judge_on_many(SET_COVER, "auto", 1500);
}

START_TEST(maximal_covers_agree_with_enumeration)
{
    judge_on_many(MAX_COVER, "auto", 300);
}

START_TEST(centers_agree_with_enumeration)
{
    judge_on_many(CENTER, "auto", 2000);
}

START_TEST(partitions_agree_with_enumeration)
{
    judge_on_many(SET_PARTITION, "auto", 2000);
}

static void judge_under_constraints(model kind)
{
    random_source random = {5};
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        draw(kind, seed);
        task.rules = random_constraints(&random, task.n);
        if (seed % 7 < 2) {
            lower_thresholds(NULL);
        }
        dc_oracle *oracle = make_oracle();
        judge_method(&task, oracle, "auto", &random);
        judge_bounder(&task, oracle, "covering");
        dc_oracle_free(oracle);
        restore_tuning();
    }
}

START_TEST(the_prices_of_constraints_agree_with_enumeration)
{
    judge_under_constraints(SET_COVER);
    judge_under_constraints(SET_PARTITION);
    judge_under_constraints(CENTER);
}

/* Each of 30 rows has three columns of its own, at the costs 1, 2 and 3. */
START_TEST(a_cover_that_must_cover_twice_is_proved_in_few_nodes)
{
    int32_t rows[90];
    int32_t columns[90];
    double costs[90];
    double ones[90];
    for (int32_t column = 0; column < 90; column++) {
        rows[column] = column / 3;
        columns[column] = column;
        costs[column] = 1 + column % 3;
        ones[column] = 1;
    }
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(dc_set_cover_create(30, 90, 90, rows, columns, ones, costs, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    for (int32_t first = 0; first < 90; first += 3) {
        ASSERT_OK(dc_solver_add_constraint(solver, columns + first, NULL, 3, 2, INFINITY));
    }
    finish_nodes(solver, 10);
    ck_assert_double_eq(dc_solver_value(solver), 90);
    ck_assert_double_eq(dc_solver_bound(solver), 90);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(the_models_hold_under_other_methods)
{
    judge_on_many(SET_COVER, "dc1999", 100);
    judge_on_many(CENTER, "custom", 40);
    judge_on_many(SET_PARTITION, "custom", 40);
}

TEST_SUITE("covering enumeration", covers_agree_with_enumeration,
           maximal_covers_agree_with_enumeration, centers_agree_with_enumeration,
           partitions_agree_with_enumeration, the_prices_of_constraints_agree_with_enumeration,
           a_cover_that_must_cover_twice_is_proved_in_few_nodes,
           the_models_hold_under_other_methods)
