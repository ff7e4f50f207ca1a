/* Random quadratic functions, their plain values, and the oracles that are made of them. */
#ifndef DC_TESTS_QUADRATIC_FUNCTIONS_OF_PAIRS_H
#define DC_TESTS_QUADRATIC_FUNCTIONS_OF_PAIRS_H

#include "referee.h"

#include <math.h>

enum {
    MOST_ELEMENTS = 300
};

typedef enum form {
    FORM_QUBO,
    FORM_CUT,
    FORM_SELECTION,
    FORM_COUNT
} form;

typedef enum scale {
    SCALE_TIES,
    SCALE_BYTES,
    SCALE_THOUSANDS,
    SCALE_HUGE,
    SCALE_DECIMAL,
    SCALE_REAL,
    SCALE_UNEVEN,
    SCALE_COUNT
} scale;

typedef struct instance {
    form form;
    int32_t n;
    int32_t sense;
    double matrix[MOST_ELEMENTS * MOST_ELEMENTS]; /* Q, edge weights or similarities */
    double linear[MOST_ELEMENTS];
} instance;

static const double REDUNDANCY = 0.5;

static inline double draw_figure(random_source *random, scale size)
{
    static const double limits[] = {3, 60, 20000, 1e12, 100};
    if (size <= SCALE_DECIMAL) {
        return floor(random_fraction(random) * limits[size]) / (size == SCALE_DECIMAL ? 10 : 1);
    }
    return random_fraction(random) * (size == SCALE_UNEVEN ? pow(1e3, random_below(random, 5)) : 1);
}

/* Entries lie on both sides of the diagonal; `density` and `mixed` are the shares of those that are
   there, and of those that have the wrong sign for diminishing returns. */
static inline void draw_instance(instance *data, random_source *random, scale size, double density,
                                 double mixed)
{
    double sign = data->sense == DC_MINIMIZE ? -1 : 1;
    for (int32_t i = 0; i < data->n; i++) {
        data->linear[i] = sign * draw_figure(random, size) * (random_below(random, 8) > 0 ? 2 : -1);
        for (int32_t j = 0; j < data->n; j++) {
            double entry = random_fraction(random) < density ? draw_figure(random, size) : 0;
            entry *= random_fraction(random) < mixed ? -1 : 1;
            data->matrix[i * data->n + j] = data->form == FORM_QUBO ? -sign * entry : entry;
        }
    }
}

static inline double plain_value(const instance *data, uint32_t set)
{
    long double value = 0;
    for (int32_t i = 0; i < data->n; i++) {
        bool has_row = set >> i & 1U;
        value += has_row && data->form != FORM_CUT ? data->linear[i] : 0;
        for (int32_t j = 0; j < data->n; j++) {
            bool has_column = set >> j & 1U;
            double entry = data->matrix[i * data->n + j];
            if (data->form == FORM_CUT ? has_row != has_column : has_row && has_column) {
                value += data->form == FORM_SELECTION ? -REDUNDANCY * entry : entry;
            }
        }
    }
    return (double)value;
}

static inline dc_oracle *oracle_of(const instance *data)
{
    static int32_t rows[MOST_ELEMENTS * MOST_ELEMENTS];
    static int32_t columns[MOST_ELEMENTS * MOST_ELEMENTS];
    int32_t n = data->n;
    int64_t count = (int64_t)n * n;
    for (int32_t entry = 0; entry < count; entry++) {
        rows[entry] = entry / n;
        columns[entry] = entry % n;
    }
    dc_oracle *oracle = NULL;
    if (data->form == FORM_CUT) {
        ASSERT_OK(dc_max_cut_create(n, count, rows, columns, data->matrix, &oracle));
    } else if (data->form == FORM_SELECTION) {
        ASSERT_OK(dc_graph_cut_create(n, n, count, NULL, NULL, data->matrix, data->linear,
                                      REDUNDANCY, &oracle));
    } else {
        ASSERT_OK(dc_quadratic_create(n, n, count, rows, columns, data->matrix, data->linear,
                                      data->sense, &oracle));
    }
    return oracle;
}

/* Half of them have mixed signs, and half have constraints. */
static inline dc_oracle *random_trial(instance *data, trial *task, int32_t seed)
{
    random_source random = {(uint64_t)seed};
    data->form = (form)(seed % FORM_COUNT);
    data->n = task->n = random_below(&random, 12);
    data->sense = task->sense = data->form == FORM_QUBO ? random_below(&random, 2) : DC_MAXIMIZE;
    double density = random_fraction(&random);
    draw_instance(data, &random, (scale)(seed % SCALE_COUNT), density, seed % 2 == 0 ? 0 : 0.4);
    task->seed = seed;
    task->rules = seed % 4 < 2 ? no_rules(task->n) : random_rules(&random, task->n);
    for (uint32_t set = 0; set < 1U << task->n; set++) {
        task->values[set] = plain_value(data, set);
    }
    return oracle_of(data);
}

#endif
