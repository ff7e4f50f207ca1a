/* Small seeded instances of the four shapes, tabulated by their plain formulas. */
#ifndef DC_TESTS_PROBLEMS_CONCAVE_INSTANCES_H
#define DC_TESTS_PROBLEMS_CONCAVE_INSTANCES_H

#include "problems/concave/shape.h"
#include "referee.h"

#include <dc/selection.h>

enum {
    MOST_ROWS = 40,
    MOST_COLUMNS = 60
};

typedef struct instance {
    concave_shape shape;
    int32_t row_count;
    int32_t n;
    double values[MOST_ROWS * MOST_COLUMNS];
    double weights[MOST_ROWS];
    double caps[MOST_ROWS];
} instance;

static inline double plain_value(const instance *data, uint64_t set)
{
    double total = 0;
    for (int32_t row = 0; row < data->row_count; row++) {
        double sum = 0;
        for (uint64_t rest = set; rest != 0; rest &= rest - 1) {
            double entry = data->values[row * data->n + __builtin_ctzll(rest)];
            sum += data->shape == SHAPE_INFLUENCE && entry > 0 ? -log1p(-entry) : entry;
        }
        total += data->weights[row] * (data->shape == SHAPE_INFLUENCE   ? -expm1(-sum)
                                       : data->shape == SHAPE_SATURATED ? fmin(sum, data->caps[row])
                                       : data->shape == SHAPE_SQRT      ? sqrt(sum)
                                                                        : log1p(sum));
    }
    return total;
}

/* Dense or sparse, with ties, zero rows, certainties, big-Ms and scales from 1e-9 to 1e12. */
static inline void draw_instance(instance *data, random_source *random, int32_t n)
{
    static const double scales[] = {1, 1, 1, 4, 1e-9, 1e12};
    data->shape = (concave_shape)random_below(random, 4);
    data->row_count = random_below(random, MOST_ROWS + 1);
    data->n = n;
    bool coarse = random_below(random, 2) == 0;
    bool extreme = random_below(random, 5) == 0;
    double density = random_below(random, 2) == 0 ? 0.15 : random_fraction(random);
    double scale = scales[random_below(random, 6)];
    double weight_scale = scales[random_below(random, 6)];
    for (int32_t row = 0; row < data->row_count; row++) {
        data->weights[row] =
            weight_scale * (coarse ? random_below(random, 3) : random_fraction(random));
        data->caps[row] = scale * (coarse ? random_below(random, 4) : 2 * random_fraction(random));
        data->caps[row] = random_below(random, 20) == 0 ? INFINITY : data->caps[row];
        for (int32_t column = 0; column < n; column++) {
            double entry = coarse ? (1 + random_below(random, 4)) / 4.0 : random_fraction(random);
            entry *= extreme && random_below(random, 30) == 0 ? 1e15 : 1;
            entry =
                data->shape == SHAPE_INFLUENCE ? fmin(entry * fmin(scale, 1), 1) : entry * scale;
            data->values[row * n + column] = random_fraction(random) < density ? entry : 0;
        }
    }
}

static inline void random_instance(instance *data, trial *task, int32_t seed)
{
    random_source random = {(uint64_t)seed};
    int32_t n = random_below(&random, 11);
    draw_instance(data, &random, n);
    task->seed = seed;
    task->n = n;
    task->sense = DC_MAXIMIZE;
    task->rules = random_rules(&random, n);
    if (seed % 3 == 0) {
        task->rules = no_rules(n);
        task->rules.at_most = random_below(&random, n + 1);
        task->rules.at_least = seed % 2 * task->rules.at_most;
    }
    for (uint32_t set = 0; set < 1U << n; set++) {
        task->values[set] = plain_value(data, set);
    }
}

static inline dc_status create_from(const instance *data, int64_t count, const int32_t *rows,
                                    const int32_t *columns, const double *values, dc_oracle **out)
{
    if (data->shape == SHAPE_INFLUENCE) {
        return dc_influence_create(data->row_count, data->n, count, rows, columns, values,
                                   data->weights, out);
    }
    if (data->shape == SHAPE_SATURATED) {
        return dc_saturated_create(data->row_count, data->n, count, rows, columns, values,
                                   data->weights, data->caps, out);
    }
    return dc_feature_create(data->row_count, data->n, count, rows, columns, values, data->weights,
                             data->shape == SHAPE_SQRT ? "sqrt" : "log1p", out);
}

static inline dc_oracle *oracle_of(const instance *data)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(
        create_from(data, (int64_t)data->row_count * data->n, NULL, NULL, data->values, &oracle));
    return oracle;
}

#endif
