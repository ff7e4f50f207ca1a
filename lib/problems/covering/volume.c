/* Beasley's (1990) Lagrangean relaxation of covering, raised by the volume algorithm of Barahona
   and Anbil (2000). Prices are 0 or more, or of either sign in a partition. The range of sizes is
   kept exactly, through a price of its own; other constraints are left out, which is safe. */
#include "problems/covering/volume.h"

#include "numeric/reals.h"

/* A step is its stride times the one that would reach the target if the bound were linear. Strides
   grow while steps agree, and shrink after PATIENCE failures: sooner settles faster, but lower. */
static const double FIRST_STRIDE = 0.2;
static const double MOST_STRIDE = 2;
static const double LEAST_STRIDE = 1e-4;
static const double GROWTH = 1.2;
static const double SHRINKAGE = 0.66;
static const int32_t PATIENCE = 4;

/* The latest subgradient's share of the direction: more turns faster, less zigzags less. */
static const double MOST_BLEND = 0.1;
static const double LEAST_BLEND = 0.02;

void volume_open(volume *dual, arena *memory, const location *problem)
{
    dual->reduced = ARENA_NEW(memory, double, problem->base.n);
    dual->trial_reduced = ARENA_NEW(memory, double, problem->base.n);
    dual->primal = ARENA_NEW(memory, double, problem->base.n);
    dual->ranked = ARENA_NEW(memory, double, problem->base.n);
    dual->chosen = ARENA_NEW(memory, int32_t, problem->base.n);
    dual->multipliers = ARENA_NEW(memory, double, problem->client_count);
    dual->trial_multipliers = ARENA_NEW(memory, double, problem->client_count);
    dual->direction = ARENA_NEW(memory, double, problem->client_count);
    dual->subgradient = ARENA_NEW(memory, double, problem->client_count);
}

/* Lists the columns of negative reduced cost. */
static void price_columns(volume *dual, const residual_problem *residual)
{
    const line_list *columns = &residual->columns;
    const double *multipliers = dual->trial_multipliers;
    int32_t count = 0;
    for (int32_t column = 0; column < columns->count; column++) {
        const int32_t *rows = line_begin(columns, column);
        int32_t length = line_length(columns, column);
        double sums[2] = {length % 2 != 0 ? multipliers[rows[length - 1]] : 0, 0};
        for (int32_t i = 0; i + 1 < length; i += 2) {
            sums[0] += multipliers[rows[i]];
            sums[1] += multipliers[rows[i + 1]];
        }
        dual->trial_reduced[column] = residual->costs[column] - (sums[0] + sums[1]);
        dual->chosen[count] = column;
        count += dual->trial_reduced[column] < 0;
    }
    dual->chosen_count = count;
}

/* Lists the `size` cheapest columns instead, and returns the price that makes them so. */
static double price_size(volume *dual, int32_t column_count, int32_t size)
{
    double *reduced = dual->trial_reduced;
    memcpy(dual->ranked, reduced, (size_t)column_count * sizeof *reduced);
    double price = select_least(dual->ranked, column_count, size > 0 ? size : 1, 0);
    dual->chosen_count = 0;
    for (int32_t column = 0; column < column_count; column++) {
        reduced[column] -= price;
        if (reduced[column] < 0) {
            dual->chosen[dual->chosen_count++] = column;
        }
    }
    for (int32_t column = 0; column < column_count && dual->chosen_count < size; column++) {
        if (reduced[column] == 0) {
            dual->chosen[dual->chosen_count++] = column;
        }
    }
    return price;
}

static double operation_count(const residual_problem *residual)
{
    return 2.0 * (residual->problem->base.n + residual->rows.count + 4);
}

/* Returns the bound at the trial prices, and sets the slope there. */
static double evaluate(volume *dual, const residual_problem *residual)
{
    price_columns(dual, residual);
    int32_t size = dual->chosen_count;
    size = size < residual->fewest ? residual->fewest : size;
    size = size > residual->most && !residual->is_center ? residual->most : size;
    double size_price =
        size != dual->chosen_count ? price_size(dual, residual->columns.count, size) : 0;
    double total = residual->paid + size_price * size;
    double magnitude =
        residual->paid_magnitude + fabs(size_price) * (residual->columns.count + size);
    for (int32_t row = 0; row < residual->rows.count; row++) {
        total += dual->trial_multipliers[row];
        magnitude += fabs(dual->trial_multipliers[row]) * (1 + line_length(&residual->rows, row));
        dual->subgradient[row] = 1;
    }
    for (int32_t i = 0; i < dual->chosen_count; i++) {
        int32_t column = dual->chosen[i];
        total += dual->trial_reduced[column];
        magnitude += fabs(residual->costs[column]);
        const int32_t *rows = line_begin(&residual->columns, column);
        for (int32_t j = 0, length = line_length(&residual->columns, column); j < length; j++) {
            dual->subgradient[rows[j]] -= 1;
        }
    }
    return total - rounding_error(operation_count(residual), magnitude);
}

