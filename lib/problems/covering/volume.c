/* Beasley's (1990) Lagrangean relaxation of covering, raised by the volume algorithm of Barahona
   and Anbil (2000). With a multiplier u[i] for each row, no cover costs less than

       L(u) = paid + sum of u[i] - max over allowed sets of columns of the sum of gain[j],
       gain[j] = (sum of u[i] over the rows of j) - cost[j].

   Multipliers are 0 or more, or of either sign in a partition. The range of sizes is kept exactly,
   and the prices of linear constraints go into the costs. Each step starts from the best
   multipliers so far, and follows a moving average of the subgradients. */
#include "problems/covering/volume.h"

#include "dual/selection.h"

static const step_control FIRST_STEP = {
    .size = 0.2, .growth = 1.2, .largest = 2, .decay = 0.66, .patience = 4};
static const double LEAST_STEP_SIZE = 1e-4;

/* The latest subgradient's share of the direction: more turns faster, less zigzags less. */
static const double MOST_BLEND = 0.1;
static const double LEAST_BLEND = 0.02;

void volume_open(volume *dual, arena *memory, const location *problem)
{
    dual->gains = ARENA_NEW(memory, double, problem->base.n);
    dual->trial_gains = ARENA_NEW(memory, double, problem->base.n);
    dual->priced_costs = ARENA_NEW(memory, double, problem->base.n);
    dual->primal = ARENA_NEW(memory, double, problem->base.n);
    dual->scratch = ARENA_NEW(memory, double, problem->base.n);
    dual->chosen = ARENA_NEW(memory, int32_t, problem->base.n);
    dual->multipliers = ARENA_NEW(memory, double, problem->client_count);
    dual->trial_multipliers = ARENA_NEW(memory, double, problem->client_count);
    dual->direction = ARENA_NEW(memory, double, problem->client_count);
    dual->subgradient = ARENA_NEW(memory, double, problem->client_count);
}

static const double *charge_constraints(volume *dual, const residual_problem *residual)
{
    if (dual->prices.count == 0) {
        return residual->costs;
    }
    for (int32_t column = 0; column < residual->columns.count; column++) {
        dual->priced_costs[column] =
            residual->costs[column] +
            constraint_prices_of(&dual->prices, residual->columns.names[column]);
    }
    return dual->priced_costs;
}

/* Computes the gains, and lists the columns whose gain is positive. */
static void price_columns(volume *dual, const residual_problem *residual, const double *costs)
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
        dual->trial_gains[column] = (sums[0] + sums[1]) - costs[column];
        dual->chosen[count] = column;
        count += dual->trial_gains[column] > 0;
    }
    dual->chosen_count = count;
}

/* Lists the `size` best columns instead. Returns the multiplier of the size limit that makes them
   the best, and takes it off each gain. */
static double price_size(volume *dual, int32_t column_count, int32_t size)
{
    double *gains = dual->trial_gains;
    selection best = select_best(gains, column_count, size, size, dual->scratch);
    double price = size > 0 ? best.weakest_taken : best.best_left;
    dual->chosen_count = 0;
    for (int32_t column = 0; column < column_count; column++) {
        gains[column] -= price;
        if (gains[column] > 0) {
            dual->chosen[dual->chosen_count++] = column;
        }
    }
    for (int32_t column = 0; column < column_count && dual->chosen_count < size; column++) {
        if (gains[column] == 0) {
            dual->chosen[dual->chosen_count++] = column;
        }
    }
    ASSERT(dual->chosen_count == size);
    return price;
}

static double operation_count(const residual_problem *residual)
{
    return 2.0 * (residual->problem->base.n + residual->rows.count + 4);
}

