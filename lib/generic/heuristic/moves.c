/* Weighs additions, and tests them against the constraints. */
#include "generic/heuristic/moves.h"

#include "numeric/reals.h"

static dc_status score_additions(set_cursor *set, const int32_t *candidates, int32_t count,
                                 double *scores)
{
    for (int32_t i = 0; i < count; i++) {
        cursor_flip(set, candidates[i]);
        dc_status status = cursor_score(set, &scores[i]);
        cursor_flip(set, candidates[i]);
        TRY(status);
    }
    return DC_OK;
}

dc_status weigh_additions(search_node *node, set_cursor *set, double score,
                          const int32_t *candidates, int32_t count, double *figures)
{
    TASK (node) {
        YIELD(node);
        if (score > -INFINITY) {
            AWAIT(node_cursor_gains(node, set, candidates, count, figures));
        } else {
            AWAIT(score_additions(set, candidates, count, figures));
        }
        node_count_evaluations(node, count);
    }
    return DC_OK;
}

dc_status move_to_top(search_node *node, set_cursor *set)
{
    const dc_interval *interval = node->interval;
    int32_t element = 0;
    TASK (node, element) {
        for (element = 0; element < interval->n; element++) {
            if (cursor_holds(set, element) == (interval_membership(interval, element) == DC_OUT)) {
                YIELD(node);
                cursor_flip(set, element);
            }
        }
    }
    return DC_OK;
}

static bool breaks(const linear_constraint *constraint, double activity)
{
    return activity < constraint->lower || activity > constraint->upper;
}

int32_t load_activities(const constraint_list *list, const set_cursor *set)
{
    int32_t first = list->count > 0 ? constraints_find_broken(list, set->items, set->count) : -1;
    int32_t broken = 0;
    for (int32_t index = first; first >= 0 && index < list->count; index++) {
        broken += breaks(&list->items[index], list->items[index].trial_sum);
    }
    return broken;
}

int32_t change_in_broken(const constraint_list *list, int32_t element)
{
    int32_t change = 0;
    for (int32_t index = constraints_first_entry(list, element); index >= 0;
         index = list->entries[index].next) {
        const linear_constraint *constraint = &list->items[list->entries[index].constraint];
        change += breaks(constraint, constraint->trial_sum + list->entries[index].coefficient);
        change -= breaks(constraint, constraint->trial_sum);
    }
    return change;
}

bool helps_broken_constraint(const constraint_list *list, int32_t element)
{
    for (int32_t index = constraints_first_entry(list, element); index >= 0;
         index = list->entries[index].next) {
        const linear_constraint *constraint = &list->items[list->entries[index].constraint];
        bool raises = list->entries[index].coefficient > 0;
        if (raises ? constraint->trial_sum < constraint->lower
                   : constraint->trial_sum > constraint->upper) {
            return true;
        }
    }
    return false;
}

/* The least of `sign` times the activity over the sets whose size is allowed. */
static double least_activity(const dc_interval *interval, const linear_constraint *constraint,
                             double sign, double *scratch)
{
    double sum = 0;
    int32_t count = 0;
    int32_t taken = 0;
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        const constraint_entry *entry = &interval->constraints.entries[index];
        int32_t membership = interval_membership(interval, entry->element);
        sum += membership == DC_IN ? sign * entry->coefficient : 0;
        if (membership == DC_FREE) {
            scratch[count++] = sign * entry->coefficient;
            taken += sign * entry->coefficient < 0;
        }
    }
    int32_t needed = interval_fewest_to_add(interval) - (interval_free_count(interval) - count);
    taken = taken < needed ? needed : taken;
    taken = taken < interval_most_to_add(interval) ? taken : interval_most_to_add(interval);
    if (taken > 0) {
        select_least(scratch, count, taken, 0);
    }
    for (int32_t i = 0; i < taken; i++) {
        sum += scratch[i];
    }
    return sum - constraint->rounding;
}

/* Propagation sees each constraint alone. Here each meets the range of sizes too, which keeps a
   heuristic from spending its budget, or its places, too early. */
static bool looks_feasible(dc_interval *interval, double *scratch)
{
    if (constraints_propagate(interval) >= 0 ||
        interval_most_to_add(interval) < interval_fewest_to_add(interval)) {
        return false;
    }
    for (int32_t index = 0; index < interval->constraints.count; index++) {
        const linear_constraint *constraint = &interval->constraints.items[index];
        if ((constraint->most > constraint->upper &&
             least_activity(interval, constraint, 1, scratch) > constraint->upper) ||
            (constraint->least < constraint->lower &&
             least_activity(interval, constraint, -1, scratch) > -constraint->lower)) {
            return false;
        }
    }
    return true;
}

bool fix_if_feasible(dc_interval *interval, int32_t element, int32_t side, double *scratch)
{
    interval_mark before = interval->now;
    interval_fix(interval, element, side);
    bool feasible = looks_feasible(interval, scratch);
    if (!feasible) {
        interval->now = before;
    }
    return feasible;
}
