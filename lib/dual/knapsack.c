/* Coordinate descent: the multipliers are found one at a time, each by an exact line search. Any
   values of them give a true bound, so only the final sum needs care about rounding. */
#include "dual/knapsack.h"

#include "core/tuning.h"

/* Coefficients are below 1e100, so nothing overflows at this price. */
static const double HIGHEST_PRICE = 1e190;

static dc_status open_knapsack_bound(void *workspace, search_node *node)
{
    knapsack_bound *knapsack = workspace;
    int32_t n = node->oracle->n;
    knapsack->node = node;
    knapsack->elements = ARENA_NEW(&knapsack->memory, int32_t, n);
    knapsack->gains = ARENA_NEW(&knapsack->memory, double, n);
    knapsack->reduced = ARENA_NEW(&knapsack->memory, double, n);
    knapsack->place_of = ARENA_NEW(&knapsack->memory, int32_t, n);
    knapsack->scratch = ARENA_NEW(&knapsack->memory, double, n);
    knapsack->breakpoints = ARENA_NEW(&knapsack->memory, breakpoint, n);
    TRY(arena_check(&knapsack->memory));
    for (int32_t element = 0; element < n; element++) {
        knapsack->place_of[element] = -1;
    }
    return DC_OK;
}

const workspace_type knapsack_bound_type = {sizeof(knapsack_bound), open_knapsack_bound, NULL};

static double activity_of_members(const dc_interval *interval, const linear_constraint *constraint)
{
    double sum = 0;
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        const constraint_entry *entry = &interval->constraints.entries[index];
        sum += interval_membership(interval, entry->element) == DC_IN ? entry->coefficient : 0;
    }
    return sum;
}

/* Bounds the rounding of that activity, and of the prices that it puts on free elements. */
static double constraint_magnitude(const dc_interval *interval, const linear_constraint *constraint)
{
    double size = 0;
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        const constraint_entry *entry = &interval->constraints.entries[index];
        size +=
            interval_membership(interval, entry->element) != DC_OUT ? fabs(entry->coefficient) : 0;
    }
    return size;
}

/* Subtracts multiplier * coefficient from the reduced gains. */
static void charge(const knapsack_bound *knapsack, const linear_constraint *constraint,
                   double multiplier)
{
    for (int32_t index = constraint->start; multiplier != 0 && index < constraint->end; index++) {
        const constraint_entry *entry = &knapsack->interval->constraints.entries[index];
        int32_t place = knapsack->place_of[entry->element];
        if (place >= 0) {
            knapsack->reduced[place] -= multiplier * entry->coefficient;
        }
    }
}

/* The activity if every element is taken whose reduced gain beats the size limit's price. */
static double relaxed_activity(const knapsack_bound *knapsack, const linear_constraint *constraint)
{
    double sum = activity_of_members(knapsack->interval, constraint);
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        const constraint_entry *entry = &knapsack->interval->constraints.entries[index];
        int32_t place = knapsack->place_of[entry->element];
        sum +=
            place >= 0 && knapsack->reduced[place] > knapsack->size_price ? entry->coefficient : 0;
    }
    return sum;
}

static double middle_price(const breakpoint *changes, int32_t count)
{
    double first = changes[count / 4].price;
    double second = changes[count / 2].price;
    return greater(lesser(first, second), lesser(greater(first, second), changes[count - 1].price));
}

/* The least price up to which the weights add up to the excess, or else the highest. It is a
   weighted median, and so takes linear time. */
static double clearing_price(breakpoint *changes, int32_t count, double excess)
{
    double price = 0;
    while (count > 0 && excess > 0) {
        price = middle_price(changes, count);
        double below = 0;
        double up_to = 0;
        for (int32_t i = 0; i < count; i++) {
            below += changes[i].weight * (changes[i].price < price);
            up_to += changes[i].weight * (changes[i].price <= price);
        }
        double side = below >= excess ? -1 : 1;
        excess -= side > 0 ? up_to : 0;
        int32_t kept = 0;
        for (int32_t i = 0; i < count && excess > 0; i++) {
            changes[kept] = changes[i];
            kept += side * changes[i].price > side * price;
        }
        count = kept;
    }
    return price;
}

/* Raises the price in the direction `sign` until enough reduced gains have changed sign to
   remove the excess activity. */
static double price_for_excess(const knapsack_bound *knapsack, const linear_constraint *constraint,
                               double sign, double excess)
{
    const constraint_entry *entries = knapsack->interval->constraints.entries;
    breakpoint *changes = knapsack->breakpoints;
    int32_t count = 0;
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        int32_t place = knapsack->place_of[entries[index].element];
        double weight = sign * entries[index].coefficient;
        double profit = place >= 0 ? knapsack->reduced[place] - knapsack->size_price : 0;
        if (place >= 0 && (profit > 0) == (weight > 0)) {
            changes[count++] = (breakpoint){lesser(profit / weight, HIGHEST_PRICE), fabs(weight)};
        }
    }
    return sign * clearing_price(changes, count, excess);
}

static void optimise_multiplier(knapsack_bound *knapsack, int32_t index)
{
    const linear_constraint *constraint = &knapsack->interval->constraints.items[index];
    double *multiplier = &knapsack->multipliers[index];
    charge(knapsack, constraint, -*multiplier);
    double sum = relaxed_activity(knapsack, constraint);
    if (sum > constraint->upper) {
        *multiplier = price_for_excess(knapsack, constraint, 1, sum - constraint->upper);
    } else {
        *multiplier = sum < constraint->lower
                          ? price_for_excess(knapsack, constraint, -1, constraint->lower - sum)
                          : 0;
    }
    charge(knapsack, constraint, *multiplier);
}

