/* Seeded sums of built-in oracles, with ties and whole or fractional data. A trial's table adds up
   the terms' own values, which their families' tests hold against plain formulas. */
#ifndef DC_TESTS_ORACLE_RANDOM_SUMS_H
#define DC_TESTS_ORACLE_RANDOM_SUMS_H

#include "referee.h"

#include <math.h>

typedef enum term_kind {
    TERM_LOCATION,
    TERM_FACILITY,
    TERM_COVERAGE,
    TERM_POINTS,
    TERM_SET_COVER,
    TERM_INFLUENCE,
    TERM_SQRT,
    TERM_LOG1P,
    TERM_SATURATED,
    TERM_GRAPH_CUT,
    TERM_MAX_CUT,
    TERM_LOGDET,
    TERM_DESIGN,
    TERM_LINEAR,
    TERM_KINDS
} term_kind;

enum {
    MOST_TERMS = 4,
    MOST_FIGURES = 2 * REFEREE_MAX_N * REFEREE_MAX_N
};

static inline void draw_figures(random_source *random, bool whole, double zeros, double *figures)
{
    for (int i = 0; i < MOST_FIGURES; i++) {
        double figure = whole ? 1 + random_below(random, 4) : 4 * random_fraction(random);
        figures[i] = random_fraction(random) < zeros ? 0 : figure;
    }
}

/* The Gram matrix of n rows of figures, which is singular if they are short. */
static inline dc_status create_gram(int32_t n, int32_t length, const double *rows, dc_oracle **out)
{
    double gram[MOST_FIGURES] = {0};
    for (int32_t cell = 0; cell < n * n; cell++) {
        for (int32_t i = 0; i < length; i++) {
            gram[cell] += rows[cell / n * length + i] * rows[cell % n * length + i];
        }
        gram[cell] += cell / n == cell % n && length > 2 ? 0.25 : 0;
    }
    return dc_logdet_create(n, gram, out);
}

static inline dc_status create_term(random_source *random, term_kind kind, int32_t n, bool whole,
                                    dc_oracle **out)
{
    int32_t m = 1 + random_below(random, 9);
    int64_t size = (int64_t)m * n;
    double values[MOST_FIGURES];
    double others[MOST_FIGURES];
    int32_t ends[2][MOST_FIGURES];
    draw_figures(random, whole || kind == TERM_LOGDET, 0.3 * random_below(random, 3), values);
    draw_figures(random, whole, 0.2, others);
    for (int i = 0; i < MOST_FIGURES; i++) {
        ends[0][i] = random_below(random, n);
        ends[1][i] = random_below(random, n);
        values[i] = kind == TERM_LOCATION && values[i] == 0 && i % 3 == 0 ? INFINITY : values[i];
        values[i] /= kind == TERM_INFLUENCE ? 4 : 1;
        values[i] -= kind == TERM_LINEAR ? 2 : 0;
    }
    switch (kind) {
    case TERM_LOCATION:
        return dc_location_create(m, n, size, NULL, NULL, values, others, NULL, out);
    case TERM_FACILITY:
        return dc_facility_create(m, n, size, NULL, NULL, values, others, out);
    case TERM_COVERAGE:
        return dc_coverage_create(m, n, size, NULL, NULL, values, others, out);
    case TERM_POINTS:
        return dc_location_create_points(m, n, "euclidean", values, others, NULL, NULL, out);
    case TERM_SET_COVER:
        return dc_set_cover_create(m, n, size, NULL, NULL, values, others, out);
    case TERM_INFLUENCE:
        return dc_influence_create(m, n, size, NULL, NULL, values, others, out);
    case TERM_SQRT:
    case TERM_LOG1P:
        return dc_feature_create(m, n, size, NULL, NULL, values, others,
                                 kind == TERM_SQRT ? "sqrt" : "log1p", out);
    case TERM_SATURATED:
        return dc_saturated_create(m, n, size, NULL, NULL, values, others, others + m, out);
    case TERM_GRAPH_CUT:
        return dc_graph_cut_create(n, n, (int64_t)n * n, NULL, NULL, values, NULL, 1, out);
    case TERM_MAX_CUT:
        return dc_max_cut_create(n, 3 * (int64_t)n, ends[0], ends[1], values, out);
    case TERM_LOGDET:
        return create_gram(n, m, values, out);
    case TERM_DESIGN:
        return dc_design_create(n, m, values, 0.5, out);
    default:
        return dc_linear_create(n, random_below(random, 2), values, whole ? 17 : -10.3, out);
    }
}

/* Gives the terms random weights that make them agree with the trial's sense, tabulates their sum
   and frees them. The trial has its seed and size. */
static inline dc_oracle *sum_of_terms(trial *task, random_source *random, int32_t count,
                                      dc_oracle *const *terms)
{
    static const double factors[] = {1, 1, 1, 2, 3, 0.5, 0.3, 1.7};
    double weights[MOST_TERMS];
    task->sense = random_below(random, 2);
    task->rules = random_rules(random, task->n);
    for (int32_t i = 0; i < count; i++) {
        weights[i] = factors[random_below(random, 8)];
        weights[i] *= dc_oracle_sense(terms[i]) == task->sense ? 1 : -1;
    }
    for (uint32_t set = 0; set < 1U << task->n; set++) {
        int32_t items[REFEREE_MAX_N];
        int32_t size = items_of(set, items);
        task->values[set] = 0;
        for (int32_t i = 0; i < count; i++) {
            double value = 0;
            ASSERT_OK(dc_oracle_value(terms[i], items, size, &value));
            task->values[set] += weights[i] * value;
        }
    }
    dc_oracle *sum = NULL;
    ASSERT_OK(dc_sum_create(count, terms, weights, &sum));
    for (int32_t i = 0; i < count; i++) {
        dc_oracle_free(terms[i]);
    }
    return sum;
}

#endif