static void accept(volume *dual, double bound)
{
    double *multipliers = dual->multipliers;
    double *reduced = dual->reduced;
    dual->multipliers = dual->trial_multipliers;
    dual->reduced = dual->trial_reduced;
    dual->trial_multipliers = multipliers;
    dual->trial_reduced = reduced;
    dual->bound = bound;
    dual->failures = 0;
}

static void blend(volume *dual, const residual_problem *residual, double share)
{
    for (int32_t row = 0; row < residual->rows.count; row++) {
        dual->direction[row] = (1 - share) * dual->direction[row] + share * dual->subgradient[row];
    }
    for (int32_t column = 0; column < residual->columns.count; column++) {
        dual->primal[column] *= 1 - share;
    }
    for (int32_t i = 0; i < dual->chosen_count; i++) {
        dual->primal[dual->chosen[i]] += share;
    }
}

/* Prices each row at the least that a column charges if it spreads its cost evenly. Going by
   columns reads memory in order. */
static void spread_costs(double *multipliers, const residual_problem *residual)
{
    for (int32_t column = 0; column < residual->columns.count; column++) {
        const int32_t *rows = line_begin(&residual->columns, column);
        int32_t length = line_length(&residual->columns, column);
        double cost =
            residual->is_partition ? residual->costs[column] : greater(residual->costs[column], 0);
        for (int32_t i = 0; i < length; i++) {
            multipliers[rows[i]] = lesser(multipliers[rows[i]], cost / length);
        }
    }
}

void volume_begin(volume *dual, const residual_problem *residual, bool warm)
{
    for (int32_t row = 0; row < residual->rows.count; row++) {
        dual->trial_multipliers[row] =
            warm ? residual->multipliers[residual->rows.names[row]] : INFINITY;
    }
    if (!warm) {
        spread_costs(dual->trial_multipliers, residual);
    }
    accept(dual, evaluate(dual, residual));
    blend(dual, residual, 1);
    dual->iterations = 0;
    dual->stride = FIRST_STRIDE;
}

/* Returns false if the direction leads nowhere. */
static bool move_multipliers(volume *dual, const residual_problem *residual, double rise)
{
    double least = residual->is_partition ? -INFINITY : 0;
    double norm = 0;
    for (int32_t row = 0; row < residual->rows.count; row++) {
        double along = dual->direction[row];
        norm += along > 0 || dual->multipliers[row] > least ? along * along : 0;
    }
    double step = rise / greater(norm, DBL_EPSILON);
    for (int32_t row = 0; row < residual->rows.count; row++) {
        dual->trial_multipliers[row] =
            greater(dual->multipliers[row] + step * dual->direction[row], least);
    }
    return norm > DBL_EPSILON;
}

bool volume_step(volume *dual, const residual_problem *residual, double target)
{
    dual->iterations++;
    if (dual->stride < LEAST_STRIDE ||
        !move_multipliers(dual, residual, dual->stride * (target - dual->bound))) {
        return false;
    }
    double bound = evaluate(dual, residual);
    double agreement = 0;
    double toward = 0;
    double apart = DBL_MIN;
    for (int32_t row = 0; row < residual->rows.count; row++) {
        double difference = dual->direction[row] - dual->subgradient[row];
        agreement += dual->direction[row] * dual->subgradient[row];
        toward += dual->direction[row] * difference;
        apart += difference * difference;
    }
    /* The share that makes the new direction shortest. */
    blend(dual, residual, lesser(greater(toward / apart, LEAST_BLEND), MOST_BLEND));
    if (bound > dual->bound) {
        accept(dual, bound);
        dual->stride = lesser(dual->stride * (agreement >= 0 ? GROWTH : 1), MOST_STRIDE);
    } else if (++dual->failures >= PATIENCE) {
        dual->failures = 0;
        dual->stride *= SHRINKAGE;
    }
    return true;
}

double volume_bound_against(const volume *dual, const residual_problem *residual, int32_t column)
{
    double extra = fabs(dual->reduced[column]);
    return dual->bound + extra - rounding_error(operation_count(residual), extra);
}