/* The bound at the present multipliers, with reduced gains computed afresh. */
static double evaluate(knapsack_bound *knapsack)
{
    const constraint_list *list = &knapsack->interval->constraints;
    memcpy(knapsack->reduced, knapsack->gains, (size_t)knapsack->count * sizeof *knapsack->reduced);
    double sum = 0;
    double magnitude = 0;
    for (int32_t index = 0; index < list->count; index++) {
        const linear_constraint *constraint = &list->items[index];
        double multiplier = knapsack->multipliers[index];
        if (multiplier != 0) {
            double limit = multiplier > 0 ? constraint->upper : constraint->lower;
            ASSERT(isfinite(limit));
            double used = activity_of_members(knapsack->interval, constraint);
            charge(knapsack, constraint, multiplier);
            sum += multiplier * (limit - used);
            magnitude += fabs(multiplier) *
                         (fabs(limit) + constraint_magnitude(knapsack->interval, constraint));
        }
    }
    selection *best = &knapsack->best;
    *best = select_best(knapsack->reduced, knapsack->count, knapsack->fewest, knapsack->most,
                        knapsack->scratch);
    knapsack->size_price = best->best_left > 0 ? best->best_left : lesser(best->weakest_taken, 0);
    sum += best->sum;
    magnitude += best->magnitude;
    return sum + rounding_error(knapsack->most + knapsack->interval->now.in_count + list->count + 2,
                                magnitude);
}

/* About the simple operations in one pass over the elements and constraints. */
static int64_t pass_work(const knapsack_bound *knapsack)
{
    return 4 * ((int64_t)knapsack->count + knapsack->interval->constraints.entry_count);
}

/* One descent from zero multipliers. With `size_first`, the size limit has its price from the
   start. */
static dc_status descend(knapsack_bound *knapsack, bool size_first)
{
    search_node *node = knapsack->node;
    int32_t count = knapsack->interval->constraints.count;
    int32_t sweep = 0;
    TASK (node, sweep) {
        memset(knapsack->multipliers, 0, (size_t)count * sizeof *knapsack->multipliers);
        knapsack->bound = evaluate(knapsack);
        knapsack->size_price = size_first ? knapsack->size_price : 0;
        for (sweep = 0; sweep < tuning.knapsack_sweeps; sweep++) {
            YIELD_AFTER(node, pass_work(knapsack));
            for (int32_t index = 0; index < count; index++) {
                optimise_multiplier(knapsack, index);
            }
            YIELD_AFTER(node, pass_work(knapsack));
            double before = knapsack->bound;
            knapsack->bound = evaluate(knapsack);
            if (knapsack->bound >= before || (count == 1 && knapsack->size_price == 0)) {
                break;
            }
        }
    }
    return DC_OK;
}

/* Coordinate descent can stall, so where sizes matter it starts in both ways. If the first way was
   the better, repeating it brings its results back. */
static dc_status search_multipliers(knapsack_bound *knapsack)
{
    search_node *node = knapsack->node;
    double first_bound = INFINITY;
    TASK (node, first_bound) {
        if (knapsack->fewest > 0 || knapsack->most < knapsack->count) {
            AWAIT(descend(knapsack, true));
            first_bound = knapsack->bound;
            YIELD_AFTER(node, pass_work(knapsack));
        }
        AWAIT(descend(knapsack, false));
        if (first_bound < knapsack->bound) {
            YIELD_AFTER(node, pass_work(knapsack));
            AWAIT(descend(knapsack, true));
        }
    }
    return DC_OK;
}

dc_status knapsack_bound_solve(knapsack_bound *knapsack, const dc_interval *interval)
{
    TRY(ARENA_RESERVE(&knapsack->memory, knapsack->multipliers, knapsack->multiplier_capacity,
                      interval->constraints.count));
    int32_t most = interval_most_to_add(interval);
    knapsack->interval = interval;
    knapsack->fewest = interval_fewest_to_add(interval);
    knapsack->most = most < knapsack->count ? most : knapsack->count;
    if (knapsack->most < knapsack->fewest) {
        knapsack->bound = -INFINITY;
        return DC_OK;
    }
    if (interval->constraints.count == 0) {
        knapsack->bound = evaluate(knapsack);
        return DC_OK;
    }
    /* The places are cleared at a pause too, as the search may never be resumed. */
    for (int32_t place = 0; place < knapsack->count; place++) {
        ASSERT(knapsack->place_of[knapsack->elements[place]] < 0);
        knapsack->place_of[knapsack->elements[place]] = place;
    }
    dc_status status = search_multipliers(knapsack);
    for (int32_t place = 0; place < knapsack->count; place++) {
        knapsack->place_of[knapsack->elements[place]] = -1;
    }
    return status;
}

bool knapsack_bound_fix(const knapsack_bound *knapsack, search_node *node, double bound)
{
    fix_by_reduced_cost(node, &knapsack->best, bound, knapsack->elements, knapsack->reduced,
                        knapsack->count);
    return interval_free_count(node->interval) < knapsack->count;
}
