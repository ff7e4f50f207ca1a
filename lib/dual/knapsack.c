/* The multipliers are found one at a time, each by an exact line search. Any values of them give a
   true bound, so the search for them needs no care about rounding; only the final sum does. */
#include "dual/knapsack.h"

#include "engine/polling.h"
#include "numeric/reals.h"

enum {
    /* Over all the multipliers. One is exact unless rows overlap each other or a size limit. */
    SWEEPS = 3,
    POLL_SIZE = 1 << 16 /* with so many elements and entries, each pass is followed by a poll */
};

/* Coefficients are below 1e100, so nothing overflows at this price. */
static const double HIGHEST_PRICE = 1e190;

static dc_status open_knapsack_bound(void *workspace, search_node *node)
{
    knapsack_bound *own = workspace;
    int32_t n = node->oracle->n;
    own->node = node;
    own->elements = ARENA_NEW(&own->memory, int32_t, n);
    own->gains = ARENA_NEW(&own->memory, double, n);
    own->reduced = ARENA_NEW(&own->memory, double, n);
    own->place_of = ARENA_NEW(&own->memory, int32_t, n);
    own->scratch = ARENA_NEW(&own->memory, double, n);
    own->breakpoints = ARENA_NEW(&own->memory, breakpoint, n);
    TRY(arena_check(&own->memory));
    for (int32_t element = 0; element < n; element++) {
        own->place_of[element] = -1;
    }
    return DC_OK;
}

const workspace_type knapsack_bound_type = {sizeof(knapsack_bound), open_knapsack_bound, NULL};

typedef struct problem {
    knapsack_bound *own;
    const dc_interval *interval;
    int32_t fewest;
    int32_t most;
    double size_price;
} problem;

static double sum_of_members(const dc_interval *interval, const linear_constraint *summed)
{
    double sum = 0;
    for (int32_t index = summed->start; index < summed->end; index++) {
        const constraint_entry *entry = &interval->constraints.entries[index];
        sum += interval_membership(interval, entry->element) == DC_IN ? entry->coefficient : 0;
    }
    return sum;
}

/* Bounds the rounding of that sum, and of the prices that the row puts on free elements. */
static double size_of_row(const dc_interval *interval, const linear_constraint *row)
{
    double size = 0;
    for (int32_t index = row->start; index < row->end; index++) {
        const constraint_entry *entry = &interval->constraints.entries[index];
        size +=
            interval_membership(interval, entry->element) != DC_OUT ? fabs(entry->coefficient) : 0;
    }
    return size;
}

static void charge(const problem *task, const linear_constraint *priced, double multiplier)
{
    for (int32_t index = priced->start; multiplier != 0 && index < priced->end; index++) {
        const constraint_entry *entry = &task->interval->constraints.entries[index];
        int32_t place = task->own->place_of[entry->element];
        if (place >= 0) {
            task->own->reduced[place] -= multiplier * entry->coefficient;
        }
    }
}

