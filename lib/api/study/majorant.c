/* Bounds for all cases from one set of multipliers. Constraints other than the sizes and the
   frontier's budget are left out, which only weakens them. */
#include "api/study/majorant.h"

#include "dual/selection.h"

enum {
    PRICE_HALVINGS = 60
};

/* On an interval: the elements that are in count in the constant. */
typedef struct majorant {
    arena memory;
    double constant; /* INFINITY if there is no majorant */
    double *gains;   /* by element */
    double *free_gains;
    double *scratch;
    int32_t free_count;
    double error; /* of any sum of these */
} majorant;

static dc_status find_majorant(const dc_study *study, const dc_interval *interval, double *bounds,
                               majorant *above)
{
    const dc_oracle *oracle = study->solver->oracle;
    *above = (majorant){.constant = INFINITY, .free_count = interval_free_count(interval)};
    for (int32_t index = 0; index < study->case_count; index++) {
        bounds[index] = INFINITY;
    }
    if (study->multipliers == NULL) {
        return DC_OK;
    }
    above->gains = ARENA_NEW(&above->memory, double, oracle->n);
    above->free_gains = ARENA_NEW(&above->memory, double, oracle->n);
    above->scratch = ARENA_NEW(&above->memory, double, oracle->n + 1);
    TRY(arena_check(&above->memory));
    TRY(oracle->family->majorant(oracle, study->multipliers, &above->constant, above->gains));
    double magnitude = fabs(above->constant);
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        double gain = above->gains[interval->order[place]];
        magnitude += fabs(gain);
        if (place < interval->now.in_count) {
            above->constant += gain;
        } else {
            above->free_gains[place - interval->now.in_count] = gain;
        }
    }
    above->error = rounding_error(oracle->n + 8.0, magnitude);
    return DC_OK;
}

/* ---- The upper bound function of Marsten and Morin (1977, section 4) ---- */

static void bound_sizes(const dc_study *study, const dc_interval *interval, majorant *above,
                        double *bounds)
{
    double *sums = above->scratch;
    sort_descending(above->free_gains, above->free_count);
    sums[0] = above->constant + above->error;
    for (int32_t count = 0; count < above->free_count; count++) {
        sums[count + 1] = sums[count] + above->free_gains[count];
    }
    for (int32_t index = 0; index < study->case_count; index++) {
        double added = study->cases[index].limit - interval->now.in_count;
        bounds[index] = added >= 0 && added <= above->free_count ? sums[(int32_t)added] : -INFINITY;
    }
}

/* The bound at a budget of 0, if a unit of cost has this price. Writes what the best set spends. */
static double bound_at_price(const dc_study *study, const dc_interval *interval,
                             const majorant *above, double price, double *spent)
{
    double bound = above->constant + 2 * above->error;
    *spent = 0;
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        int32_t element = interval->order[place];
        bool is_in = place < interval->now.in_count;
        double reduced = (is_in ? 0 : above->gains[element]) - price * study->costs[element];
        if (is_in || reduced > 0) {
            bound += reduced;
            *spent += study->costs[element];
        }
    }
    return bound;
}

/* The budget's price at one limit gives a line that lies above the optimum at every limit. */
static void bound_budgets(const dc_study *study, const dc_interval *interval, const majorant *above,
                          double tight_limit, double *bounds)
{
    double low = 0;
    double high = 0;
    double cost_sizes = 0;
    for (int32_t element = 0; element < interval->n; element++) {
        double cost = fabs(study->costs[element]);
        high = cost > 0 ? greater(high, fabs(above->gains[element]) / cost) : high;
        cost_sizes += cost;
    }
    double spent = 0;
    for (int32_t halving = 0; halving < PRICE_HALVINGS; halving++) {
        double price = (low + high) / 2;
        (void)bound_at_price(study, interval, above, price, &spent);
        *(spent > tight_limit ? &low : &high) = price;
    }
    double intercept = bound_at_price(study, interval, above, high, &spent);
    for (int32_t index = 0; index < study->case_count; index++) {
        double most = study->cases[index].most_spent;
        double bound = intercept + high * most +
                       rounding_error(interval->n + 8.0, high * (fabs(most) + cost_sizes));
        bounds[index] = isfinite(bound) ? bound : INFINITY;
    }
}

dc_status bound_limits(const dc_study *study, const dc_interval *interval, double tight_limit,
                       double *bounds)
{
    majorant above;
    dc_status status = find_majorant(study, interval, bounds, &above);
    if (status == DC_OK && above.constant < INFINITY && study->costs == NULL) {
        bound_sizes(study, interval, &above, bounds);
    } else if (status == DC_OK && above.constant < INFINITY) {
        bound_budgets(study, interval, &above, tight_limit, bounds);
    }
    arena_free(&above.memory);
    return status;
}

/* ---- The penalties of Shapiro (1977, theorems 2 and 3) ---- */

dc_status bound_reversals(const dc_study *study, double *bounds)
{
    const dc_interval *root = study->root;
    majorant above;
    dc_status status = find_majorant(study, root, bounds, &above);
    if (status == DC_OK && above.constant < INFINITY) {
        selection best =
            select_best(above.free_gains, above.free_count, interval_fewest_to_add(root),
                        interval_most_to_add(root), above.scratch);
        for (int32_t index = 0; index < study->case_count; index++) {
            int32_t element = study->cases[index].element;
            double penalty = set_holds(&study->first.best, element)
                                 ? penalty_if_left(&best, above.gains[element])
                                 : penalty_if_taken(&best, above.gains[element]);
            bounds[index] =
                above.constant + best.sum + above.error - PENALTY_SHARE * greater(penalty, 0);
        }
    }
    arena_free(&above.memory);
    return status;
}
