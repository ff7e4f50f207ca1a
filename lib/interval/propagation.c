/* Narrows an interval by its constraints. */
#include "interval/interval.h"

#include "numeric/exact_sum.h"

#include <math.h>

/* The least of `sign` times the constraint's sum over the interval, rounded down. */
static double exact_least(const dc_interval *interval, const linear_constraint *constraint,
                          double sign)
{
    exact_sum least = {0};
    for (int32_t index = constraint->start; index < constraint->end; index++) {
        const constraint_entry *entry = &interval->constraints.entries[index];
        int32_t membership = interval_membership(interval, entry->element);
        if (membership == DC_IN || (membership == DC_FREE && sign * entry->coefficient < 0)) {
            exact_add(&least, sign * entry->coefficient);
        }
    }
    return exact_total_down(&least);
}

static void measure_range(const dc_interval *interval, linear_constraint *measured)
{
    if (measured->ill_conditioned) {
        measured->least = exact_least(interval, measured, 1);
        measured->most = -exact_least(interval, measured, -1);
        return;
    }
    double least = 0;
    double most = 0;
    for (int32_t index = measured->start; index < measured->end; index++) {
        const constraint_entry *entry = &interval->constraints.entries[index];
        int32_t membership = interval_membership(interval, entry->element);
        bool raises = entry->coefficient > 0;
        least += membership == DC_IN || (membership == DC_FREE && !raises) ? entry->coefficient : 0;
        most += membership == DC_IN || (membership == DC_FREE && raises) ? entry->coefficient : 0;
    }
    measured->least = least - measured->rounding;
    measured->most = most + measured->rounding;
}

/* The constraints whose ranges are out of date, linked through next_waiting. */
typedef struct constraint_queue {
    int32_t first; /* or -1 */
    int32_t last;
} constraint_queue;

static void enqueue_constraints_of(const constraint_list *list, int32_t element,
                                   constraint_queue *queue)
{
    for (int32_t entry = list->first_entry[element]; entry >= 0;
         entry = list->entries[entry].next) {
        int32_t index = list->entries[entry].constraint;
        if (!list->items[index].waiting) {
            list->items[index].waiting = true;
            list->items[index].next_waiting = -1;
            *(queue->first < 0 ? &queue->first : &list->items[queue->last].next_waiting) = index;
            queue->last = index;
        }
    }
}

static void fix_by_constraint(dc_interval *interval, const linear_constraint *tight,
                              constraint_queue *queue)
{
    for (int32_t index = tight->start; index < tight->end; index++) {
        const constraint_entry *entry = &interval->constraints.entries[index];
        double size = fabs(entry->coefficient);
        /* Rounding never carries a sum past a limit, which is a double itself. */
        bool must_lower = tight->least + size > tight->upper;
        bool must_raise = tight->most - size < tight->lower;
        if ((must_lower || must_raise) && interval_is_free(interval, entry->element)) {
            interval_fix(interval, entry->element,
                         must_raise == (entry->coefficient > 0) ? DC_IN : DC_OUT);
            enqueue_constraints_of(&interval->constraints, entry->element, queue);
        }
    }
}

/* Only constraints that a fixing touches are seen again, so a chain of implications takes linear
 * time. */
int32_t constraints_propagate(dc_interval *interval)
{
    const constraint_list *list = &interval->constraints;
    for (int32_t index = 0; index < list->count; index++) {
        list->items[index].waiting = true;
        list->items[index].next_waiting = index + 1 < list->count ? index + 1 : -1;
    }
    constraint_queue queue = {list->count > 0 ? 0 : -1, list->count - 1};
    while (queue.first >= 0) {
        int32_t index = queue.first;
        linear_constraint *current = &list->items[index];
        queue.first = current->next_waiting;
        current->waiting = false;
        measure_range(interval, current);
        if (current->least > current->upper || current->most < current->lower ||
            current->lower > current->upper) {
            return index;
        }
        fix_by_constraint(interval, current, &queue);
    }
    return -1;
}