/* The row's sum if every element that pays its way is taken. */
static double free_sum(const problem *task, const linear_constraint *summed)
{
    double sum = sum_of_members(task->interval, summed);
    for (int32_t index = summed->start; index < summed->end; index++) {
        const constraint_entry *entry = &task->interval->constraints.entries[index];
        int32_t place = task->own->place_of[entry->element];
        sum += place >= 0 && task->own->reduced[place] > task->size_price ? entry->coefficient : 0;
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

/* Raises the price in the direction `sign` until enough elements have changed their minds to
   remove the excess. */
static double price_for_excess(const problem *task, const linear_constraint *priced, double sign,
                               double excess)
{
    const constraint_entry *entries = task->interval->constraints.entries;
    breakpoint *changes = task->own->breakpoints;
    int32_t count = 0;
    for (int32_t index = priced->start; index < priced->end; index++) {
        int32_t place = task->own->place_of[entries[index].element];
        double weight = sign * entries[index].coefficient;
        double profit = place >= 0 ? task->own->reduced[place] - task->size_price : 0;
        if (place >= 0 && (profit > 0) == (weight > 0)) {
            changes[count++] = (breakpoint){lesser(profit / weight, HIGHEST_PRICE), fabs(weight)};
        }
    }
    return sign * clearing_price(changes, count, excess);
}

static void price_row(problem *task, int32_t index)
{
    const linear_constraint *priced = &task->interval->constraints.items[index];
    double *multiplier = &task->own->multipliers[index];
    charge(task, priced, -*multiplier);
    double sum = free_sum(task, priced);
    if (sum > priced->upper) {
        *multiplier = price_for_excess(task, priced, 1, sum - priced->upper);
    } else {
        *multiplier =
            sum < priced->lower ? price_for_excess(task, priced, -1, priced->lower - sum) : 0;
    }
    charge(task, priced, *multiplier);
}

/* The bound at the present multipliers, with reduced gains computed afresh. */
static double evaluate(problem *task)
{
    knapsack_bound *own = task->own;
    const constraint_list *list = &task->interval->constraints;
    memcpy(own->reduced, own->gains, (size_t)own->count * sizeof *own->reduced);
    double sum = 0;
    double magnitude = 0;
    for (int32_t index = 0; index < list->count; index++) {
        const linear_constraint *priced = &list->items[index];
        double multiplier = own->multipliers[index];
        if (multiplier != 0) {
            double limit = multiplier > 0 ? priced->upper : priced->lower;
            double used = sum_of_members(task->interval, priced);
            charge(task, priced, multiplier);
            sum += multiplier * (limit - used);
            magnitude += fabs(multiplier) * (fabs(limit) + size_of_row(task->interval, priced));
        }
    }
    selection *best = &own->best;
    *best = select_best(own->reduced, own->count, task->fewest, task->most, own->scratch);
    task->size_price = best->best_left > 0 ? best->best_left : lesser(best->weakest_taken, 0);
    sum += best->sum;
    magnitude += best->magnitude;
    return sum +
           rounding_error(task->most + task->interval->now.in_count + list->count + 2, magnitude);
}

/* Returns whether the descent is over. It leaves its bound in the result. */
static bool take_pass(problem *task, int32_t pass, bool size_first)
{
    knapsack_bound *own = task->own;
    int32_t row_count = task->interval->constraints.count;
    if (pass == 0) {
        memset(own->multipliers, 0, (size_t)row_count * sizeof *own->multipliers);
        own->bound = evaluate(task);
        task->size_price = size_first ? task->size_price : 0;
        return false;
    }
    if (pass % 2 != 0) {
        for (int32_t index = 0; index < row_count; index++) {
            price_row(task, index);
        }
        return false;
    }
    double before = own->bound;
    own->bound = evaluate(task);
    return pass == 2 * SWEEPS || own->bound >= before || (row_count == 1 && task->size_price == 0);
}

/* Single line searches can stall, so where sizes matter a descent that prices the size first comes
   before one that does not. If the first was the better, a third repeats it. */
static dc_status search_multipliers(problem *task)
{
    knapsack_bound *own = task->own;
    knapsack_progress *done = &own->progress;
    if (!job_resumes(own->node, done->paused_at)) {
        bool sizes_matter = task->fewest > 0 || task->most < own->count;
        *done = (knapsack_progress){.descents = sizes_matter ? 0 : 1, .size_first = INFINITY};
    }
    task->size_price = done->size_price;
    done->paused_at = own->node->number;
    bool is_large = (int64_t)own->count + task->interval->constraints.entry_count >= POLL_SIZE;
    for (;;) {
        if (take_pass(task, done->passes++, done->descents != 1)) {
            if (done->descents == 2 || (done->descents == 1 && done->size_first >= own->bound)) {
                done->paused_at = 0;
                return DC_OK;
            }
            done->size_first = own->bound;
            done->descents++;
            done->passes = 0;
        }
        done->size_price = task->size_price;
        TRY(is_large ? node_poll(own->node) : DC_OK);
    }
}

dc_status knapsack_bound_solve(knapsack_bound *own, const dc_interval *interval)
{
    int32_t row_count = interval->constraints.count;
    TRY(ARENA_RESERVE(&own->memory, own->multipliers, own->multiplier_capacity, row_count));
    int32_t most = interval_most_to_add(interval);
    problem task = {.own = own,
                    .interval = interval,
                    .fewest = interval_fewest_to_add(interval),
                    .most = most < own->count ? most : own->count};
    if (task.most < task.fewest) {
        own->bound = -INFINITY;
        return DC_OK;
    }
    if (row_count == 0) {
        own->bound = evaluate(&task);
        return DC_OK;
    }
    for (int32_t place = 0; place < own->count; place++) {
        own->place_of[own->elements[place]] = place;
    }
    dc_status status = search_multipliers(&task);
    for (int32_t place = 0; place < own->count; place++) {
        own->place_of[own->elements[place]] = -1;
    }
    return status;
}

bool knapsack_bound_fix(const knapsack_bound *knapsack, search_node *node, double bound)
{
    fix_by_reduced_cost(node, &knapsack->best, bound, knapsack->elements, knapsack->reduced,
                        knapsack->count);
    return interval_free_count(node->interval) < knapsack->count;
}
