/* The linear bounds of a term of a mixed sum: those of tangent.c, drawn at the empty set. Each
   row's tangent touches its curve where the fractional set has it, counting no column for more than
   the point of the round before. */
#include "problems/concave/concave.h"

/* A point stays above this share of the row's largest amount, from where it can grow again. */
static const double LEAST_POINT = 0.02;

typedef struct row_tangents {
    double *amounts; /* by entry */
    double *activities;
    tangent_lines lines;
} row_tangents;

static dc_status open_tangents(void *state, arena *memory, const dc_oracle *oracle,
                               vector_unit unit)
{
    (void)unit;
    row_tangents *tangents = state;
    const concave_oracle *data = concave_of(oracle);
    int32_t length = tangents->lines.length = data->empty.length;
    tangents->amounts = data->empty.shape == SHAPE_INFLUENCE
                            ? ARENA_NEW(memory, double, data->columns.starts[oracle->n])
                            : data->columns.values;
    tangents->activities = ARENA_NEW(memory, double, length);
    tangents->lines.point = ARENA_NEW(memory, double, length);
    tangents->lines.slope = ARENA_NEW(memory, double, length);
    tangents->lines.intercept = ARENA_NEW(memory, double, length);
    return DC_OK;
}

static void add_column(row_tangents *tangents, const linear_bound *line, int32_t column)
{
    const concave_oracle *data = concave_of(line->oracle);
    column_view view = column_of(data, column);
    double *amounts = tangents->amounts + view.start;
    bool converts = line->round == 0 && data->empty.shape == SHAPE_INFLUENCE;
    for (int32_t i = 0; converts && i < view.length; i++) {
        amounts[i] = entry_amount(SHAPE_INFLUENCE, view.entries[i]);
    }
    for (int32_t i = 0; i < view.length; i++) {
        int32_t row = row_at(view, i);
        double counted =
            line->round == 0 ? amounts[i] : lesser(amounts[i], tangents->lines.point[row]);
        tangents->activities[row] += line->shares[column] * counted;
    }
}

/* A row's curve and its slope, for a weight of 1. */
static double curve_at(const row_levels *rows, int32_t row, double point, double *slope)
{
    switch (rows->shape) {
    case SHAPE_INFLUENCE:
        *slope = exp(-point);
        return -expm1(-point);
    case SHAPE_SATURATED:
        *slope = point < rows->caps[row];
        return lesser(point, rows->caps[row]);
    case SHAPE_SQRT:
        *slope = 0.5 / sqrt(point);
        return sqrt(point);
    default:
        *slope = 1 / (1 + point);
        return log1p(point);
    }
}

/* Returns the sum of the intercepts, and the errors that `columns` prices can have by them. */
static double draw_rows(row_tangents *tangents, const concave_oracle *data, int32_t columns)
{
    const row_levels *rows = &data->empty;
    const tangent_lines *lines = &tangents->lines;
    accurate_sum intercepts = {0};
    double heights = 0;
    for (int32_t row = 0; row < rows->length; row++) {
        double least = LEAST_POINT * entry_amount(rows->shape, data->largest[row]);
        double point = greater(greater(tangents->activities[row], least), DBL_MIN);
        double slope = 0;
        double height = rows->weights[row] * curve_at(rows, row, point, &slope);
        lines->point[row] = point;
        lines->slope[row] = rows->weights[row] * slope;
        lines->intercept[row] = height - lines->slope[row] * point;
        accurate_add(&intercepts, lines->intercept[row]);
        heights += height;
    }
    return accurate_total(intercepts) + rounding_error(16 * (columns + 1.0), heights);
}

static double price_column(const row_tangents *tangents, const concave_oracle *data, int32_t column)
{
    const row_levels *rows = &data->empty;
    const tangent_lines *lines = &tangents->lines;
    column_view view = column_of(data, column);
    double price = 0;
    for (int32_t i = 0; i < view.length; i++) {
        int32_t row = row_at(view, i);
        double amount = tangents->amounts[view.start + i];
        price +=
            amount <= lines->point[row]
                ? lines->slope[row] * amount
                : row_gain(rows, row, rows->levels[row], view.entries[i]) - lines->intercept[row];
    }
    return price + rounding_error(view.length + 16, fabs(price)) + concave_linear(data, column);
}

static dc_status draw_tangents(void *state, search_node *node, linear_bound *line)
{
    row_tangents *tangents = state;
    const concave_oracle *data = concave_of(line->oracle);
    const dc_interval *interval = node->interval;
    int32_t place = 0;
    TASK (node, place) {
        memset(tangents->activities, 0, (size_t)data->empty.length * sizeof(double));
        for (place = 0; place < interval->now.top_count; place++) {
            add_column(tangents, line, interval->order[place]);
            YIELD_AFTER(node, 16 + 8 * (int64_t)data->longest_column);
        }
        line->constant =
            draw_rows(tangents, data, interval->now.in_count + interval_most_to_add(interval));
        for (place = 0; place < interval->now.top_count; place++) {
            line->gains[interval->order[place]] =
                price_column(tangents, data, interval->order[place]);
            YIELD_AFTER(node, 16 + 8 * (int64_t)data->longest_column);
        }
    }
    return DC_OK;
}

const linear_bound_ops concave_linear_bound = {sizeof(row_tangents), open_tangents, draw_tangents,
                                               NULL};
