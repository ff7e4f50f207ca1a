/* Weighs additions, and tests them against the rows. */
#include "generic/heuristic/moves.h"

#include "engine/scoring.h"
#include "numeric/reals.h"

dc_status weigh_additions(search_node *node, set_cursor *set, double score,
                          const int32_t *candidates, int32_t count, double *figures)
{
    TRY(node_poll(node));
    if (score > -INFINITY) {
        TRY(node_cursor_gains(node, set, candidates, count, figures));
    }
    for (int32_t i = 0; score == -INFINITY && i < count; i++) {
        cursor_flip(set, candidates[i]);
        dc_status status = cursor_score(set, &figures[i]);
        cursor_flip(set, candidates[i]);
        TRY(status);
    }
    node_count_evaluations(node, count);
    return DC_OK;
}

dc_status move_to_top(search_node *node, set_cursor *set, const dc_interval *interval)
{
    for (int32_t element = 0; element < interval->n; element++) {
        if (cursor_holds(set, element) == (interval_membership(interval, element) == DC_OUT)) {
            TRY(node_poll(node));
            cursor_flip(set, element);
        }
    }
    return DC_OK;
}

static bool breaks(const linear_constraint *row, double sum)
{
    return sum < row->lower || sum > row->upper;
}

int32_t load_rows(const constraint_list *list, const set_cursor *set)
{
    int32_t first = list->count > 0 ? constraints_find_broken(list, set->items, set->count) : -1;
    int32_t broken = 0;
    for (int32_t index = first; first >= 0 && index < list->count; index++) {
        broken += breaks(&list->items[index], list->items[index].trial_sum);
    }
    return broken;
}

int32_t change_in_broken_rows(const constraint_list *list, int32_t element)
{
    int32_t change = 0;
    for (int32_t index = constraints_first_entry(list, element); index >= 0;
         index = list->entries[index].next) {
        const linear_constraint *row = &list->items[list->entries[index].constraint];
        change += breaks(row, row->trial_sum + list->entries[index].coefficient);
        change -= breaks(row, row->trial_sum);
    }
    return change;
}

bool helps_broken_row(const constraint_list *list, int32_t element)
{
    for (int32_t index = constraints_first_entry(list, element); index >= 0;
         index = list->entries[index].next) {
        const linear_constraint *row = &list->items[list->entries[index].constraint];
        bool raises = list->entries[index].coefficient > 0;
        if (raises ? row->trial_sum < row->lower : row->trial_sum > row->upper) {
            return true;
        }
    }
    return false;
}

/* The least of `sign` times the row's sum over the sets whose size is allowed. */
static double least_sum(const dc_interval *path, const linear_constraint *row, double sign,
                        double *scratch)
{
    double sum = 0;
    int32_t count = 0;
    int32_t taken = 0;
    for (int32_t index = row->start; index < row->end; index++) {
        const constraint_entry *entry = &path->constraints.entries[index];
        int32_t membership = interval_membership(path, entry->element);
        sum += membership == DC_IN ? sign * entry->coefficient : 0;
        if (membership == DC_FREE) {
            scratch[count++] = sign * entry->coefficient;
            taken += sign * entry->coefficient < 0;
        }
    }
    int32_t needed = interval_fewest_to_add(path) - (interval_free_count(path) - count);
    taken = taken < needed ? needed : taken;
    taken = taken < interval_most_to_add(path) ? taken : interval_most_to_add(path);
    if (taken > 0) {
        select_least(scratch, count, taken, 0);
    }
    for (int32_t i = 0; i < taken; i++) {
        sum += scratch[i];
    }
    return sum - row->rounding;
}

/* Propagation sees each row alone. Here each meets the range of sizes too, which is what keeps a
   dive from spending its budget, or its places, too early. */
static bool looks_feasible(dc_interval *path, double *scratch)
{
    if (constraints_propagate(path) >= 0 ||
        interval_most_to_add(path) < interval_fewest_to_add(path)) {
        return false;
    }
    for (int32_t index = 0; index < path->constraints.count; index++) {
        const linear_constraint *row = &path->constraints.items[index];
        if ((row->most > row->upper && least_sum(path, row, 1, scratch) > row->upper) ||
            (row->least < row->lower && least_sum(path, row, -1, scratch) > -row->lower)) {
            return false;
        }
    }
    return true;
}

bool dive_fix(dc_interval *path, int32_t element, int32_t side, double *scratch)
{
    interval_mark before = path->now;
    interval_fix(path, element, side);
    bool feasible = looks_feasible(path, scratch);
    if (!feasible) {
        path->now = before;
    }
    return feasible;
}