/* Returns L at the trial multipliers, less its rounding error, and sets the subgradient there. */
static double evaluate(volume *dual, const residual_problem *residual)
{
    const double *costs = charge_constraints(dual, residual);
    price_columns(dual, residual, costs);
    int32_t size = selection_size(dual->chosen_count, residual->fewest,
                                  residual->is_center ? INT32_MAX : residual->most);
    double size_price =
        size != dual->chosen_count ? price_size(dual, residual->columns.count, size) : 0;
    double total = residual->paid - size_price * size;
    double magnitude =
        residual->paid_magnitude + fabs(size_price) * (residual->columns.count + size);
    for (int32_t row = 0; row < residual->rows.count; row++) {
        ASSERT(residual->is_partition || dual->trial_multipliers[row] >= 0);
        total += dual->trial_multipliers[row];
        magnitude += fabs(dual->trial_multipliers[row]) * (1 + line_length(&residual->rows, row));
        dual->subgradient[row] = 1;
    }
    for (int32_t i = 0; i < dual->chosen_count; i++) {
        int32_t column = dual->chosen[i];
        total -= dual->trial_gains[column];
        magnitude += fabs(costs[column]);
        const int32_t *rows = line_begin(&residual->columns, column);
        for (int32_t j = 0, length = line_length(&residual->columns, column); j < length; j++) {
            dual->subgradient[rows[j]] -= 1;
        }
    }
    constraint_prices_clear(&dual->prices);
    for (int32_t i = 0; dual->prices.count > 0 && i < dual->chosen_count; i++) {
        constraint_prices_add(&dual->prices, residual->columns.names[dual->chosen[i]], 1);
    }
    total += constraint_prices_total(&dual->prices, 2);
    return total - rounding_error(operation_count(residual), magnitude);
}

static void accept(volume *dual, double bound)
{
    double *multipliers = dual->multipliers;
    double *gains = dual->gains;
    dual->multipliers = dual->trial_multipliers;
    dual->gains = dual->trial_gains;
    dual->trial_multipliers = multipliers;
    dual->trial_gains = gains;
    dual->bound = bound;
    constraint_prices_keep(&dual->prices);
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
    constraint_prices_blend(&dual->prices, share);
}

/* Gives each row the least that a column charges if it spreads its cost evenly. Going by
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
    /* A row's mean length, as if it still had the columns that are gone. */
    double length = (double)residual_entry_count(residual) / greater(residual->rows.count, 1);
    constraint_prices_scale(&dual->prices, greater(length, 1) * residual->problem->base.n /
                                               greater(residual->columns.count, 1));
    accept(dual, evaluate(dual, residual));
    blend(dual, residual, 1);
    dual->step = FIRST_STEP;
}

/* Returns false if the direction leads nowhere. */
static bool move_multipliers(volume *dual, const residual_problem *residual, double gap)
{
    double least = residual->is_partition ? -INFINITY : 0;
    double norm = constraint_prices_norm(&dual->prices);
    for (int32_t row = 0; row < residual->rows.count; row++) {
        double along = dual->direction[row];
        norm += along > 0 || dual->multipliers[row] > least ? along * along : 0;
    }
    double length = step_length(&dual->step, gap, greater(norm, DBL_EPSILON));
    for (int32_t row = 0; row < residual->rows.count; row++) {
        dual->trial_multipliers[row] =
            greater(dual->multipliers[row] + length * dual->direction[row], least);
    }
    if (norm > DBL_EPSILON) {
        constraint_prices_step(&dual->prices, length);
    }
    return norm > DBL_EPSILON;
}

bool volume_step(volume *dual, const residual_problem *residual, double target)
{
    if (dual->step.size < LEAST_STEP_SIZE ||
        !move_multipliers(dual, residual, target - dual->bound)) {
        return false;
    }
    double bound = evaluate(dual, residual);
    direction_products products = {.apart = DBL_MIN};
    constraint_prices_compare(&dual->prices, &products);
    for (int32_t row = 0; row < residual->rows.count; row++) {
        double difference = dual->direction[row] - dual->subgradient[row];
        products.agreement += dual->direction[row] * dual->subgradient[row];
        products.toward += dual->direction[row] * difference;
        products.apart += difference * difference;
    }
    /* The share that makes the new direction shortest. */
    blend(dual, residual,
          lesser(greater(products.toward / products.apart, LEAST_BLEND), MOST_BLEND));
    if (bound > dual->bound) {
        accept(dual, bound);
        step_succeeded(&dual->step, products.agreement >= 0);
    } else {
        constraint_prices_restore(&dual->prices);
        step_failed(&dual->step);
    }
    return true;
}

/* With the size limit priced in, the columns are independent, and reversing one costs its gain. */
double volume_bound_against(const volume *dual, const residual_problem *residual, int32_t column)
{
    double penalty = fabs(dual->gains[column]);
    return dual->bound + penalty - rounding_error(operation_count(residual), penalty);
}
